//! The built `rockpool` command.

mod check;
mod comps;
mod doc;
mod draw;
mod events;
mod files;
mod folder;
mod packs;
mod prelude;
mod preset;
mod project;
mod render;
mod sample_paths;
#[cfg(unix)]
mod signals;
mod stems;
mod tidal;
