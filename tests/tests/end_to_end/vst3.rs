//! The cases of `main.rs`, in a VST3 host.

mod audio;
mod comps;
mod damage;
mod hanging;
mod knobs;
mod midi;
mod offline;
mod parameters;
mod runaway;
mod sample_folder;
mod scenes;
mod songs;
mod state;
mod support;
mod temporal;
mod timing;
mod transport;

const FORMAT: rockpool_host::Format = rockpool_host::Format::Vst3;
