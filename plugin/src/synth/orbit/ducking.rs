//! Turns an orbit down and up again, evenly in decibels.

use crate::player::tone::Duck;

/// The level at a depth of 1.
const LOWEST: f64 = 0.01;

pub(super) struct Ducking {
    level: f64,
    /// The fall and the rise: for each, the samples that are left and the factor for one.
    stages: [(u32, f64); 2],
    rate: f32,
}

impl Ducking {
    pub fn new(rate: f32) -> Self {
        Self { level: 1.0, stages: [(0, 1.0); 2], rate }
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.rate);
    }

    pub fn start(&mut self, Duck { depth, fall, rise }: Duck) {
        let bottom = (1.0 - f64::from(depth).sqrt()).max(LOWEST).min(self.level);
        self.stages = [(fall, bottom / self.level), (rise, 1.0 / bottom)].map(|(seconds, change)| {
            let samples = ((seconds * self.rate) as u32).max(1);
            (samples, change.powf(1.0 / f64::from(samples)))
        });
    }

    pub fn is_idle(&self) -> bool {
        matches!(self.stages, [_, (0, _)])
    }

    #[inline]
    pub fn next(&mut self) -> f32 {
        let Some((left, factor)) = self.stages.iter_mut().find(|(left, _)| *left > 0) else { return 1.0 };
        (*left, self.level) = (*left - 1, self.level * *factor);
        self.level as f32
    }
}
