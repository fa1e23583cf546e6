//! Plays a sample at any speed.

use std::sync::Arc;

use super::playhead::Playhead;
use super::sinc::between;
use crate::player::SampleChoice;
use crate::player::tone::{Playback, Tone};
use crate::samples::{Found, Sample, Shelf};
use crate::synth::moment::{Gate, Pace};
use crate::synth::scaled;
use crate::synth::vector::Frames;

/// The seconds for which a note waits for its sample.
const PATIENCE: f32 = 10.0;

pub(in crate::synth) enum Sampler {
    /// It is being loaded. When it comes, it joins in at the place that it would have reached.
    Waiting {
        choice: SampleChoice,
        playback: Playback,
        transposition: f32,
        pace: Pace,
    },
    /// The loader keeps the sample for as long as a voice does, so dropping this frees nothing.
    Playing {
        sample: Arc<Sample>,
        playhead: Playhead,
        step: f64,
    },
    Over,
}

impl Sampler {
    pub fn new(choice: SampleChoice, found: Found, tone: &Tone, pace: Pace) -> Option<Self> {
        match found {
            Found::Ready(sample) => Self::playing(sample, &tone.playback, tone.transposition(), pace),
            _ => Some(Self::Waiting { choice, playback: tone.playback, transposition: tone.transposition(), pace }),
        }
    }

    fn playing(sample: Arc<Sample>, playback: &Playback, transposition: f32, pace: Pace) -> Option<Self> {
        let playhead = Playhead::new(playback, transposition, sample.frames() as f64, sample.rate, pace)?;
        Some(Self::Playing { sample, playhead, step: 1.0 })
    }

    pub fn steer(&mut self, pitch: f32, gate: Gate, pace: Pace, shelf: &mut Shelf) {
        if let Self::Waiting { choice, playback, transposition, pace } = *self {
            *self = match shelf.fetch(choice) {
                Found::Coming if (gate.age as f32) < PATIENCE * pace.rate => return,
                Found::Ready(sample) => Self::playing(sample, &playback, transposition, pace).unwrap_or(Self::Over),
                _ => Self::Over,
            };
            if let (Self::Playing { playhead, .. }, 1..) = (&mut *self, gate.age) {
                playhead.skip(gate.age);
            }
        }
        if let Self::Playing { playhead, step, .. } = self {
            *step = playhead.steer(pitch, pace);
        }
    }

    pub fn render(&mut self, frames: &mut Frames) {
        let Self::Playing { sample, playhead, step } = self else { return frames.fill([0.0; 2]) };
        for frame in frames {
            let ring = playhead.ring();
            let (place, level) = playhead.next();
            *frame = scaled(between(sample, place, *step, ring), level);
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
