//! What an event's controls ask of the synth. The names, ranges and defaults are Strudel's.
//!
//! Every number here is finite and in its range, so the synth has nothing to check.

mod chain;
mod envelope;
mod playback;
mod sends;
mod timbre;

pub use chain::{Chain, Curve, Distortion, Filter, Pass, Phaser, Rate, Slope, Sway, Sweep, Tremolo, Vowel};
pub use envelope::{Envelope, Stages};
pub use playback::{Playback, Unit};
pub use sends::{Duck, Echo, Room, Sends};
pub use timbre::{Bend, Modulation, Stack, Timbre, Vibrato};

use super::reader::{Read, Reader, number, within};
use super::sound::{SampleChoice, Sound};

/// The MIDI key of a note that has no pitch, and the one at which a sample plays as it was recorded.
pub(super) const ROOT_KEY: f64 = 36.0;

const GAIN: f32 = 0.8;

/// Of `gain`, `velocity` and the like. It is far past the limiter already.
const MOST_GAIN: f64 = 16.0;

#[derive(Clone, Copy, Debug)]
pub struct Tone {
    /// What plays unless there is a `sample`.
    pub sound: Sound,
    /// The name is not that of a built-in sound.
    pub(super) is_stand_in: bool,
    pub sample: Option<SampleChoice>,
    /// The control `n`, rounded.
    pub variant: i64,
    /// In cycles.
    pub onset: f64,
    /// As a MIDI key, if the score gave one.
    pitch: Option<f64>,
    /// A shift that only an oscillator or an instrument follows.
    semitones: f64,
    pub timbre: Timbre,
    pub playback: Playback,
    pub bend: Bend,
    pub stages: Stages,
    /// A drum or a sample stops with its note, and does not ring out.
    pub is_gated: bool,
    /// Before the `chain`, and after it.
    pub gain: f32,
    pub postgain: f32,
    pub chain: Chain,
    pub pan: f32,
    pub cut: Option<i64>,
    pub sends: Sends,
}

impl Tone {
    pub(super) fn new<'a>(
        reader: &Reader<'a>,
        name: Option<&str>,
        pitch: Option<f64>,
        onset: f64,
        is_clipped: bool,
    ) -> Read<'a, Self> {
        // Scores also keep note names and chords in `n`, for functions to read.
        let n = reader.get("n").and_then(|n| number(n).ok());
        let bank = reader.word("bank");
        let variant = n.map_or(0, |n| n.round() as i64);
        let known = name.map_or(Some(Sound::PLAIN), Sound::named);
        let sound = known.unwrap_or_else(|| Sound::stand_in(name.unwrap_or_default(), pitch.is_some()));
        let sound = sound.in_bank(bank.as_deref());
        let stages = Stages::read(reader, ["attack", "decay", "sustain", "release"])?;
        let playback = Playback::read(reader, name)?;
        let level = |name| reader.within(name, 0.0, MOST_GAIN);
        Ok(Self {
            sound,
            is_stand_in: known.is_none(),
            sample: name.map(|name| SampleChoice::new(name, bank.as_deref(), variant)),
            variant,
            onset,
            pitch,
            semitones: 12.0 * reader.number("octave")?.unwrap_or(0.0),
            timbre: Timbre::read(reader, sound, n)?,
            playback,
            bend: Bend::read(reader)?,
            stages,
            is_gated: is_clipped || playback.looped.is_some() || stages.release.is_some(),
            gain: (level("gain")?.unwrap_or(GAIN) * level("velocity")?.unwrap_or(1.0)).min(MOST_GAIN as f32),
            postgain: level("postgain")?.unwrap_or(1.0),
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

    /// For an oscillator or an instrument.
    pub fn hertz(&self) -> f32 {
        within(440.0 * ((self.pitch.unwrap_or(ROOT_KEY) + self.semitones - 69.0) / 12.0).exp2(), 1.0, 1e6)
    }

    /// For a drum or a sample: the factor on its speed.
    pub fn transposition(&self) -> f32 {
        self.pitch.map_or(1.0, |pitch| within(((pitch - ROOT_KEY) / 12.0).exp2(), 1e-4, 1e4))
    }

    /// How hard an instrument is played, where 1 is usual.
    pub fn force(&self) -> f32 {
        (self.gain / GAIN).clamp(0.1, 1.5)
    }
}
