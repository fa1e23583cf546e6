//! The built `rockpool` command.

mod check;
mod comps;
mod doc;
mod draw;
mod events;
mod files;
mod folder;
mod preset;
mod render;
#[cfg(unix)]
mod signals;
