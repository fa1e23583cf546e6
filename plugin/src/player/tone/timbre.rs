//! The settings of an oscillator, and what bends any sound's pitch.

use rockpool_engine::Value;

use super::{Envelope, Stages};
use crate::limits::STACKED_WAVES;
use crate::player::reader::{Read, Reader, Unplayable, within};
use crate::player::{Sound, Wave};

#[derive(Clone, Copy, Debug)]
pub struct Timbre {
    pub stack: Stack,
    /// The share of a pulse that is high, and how it sways.
    pub width: f32,
    pub width_sway: Option<Vibrato>,
    /// About how many harmonics a wave keeps.
    pub harmonics: f32,
    pub modulation: Option<Modulation>,
    /// The share of noise, and its kind.
    pub noise: f32,
    pub noise_kind: Wave,
    /// Of a crackle.
    pub density: f32,
}

/// Copies of a wave that play together.
#[derive(Clone, Copy, Debug)]
pub struct Stack {
    pub count: usize,
    /// Semitones from the lowest to the highest.
    pub detune: f32,
    /// From 0, all in the middle, to 1.
    pub spread: f32,
}

/// Frequency modulation.
#[derive(Clone, Copy, Debug)]
pub struct Modulation {
    pub index: f32,
    pub ratio: f32,
    pub wave: Wave,
    pub envelope: Option<Envelope>,
    pub is_exponential: bool,
}

/// A sine's rate in hertz, and how far it goes each way.
#[derive(Clone, Copy, Debug)]
pub struct Vibrato {
    pub rate: f32,
    pub depth: f32,
}

/// In semitones.
#[derive(Clone, Copy, Debug)]
pub struct Bend {
    pub vibrato: Option<Vibrato>,
    pub envelope: Option<Envelope>,
    pub depth: f32,
    /// The level of the envelope at which the pitch is as written.
    pub anchor: f32,
    pub is_exponential: bool,
}

const CURVES: &[(&str, bool)] = &[("lin", false), ("exp", true), ("linear", false), ("exponential", true)];

impl Timbre {
    pub const PLAIN: Self = Self {
        stack: Stack { count: 1, detune: 0.0, spread: 0.0 },
        width: 0.5,
        width_sway: None,
        harmonics: f32::MAX,
        modulation: None,
        noise: 0.0,
        noise_kind: Wave::Pink,
        density: 0.02,
    };

    pub(super) fn read<'a>(reader: &Reader<'a>, sound: Sound, n: Option<f64>) -> Read<'a, Self> {
        let Sound::Wave(wave) = sound else { return Ok(Self::PLAIN) };
        let noise = reader.within("noise", 0.0, 1.0)?.unwrap_or(0.0);
        let mut timbre = Self { modulation: Modulation::read(reader)?, noise, ..Self::PLAIN };
        match wave {
            Wave::Supersaw => {
                timbre.stack = Stack {
                    count: reader
                        .within("unison", 1.0, STACKED_WAVES as f64)?
                        .map_or(5, |count| count.round() as usize),
                    detune: within(reader.number("detune")?.or(n).unwrap_or(0.18).abs(), 0.0, 96.0),
                    spread: reader.within("spread", 0.0, 1.0)?.unwrap_or(0.6),
                };
            }
            Wave::Pulse => {
                let rate = reader.within("pwrate", 0.0, 200.0)?;
                let depth = reader.within("pwsweep", 0.0, 1.0)?;
                timbre.width = reader.within("pw", 0.0, 1.0)?.unwrap_or(timbre.width);
                let sway = Vibrato { rate: rate.unwrap_or(1.0), depth: depth.unwrap_or(0.3) / 2.0 };
                timbre.width_sway = rate.or(depth).map(|_| sway);
            }
            Wave::Crackle => timbre.density = reader.within("density", 0.0, 100.0)?.unwrap_or(timbre.density),
            _ => timbre.harmonics = n.filter(|n| *n >= 1.0).map_or(timbre.harmonics, |n| within(n, 1.0, 1e6)),
        }
        Ok(timbre)
    }
}

impl Modulation {
    fn read<'a>(reader: &Reader<'a>) -> Read<'a, Option<Self>> {
        let Some(index) = reader.within("fmi", -1000.0, 1000.0)?.filter(|index| *index != 0.0) else { return Ok(None) };
        let wave = match reader.get("fmwave") {
            Some(Value::Text(name)) => Wave::named(name).ok_or(Unplayable(Some(name), "this is not a wave"))?,
            _ => Wave::Sine,
        };
        Ok(Some(Self {
            index,
            ratio: reader.within("fmh", -1000.0, 1000.0)?.unwrap_or(1.0),
            wave,
            envelope: Stages::read(reader, ["fmattack", "fmdecay", "fmsustain", "fmrelease"])?.alone(),
            is_exponential: reader.choice("fmenv", CURVES, "`fmenv` must be `lin` or `exp`")?.unwrap_or(true),
        }))
    }
}

impl Bend {
    pub const NONE: Self = Self { vibrato: None, envelope: None, depth: 0.0, anchor: 0.0, is_exponential: false };

    pub(super) fn read<'a>(reader: &Reader<'a>) -> Read<'a, Self> {
        const USUAL: Envelope = Envelope::new(0.2, 0.001, 1.0, 0.001);
        let vibrato = match reader.within("vib", 0.0, 500.0)? {
            Some(rate) => Some(Vibrato { rate, depth: reader.within("vibmod", -96.0, 96.0)?.unwrap_or(0.5) }),
            None => None,
        };
        let depth = reader.within("penv", -128.0, 128.0)?;
        let stages = Stages::read(reader, ["pattack", "pdecay", "psustain", "prelease"])?;
        let Some(envelope) = stages.alone().or(depth.map(|_| USUAL)) else { return Ok(Self { vibrato, ..Self::NONE }) };
        Ok(Self {
            vibrato,
            envelope: Some(envelope),
            depth: depth.unwrap_or(1.0),
            anchor: reader.within("panchor", 0.0, 1.0)?.unwrap_or(envelope.sustain),
            is_exponential: reader.choice("pcurve", CURVES, "`pcurve` must be 0 or 1")?.unwrap_or(false),
        })
    }
}
