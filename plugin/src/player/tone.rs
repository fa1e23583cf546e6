//! What an event's controls ask of the synth. The names, ranges and defaults are Strudel's.
//!
//! Every number here is finite and in its range, so the synth has nothing to check.

mod bend;
mod chain;
mod dial;
mod dirt;
mod distortion;
mod dynamics;
mod envelope;
mod filter;
mod lfo;
mod modulator;
mod moving;
mod playback;
mod sends;
mod timbre;
mod vowel;

pub use bend::*;
pub use chain::{Chain, Effect, Link};
pub use dial::{Control, Dial, Pass, Section, Setting};
pub use dirt::Ring;
pub use distortion::{Distortion, DistortionCurve};
pub use dynamics::{Compressor, Transient};
pub use envelope::{Envelope, EnvelopeCurve, Stages};
pub use filter::{Filter, Slope, Sweep};
pub use lfo::{Lfo, LfoOrigin, LfoRate, LfoShape, Phaser, Tremolo};
pub use modulator::{Modulator, Movement};
pub use playback::*;
pub use sends::*;
pub use timbre::*;
pub use vowel::{FORMANTS, Vowel};

use rockpool_engine::Value;

use super::reader::{ControlReader, Objections, number, within};
use super::sound::{SampleChoice, SampleName, ScopeKey, Sound};
use crate::limits::{BUSES, LONGEST_STAGE};
use crate::units::{Cycles, Hertz, Seconds};
use envelope::StageNames;
use modulator::Modulators;

/// The root of a note in any score but a Tidal one.
pub(super) const ROOT_KEY: f64 = 36.0;

/// The key at which a SoundFont plays a note that has no pitch.
const FONT_KEY: f64 = 48.0;

/// The `cut` by which each trial ends the one before.
const TRIAL_GROUP: i64 = i64::MIN;

const DEFAULT_GAIN: f32 = 0.8;

/// The most that `gain`, `velocity` and the like can be, which is already far past the limiter.
const MAX_GAIN: f64 = 16.0;

const STAGES: StageNames = StageNames { attack: "attack", decay: "decay", sustain: "sustain", release: "release" };

/// What is known of a note before the controls of its tone are read.
#[derive(Clone, Copy)]
pub struct Attack<'a> {
    pub scope: ScopeKey,
    pub name: Option<&'a str>,
    /// As a MIDI key, with any fraction.
    pub pitch: Option<f64>,
    /// As it is sent by MIDI, from 0 to 1.
    pub velocity: f32,
    pub onset: Cycles,
    pub length: Cycles,
    /// The score has given the note a length of its own.
    pub is_clipped: bool,
}

#[derive(Clone, Debug)]
pub struct Tone {
    /// What plays unless there is a `sample`. If the name is not a built-in one, this is a guess.
    pub sound: Sound,
    sample: Option<SampleName>,
    /// It chooses among the layers of a SoundFont. From 1 to 127.
    velocity: u8,
    is_trial: bool,
    /// The control `n`, rounded.
    pub variant: i64,
    /// When the note starts.
    pub onset: Cycles,
    /// How long the note is meant to last. Only its release says when it really ends.
    pub length: Cycles,
    pitch: Option<f64>,
    /// The key of a note that has no pitch, and the one at which a sample plays as it was recorded.
    root: f64,
    /// A shift that only an oscillator or an instrument follows.
    semitones: f64,
    pub timbre: Timbre,
    pub playback: Playback,
    pub bend: Bend,
    pub stages: Stages,
    /// Whether a drum or a sample stops with its note instead of ringing out.
    pub is_gated: bool,
    /// The product of `gain` and `velocity`, which the `chain` has too.
    gain: f32,
    pub chain: Chain,
    /// How long after the note its effects are faded out.
    pub effects_release: Option<Seconds<f32>>,
    pub modulators: Modulators,
    /// The player may give the voice other numbers while it sounds.
    pub is_followed: bool,
    /// The group whose earlier notes this note fades out.
    pub cut: Option<i64>,
    pub sends: Sends,
    pub bus: Option<BusSend>,
}

#[derive(Clone, Copy, Debug)]
pub struct BusSend {
    /// The index of the bus.
    pub bus: usize,
    pub level: f32,
}

/// A number past either end of the buses wraps round.
pub fn bus_index(number: f64) -> usize {
    number.round().rem_euclid(BUSES as f64) as usize
}

impl Tone {
    pub(super) fn new(reader: &ControlReader, attack: Attack) -> Self {
        let Attack { scope, name, pitch, velocity, onset, length, is_clipped } = attack;
        // Scores also keep note names and chords in `n`, for functions to read.
        let index = reader.get("n").and_then(number);
        let bank = reader.word("bank");
        let variant = index.map_or(0, |index| index.round() as i64);
        let built_in = match name {
            Some(name) => Sound::named(name),
            None => Some(Sound::PLAIN),
        };
        let sound = built_in.unwrap_or_else(|| Sound::stand_in(name.unwrap_or_default(), pitch.is_some()));
        let sound = sound.in_bank(bank.as_deref());
        let stages = Stages::read(reader, &STAGES);
        let playback = Playback::read(reader);
        let bus_send = |bus| BusSend { bus: bus_index(bus), level: reader.level("busgain", 1.0, MAX_GAIN) };
        let mut tone = Self {
            sound,
            sample: name.map(|name| SampleName::new(scope, name, bank.as_deref(), built_in)),
            velocity: ((127.0 * velocity).round() as u8).clamp(1, 127),
            is_trial: false,
            variant,
            onset,
            length,
            pitch,
            root: reader.number("dirtRoot").map_or(ROOT_KEY, |key| key.clamp(0.0, 127.0)),
            semitones: 12.0 * reader.number("octave").unwrap_or(0.0),
            timbre: Timbre::read(reader, sound, name, index),
            playback,
            bend: Bend::read(reader),
            stages,
            is_gated: is_clipped || playback.is_gated,
            gain: chain::read_gain(reader),
            chain: Chain::read(reader),
            effects_release: reader.within("FXrelease", 0.0, LONGEST_STAGE.0).map(Seconds),
            modulators: Modulators::new(),
            is_followed: false,
            cut: reader.number("cut").map(|group| group.round() as i64).filter(|group| *group != 0),
            sends: Sends::read(reader, scope),
            bus: reader.number("bus").map(bus_send),
        };
        tone.sends.dry = reader.curved(tone.sends.dry, MAX_GAIN);
        if let Some(echo) = tone.sends.echo.as_mut().filter(|echo| echo.level > 0.0) {
            echo.level = reader.curved(echo.level, MAX_GAIN);
        }
        modulator::read_into(&mut tone, reader);
        tone
    }

    /// A note with no other controls, for the user to hear one of a sound's files.
    pub fn trial(attack: Attack, variant: i64) -> Self {
        let tone = Self::new(&ControlReader::new(Value::Bool(true), &Objections::default()), attack);
        Self { variant, is_trial: true, cut: Some(TRIAL_GROUP), ..tone }
    }

    /// The sample that plays in place of `sound`, if there is one.
    pub fn sample(&self) -> Option<SampleChoice> {
        let nearest = |key: f64| key.round().clamp(0.0, 127.0) as u8;
        Some(SampleChoice {
            name: self.sample?,
            index: self.variant,
            key: nearest(self.pitch.unwrap_or(self.root)),
            font_key: nearest(self.font_key()),
            velocity: self.velocity,
            is_trial: self.is_trial,
        })
    }

    /// The pitch as a MIDI key, if the score gave one.
    pub fn pitch(&self) -> Option<f64> {
        self.pitch
    }

    /// The MIDI key at which a SoundFont plays.
    pub fn font_key(&self) -> f64 {
        (self.pitch.unwrap_or(FONT_KEY) + self.semitones).clamp(-1000.0, 1000.0)
    }

    pub(super) fn set_pitch(&mut self, key: f64) {
        self.pitch = Some(key);
    }

    pub(super) fn transpose(&mut self, semitones: f64) {
        match &mut self.pitch {
            Some(pitch) => *pitch += semitones,
            None => self.semitones += semitones,
        }
    }

    /// The frequency at which an oscillator or an instrument plays.
    pub fn frequency(&self) -> Hertz {
        let key = self.pitch.unwrap_or(self.root) + self.semitones;
        let octaves_above_a4 = (key - 69.0) / 12.0;
        Hertz(within(440.0 * octaves_above_a4.exp2(), 1.0, 1e6))
    }

    /// The factor on the speed of a drum or a sample, which may say at which key it was `recorded`.
    pub fn transposition(&self, recorded: Option<f64>) -> f32 {
        let octaves = (self.pitch.unwrap_or(self.root) - recorded.unwrap_or(self.root)) / 12.0;
        within(octaves.exp2(), 1e-4, 1e4)
    }

    /// How hard an instrument is played, where 1 is usual.
    pub fn force(&self) -> f32 {
        (self.gain / DEFAULT_GAIN).clamp(0.1, 1.5)
    }
}
