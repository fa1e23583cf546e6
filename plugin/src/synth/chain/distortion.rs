//! Wave shapers, and fewer bits or samples.

use std::f32::consts::{FRAC_PI_2, TAU};

use crate::player::tone::{Curve, Distortion};
use crate::synth::moment::Pace;
use crate::synth::vector::tanh;
use crate::synth::{Frame, added, scaled};

pub(super) fn crush(frame: Frame, steps: f32) -> Frame {
    frame.map(|sample| (sample * steps).round() / steps)
}

pub(super) struct Coarse {
    length: f32,
    /// Samples until the next is taken.
    wait: f32,
    held: Frame,
}

impl Coarse {
    pub fn new(length: f32) -> Self {
        Self { length, wait: 0.0, held: [0.0; 2] }
    }

    pub fn next(&mut self, input: Frame) -> Frame {
        if self.wait <= 0.0 {
            (self.held, self.wait) = (input, self.wait + self.length);
        }
        self.wait -= 1.0;
        self.held
    }
}

pub(super) struct Distorter {
    settings: Distortion,
    /// What a lopsided curve adds to the mean, and the share of it that is learnt in a sample.
    offset: Frame,
    learning: f32,
}

impl Distorter {
    pub fn new(settings: Distortion, pace: Pace) -> Self {
        let learning = if settings.curve == Curve::Lopsided { TAU * 15.0 / pace.rate } else { 0.0 };
        Self { settings, offset: [0.0; 2], learning }
    }

    pub fn next(&mut self, input: Frame) -> Frame {
        let Distortion { curve, drive, level } = self.settings;
        let shaped = added(input.map(|sample| shape(curve, sample, drive)), self.offset, -1.0);
        self.offset = added(self.offset, shaped, self.learning);
        scaled(shaped, level)
    }
}

/// Each curve leaves silence silent.
fn shape(curve: Curve, sample: f32, drive: f32) -> f32 {
    let driven = sample * (1.0 + drive);
    match curve {
        Curve::Bent => driven / (1.0 + drive * sample.abs()),
        Curve::Soft => tanh(driven),
        Curve::Hard => driven.clamp(-1.0, 1.0),
        Curve::Cubic => {
            let held = driven.clamp(-1.5, 1.5);
            held - 4.0 / 27.0 * held.powi(3)
        }
        Curve::Diode => (-(-driven.abs()).exp_m1()).copysign(driven),
        Curve::Lopsided if driven < 0.0 => 0.4 * tanh(driven / 0.4),
        Curve::Lopsided => tanh(driven),
        Curve::Fold => (1.0 - ((driven.abs() + 1.0) % 4.0 - 2.0).abs()) * driven.signum(),
        Curve::SineFold => (FRAC_PI_2 * driven).sin(),
        // At an odd order this is that polynomial, and between them it blends.
        Curve::Chebyshev => (sample.clamp(-1.0, 1.0).asin() * (1.0 + 4.0 * drive.ln_1p())).sin(),
    }
}
