//! The headers of WAV and its relatives, of AIFF, of CAF and of AU. Only the sizes that are needed are believed.

use std::io::{Read, Seek};
use std::ops::Range;

use super::chunks::{Family, Numbers, bytes_at, description, find};
use super::plain::{Number, Plain};
use super::{Layout, Unloaded};

pub(super) struct Header {
    pub contents: Contents,
    /// The bytes of the file that are sound.
    pub sound: Range<u64>,
}

pub(super) enum Contents {
    Plain(Plain),
    /// ADPCM, with the WAV chunk that describes it.
    Blocks {
        description: Vec<u8>,
    },
    /// MP3 or Ogg Vorbis, which describe themselves.
    Stream,
}

/// `None` for a file of another kind.
pub(super) fn read(file: &mut (impl Read + Seek)) -> Result<Option<Header>, Unloaded> {
    let origin = tag_length(&bytes_at(file, 0, 10)?);
    let start = bytes_at(file, origin, 24)?;
    match start.first_chunk() {
        Some(b"RIFF" | b"RF64" | b"BW64") => wave(file, origin + 12, Family::Riff).map(Some),
        Some(b"RIFX") => wave(file, origin + 12, Family::Iff).map(Some),
        Some(b"riff") => wave(file, origin + 40, Family::Wave64).map(Some),
        Some(b"FORM") => aiff(file, origin + 12).map(Some),
        Some(b"caff") => caf(file, origin + 8).map(Some),
        Some(b".snd") => au(&Numbers { bytes: &start, is_big_endian: true }).map(Some),
        Some(b"dns.") => au(&Numbers { bytes: &start, is_big_endian: false }).map(Some),
        _ => Ok(None),
    }
}

/// The bytes of the ID3 tag that a music library has put in front, if any.
fn tag_length(start: &[u8]) -> u64 {
    let Some([b'I', b'D', b'3', _, _, _, size @ ..]) = start.first_chunk::<10>() else { return 0 };
    10 + size.iter().fold(0, |size, byte| (size << 7) | u64::from(byte & 0x7F))
}

fn wave(file: &mut (impl Read + Seek), place: u64, family: Family) -> Result<Header, Unloaded> {
    const EXTENSIBLE: u64 = 0xFFFE;
    let description = description(file, place, family, b"fmt ")?;
    let mut sound = find(file, place, family, b"data")?;
    if bytes_at(file, place, 4)? == b"ds64" {
        let size = Numbers { bytes: &bytes_at(file, place + 16, 8)?, is_big_endian: false }.at(0..8);
        sound.end = sound.end.min(sound.start.saturating_add(size));
    }

    let numbers = Numbers { bytes: &description, is_big_endian: family.is_big_endian() };
    let layout = Layout { rate: numbers.at(4..8) as u32, channels: numbers.at(2..4) as usize };
    let needed = numbers.at(14..16).div_ceil(8) as usize;
    let stated = numbers.at(12..14) as usize / layout.channels.max(1);
    // 24 bits may lie in 4 bytes. Any other difference is a mistake in the frame's size.
    let bytes = if needed == 0 || (needed == 3 && stated == 4) { stated } else { needed };
    let plain = |number| Contents::Plain(Plain { layout, number, bytes, is_big_endian: family.is_big_endian() });
    let format = match numbers.at(0..2) {
        EXTENSIBLE if description.len() < 28 => 1,
        EXTENSIBLE => numbers.at(24..28),
        format => format,
    };
    let contents = match format {
        1 => plain(if bytes == 1 { Number::Unsigned } else { Number::Signed }),
        3 => plain(Number::Float),
        6 => plain(Number::ALaw),
        7 => plain(Number::MuLaw),
        2 | 0x11 if !family.is_big_endian() => Contents::Blocks { description },
        0x50 | 0x55 | 0x674F..=0x6751 | 0x676F..=0x6771 => Contents::Stream,
        _ => return Err(Unloaded::Unsupported),
    };
    Ok(Header { contents, sound })
}

/// The start of a faultless WAV file with this description, and so many bytes of sound.
pub(super) fn tidy_start(description: &[u8], sound_bytes: u64) -> Vec<u8> {
    let size = |bytes: u64| u32::try_from(bytes).unwrap_or(u32::MAX).to_le_bytes();
    // The description ends with a count of the bytes that follow it.
    let extra = Numbers { bytes: description, is_big_endian: false }.at(16..18) as usize;
    let description = description.get(..18 + extra).unwrap_or(description);
    let own_bytes = description.len() as u64;
    let whole = size(20 + own_bytes + sound_bytes.next_multiple_of(2));
    [b"RIFF".as_slice(), &whole, b"WAVEfmt ", &size(own_bytes), description, b"data", &size(sound_bytes)].concat()
}

fn aiff(file: &mut (impl Read + Seek), place: u64) -> Result<Header, Unloaded> {
    let description = description(file, place, Family::Iff, b"COMM")?;
    let mut sound = find(file, place, Family::Iff, b"SSND")?;
    sound.start += 8 + Numbers { bytes: &bytes_at(file, sound.start, 4)?, is_big_endian: true }.at(0..4);

    let numbers = Numbers { bytes: &description, is_big_endian: true };
    // The rate is a float of 80 bits: an exponent with this bias, and 64 bits of which the first is whole.
    let rate = numbers.at(10..18) as f64 * (numbers.at(8..10) as f64 - 16_383.0 - 63.0).exp2();
    let layout = Layout { rate: rate.round() as u32, channels: numbers.at(0..2) as usize };
    let stated = numbers.at(6..8).div_ceil(8) as usize;
    let big = |number, bytes| Plain { layout, number, bytes, is_big_endian: true };
    let is_compressed = bytes_at(file, place - 4, 4)? == b"AIFC";
    let compression = if is_compressed { description.get(18..22) } else { None };
    let plain = match compression.map(<[u8]>::to_ascii_lowercase).as_deref() {
        None | Some(b"none" | b"twos" | b"in24" | b"in32") => big(Number::Signed, stated),
        Some(b"sowt" | b"42n1" | b"42ni" | b"23ni") => Plain { is_big_endian: false, ..big(Number::Signed, stated) },
        Some(b"raw ") => big(Number::Unsigned, stated),
        Some(b"fl32") => big(Number::Float, 4),
        Some(b"fl64") => big(Number::Float, 8),
        Some(b"alaw") => big(Number::ALaw, 1),
        Some(b"ulaw") => big(Number::MuLaw, 1),
        Some(_) => return Err(Unloaded::Unsupported),
    };
    Ok(Header { contents: Contents::Plain(plain), sound })
}

fn caf(file: &mut (impl Read + Seek), place: u64) -> Result<Header, Unloaded> {
    const IS_FLOAT: u64 = 1;
    const IS_LITTLE_ENDIAN: u64 = 2;
    let description = description(file, place, Family::Caf, b"desc")?;
    let mut sound = find(file, place, Family::Caf, b"data")?;
    // A count of edits comes first.
    sound.start += 4;

    let numbers = Numbers { bytes: &description, is_big_endian: true };
    let layout =
        Layout { rate: f64::from_bits(numbers.at(0..8)).round() as u32, channels: numbers.at(24..28) as usize };
    let flags = numbers.at(12..16);
    let number = match description.get(8..12) {
        Some(b"lpcm") if flags & IS_FLOAT != 0 => Number::Float,
        Some(b"lpcm") => Number::Signed,
        Some(b"alaw") => Number::ALaw,
        Some(b"ulaw") => Number::MuLaw,
        _ => return Err(Unloaded::Unsupported),
    };
    let bytes = numbers.at(16..20) as usize / layout.channels.max(1);
    let plain = Plain { layout, number, bytes, is_big_endian: flags & IS_LITTLE_ENDIAN == 0 };
    Ok(Header { contents: Contents::Plain(plain), sound })
}

fn au(numbers: &Numbers) -> Result<Header, Unloaded> {
    let layout = Layout { rate: numbers.at(16..20) as u32, channels: numbers.at(20..24) as usize };
    let plain = |number, bytes| Plain { layout, number, bytes, is_big_endian: numbers.is_big_endian };
    let plain = match numbers.at(12..16) {
        1 => plain(Number::MuLaw, 1),
        encoding @ 2..=5 => plain(Number::Signed, encoding as usize - 1),
        6 => plain(Number::Float, 4),
        7 => plain(Number::Float, 8),
        27 => plain(Number::ALaw, 1),
        _ => return Err(Unloaded::Unsupported),
    };
    let start = numbers.at(4..8);
    Ok(Header { contents: Contents::Plain(plain), sound: start..start + numbers.at(8..12) })
}
