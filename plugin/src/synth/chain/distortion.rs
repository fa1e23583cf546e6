//! Wave shapers, and fewer bits or samples.

use std::f32::consts::{FRAC_PI_2, TAU};

use crate::player::tone::{Distortion, DistortionCurve};
use crate::synth::frame::{Frame, SILENCE, add_scaled, scaled};
use crate::synth::timing::Timing;
use crate::synth::vector::tanh;
use crate::units::Hertz;

/// An asymmetric curve shifts the mean of a wave. What lies below this frequency is taken out again.
const OFFSET_CUTOFF: Hertz = Hertz(15.0);

pub(super) struct BitCrusher {
    /// The steps from silence to full scale.
    steps: f32,
}

impl BitCrusher {
    pub fn new(bits: f32) -> Self {
        Self { steps: (bits - 1.0).exp2() }
    }

    pub fn next(&mut self, input: Frame) -> Frame {
        input.map(|sample| (sample * self.steps).round() / self.steps)
    }
}

/// Takes a frame now and then, and holds it until the next.
pub(super) struct Downsampler {
    /// The samples for which a frame is held.
    period: f32,
    /// The samples until the next frame is taken.
    wait: f32,
    held: Frame,
}

impl Downsampler {
    pub fn new(period: f32) -> Self {
        Self { period, wait: 0.0, held: SILENCE }
    }

    pub fn next(&mut self, input: Frame) -> Frame {
        if self.wait <= 0.0 {
            self.held = input;
            self.wait += self.period;
        }
        self.wait -= 1.0;
        self.held
    }
}

pub(super) struct Distorter {
    settings: Distortion,
    /// What an asymmetric curve adds to the mean.
    offset: Frame,
    /// The share of its error that `offset` makes up in a sample.
    tracking: f32,
}

impl Distorter {
    pub fn new(settings: Distortion, timing: Timing) -> Self {
        let tracking = match settings.curve {
            DistortionCurve::Asymmetric => (OFFSET_CUTOFF * TAU).per_sample(timing.rate),
            _ => 0.0,
        };
        Self { settings, offset: SILENCE, tracking }
    }

    pub fn next(&mut self, input: Frame) -> Frame {
        let Distortion { curve, drive, level } = self.settings;
        let shaped = input.map(|sample| shape(curve, sample, drive));
        let centred = add_scaled(shaped, self.offset, -1.0);
        self.offset = add_scaled(self.offset, centred, self.tracking);
        scaled(centred, level)
    }
}

/// Each curve leaves silence silent.
fn shape(curve: DistortionCurve, sample: f32, drive: f32) -> f32 {
    let driven = sample * (1.0 + drive);
    match curve {
        DistortionCurve::SCurve => driven / (1.0 + drive * sample.abs()),
        DistortionCurve::Soft => tanh(driven),
        DistortionCurve::Hard => driven.clamp(-1.0, 1.0),
        DistortionCurve::Cubic => {
            let clipped = driven.clamp(-1.5, 1.5);
            clipped - 4.0 / 27.0 * clipped.powi(3)
        }
        DistortionCurve::Diode => (-(-driven.abs()).exp_m1()).copysign(driven),
        DistortionCurve::Asymmetric if driven < 0.0 => 0.4 * tanh(driven / 0.4),
        DistortionCurve::Asymmetric => tanh(driven),
        DistortionCurve::Fold => (1.0 - ((driven.abs() + 1.0) % 4.0 - 2.0).abs()) * driven.signum(),
        DistortionCurve::SineFold => (FRAC_PI_2 * driven).sin(),
        // At an odd order this is Chebyshev's polynomial, and between odd orders it blends.
        DistortionCurve::Chebyshev => (sample.clamp(-1.0, 1.0).asin() * (1.0 + 4.0 * drive.ln_1p())).sin(),
    }
}
