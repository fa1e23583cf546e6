//! Follows a pattern that temporal code reads, in the same windows as the player.

use super::now::Now;
use super::program::{Feed, brief_flag};
use super::registers::{Registers, finite};
use crate::limits::WINDOWS_A_CYCLE;
use crate::pattern::{Machine, Outcome, Value, Want};
use crate::rations::Account;
use crate::time::{Span, Time};

/// One of the equal parts of a cycle that a pattern is queried in, counted from cycle 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Window(i64);

impl Window {
    fn containing(cycle: f64) -> Self {
        let begin = |index: i64| index as f64 / WINDOWS_A_CYCLE as f64;
        // The rounding of the product can make this estimate wrong by one.
        let estimate = (cycle * WINDOWS_A_CYCLE as f64).floor() as i64;
        let is_too_early = begin(estimate + 1) <= cycle;
        let is_too_late = begin(estimate) > cycle;
        Self(estimate + i64::from(is_too_early) - i64::from(is_too_late))
    }

    fn a_cycle_earlier(self) -> Self {
        Self(self.0 - WINDOWS_A_CYCLE)
    }

    fn begin(self) -> Time {
        Time::new(self.0, WINDOWS_A_CYCLE)
    }

    fn end(self) -> Time {
        Time::new(self.0 + 1, WINDOWS_A_CYCLE)
    }

    fn span(self) -> Span {
        Span::new(self.begin(), self.end())
    }
}

/// How far a feed has followed its pattern.
#[derive(Clone, Copy)]
struct Cursor {
    /// The cycle up to which the onsets have had their turn. It is NaN at first.
    passed_cycle: f64,
    /// The cycle of the next onset, or of the next window.
    next_cycle: f64,
}

#[derive(Clone, Copy)]
struct Onset {
    cycle: f64,
    length_cycles: f64,
}

/// What a pattern's events say about one sample.
struct Reading {
    /// The pattern's value, unless it rests.
    value: Option<f64>,
    /// The latest onset that falls on the sample.
    onset: Option<Onset>,
    cursor: Cursor,
}

impl Reading {
    /// Takes in the events that the machine has found. Onsets count from after `passed_cycle` up to `now_cycle`.
    fn add_events(&mut self, machine: &Machine, passed_cycle: f64, now_cycle: f64) {
        for index in 0..machine.mark() {
            let Some(event) = machine.event(index) else { continue };
            let begin = event.part.begin.to_f64();
            let end = event.part.end.to_f64();
            let value = finite(machine.gist(event.value).unwrap_or(1.0));
            let is_due = begin > passed_cycle && begin <= now_cycle;
            let fires = event.has_onset() && event.value != Value::Bool(false) && is_due;
            if begin > self.cursor.passed_cycle {
                self.cursor.next_cycle = self.cursor.next_cycle.min(begin);
            } else if fires && self.onset.is_none_or(|latest| begin > latest.cycle) {
                self.value = Some(value);
                self.onset = Some(Onset { cycle: begin, length_cycles: event.whole_or_part().length().to_f64() });
            } else if self.value.is_none() && (begin..end).contains(&now_cycle) {
                self.value = Some(value);
            }
        }
    }
}

impl Feed {
    /// The registers that a [`Cursor`] takes.
    pub(super) const CURSOR_WIDTH: usize = 2;

    fn load(&self, registers: &Registers) -> Cursor {
        let [passed_cycle, next_cycle] = registers.several(self.cursor);
        Cursor { passed_cycle, next_cycle }
    }

    fn store(&self, registers: &mut Registers, cursor: Cursor) {
        registers.set_several(self.cursor, [cursor.passed_cycle, cursor.next_cycle]);
    }

    /// The cycle of the feed's next onset, or of the next window.
    pub(super) fn next_cycle(&self, registers: &Registers) -> f64 {
        self.load(registers).next_cycle
    }

    /// Brings the feed's value and flags up to now, and gives the cycle of any onset. A rest keeps the value as it is.
    pub(super) fn update(
        &self,
        machine: &mut Machine,
        account: Account,
        registers: &mut Registers,
        now: &Now,
        has_jumped: bool,
    ) -> Outcome<Option<f64>> {
        let old = self.load(registers);
        let starts_afresh = has_jumped || old.passed_cycle.is_nan();
        let passed_cycle = if starts_afresh { now.passed } else { old.passed_cycle.max(now.passed) };
        let first_cycle = if starts_afresh { passed_cycle } else { old.next_cycle };
        let last = Window::containing(now.at.cycles);
        let first = Window::containing(first_cycle).clamp(last.a_cycle_earlier(), last);

        // The cursor moves before the query, so that a pattern that fails is left alone until the next window.
        let cursor = Cursor { passed_cycle: passed_cycle.max(now.at.cycles), next_cycle: last.end().to_f64() };
        self.store(registers, cursor);
        self.query(machine, account, first, last)?;

        let mut reading = Reading { value: None, onset: None, cursor };
        reading.add_events(machine, passed_cycle, now.at.cycles);
        self.publish(registers, &reading, now);
        Ok(reading.onset.map(|onset| onset.cycle))
    }

    /// Leaves the events of these windows, and of those between them, in the machine.
    fn query(&self, machine: &mut Machine, account: Account, first: Window, last: Window) -> Outcome<()> {
        machine.start_draws(0, last.begin());
        machine.rationed(account, last.span(), |machine| {
            for index in first.0..last.0 {
                machine.query_song(self.pattern, Window(index).span(), Want::All)?;
            }
            machine.repeated(|machine| machine.query_song(self.pattern, last.span(), Want::All))
        })
    }

    fn publish(&self, registers: &mut Registers, reading: &Reading, now: &Now) {
        let mut has_changed = false;
        if let Some(value) = reading.value
            && value != registers.get(self.value)
        {
            registers.set(self.value, value);
            has_changed = true;
        }
        if let Some(onset) = reading.onset {
            let milliseconds = (1000.0 * onset.length_cycles / now.cycles_per_second).max(f64::MIN_POSITIVE);
            registers.set(self.onset, milliseconds);
            registers.set(self.flag, milliseconds);
        } else {
            registers.set(self.onset, 0.0);
            registers.set(self.flag, brief_flag(has_changed));
        }
        self.store(registers, reading.cursor);
    }
}
