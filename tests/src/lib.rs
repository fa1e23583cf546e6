//! A small CLAP host without a sound card: it loads a plugin, runs a transport and records what comes out.
//!
//! The end-to-end tests, the benchmarks and `cargo xtask demo` all play the built plugin through it.

mod input;
mod parameters;
mod plugin;
mod recording;
mod state;
mod transport;

pub use input::Input;
pub use parameters::Parameter;
pub use plugin::Host;
pub use recording::{NoteEvent, Recording};
pub use state::{state_of, with_length};
pub use transport::{Telling, Transport};
