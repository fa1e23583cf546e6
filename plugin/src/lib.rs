//! Rockpool, a CLAP and VST3 instrument that plays patterns in time with the DAW, and the `rockpool` command.
//!
//! This crate has no Rust interface. To compile and query scores from a program, use `rockpool-engine`.

mod command;
mod document;
mod draft;
mod editor;
mod encoding;
mod export;
mod handle;
mod instrument;
mod library;
mod limits;
mod link;
mod packs;
mod palette;
mod params;
mod plain_file;
mod player;
mod plugin;
mod presets;
mod processor;
mod project_file;
mod residence;
mod roll;
mod samples;
mod soundfont;
mod stage;
mod store;
mod synth;
mod threads;
mod units;

#[doc(hidden)]
pub use command::main as run_command;

/// Returns whether the app could run.
#[cfg(feature = "standalone")]
#[doc(hidden)]
pub fn run_standalone() -> bool {
    plugin::run_standalone()
}
