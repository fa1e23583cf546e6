//! Finds a chunk in a file whose sizes may be wrong.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use super::Unloaded;

/// More than any real file has before its sound.
const MOST_CHUNKS: usize = 4096;

/// More than any description of a format takes.
const DESCRIPTION_BYTES: u64 = 256;

/// How one family of files lays out its chunks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Riff,
    /// RIFX and AIFF, which are RIFF with the highest byte first.
    Iff,
    Wave64,
    Caf,
}

impl Family {
    pub fn is_big_endian(self) -> bool {
        matches!(self, Self::Iff | Self::Caf)
    }

    /// Where a chunk's size is. Its contents follow.
    fn size_bytes(self) -> Range<usize> {
        match self {
            Self::Riff | Self::Iff => 4..8,
            Self::Wave64 => 16..24,
            Self::Caf => 4..12,
        }
    }

    /// Chunks are filled up to a multiple of so many bytes.
    fn alignment(self) -> u64 {
        match self {
            Self::Riff | Self::Iff => 2,
            Self::Wave64 => 8,
            Self::Caf => 1,
        }
    }
}

/// Bytes that hold numbers. Past their end all is zero.
pub(super) struct Numbers<'a> {
    pub bytes: &'a [u8],
    pub is_big_endian: bool,
}

impl Numbers<'_> {
    pub fn at(&self, place: Range<usize>) -> u64 {
        let bytes = self.bytes.get(place).unwrap_or_default().iter();
        let add = |number: u64, byte: &u8| (number << 8) | u64::from(*byte);
        if self.is_big_endian { bytes.fold(0, add) } else { bytes.rfold(0, add) }
    }
}

pub(super) fn bytes_at(file: &mut (impl Read + Seek), place: u64, most: u64) -> io::Result<Vec<u8>> {
    file.seek(SeekFrom::Start(place))?;
    let mut bytes = Vec::new();
    file.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Four printable letters.
fn is_id(bytes: &[u8]) -> bool {
    bytes.first_chunk::<4>().is_some_and(|id| id.iter().all(|byte| *byte == b' ' || byte.is_ascii_graphic()))
}

/// Where the contents of a chunk are, looking from `place` on. One that claims too much ends with the file.
pub(super) fn find(
    file: &mut (impl Read + Seek),
    mut place: u64,
    family: Family,
    id: &[u8],
) -> Result<Range<u64>, Unloaded> {
    let file_end = file.seek(SeekFrom::End(0))?;
    let head_bytes = family.size_bytes().end as u64;
    for _ in 0..MOST_CHUNKS {
        let head = bytes_at(file, place, head_bytes)?;
        let stated = Numbers { bytes: &head, is_big_endian: family.is_big_endian() }.at(family.size_bytes());
        let size = if family == Family::Wave64 { stated.saturating_sub(head_bytes) } else { stated };
        let start = place + head_bytes;
        let end = start.saturating_add(size).min(file_end);
        if start > file_end {
            break;
        }
        if head.starts_with(id) {
            // A recorder that was cut off has not written the size.
            let is_unfinished = size == 0 && !is_id(&bytes_at(file, start, 4)?);
            return Ok(start..if is_unfinished { file_end } else { end });
        }
        // Some writers leave out the bytes that should fill a chunk up.
        let filled = start + (end - start).next_multiple_of(family.alignment());
        place = if filled > end && is_id(&bytes_at(file, end, 4)?) { end } else { filled };
    }
    Err(Unloaded::Damaged)
}

pub(super) fn description(
    file: &mut (impl Read + Seek),
    place: u64,
    family: Family,
    id: &[u8],
) -> Result<Vec<u8>, Unloaded> {
    let Range { start, end } = find(file, place, family, id)?;
    Ok(bytes_at(file, start, (end - start).min(DESCRIPTION_BYTES))?)
}
