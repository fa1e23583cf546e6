//! Plays a sample at any speed.

use std::sync::Arc;

use super::playhead::Playhead;
use super::sinc::interpolate;
use crate::player::SampleChoice;
use crate::player::tone::{Playback, Tone};
use crate::samples::{Found, Sample, SampleSupply};
use crate::synth::frame::{SILENCE, scaled};
use crate::synth::timing::{Gate, Timing};
use crate::synth::vector::Frames;
use crate::units::{SampleRate, Seconds};

/// How long a note waits for its sample to load.
const LONGEST_WAIT: Seconds<f32> = Seconds(10.0);

pub(in crate::synth) enum Sampler {
    /// The sample is being loaded. When it comes, it joins in at the position that it would have reached.
    Waiting {
        choice: SampleChoice,
        playback: Playback,
        transposition: f32,
        timing: Timing,
    },
    /// The loader keeps the sample for as long as a voice does, so dropping this frees nothing.
    Playing {
        sample: Arc<Sample>,
        playhead: Playhead,
    },
    Over,
}

impl Sampler {
    pub fn new(choice: SampleChoice, found: Found, tone: &Tone, timing: Timing) -> Option<Self> {
        match found {
            Found::Ready(sample) => Self::playing(sample, &tone.playback, tone.transposition(), timing),
            _ => Some(Self::Waiting { choice, playback: tone.playback, transposition: tone.transposition(), timing }),
        }
    }

    fn playing(sample: Arc<Sample>, playback: &Playback, transposition: f32, timing: Timing) -> Option<Self> {
        let playhead = Playhead::new(playback, transposition, sample.frames() as f64, SampleRate(sample.rate), timing)?;
        Some(Self::Playing { sample, playhead })
    }

    pub fn begin_step(&mut self, pitch: f32, gate: Gate, timing: Timing, supply: &mut SampleSupply) {
        if let Self::Waiting { choice, playback, transposition, timing } = *self {
            *self = match supply.fetch(choice) {
                Found::Coming if (gate.age as f32) < timing.rate.samples_in(LONGEST_WAIT) => return,
                Found::Ready(sample) => Self::playing(sample, &playback, transposition, timing).unwrap_or(Self::Over),
                _ => Self::Over,
            };
            if gate.age > 0
                && let Self::Playing { playhead, .. } = self
            {
                playhead.skip(gate.age);
            }
        }
        if let Self::Playing { playhead, .. } = self {
            playhead.begin_step(pitch, timing);
        }
    }

    pub fn render(&mut self, frames: &mut Frames) {
        let Self::Playing { sample, playhead } = self else {
            frames.fill(SILENCE);
            return;
        };
        for frame in frames {
            let looped = playhead.entered_loop();
            let playing = playhead.next();
            *frame = scaled(interpolate(sample, playing.frame, playhead.speed(), looped), playing.level);
        }
    }

    pub fn samples_left(&self) -> f64 {
        match self {
            Self::Waiting { .. } => f64::INFINITY,
            Self::Playing { playhead, .. } => playhead.samples_left(),
            Self::Over => 0.0,
        }
    }
}
