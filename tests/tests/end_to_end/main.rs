//! The built plugin, loaded in a CLAP host. `vst3.rs` runs the same cases in a VST3 host.
//!
//! In a debug build the plugin's allocator aborts the process if `process` or `reset` allocates or frees. So each of
//! these tests also fails on an allocation, and the host does its processing on a thread of its own.

mod audio;
mod clap_only;
mod comps;
mod damage;
mod hanging;
mod knobs;
mod midi;
mod midi_in;
mod midi_out;
mod offline;
mod parameters;
mod places;
mod restart;
mod runaway;
mod sample_folder;
mod scenes;
mod songs;
mod state;
mod support;
mod temporal;
mod tidal;
mod timing;
mod transport;

const FORMAT: rockpool_host::Format = rockpool_host::Format::Clap;
