//! A small CLAP host without a sound card: it loads a plugin, runs a transport and records what comes out.
//!
//! The end-to-end tests, the benchmarks, a fuzz target and `cargo xtask demo` all play the built plugin through it.

mod input;
mod parameters;
mod plugin;
mod recording;
mod state;
mod transport;

pub use clack_host::entry::EntryDescriptor as RawEntry;
pub use input::Input;
pub use parameters::Parameter;
pub use plugin::Host;
pub use recording::{NoteEvent, Recording};
pub use state::{FORMAT_1, document_in, state_of, state_with, with_length};
pub use transport::{Telling, Transport};
