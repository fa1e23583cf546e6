//! Follows a pattern that temporal code reads, in the same windows as the player.

use super::Now;
use super::program::{BRIEF, Feed};
use super::registers::{Registers, finite};
use crate::limits::WINDOWS_A_CYCLE;
use crate::pattern::{Machine, Outcome, Value, Want};
use crate::rations::Account;
use crate::time::{Span, Time};

fn window_of(cycle: f64) -> i64 {
    let index = (cycle * WINDOWS_A_CYCLE as f64).floor() as i64;
    let begin = |index: i64| index as f64 / WINDOWS_A_CYCLE as f64;
    index + i64::from(begin(index + 1) <= cycle) - i64::from(begin(index) > cycle)
}

impl Feed {
    /// The cycle of its next onset, or of the next window.
    pub(super) fn next(&self, registers: &Registers) -> f64 {
        registers.get(self.place + 1)
    }

    /// Brings its value and flags up to now, and gives the cycle of any onset. A rest keeps the value as it is.
    pub(super) fn look(
        &self,
        machine: &mut Machine,
        account: Account,
        registers: &mut Registers,
        now: &Now,
        has_jumped: bool,
    ) -> Outcome<Option<f64>> {
        let [passed, next] = registers.several(self.place);
        let reach = now.at.cycles;
        let is_new = has_jumped || passed.is_nan();
        let passed = if is_new { now.passed } else { passed.max(now.passed) };
        let last = window_of(reach);
        let first = window_of(if is_new { passed } else { next }).clamp(last - WINDOWS_A_CYCLE, last);
        let edge = |index| Time::new(index, WINDOWS_A_CYCLE);
        let passed_now = passed.max(reach);
        let mut next = edge(last + 1).to_f64();
        // A pattern that fails is left alone until the next window.
        registers.set_several(self.place, [passed_now, next]);
        machine.start_draws(0, edge(last));
        let window = |index| Span::new(edge(index), edge(index + 1));
        machine.rationed(account, window(last), |machine| {
            (first..last).try_for_each(|index| machine.query_song(self.pattern, window(index), Want::All))?;
            machine.repeated(|machine| machine.query_song(self.pattern, window(last), Want::All))
        })?;

        let mut value = None;
        let mut onset = None;
        for event in (0..machine.mark()).filter_map(|index| machine.event(index)) {
            let begin = event.part.begin.to_f64();
            let end = event.part.end.to_f64();
            let own = finite(machine.gist(event.value).unwrap_or(1.0));
            let fires = event.has_onset() && event.value != Value::Bool(false) && begin > passed && begin <= reach;
            if begin > passed_now {
                next = next.min(begin);
            } else if fires && onset.is_none_or(|(latest, _)| begin > latest) {
                value = Some(own);
                onset = Some((begin, event.whole_or_part().length().to_f64()));
            } else if (begin..end).contains(&reach) {
                value = value.or(Some(own));
            }
        }
        let length = onset.map(|(_, cycles)| (1000.0 * cycles / now.cycles_per_second).max(f64::MIN_POSITIVE));
        let changed = value.filter(|value| *value != registers.get(self.value));
        if let Some(value) = changed {
            registers.set(self.value, value);
        }
        registers.set(self.onset, length.unwrap_or_default());
        registers.set(self.flag, length.or(changed.map(|_| BRIEF)).unwrap_or_default());
        registers.set_several(self.place, [passed_now, next]);
        Ok(onset.map(|(cycle, _)| cycle))
    }
}
