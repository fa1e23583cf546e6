//! Finds the parts of a SoundFont's file.

use std::io::{Read, Seek, SeekFrom};

use super::BadFont;

/// Many times the tables of the largest fonts.
const MOST_TABLE_BYTES: u64 = 64 << 20;

/// A font has three lists. Some editors add their own.
const MOST_LISTS: usize = 16;

pub(super) struct Parts {
    /// The byte at which the recordings begin.
    pub sound_start: u64,
    pub tables: Vec<u8>,
}

/// The start of a chunk that holds other chunks.
struct List {
    id: [u8; 4],
    /// The bytes that follow the id and this number.
    length: u64,
    kind: [u8; 4],
}

fn list_at(file: &mut (impl Read + Seek), place: u64) -> Result<List, BadFont> {
    let mut words = [[0; 4]; 3];
    file.seek(SeekFrom::Start(place))?;
    file.read_exact(words.as_flattened_mut())?;
    let [id, length, kind] = words;
    Ok(List { id, length: u32::from_le_bytes(length).into(), kind })
}

pub(super) fn parts(file: &mut (impl Read + Seek)) -> Result<Parts, BadFont> {
    if list_at(file, 0)?.kind != *b"sfbk" {
        return Err(BadFont::Damaged);
    }
    let mut place = 12;
    let mut sound_start = None;
    for _ in 0..MOST_LISTS {
        let mut list = list_at(file, place)?;
        // A list of odd length should be followed by a spare byte, but in SF3 it often is not.
        if list.id != *b"LIST" && place % 2 == 1 {
            place += 1;
            list = list_at(file, place)?;
        }
        if list.kind == *b"sdta" {
            // The first chunk in it is the sound.
            sound_start = Some(place + 12 + 8);
        } else if list.kind == *b"pdta" {
            let mut tables = Vec::new();
            file.take(list.length.saturating_sub(4).min(MOST_TABLE_BYTES)).read_to_end(&mut tables)?;
            return Ok(Parts { sound_start: sound_start.ok_or(BadFont::Damaged)?, tables });
        }
        place += 8 + list.length;
    }
    Err(BadFont::Damaged)
}

/// The contents of the chunk with this id, among chunks that follow each other.
pub(super) fn find<'a>(mut chunks: &'a [u8], id: &[u8; 4]) -> Option<&'a [u8]> {
    loop {
        let (own, rest) = chunks.split_first_chunk::<4>()?;
        let (length, rest) = rest.split_first_chunk::<4>()?;
        let (contents, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        if own == id {
            return Some(contents);
        }
        chunks = rest;
    }
}
