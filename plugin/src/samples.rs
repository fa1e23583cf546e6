//! Recordings: from the user's folders, from packs, from SoundFonts and from the project itself.
//!
//! A [`Loader`] has a thread that lists the sources and decodes the files. The list crosses to the [`SampleSupply`] in
//! a triple buffer, and each file in it has a cell that neither side waits for. The loader unloads only what no voice
//! holds, so the audio thread never has the last reference to anything.

#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::indexing_slicing))]

mod browsing;
mod calls;
mod catalogue;
mod decode;
mod embedded;
mod embedding;
mod file;
mod lease;
mod listed;
mod listing;
mod loader;
mod memory;
mod notice;
mod order;
mod pool;
mod prediction;
mod sample;
mod supply;

pub use browsing::{Peaks, Recording};
pub use calls::{has_relative_path, web_sources};
pub use embedded::embedded_summary;
pub use embedding::{Embedding, embed};
pub use file::Found;
pub use lease::Lease;
pub use listing::{Inventory, is_folder_like};
pub use loader::{Loader, Report};
pub use notice::{Notice, Remedy};
pub use order::{Fetching, Move, Order, Sources};
pub use prediction::Reach;
pub use sample::{Frame, Sample};
pub use supply::{Chosen, SampleSupply, SoundKind};

#[cfg(test)]
mod tests;
