//! When an instance with a `dt` ticks.

use super::now::{Moment, Now};
use super::program::{Clock, Measure, brief_flag};
use super::registers::Registers;
use crate::limits::SHORTEST_DT;

// Without these, the error of a float would make a tick that is exactly on a sample one sample late.
const BEAT_NOISE: f64 = 1e-7;
const SECOND_NOISE: f64 = 5e-10;

pub(super) fn is_too_short(dt_milliseconds: f64) -> bool {
    dt_milliseconds < SHORTEST_DT * (1.0 - 1e-9)
}

impl Measure {
    fn time_of(self, moment: &Moment) -> f64 {
        match self {
            Self::Seconds => moment.seconds,
            Self::Beats => moment.beats,
        }
    }

    fn per_second(self, now: &Now) -> f64 {
        match self {
            Self::Seconds => 1.0,
            Self::Beats => now.beats_per_second,
        }
    }

    /// The time from which a clock counts if it starts at this instant.
    fn first_anchor(self, instant: &Moment) -> f64 {
        match self {
            Self::Seconds => instant.seconds - SECOND_NOISE,
            // Counting from a whole beat keeps the clock in time with the song wherever playing began.
            Self::Beats => (instant.beats + BEAT_NOISE).floor(),
        }
    }
}

/// When a clock ticks, in its own measure. The next tick is `count` steps from the anchor, so no error adds up.
#[derive(Clone, Copy)]
struct Schedule {
    anchor: f64,
    /// The time between two ticks. It is 0 until the clock is first wound.
    step: f64,
    count: f64,
}

impl Schedule {
    fn next_time(self) -> f64 {
        if self.step == 0.0 { f64::NEG_INFINITY } else { self.anchor + self.count * self.step }
    }
}

impl Clock {
    /// The registers that a [`Schedule`] takes.
    pub(super) const SCHEDULE_WIDTH: usize = 3;

    fn load(&self, registers: &Registers) -> Schedule {
        let [anchor, step, count] = registers.several(self.schedule);
        Schedule { anchor, step, count }
    }

    fn store(&self, registers: &mut Registers, schedule: Schedule) {
        registers.set_several(self.schedule, [schedule.anchor, schedule.step, schedule.count]);
    }

    /// When the clock ticks next, in its own measure.
    pub(super) fn next_time(&self, registers: &Registers) -> f64 {
        self.load(registers).next_time()
    }

    /// Brings the clock's flag up to now, and gives the cycle of a tick that has an exact time.
    #[inline]
    pub(super) fn update(&self, registers: &mut Registers, now: &Now, has_jumped: bool) -> Option<f64> {
        if has_jumped && self.measure == Measure::Beats {
            self.skip_ticks(registers, now.moment(now.passed).beats - BEAT_NOISE);
        }
        let lateness = self.measure.time_of(&now.at) - self.next_time(registers);
        let is_due = lateness >= 0.0;
        registers.set(self.flag, brief_flag(is_due));
        if !is_due || !lateness.is_finite() {
            return None;
        }
        let cycles_late = now.cycles_per_second * lateness / self.measure.per_second(now);
        Some(now.at.cycles - cycles_late)
    }

    /// Lets the ticks up to a time in the clock's own measure go by.
    fn skip_ticks(&self, registers: &mut Registers, until: f64) {
        let Schedule { anchor, step, count } = self.load(registers);
        if step > 0.0 && anchor + count * step <= until {
            let steps_passed = ((until - anchor) / step).floor();
            let count = (count + 1.0).max(steps_passed + 1.0);
            self.store(registers, Schedule { anchor, step, count });
        }
    }

    /// Sets the clock for its next tick, and gives the milliseconds until then.
    pub(super) fn wind(&self, registers: &mut Registers, dt_milliseconds: f64, instant: &Moment, now: &Now) -> f64 {
        let per_second = self.measure.per_second(now);
        let step = dt_milliseconds / 1000.0 * per_second;
        let old = self.load(registers);
        if old.step == 0.0 {
            self.store(registers, Schedule { anchor: self.measure.first_anchor(instant), step, count: 1.0 });
        } else if (step - old.step).abs() > old.step * 1e-12 {
            self.store(registers, Schedule { anchor: old.next_time(), step, count: 1.0 });
        }
        self.skip_ticks(registers, self.measure.time_of(&now.at));
        let wait = self.next_time(registers) - self.measure.time_of(instant);
        wait / per_second * 1000.0
    }
}
