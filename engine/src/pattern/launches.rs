//! The cycles at which the evaluations of a Tidal performance were launched.

use crate::limits::{TIMED_EVALUATIONS, WINDOWS_A_CYCLE};
use crate::time::Time;

#[derive(Clone, Copy, Debug)]
struct Launch {
    evaluation: u32,
    cycle: Time,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Launches {
    /// The performance of the score that plays, and its latest evaluation.
    performance: Option<u32>,
    latest: u32,
    known: [Option<Launch>; TIMED_EVALUATIONS],
    /// Every onset up to this cycle has been played.
    pub passed: f64,
}

impl Launches {
    pub const NONE: Self = Self { performance: None, latest: 0, known: [None; _], passed: 0.0 };

    pub fn cycle_of(&self, evaluation: u32) -> Option<Time> {
        self.known.iter().flatten().find(|launch| launch.evaluation == evaluation).map(|launch| launch.cycle)
    }

    /// Changes to another score, at a cycle or else with the next window. If it carries on the same performance, those
    /// of its `timed` evaluations that are new start then. They are in order, and only the last so many count.
    pub fn take_over(&mut self, performance: u32, latest: u32, timed: &[u32], cycle: Option<Time>) {
        let old = *self;
        *self = Self { performance: Some(performance), latest, passed: old.passed, ..Self::NONE };
        if old.performance != Some(performance) {
            return;
        }
        let next_window = ((old.passed * WINDOWS_A_CYCLE as f64).floor() as i64).saturating_add(1);
        let now = cycle.unwrap_or(Time::new(next_window, WINDOWS_A_CYCLE));
        for (known, &evaluation) in self.known.iter_mut().zip(timed.iter().rev()) {
            let cycle = if evaluation > old.latest { Some(now) } else { old.cycle_of(evaluation) };
            *known = cycle.map(|cycle| Launch { evaluation, cycle });
        }
    }

    /// After a jump, cycles from before it would mean another place in the song.
    pub fn forget(&mut self) {
        self.known = [None; _];
    }
}
