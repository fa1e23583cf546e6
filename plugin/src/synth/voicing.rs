//! Which source a note gets, and how that is played.

use super::moment::Pace;
use super::patches::{self, Body};
use super::source::{Bender, Hit, Oscillator, Partials, Sampler, Source};
use crate::player::Sound;
use crate::player::tone::{Chain, Envelope, Tone};
use crate::samples::{Found, Shelf};

/// The peak of a wave at a gain of 1, where a sample has its recorded level. It leaves room for a chord over drums.
const WAVE_LEVEL: f32 = 0.3;

/// A kick and a snare together stay under the limiter.
const DRUM_LEVEL: f32 = 0.7;

const WAVE_ENVELOPE: Envelope = Envelope::new(0.001, 0.05, 0.6, 0.01);
const SAMPLE_ENVELOPE: Envelope = Envelope::new(0.0, 0.001, 1.0, 0.01);

/// Seconds for an instrument's vibrato to reach its depth.
const VIBRATO_SWELL: f32 = 0.5;

/// A source, and how it is played.
pub(super) struct Voicing {
    pub source: Source,
    pub envelope: Envelope,
    pub level: f32,
    pub is_gated: bool,
    /// An instrument's own.
    pub bender: Option<Bender>,
    pub chain: Option<Chain>,
}

impl Voicing {
    pub fn new(tone: &Tone, lane: usize, pace: Pace, shelf: &mut Shelf) -> Option<Self> {
        let plain =
            |source, envelope, level, is_gated| Self { source, envelope, level, is_gated, bender: None, chain: None };
        let recorded = |source| plain(source, tone.stages.over(SAMPLE_ENVELOPE), 1.0, tone.is_gated);
        if let Some(choice) = tone.sample {
            match shelf.fetch(choice) {
                Found::Nothing => {}
                found => return Sampler::new(choice, found, tone, pace).map(Source::Sample).map(recorded),
            }
        }
        // Noise and phases differ from note to note, and are the same in every render.
        let seed = tone.onset.to_bits().rotate_left(20) ^ (u64::from(tone.hertz().to_bits()) << 11) ^ lane as u64;
        Some(match tone.sound {
            Sound::Drum(drum, kit) => {
                Self { level: DRUM_LEVEL, ..recorded(Source::Drum(Hit::new(drum, kit, tone, pace)?)) }
            }
            Sound::Wave(wave) => {
                let source = Source::Oscillator(Oscillator::new(wave, &tone.timbre, tone.hertz(), seed, pace));
                plain(source, tone.stages.alone().unwrap_or(WAVE_ENVELOPE), WAVE_LEVEL, true)
            }
            Sound::Program(program) => {
                let patch = patches::of(program)?;
                let hertz = Some(tone.hertz() * tone.playback.speed.abs() as f32).filter(|hertz| *hertz >= 1.0)?;
                let source = match &patch.body {
                    Body::Held(wave) => Source::Oscillator(Oscillator::new(*wave, &patch.timbre, hertz, seed, pace)),
                    Body::Struck(spectrum, drive) => {
                        Source::Partials(Partials::new(spectrum, *drive, hertz, tone.force(), pace))
                    }
                };
                Self {
                    bender: Bender::new(&patch.bend, VIBRATO_SWELL, pace),
                    chain: Some(patch.chain(hertz, tone.force())),
                    ..plain(source, tone.stages.over(patch.envelope), WAVE_LEVEL * patch.level_at(hertz), true)
                }
            }
        })
    }
}
