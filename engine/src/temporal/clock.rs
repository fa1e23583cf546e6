//! When an instance with a `dt` ticks.

use super::program::{BRIEF, Clock};
use super::registers::Registers;
use super::{Moment, Now};
use crate::limits::SHORTEST_DT;

// Without these, the error of a float would make a tick that is exactly on a sample one sample late.
const BEAT_NOISE: f64 = 1e-7;
const SECOND_NOISE: f64 = 5e-10;

pub(super) fn is_too_short(dt: f64) -> bool {
    dt < SHORTEST_DT * (1.0 - 1e-9)
}

impl Clock {
    /// When it ticks next, in its own measure.
    pub(super) fn next(&self, registers: &Registers) -> f64 {
        let [anchor, step, count] = registers.several(self.state);
        if step == 0.0 { f64::NEG_INFINITY } else { anchor + count * step }
    }

    fn measure(&self, moment: &Moment) -> f64 {
        if self.in_beats { moment.beats } else { moment.seconds }
    }

    fn per_second(&self, now: &Now) -> f64 {
        if self.in_beats { now.beats_per_second } else { 1.0 }
    }

    /// Brings its flag up to now, and gives the cycle of a tick that has an exact time.
    pub(super) fn look(&self, registers: &mut Registers, now: &Now, has_jumped: bool) -> Option<f64> {
        if has_jumped && self.in_beats {
            self.pass(registers, now.moment(now.passed).beats - BEAT_NOISE);
        }
        let late = self.measure(&now.at) - self.next(registers);
        registers.set(self.flag, if late >= 0.0 { BRIEF } else { 0.0 });
        (late >= 0.0 && late.is_finite()).then(|| now.at.cycles - now.cycles_per_second * late / self.per_second(now))
    }

    /// Lets the ticks up to a time go by.
    fn pass(&self, registers: &mut Registers, time: f64) {
        let [anchor, step, count] = registers.several(self.state);
        if step > 0.0 && anchor + count * step <= time {
            registers.set(self.state + 2, (count + 1.0).max(((time - anchor) / step).floor() + 1.0));
        }
    }

    /// Gives the milliseconds until its next tick.
    pub(super) fn wind(&self, registers: &mut Registers, dt: f64, instant: &Moment, now: &Now) -> f64 {
        let per_second = self.per_second(now);
        let step = dt / 1000.0 * per_second;
        let [_, old, _] = registers.several(self.state);
        if old == 0.0 {
            // Counting from a whole beat keeps it in time with the song wherever playing began.
            let anchor =
                if self.in_beats { (instant.beats + BEAT_NOISE).floor() } else { instant.seconds - SECOND_NOISE };
            registers.set_several(self.state, [anchor, step, 1.0]);
        } else if (step - old).abs() > old * 1e-12 {
            registers.set_several(self.state, [self.next(registers), step, 1.0]);
        }
        self.pass(registers, self.measure(&now.at));
        (self.next(registers) - self.measure(instant)) / per_second * 1000.0
    }
}
