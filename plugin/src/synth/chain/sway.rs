//! The tremolo and the phaser.

use std::f32::consts::TAU;

use fundsp::svf::SvfCoefs;

use super::filter::{Svf, tunable};
use crate::player::tone::{Phaser, Rate, Sway, Tremolo};
use crate::synth::moment::{GRID, Pace};
use crate::synth::{Frame, scaled};

/// The seconds that a tremolo takes for a sheer edge, so that it does not click.
const EDGE: f32 = 0.002;

fn turns_a_second(rate: Rate, pace: Pace) -> f64 {
    match rate {
        Rate::Hertz(hertz) => hertz.into(),
        Rate::TurnsACycle(turns) => f64::from(turns) * pace.cycles_per_second,
    }
}

/// Of a wave that began with cycle 0.
fn phase_at(cycle: f64, rate: Rate, pace: Pace) -> f64 {
    (cycle / pace.cycles_per_second * turns_a_second(rate, pace)).rem_euclid(1.0)
}

pub(super) struct Trembling {
    settings: Tremolo,
    phase: f64,
    step: f64,
    level: f32,
    /// How far the level may move in a sample.
    slew: f32,
}

impl Trembling {
    pub fn new(settings: Tremolo, onset: f64, pace: Pace) -> Self {
        let phase = (phase_at(onset, settings.rate, pace) + f64::from(settings.phase)).fract();
        let mut tremolo = Self { settings, phase, step: 0.0, level: 0.0, slew: 0.0 };
        tremolo.level = tremolo.wanted();
        tremolo
    }

    pub fn steer(&mut self, pace: Pace) {
        self.step = (turns_a_second(self.settings.rate, pace) / f64::from(pace.rate)).min(0.5);
        self.slew = (1.0 / (EDGE * pace.rate)).max(8.0 * self.step as f32);
    }

    fn wanted(&self) -> f32 {
        let Tremolo { depth, sway, skew, .. } = self.settings;
        let phase = self.phase as f32;
        let wave = match sway {
            Sway::Triangle if phase < skew => phase / skew,
            Sway::Triangle => (1.0 - phase) / (1.0 - skew).max(f32::EPSILON),
            Sway::Sine => 0.5 + 0.5 * (TAU * phase).sin(),
            Sway::Rising => phase,
            Sway::Falling => 1.0 - phase,
            Sway::Square => f32::from(phase < skew.clamp(0.02, 0.98)),
        };
        ((1.0 - depth).max(0.0) + depth * wave).min(1.0)
    }

    pub fn next(&mut self, input: Frame) -> Frame {
        self.level = self.wanted().max(self.level - self.slew).min(self.level + self.slew);
        self.phase += self.step - f64::from(self.phase + self.step >= 1.0);
        scaled(input, self.level)
    }
}

/// A notch that sweeps up and down.
pub(super) struct Phasing {
    settings: Phaser,
    phase: f64,
    notch: Svf,
}

impl Phasing {
    pub fn new(settings: Phaser, onset: f64, pace: Pace) -> Self {
        Self { settings, phase: phase_at(onset, Rate::Hertz(settings.rate), pace), notch: Svf::default() }
    }

    pub fn steer(&mut self, pace: Pace) {
        let Phaser { rate, depth, centre, sweep } = self.settings;
        let hertz = tunable(centre * (sweep / 1200.0 * (TAU * self.phase as f32).sin()).exp2(), pace);
        // More depth makes it both deeper and wider.
        let notch = SvfCoefs::notch(pace.rate, hertz, 2.0 - 1.8 * depth);
        self.notch.set(SvfCoefs { m1: notch.m1 * (2.0 * depth).min(1.0), ..notch });
        self.phase = (self.phase + f64::from(rate * GRID as f32 / pace.rate)).fract();
    }

    pub fn next(&mut self, input: Frame) -> Frame {
        self.notch.next(input)
    }
}
