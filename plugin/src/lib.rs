//! Rockpool, a CLAP and VST3 instrument that plays patterns in time with the DAW, and the `rockpool` command.
//!
//! This crate has no Rust interface. To compile and query scores from a program, use `rockpool-engine`.

mod command;
mod editor;
mod export;
mod instrument;
mod limits;
mod palette;
mod params;
mod player;
mod plugin;
mod presets;
mod roll;
mod stage;
mod store;
mod synth;

#[doc(hidden)]
pub use command::main as run_command;

nice_plug::nice_export_vst3!(plugin::Rockpool);
