//! Turns an orbit down and up again, evenly in decibels.

use crate::player::tone::Duck;
use crate::units::{SampleRate, Seconds};

/// The level at a depth of 1.
const LOWEST: f64 = 0.01;

#[derive(Clone, Copy)]
struct Stage {
    samples_left: u32,
    /// What the level is multiplied by at each sample.
    factor: f64,
}

impl Stage {
    const DONE: Self = Self { samples_left: 0, factor: 1.0 };

    /// A stage that multiplies the level by `change` in all.
    fn new(duration: Seconds<f32>, change: f64, rate: SampleRate<f32>) -> Self {
        let samples = (rate.samples_in(duration) as u32).max(1);
        Self { samples_left: samples, factor: change.powf(1.0 / f64::from(samples)) }
    }
}

pub(super) struct Ducking {
    level: f64,
    fall: Stage,
    rise: Stage,
    rate: SampleRate<f32>,
}

impl Ducking {
    pub fn new(rate: SampleRate<f32>) -> Self {
        Self { level: 1.0, fall: Stage::DONE, rise: Stage::DONE, rate }
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.rate);
    }

    pub fn start(&mut self, Duck { depth, fall, rise }: Duck) {
        let bottom = (1.0 - f64::from(depth).sqrt()).max(LOWEST).min(self.level);
        self.fall = Stage::new(fall, bottom / self.level, self.rate);
        self.rise = Stage::new(rise, 1.0 / bottom, self.rate);
    }

    pub fn is_idle(&self) -> bool {
        self.rise.samples_left == 0
    }

    #[inline]
    pub fn next(&mut self) -> f32 {
        if self.is_idle() {
            return 1.0;
        }
        let stage = if self.fall.samples_left > 0 { &mut self.fall } else { &mut self.rise };
        stage.samples_left -= 1;
        self.level *= stage.factor;
        self.level as f32
    }
}
