//! A part of a buffer in which time runs on and no input changes.

use super::clock::Ruler;
use crate::units::{Cycles, Samples};

pub(super) struct Stretch {
    /// The ruler's sample 0 is the stretch's first sample.
    pub ruler: Ruler,
    /// The offset of the first sample in the buffer.
    pub first: usize,
    /// The offset of the last sample in the buffer.
    pub last: usize,
}

impl Stretch {
    pub fn length(&self) -> Samples {
        (self.last - self.first + 1).into()
    }

    /// The offset of the first sample at or after `cycle`. What is overdue happens at once.
    pub fn offset(&self, cycle: Cycles) -> usize {
        let Samples(wait) = self.ruler.sample(cycle).max(Samples::ZERO);
        self.first.saturating_add(wait as usize)
    }
}
