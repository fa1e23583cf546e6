//! The phaser: a notch that sweeps up and down.

use std::f32::consts::TAU;

use fundsp::svf::SvfCoefs;

use crate::player::tone::{LfoRate, Phaser};
use crate::synth::frame::Frame;
use crate::synth::lfo;
use crate::synth::svf::{Svf, tunable};
use crate::synth::timing::{GRID, Timing};
use crate::units::{Cycles, Octaves};

pub(super) struct PhaserEffect {
    settings: Phaser,
    phase: f64,
    notch: Svf,
}

impl PhaserEffect {
    pub fn new(settings: Phaser, onset: Cycles, timing: Timing) -> Self {
        let phase = lfo::phase_at(onset, LfoRate::Fixed(settings.rate), timing);
        Self { settings, phase, notch: Svf::default() }
    }

    pub fn begin_step(&mut self, timing: Timing) {
        let Phaser { rate, depth, centre, sweep } = self.settings;
        let shift = Octaves(sweep.to_octaves().0 * (TAU * self.phase as f32).sin());
        let frequency = tunable(centre * shift.ratio(), timing);
        // More depth makes the notch both deeper and wider.
        let notch = SvfCoefs::notch(timing.rate.0, frequency.0, 2.0 - 1.8 * depth);
        self.notch.set(SvfCoefs { m1: notch.m1 * (2.0 * depth).min(1.0), ..notch });

        let turns_per_step = (rate * GRID as f32).per_sample(timing.rate);
        self.phase = (self.phase + f64::from(turns_per_step)).fract();
    }

    pub fn next(&mut self, input: Frame) -> Frame {
        self.notch.next(input)
    }
}
