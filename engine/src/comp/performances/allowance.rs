//! How much catching up a buffer has time for.

use crate::limits::{CATCH_UP_RATE, FULL_RATE_BUFFER_SECONDS};

/// Any query may take these steps, so that a lane which has skipped a beat is not held up by one that has far to go.
const LEAST_STEPS: usize = 256;

#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance {
    steps: f64,
    /// The length of the host's buffers. It falls slowly, since [`Self::add`] may be given only a piece of one.
    seconds: f64,
}

impl Allowance {
    pub const UNLIMITED: Self = Self { steps: f64::INFINITY, seconds: f64::INFINITY };

    pub fn add(&mut self, seconds: f64) {
        let fading = if self.seconds.is_finite() { self.seconds - seconds / 4.0 } else { 0.0 };
        self.seconds = seconds.max(fading);
        self.steps = (self.steps.max(0.0) + seconds * self.rate()).min(self.seconds * self.rate());
    }

    /// The steps that a second of audio brings.
    fn rate(&self) -> f64 {
        CATCH_UP_RATE * (self.seconds / FULL_RATE_BUFFER_SECONDS).clamp(1.0 / 3.0, 1.0)
    }

    /// The steps for a performance whose notes are due. Some are left for the next performance.
    pub fn share(&self) -> usize {
        ((self.steps * 0.75) as usize).max(LEAST_STEPS)
    }

    /// The steps for work that can wait: those beyond three quarters of what a buffer brings. Without a deadline there
    /// is no need for such work, and so there are none.
    pub fn spare(&self) -> usize {
        if self.steps.is_finite() { (self.steps - 0.75 * self.seconds * self.rate()) as usize } else { 0 }
    }

    /// Takes steps that were spent, and says how many of them there was no time for.
    pub fn spend(&mut self, steps: usize) -> usize {
        self.steps -= steps as f64;
        steps.min(-self.steps as usize)
    }
}
