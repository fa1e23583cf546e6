//! The nine tables of a SoundFont, as records.

use super::Wave;
use super::chunks::find;
use super::modulator::Modulator;

const NAME_BYTES: usize = 20;

/// Bits of a sample's type.
const COMPRESSED: u16 = 0x10;
const IN_HARDWARE: u16 = 0x8000;

pub(super) struct Tables {
    pub presets: Level,
    pub instruments: Level,
    pub samples: Vec<SampleHeader>,
}

/// The presets or the instruments. Each record says where its own part of the next table begins, and the record after
/// it says where that ends.
pub(super) struct Level {
    pub headers: Vec<Header>,
    bags: Vec<BagStart>,
    settings: Vec<Setting>,
    modulators: Vec<Modulator>,
}

pub(super) struct Header {
    pub name: String,
    pub program: u16,
    pub bank: u16,
    first_bag: usize,
}

struct BagStart {
    setting: usize,
    modulator: usize,
}

/// A value for a generator.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub generator: u16,
    pub amount: u16,
}

/// One zone as it is written.
#[derive(Clone, Copy, Default)]
pub(super) struct Bag<'a> {
    pub settings: &'a [Setting],
    pub modulators: &'a [Modulator],
}

pub(super) struct SampleHeader {
    name: String,
    start: u32,
    end: u32,
    loop_start: u32,
    loop_end: u32,
    pub rate: u32,
    pub root_key: u8,
    /// In cents.
    pub correction: i8,
    kind: u16,
}

/// Reads a record's fields in order. Past its end they are zero.
struct Fields<'a>(&'a [u8]);

impl Fields<'_> {
    fn bytes<const N: usize>(&mut self) -> [u8; N] {
        let Some((first, rest)) = self.0.split_first_chunk() else { return [0; N] };
        self.0 = rest;
        *first
    }

    fn word(&mut self) -> u16 {
        u16::from_le_bytes(self.bytes())
    }

    fn long(&mut self) -> u32 {
        u32::from_le_bytes(self.bytes())
    }

    fn name(&mut self) -> String {
        let letters = self.bytes::<NAME_BYTES>().into_iter().take_while(|byte| *byte != 0);
        letters.map(char::from).collect::<String>().trim().to_owned()
    }
}

fn records<T>(tables: &[u8], id: &[u8; 4], size: usize, read: impl Fn(&mut Fields) -> T) -> Option<Vec<T>> {
    Some(find(tables, id)?.chunks_exact(size).map(|record| read(&mut Fields(record))).collect())
}

impl Tables {
    pub fn read(tables: &[u8]) -> Option<Self> {
        let presets = records(tables, b"phdr", 38, |fields| Header {
            name: fields.name(),
            program: fields.word(),
            bank: fields.word(),
            first_bag: fields.word().into(),
        })?;
        let instruments = records(tables, b"inst", 22, |fields| Header {
            name: fields.name(),
            program: 0,
            bank: 0,
            first_bag: fields.word().into(),
        })?;
        Some(Self {
            presets: Level::read(tables, presets, [b"pbag", b"pgen", b"pmod"])?,
            instruments: Level::read(tables, instruments, [b"ibag", b"igen", b"imod"])?,
            samples: records(tables, b"shdr", 46, SampleHeader::read)?,
        })
    }
}

impl Level {
    fn read(tables: &[u8], headers: Vec<Header>, [bags, settings, modulators]: [&[u8; 4]; 3]) -> Option<Self> {
        let bag = |fields: &mut Fields| BagStart { setting: fields.word().into(), modulator: fields.word().into() };
        let setting = |fields: &mut Fields| Setting { generator: fields.word(), amount: fields.word() };
        let modulator = |fields: &mut Fields| Modulator {
            source: fields.word(),
            target: fields.word(),
            amount: fields.word() as i16,
            scale: fields.word(),
            transform: fields.word(),
        };
        Some(Self {
            headers,
            bags: records(tables, bags, 4, bag)?,
            settings: records(tables, settings, 4, setting)?,
            modulators: records(tables, modulators, 10, modulator).unwrap_or_default(),
        })
    }

    /// The zones of the preset or the instrument at a place.
    pub fn bags(&self, place: usize) -> impl Iterator<Item = Bag<'_>> {
        let starts = match self.headers.get(place..) {
            Some([own, next, ..]) => self.bags.get(own.first_bag..=next.first_bag).unwrap_or_default(),
            _ => &[],
        };
        starts.iter().zip(starts.iter().skip(1)).map(|(own, next)| Bag {
            settings: self.settings.get(own.setting..next.setting).unwrap_or_default(),
            modulators: self.modulators.get(own.modulator..next.modulator).unwrap_or_default(),
        })
    }
}

impl SampleHeader {
    fn read(fields: &mut Fields) -> Self {
        Self {
            name: fields.name(),
            start: fields.long(),
            end: fields.long(),
            loop_start: fields.long(),
            loop_end: fields.long(),
            rate: fields.long(),
            root_key: u8::from_le_bytes(fields.bytes()),
            correction: i8::from_le_bytes(fields.bytes()),
            // After the place of the other channel of a pair.
            kind: (fields.long() >> 16) as u16,
        }
    }

    pub fn can_play(&self) -> bool {
        self.kind & IN_HARDWARE == 0 && self.start < self.end && self.rate > 0
    }

    fn is_compressed(&self) -> bool {
        self.kind & COMPRESSED != 0
    }

    /// The frames at which the loop starts and ends, from the start of the recording.
    pub fn looped(&self) -> [f64; 2] {
        let origin = if self.is_compressed() { 0 } else { self.start };
        [self.loop_start, self.loop_end].map(|frame| f64::from(frame) - f64::from(origin))
    }

    pub fn wave(&self, sound_start: u64) -> Wave {
        let unit = if self.is_compressed() { 1 } else { size_of::<i16>() as u64 };
        let [start, end] = [self.start, self.end].map(|place| sound_start + unit * u64::from(place));
        Wave { name: self.name.clone(), bytes: start..end, is_compressed: self.is_compressed(), rate: self.rate }
    }
}
