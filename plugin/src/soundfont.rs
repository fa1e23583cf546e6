//! SoundFonts, in SF2 and SF3: which recordings a note plays, and how. The recordings are loaded like any samples.
//!
//! Reading a font allocates. [`Zone`]'s methods do not, and run on the audio thread.

#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::indexing_slicing))]

mod articulation;
mod chunks;
mod generators;
mod modulator;
mod tables;
mod zone;

use std::io::{self, Read, Seek};
use std::ops::Range;
use std::sync::Arc;

pub use articulation::{Articulation, Looping};
use tables::Tables;
pub use zone::Zone;

#[derive(Debug, thiserror::Error)]
pub enum BadFont {
    #[error("{0}")]
    Unreadable(io::Error),
    #[error("it is damaged, or not an SF2 or SF3 file")]
    Damaged,
    #[error("it has too many zones")]
    TooLarge,
    #[error("it has no preset that can be played")]
    Empty,
}

impl From<io::Error> for BadFont {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::UnexpectedEof { Self::Damaged } else { Self::Unreadable(error) }
    }
}

pub struct Font {
    pub presets: Vec<Arc<Preset>>,
    pub waves: Vec<Wave>,
    /// All of the file that is not sound, which is enough to make the font again.
    pub tables: Vec<u8>,
}

/// One recording.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wave {
    pub name: String,
    /// Where it lies in the file.
    pub bytes: Range<u64>,
    /// It is Ogg Vorbis or FLAC. Otherwise it is one channel of 16 bits.
    pub is_compressed: bool,
    pub rate: u32,
}

pub struct Preset {
    pub name: String,
    pub bank: u16,
    pub program: u16,
    pub zones: Vec<Zone>,
    /// The recordings that the zones play, by their places in [`Font::waves`].
    pub waves: Vec<usize>,
}

impl Font {
    /// Reads all but the sound.
    pub fn read(file: &mut (impl Read + Seek)) -> Result<Self, BadFont> {
        let chunks::Parts { sound_start, tables } = chunks::parts(file)?;
        Self::of_tables(tables, sound_start)
    }

    /// `sound_start` is the byte of the file at which the recordings begin.
    pub fn of_tables(bytes: Vec<u8>, sound_start: u64) -> Result<Self, BadFont> {
        let tables = Tables::read(&bytes).ok_or(BadFont::Damaged)?;
        let mut presets = zone::presets(&tables)?;
        presets.sort_by_key(|preset| (preset.bank, preset.program));
        if presets.is_empty() {
            return Err(BadFont::Empty);
        }
        let waves = tables.samples.iter().map(|header| header.wave(sound_start)).collect();
        Ok(Self { presets: presets.into_iter().map(Arc::new).collect(), waves, tables: bytes })
    }
}
