//! Sound that is stored as one number after another.

use std::io::Read;

use super::{Collector, Layout, Unloaded};

/// About so many bytes are read at a time.
const PIECE_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Number {
    Signed,
    Unsigned,
    Float,
    /// The two logarithmic bytes of telephony, as G.711 has them.
    ALaw,
    MuLaw,
}

#[derive(Clone, Copy)]
pub(super) struct Plain {
    pub layout: Layout,
    pub number: Number,
    /// The size of one number.
    pub bytes: usize,
    pub is_big_endian: bool,
}

impl Plain {
    pub fn collect(self, sound: &mut impl Read, collector: &mut Collector) -> Result<(), Unloaded> {
        let has_known_size = match self.number {
            Number::Signed | Number::Unsigned => (1..=8).contains(&self.bytes),
            Number::Float => matches!(self.bytes, 4 | 8),
            Number::ALaw | Number::MuLaw => self.bytes == 1,
        };
        if !has_known_size || !(1..=1024).contains(&self.layout.channels) {
            return Err(Unloaded::Damaged);
        }
        let piece_bytes = PIECE_BYTES.next_multiple_of(self.bytes * self.layout.channels);
        let mut bytes = Vec::new();
        let mut piece = Vec::new();
        loop {
            bytes.clear();
            if sound.take(piece_bytes as u64).read_to_end(&mut bytes)? == 0 {
                return Ok(());
            }
            piece.clear();
            piece.extend(bytes.chunks_exact(self.bytes).map(|number| self.level(number)));
            collector.add(self.layout, &piece)?;
        }
    }

    /// From -1 to 1.
    #[inline]
    fn level(self, number: &[u8]) -> f32 {
        const FULL_SCALE: f32 = (1u64 << 63) as f32;
        // The number is put in the highest bits, so that every size has the same scale.
        let add = |bits: u64, byte: &u8| (bits >> 8) | (u64::from(*byte) << 56);
        let bits = if self.is_big_endian { number.iter().rfold(0, add) } else { number.iter().fold(0, add) };
        match self.number {
            Number::Signed => bits as i64 as f32 / FULL_SCALE,
            Number::Unsigned => (bits ^ (1 << 63)) as i64 as f32 / FULL_SCALE,
            Number::Float if self.bytes == 4 => f32::from_bits((bits >> 32) as u32),
            Number::Float => f64::from_bits(bits) as f32,
            Number::ALaw => a_law((bits >> 56) as u8),
            Number::MuLaw => mu_law((bits >> 56) as u8),
        }
    }
}

/// A sign, three bits of exponent and four of mantissa.
struct Logarithmic {
    is_set: bool,
    exponent: u8,
    mantissa: u16,
}

impl Logarithmic {
    fn of(byte: u8) -> Self {
        Self { is_set: byte >= 0x80, exponent: (byte >> 4) & 7, mantissa: (byte & 0xF).into() }
    }
}

fn a_law(byte: u8) -> f32 {
    let Logarithmic { is_set: is_positive, exponent, mantissa } = Logarithmic::of(byte ^ 0x55);
    let size = if exponent == 0 { 2 * mantissa + 1 } else { (2 * mantissa + 33) << (exponent - 1) };
    f32::from(size) / if is_positive { 4096.0 } else { -4096.0 }
}

fn mu_law(byte: u8) -> f32 {
    let Logarithmic { is_set: is_negative, exponent, mantissa } = Logarithmic::of(!byte);
    let size = ((2 * mantissa + 33) << exponent) - 33;
    f32::from(size) / if is_negative { -8192.0 } else { 8192.0 }
}
