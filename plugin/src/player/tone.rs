//! What an event's controls ask of the synth. The names, ranges and defaults are Strudel's.
//!
//! Every number here is finite and in its range, so the synth has nothing to check.

mod bend;
mod chain;
mod distortion;
mod envelope;
mod filter;
mod lfo;
mod playback;
mod sends;
mod timbre;

pub use bend::{Bend, Vibrato};
pub use chain::{Chain, Vowel};
pub use distortion::{Distortion, DistortionCurve};
pub use envelope::{Envelope, EnvelopeCurve, Stages};
pub use filter::{Filter, Pass, Slope, Sweep};
pub use lfo::{LfoRate, LfoShape, Phaser, Tremolo};
pub use playback::{Loop, Playback, SpeedUnit};
pub use sends::{Duck, Echo, EchoTime, Room, Sends};
pub use timbre::{Modulation, Stack, Timbre};

use super::reader::{ControlReader, Read, number, within};
use super::sound::{SampleChoice, Sound};
use crate::units::{Cycles, Hertz};
use envelope::StageNames;

/// The MIDI key of a note that has no pitch, and the one at which a sample plays as it was recorded.
pub(super) const ROOT_KEY: f64 = 36.0;

const DEFAULT_GAIN: f32 = 0.8;

/// The most that `gain`, `velocity` and the like can be, which is already far past the limiter.
const MAX_GAIN: f64 = 16.0;

const STAGES: StageNames = StageNames { attack: "attack", decay: "decay", sustain: "sustain", release: "release" };

#[derive(Clone, Copy, Debug)]
pub struct Tone {
    /// What plays unless there is a `sample`.
    pub sound: Sound,
    /// Whether the score named no built-in sound, so that `sound` is a guess.
    pub(super) is_stand_in: bool,
    pub sample: Option<SampleChoice>,
    /// The control `n`, rounded.
    pub variant: i64,
    /// When the note starts.
    pub onset: Cycles,
    /// The pitch as a MIDI key, if the score gave one.
    pitch: Option<f64>,
    /// A shift that only an oscillator or an instrument follows.
    semitones: f64,
    pub timbre: Timbre,
    pub playback: Playback,
    pub bend: Bend,
    pub stages: Stages,
    /// Whether a drum or a sample stops with its note instead of ringing out.
    pub is_gated: bool,
    /// The level before the `chain`.
    pub gain: f32,
    /// The level after the `chain`.
    pub postgain: f32,
    pub chain: Chain,
    /// From 0 on the left to 1 on the right.
    pub pan: f32,
    /// The group whose earlier notes this note fades out.
    pub cut: Option<i64>,
    pub sends: Sends,
}

impl Tone {
    pub(super) fn new<'a>(
        reader: &ControlReader<'a>,
        name: Option<&str>,
        pitch: Option<f64>,
        onset: Cycles,
        is_clipped: bool,
    ) -> Read<'a, Self> {
        // Scores also keep note names and chords in `n`, for functions to read.
        let index = reader.get("n").and_then(|value| number(value).ok());
        let bank = reader.word("bank");
        let variant = index.map_or(0, |index| index.round() as i64);
        let built_in = match name {
            Some(name) => Sound::named(name),
            None => Some(Sound::PLAIN),
        };
        let sound = built_in.unwrap_or_else(|| Sound::stand_in(name.unwrap_or_default(), pitch.is_some()));
        let sound = sound.in_bank(bank.as_deref());
        let stages = Stages::read(reader, &STAGES)?;
        let playback = Playback::read(reader, name)?;
        Ok(Self {
            sound,
            is_stand_in: built_in.is_none(),
            sample: name.map(|name| SampleChoice::new(name, bank.as_deref(), variant)),
            variant,
            onset,
            pitch,
            semitones: 12.0 * reader.number("octave")?.unwrap_or(0.0),
            timbre: Timbre::read(reader, sound, index)?,
            playback,
            bend: Bend::read(reader)?,
            stages,
            is_gated: is_clipped || playback.looped.is_some() || stages.release.is_some(),
            gain: read_gain(reader)?,
            postgain: reader.within("postgain", 0.0, MAX_GAIN)?.unwrap_or(1.0),
            chain: Chain::read(reader)?,
            pan: reader.within("pan", 0.0, 1.0)?.unwrap_or(0.5),
            cut: reader.number("cut")?.map(|group| group.round() as i64).filter(|group| *group != 0),
            sends: Sends::read(reader)?,
        })
    }

    pub(super) fn transposed(self, semitones: f64) -> Self {
        match self.pitch {
            Some(pitch) => Self { pitch: Some(pitch + semitones), ..self },
            None => Self { semitones: self.semitones + semitones, ..self },
        }
    }

    /// The frequency at which an oscillator or an instrument plays.
    pub fn frequency(&self) -> Hertz {
        let key = self.pitch.unwrap_or(ROOT_KEY) + self.semitones;
        let octaves_above_a4 = (key - 69.0) / 12.0;
        Hertz(within(440.0 * octaves_above_a4.exp2(), 1.0, 1e6))
    }

    /// The factor on the speed of a drum or a sample.
    pub fn transposition(&self) -> f32 {
        let Some(pitch) = self.pitch else { return 1.0 };
        let octaves = (pitch - ROOT_KEY) / 12.0;
        within(octaves.exp2(), 1e-4, 1e4)
    }

    /// How hard an instrument is played, where 1 is usual.
    pub fn force(&self) -> f32 {
        (self.gain / DEFAULT_GAIN).clamp(0.1, 1.5)
    }
}

/// The product of `gain` and `velocity`.
fn read_gain<'a>(reader: &ControlReader<'a>) -> Read<'a, f32> {
    let gain = reader.within("gain", 0.0, MAX_GAIN)?.unwrap_or(DEFAULT_GAIN);
    let velocity = reader.within("velocity", 0.0, MAX_GAIN)?.unwrap_or(1.0);
    Ok((gain * velocity).min(MAX_GAIN as f32))
}
