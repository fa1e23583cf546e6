//! When the long samples of replaced scores must end. They play on past their notes, so no note's end reaches them.

use arrayvec::ArrayVec;

use crate::limits::RINGING_SCORES;
use crate::units::Cycles;

/// At a cycle, the voices end whose serial numbers are below `serial`.
#[derive(Clone, Copy)]
pub(super) struct Cutoff {
    pub cycle: Cycles,
    pub serial: u64,
}

/// The cutoffs that are still ahead, the earliest first.
#[derive(Default)]
pub(super) struct Cutoffs(ArrayVec<Cutoff, RINGING_SCORES>);

impl Cutoffs {
    /// If there is no room, these voices end a little sooner, with those of the launch before.
    pub fn add(&mut self, cutoff: Cutoff) {
        if self.0.try_push(cutoff).is_err()
            && let Some(last) = self.0.last_mut()
        {
            last.serial = cutoff.serial;
        }
    }

    pub fn take_first_if(&mut self, is_due: impl FnOnce(Cycles) -> bool) -> Option<Cutoff> {
        if is_due(self.0.first()?.cycle) { self.0.pop_at(0) } else { None }
    }

    pub fn recount(&mut self, new_cycle: impl Fn(Cycles) -> Cycles) {
        for cutoff in &mut self.0 {
            cutoff.cycle = new_cycle(cutoff.cycle);
        }
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}
