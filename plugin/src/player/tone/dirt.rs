//! The effects that only a Tidal score has. Its parameters reach the player under names that begin with `dirt`, so that
//! Strudel's controls of the same names stay as silent as they are there.

use crate::player::reader::ControlReader;
use crate::units::Hertz;

const HIGHEST: f64 = 20_000.0;

#[derive(Clone, Copy, Debug)]
pub struct Ring {
    /// The share of the sound that is modulated.
    pub amount: f32,
    pub frequency: Hertz,
    /// How far the frequency rises while the note lasts.
    pub rise: Hertz,
}

impl Ring {
    pub(super) fn read(reader: &ControlReader) -> Option<Self> {
        let amount = reader.number("dirtRing").filter(|amount| *amount > 0.0)?.min(1.0) as f32;
        let hertz = |name, usual| Hertz(reader.number(name).unwrap_or(usual).clamp(-HIGHEST, HIGHEST) as f32);
        Some(Self { amount, frequency: hertz("dirtRingf", 440.0), rise: hertz("dirtRingdf", 0.0) })
    }
}

pub(super) fn read_squeeze(reader: &ControlReader) -> Option<f32> {
    reader.number("dirtSquiz").filter(|factor| *factor > 1.0).map(|factor| factor.min(256.0) as f32)
}

pub(super) fn read_shift(reader: &ControlReader) -> Option<Hertz> {
    reader.number("dirtShift").filter(|hertz| *hertz != 0.0).map(|hertz| Hertz(hertz.clamp(-HIGHEST, HIGHEST) as f32))
}
