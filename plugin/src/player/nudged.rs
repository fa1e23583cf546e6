//! The cues whose onset has passed, and that wait for the end of their delay.

use super::cue::Cue;
use crate::limits::NUDGED_NOTES;
use crate::units::Cycles;

pub(super) struct Nudged {
    /// In the order of their starts, the earliest last.
    cues: Vec<Cue>,
}

impl Nudged {
    pub fn new() -> Self {
        Self { cues: Vec::with_capacity(NUDGED_NOTES) }
    }

    /// Gives the cue back if it is to start at its onset.
    pub fn hold(&mut self, cue: Cue) -> Option<Cue> {
        if cue.delay == Cycles::ZERO || self.cues.len() == NUDGED_NOTES {
            return Some(Cue { delay: Cycles::ZERO, ..cue });
        }
        let index = self.cues.partition_point(|other| other.start() > cue.start());
        self.cues.insert(index, cue);
        None
    }

    /// The first cue, if `is_due` holds for its start.
    pub fn pop(&mut self, is_due: impl Fn(Cycles) -> bool) -> Option<Cue> {
        self.cues.pop_if(|first| is_due(first.start()))
    }

    /// Another score plays, in which these cues cannot be found again.
    pub fn lose_trails(&mut self) {
        for cue in &mut self.cues {
            cue.trail = None;
        }
    }

    pub fn clear(&mut self) {
        self.cues.clear();
    }
}
