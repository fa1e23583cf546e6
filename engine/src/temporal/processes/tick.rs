//! One tick: finds what is due, runs the program, and shows the results to pattern code. Nothing here allocates.

use super::{Launch, Pending, Processes};
use crate::limits::SHORTEST_DT;
use crate::pattern::{Arena, Fault, Inputs, Machine, Problem, Reads, Scratch};
use crate::rations::Account;
use crate::temporal::clock::is_too_short;
use crate::temporal::now::{Moment, Now};
use crate::temporal::program::{Clock, Measure, Name, Op, Program, Register};
use crate::temporal::remark::Remark;
use crate::time::{Span, Time};

/// The later of two cycles, either of which may be missing.
fn latest(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.max(b)),
        _ => a.or(b),
    }
}

/// The span of a rhythm's event that begins at this instant.
fn hit_span(instant: &Moment, milliseconds: f64, now: &Now) -> Span {
    const SHORTEST_CYCLES: f64 = 1e-5;
    const LONGEST_CYCLES: f64 = 1e6;
    const NOISE_CYCLES: f64 = 4e-9;
    let begin = now.onset(instant.cycles);
    let cycles = milliseconds / 1000.0 * now.cycles_per_second;
    let end = Time::near(instant.cycles + cycles.clamp(SHORTEST_CYCLES, LONGEST_CYCLES), NOISE_CYCLES);
    Span::new(begin, end)
}

impl Processes {
    /// Runs all that is due by `now`.
    pub(crate) fn tick(
        &mut self,
        program: &Program,
        arena: &Arena,
        now: &Now,
        inputs: &Inputs,
        scratch: &mut Scratch,
        remark: &mut impl FnMut(Remark),
    ) {
        let pending = self.pending;
        let is_launch = pending.launch.is_some();

        // A launch, an onset and a clock's tick have exact cycles. The instant is the latest that is on this sample.
        let mut exact_cycle = match pending.launch {
            Some(Launch::AtCycle(cycle)) if cycle > now.passed => Some(cycle),
            _ => None,
        };
        let onset_cycle = self.update_feeds(program, arena, now, inputs, scratch, remark);
        exact_cycle = latest(exact_cycle, onset_cycle);
        for clock in &program.clocks {
            let tick_cycle = clock.update(&mut self.registers, now, pending.has_jumped);
            exact_cycle = latest(exact_cycle, tick_cycle);
        }
        let mut a_tap_ticks = false;
        for tap in &program.taps {
            a_tap_ticks |= tap.update(&mut self.registers, now, inputs, pending.strike);
        }
        let a_feed_ticks = program.feeds.iter().any(|feed| self.registers.get(feed.flag) != 0.0);

        self.bound.settle();
        if is_launch {
            self.bound.rename(program.names.iter().map(Name::is_rhythm));
        }
        if exact_cycle.is_some() || a_tap_ticks || a_feed_ticks || is_launch {
            let instant = match exact_cycle {
                Some(cycle) if cycle > now.passed => now.moment(cycle),
                _ => now.moment(now.at.cycles),
            };
            self.run_code(program, &instant, now, inputs.seed, remark);
            self.publish_names(program, &instant, now);
        }

        self.next_due = self.earliest_due(program);
        self.pending = Pending::default();
        if pending.unsettles_feeds() || !program.feeds.is_empty() {
            self.seen_inputs = *inputs;
        }
    }

    /// Brings every feed up to now, and gives the cycle of the latest onset.
    fn update_feeds(
        &mut self,
        program: &Program,
        arena: &Arena,
        now: &Now,
        inputs: &Inputs,
        scratch: &mut Scratch,
        remark: &mut impl FnMut(Remark),
    ) -> Option<f64> {
        let mut latest_onset = None;
        for (index, feed) in program.feeds.iter().enumerate() {
            self.registers.set(feed.flag, 0.0);
            self.registers.set(feed.onset, 0.0);
            let is_due = self.pending.unsettles_feeds() || feed.next_cycle(&self.registers) <= now.at.cycles;
            if !is_due {
                continue;
            }
            let mut machine = Machine::new(arena, scratch, inputs, None).reading(&self.bound, Some(&self.performances));
            match feed.update(&mut machine, Account::Feed(index), &mut self.registers, now, self.pending.has_jumped) {
                Ok(onset) => latest_onset = latest(latest_onset, onset),
                Err(problem) => remark(Remark::Fault(machine.fault(problem, feed.site))),
            }
            if let Some(fault) = machine.stopped {
                remark(Remark::Fault(fault));
            }
            self.reads |= Reads { is_behind: false, ..machine.reads };
        }
        latest_onset
    }

    fn run_code(&mut self, program: &Program, instant: &Moment, now: &Now, seed: u32, remark: &mut impl FnMut(Remark)) {
        let mut position = 0;
        while let Some(op) = program.code.get(position) {
            position += 1;
            match *op {
                Op::Wind { clock, dt, flag } => {
                    if let Some(clock) = program.clocks.get(usize::from(clock))
                        && self.registers.get(clock.flag) != 0.0
                    {
                        let dt_milliseconds = self.limit_dt(clock, dt, remark);
                        let wait_milliseconds = clock.wind(&mut self.registers, dt_milliseconds, instant, now);
                        self.registers.set(flag, wait_milliseconds.max(f64::MIN_POSITIVE));
                    }
                }
                Op::Print(index) => {
                    if let Some(print) = program.prints.get(usize::from(index)) {
                        print.run(&mut self.registers, now.at.seconds, remark);
                    }
                }
                _ => position += self.registers.perform(op, seed),
            }
        }
    }

    /// Raises a clock's `dt` if it is too short, and gives its milliseconds.
    fn limit_dt(&mut self, clock: &Clock, dt: Register, remark: &mut impl FnMut(Remark)) -> f64 {
        if is_too_short(self.registers.get(dt)) {
            let problem = Problem::Invalid("this `dt` went under 1 ms, and is held at that");
            remark(Remark::Fault(Fault { problem, site: clock.site }));
            self.registers.set(dt, SHORTEST_DT);
        }
        self.registers.get(dt)
    }

    /// Hands the value of each bound name, and each event of a rhythm, to pattern code.
    fn publish_names(&mut self, program: &Program, instant: &Moment, now: &Now) {
        for (index, name) in program.names.iter().enumerate() {
            let value = self.registers.get(name.value);
            let tick_milliseconds = self.registers.get(name.flag);
            if !name.is_rhythm() {
                self.bound.set(index, value);
            } else if value != 0.0 && tick_milliseconds != 0.0 {
                self.bound.set(index, self.bound.value(index) + 1.0);
                if name.is_read {
                    self.bound.add_hit(name.key, hit_span(instant, tick_milliseconds, now));
                }
            }
        }
    }

    /// The earliest time in each measure at which a clock or a feed is due.
    fn earliest_due(&self, program: &Program) -> Moment {
        let mut earliest = Moment::NEVER;
        for clock in &program.clocks {
            let time = clock.next_time(&self.registers);
            // A comparison is faster here than `min`, which has to look out for NaN.
            match clock.measure {
                Measure::Seconds if time < earliest.seconds => earliest.seconds = time,
                Measure::Beats if time < earliest.beats => earliest.beats = time,
                _ => {}
            }
        }
        for feed in &program.feeds {
            earliest.cycles = earliest.cycles.min(feed.next_cycle(&self.registers));
        }
        earliest
    }
}
