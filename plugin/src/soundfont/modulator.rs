//! A modulator lets a note's key or velocity, or a MIDI controller, change a generator.
//!
//! A score sends its voices no controllers, so those stay where a MIDI synth has them after a reset.

use super::generators::Generator;

/// Bits of a source.
const NUMBER: u16 = 0x7F;
const CONTROLLER: u16 = 0x80;
const FALLING: u16 = 0x100;
const BIPOLAR: u16 = 0x200;
const CURVE_SHIFT: u16 = 10;

/// Sources that are not controllers.
const NONE: u16 = 0;
const VELOCITY: u16 = 2;
const KEY: u16 = 3;
const PITCH_WHEEL: u16 = 14;
const WHEEL_RANGE: u16 = 16;

const ABSOLUTE: u16 = 2;

#[derive(Clone, Copy)]
pub(super) struct Modulator {
    pub source: u16,
    /// The number of a generator.
    pub target: u16,
    pub amount: i16,
    /// A second source, which multiplies the first.
    pub scale: u16,
    pub transform: u16,
}

/// A note as MIDI would have it, from 0 to 127.
#[derive(Clone, Copy, Default)]
pub(super) struct Strike {
    pub key: f32,
    pub velocity: f32,
}

impl Modulator {
    /// Of two such in one zone, only the later counts.
    pub fn is_like(&self, other: &Self) -> bool {
        self.source == other.source && self.target == other.target && self.scale == other.scale
    }

    /// What makes a soft note quieter, unless a zone has another amount for it.
    pub const SOFTENING: Self =
        Self { source: 0x502, target: Generator::Attenuation as u16, amount: 960, scale: NONE, transform: 0 };

    /// The specification has this one in every zone, but synths leave it out, and fonts name it only to turn it off.
    pub const DULLING: Self =
        Self { source: 0x102, target: Generator::Cutoff as u16, amount: -2400, scale: 0xC02, transform: 0 };

    pub fn follows_note(&self) -> bool {
        [self.source, self.scale].iter().any(|source| matches!(source & (NUMBER | CONTROLLER), VELOCITY | KEY))
    }

    /// What it adds to its generator.
    pub fn value(&self, strike: Strike) -> f32 {
        let scale = level(self.scale, strike).unwrap_or(1.0);
        let value = f32::from(self.amount) * level(self.source, strike).unwrap_or(0.0) * scale;
        if self.transform == ABSOLUTE { value.abs() } else { value }
    }
}

/// From 0 or -1 to 1, unless there is no source.
fn level(source: u16, strike: Strike) -> Option<f32> {
    const VOLUME: u16 = 7;
    const BALANCE: u16 = 8;
    const PAN: u16 = 10;
    const EXPRESSION: u16 = 11;
    let position = match (source & CONTROLLER != 0, source & NUMBER) {
        (false, NONE) => return None,
        (false, VELOCITY) => strike.velocity / 127.0,
        (false, KEY) => strike.key / 127.0,
        (false, WHEEL_RANGE) => 2.0 / 127.0,
        (false, PITCH_WHEEL) | (true, BALANCE | PAN | 70..=79) => 0.5,
        (true, VOLUME | EXPRESSION) => 1.0,
        _ => 0.0,
    };
    let position = if source & FALLING == 0 { position } else { 1.0 - position };
    let curve = source >> CURVE_SHIFT;
    if source & BIPOLAR == 0 {
        return Some(curved(curve, position));
    }
    let swing = 2.0 * position - 1.0;
    Some(if curve == SWITCH { swing.signum() } else { curved(curve, swing.abs()).copysign(swing) })
}

const CONCAVE: u16 = 1;
const CONVEX: u16 = 2;
const SWITCH: u16 = 3;

fn curved(curve: u16, position: f32) -> f32 {
    match curve {
        CONCAVE => 1.0 - convex(1.0 - position),
        CONVEX => convex(position),
        SWITCH => position.round(),
        _ => position,
    }
}

/// The square of a position from 0 to 1, on a scale that spans 96 dB.
pub(super) fn convex(position: f32) -> f32 {
    (1.0 + 40.0 / 96.0 * position.max(f32::MIN_POSITIVE).log10()).clamp(0.0, 1.0)
}
