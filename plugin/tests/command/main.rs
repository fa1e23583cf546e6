//! The built `rockpool` command.

mod check;
mod comps;
mod doc;
mod draw;
mod events;
mod files;
mod folder;
mod packs;
mod preset;
mod render;
mod sample_paths;
#[cfg(unix)]
mod signals;
