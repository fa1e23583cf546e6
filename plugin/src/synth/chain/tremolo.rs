//! The tremolo: a level that rises and falls.

use std::f32::consts::TAU;

use crate::player::tone::{LfoShape, Tremolo};
use crate::synth::frame::{Frame, scaled};
use crate::synth::lfo;
use crate::synth::timing::Timing;
use crate::units::{Cycles, Seconds};

/// The time that a tremolo takes for a sheer edge, so that it does not click.
const EDGE: Seconds<f32> = Seconds(0.002);

pub(super) struct TremoloEffect {
    settings: Tremolo,
    phase: f64,
    turns_per_sample: f64,
    level: f32,
    /// How far the level may move in a sample.
    slew: f32,
}

impl TremoloEffect {
    pub fn new(settings: Tremolo, onset: Cycles, timing: Timing) -> Self {
        let phase = (lfo::phase_at(onset, settings.rate, timing) + f64::from(settings.phase)).fract();
        let mut tremolo = Self { settings, phase, turns_per_sample: 0.0, level: 0.0, slew: 0.0 };
        tremolo.level = tremolo.target_level();
        tremolo
    }

    pub fn begin_step(&mut self, timing: Timing) {
        let turns_per_second = lfo::turns_per_second(self.settings.rate, timing);
        self.turns_per_sample = (turns_per_second / timing.rate.to_f64().0).min(0.5);
        self.slew = (1.0 / timing.rate.samples_in(EDGE)).max(8.0 * self.turns_per_sample as f32);
    }

    fn target_level(&self) -> f32 {
        let Tremolo { depth, shape, skew, .. } = self.settings;
        let phase = self.phase as f32;
        let wave = match shape {
            LfoShape::Triangle if phase < skew => phase / skew,
            LfoShape::Triangle => (1.0 - phase) / (1.0 - skew).max(f32::EPSILON),
            LfoShape::Sine => 0.5 + 0.5 * (TAU * phase).sin(),
            LfoShape::Rising => phase,
            LfoShape::Falling => 1.0 - phase,
            LfoShape::Square if phase < skew.clamp(0.02, 0.98) => 1.0,
            LfoShape::Square => 0.0,
        };
        ((1.0 - depth).max(0.0) + depth * wave).min(1.0)
    }

    pub fn next(&mut self, input: Frame) -> Frame {
        self.level = self.target_level().max(self.level - self.slew).min(self.level + self.slew);
        let wrap = if self.phase + self.turns_per_sample >= 1.0 { 1.0 } else { 0.0 };
        self.phase += self.turns_per_sample - wrap;
        scaled(input, self.level)
    }
}
