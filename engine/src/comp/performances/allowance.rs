//! How much catching up a buffer has time for.

use crate::limits::{CATCH_UP_RATE, ROOMY_BUFFER};

/// Any query may take these steps, so that a lane which has skipped a beat is not held up by one that has far to go.
const LEAST_STEPS: usize = 256;

#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance {
    steps: f64,
    /// The length of the host's buffers. What it is told of may be only a piece of one.
    seconds: f64,
}

impl Allowance {
    pub const ANY: Self = Self { steps: f64::INFINITY, seconds: f64::INFINITY };

    pub fn add(&mut self, seconds: f64) {
        let fading = if self.seconds.is_finite() { self.seconds - seconds / 4.0 } else { 0.0 };
        self.seconds = seconds.max(fading);
        self.steps = (self.steps.max(0.0) + seconds * self.rate()).min(self.seconds * self.rate());
    }

    fn rate(&self) -> f64 {
        CATCH_UP_RATE * (self.seconds / ROOMY_BUFFER).clamp(1.0 / 3.0, 1.0)
    }

    /// For a performance whose notes are due. Some is left for the next.
    pub fn share(&self) -> usize {
        ((self.steps * 0.75) as usize).max(LEAST_STEPS)
    }

    /// For work that can wait: what there is beyond three quarters of a buffer's. Where there is no deadline, none is.
    pub fn spare(&self) -> usize {
        if self.steps.is_finite() { (self.steps - 0.75 * self.seconds * self.rate()) as usize } else { 0 }
    }

    /// Says how many of them there was no time for.
    pub fn spend(&mut self, steps: usize) -> usize {
        self.steps -= steps as f64;
        steps.min(-self.steps as usize)
    }
}
