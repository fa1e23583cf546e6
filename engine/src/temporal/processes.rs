//! The running state of a score's temporal functions. Nothing here allocates but [`Processes::new`].

use std::fmt::Display;

use atomic_refcell::AtomicRefCell;

use super::clock::is_too_short;
use super::print::print;
use super::program::{BRIEF, Clock, Input, Op, Program, Register, Tap};
use super::registers::{Registers, finite};
use super::{Moment, Now};
use crate::comp::Performances;
use crate::limits::SHORTEST_DT;
use crate::pattern::{Arena, Bound, Fault, Inputs, Machine, Problem, Reads, Scratch};
use crate::rations::Account;
use crate::time::{Span, Time};

/// What a tick has to say.
pub enum Remark<'a> {
    /// From `print`.
    Printed {
        /// Of the score, from 1.
        line: usize,
        /// Writing it does not allocate.
        text: &'a dyn Display,
    },
    /// Something could not be done as it is written.
    Fault(Fault),
}

/// A note that has come in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Strike {
    /// The MIDI key.
    pub key: u8,
    /// Up to 1.
    pub velocity: f64,
}

/// What a score's processes have counted and remembered, and where its performances are. One serves score after score,
/// and hands on what they share.
///
/// A [`Driver`](crate::Driver) owns them, and keeps them in step with a song.
#[derive(Debug)]
pub struct Processes {
    registers: Registers,
    pub(crate) bound: Bound,
    /// A query moves them on. The cell never waits: it refuses a second thread.
    pub(crate) performances: AtomicRefCell<Performances>,
    /// The inputs at the last tick that they had changed for.
    seen: Inputs,
    state: State,
}

#[derive(Clone, Copy, Debug)]
struct State {
    next: Moment,
    /// The program has yet to run, from this cycle or else at once.
    launch: Option<f64>,
    has_jumped: bool,
    /// Something has changed that taps or feeds read.
    is_woken: bool,
    reads: Reads,
    /// The note that has come in since the last tick.
    struck: Option<Strike>,
    is_empty: bool,
}

impl Default for Processes {
    fn default() -> Self {
        Self::new()
    }
}

impl Processes {
    /// It takes a few megabytes now, and never allocates again.
    pub fn new() -> Self {
        let state = State {
            next: Moment::all(f64::INFINITY),
            launch: None,
            has_jumped: false,
            is_woken: false,
            reads: Reads::default(),
            struck: None,
            is_empty: true,
        };
        let performances = AtomicRefCell::new(Performances::new());
        Self { registers: Registers::new(), bound: Bound::new(), performances, seen: Inputs::default(), state }
    }

    /// Becomes a copy, without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.registers.copy_from(&other.registers);
        self.bound.copy_from(&other.bound);
        if let Ok(other) = &other.performances.try_borrow() {
            self.performances.get_mut().copy_from(other);
        }
        self.seen = other.seen;
        self.state = other.state;
    }

    /// Forgets all state, so that the next launch starts from `init`.
    pub(crate) fn forget(&mut self) {
        self.registers.forget();
        self.performances.get_mut().reset();
        self.bound.forget_hits();
        self.state.struck = None;
        self.state.next = Moment::all(f64::INFINITY);
    }

    /// The cycles have jumped. State runs on, and patterns are followed from their new place.
    pub(crate) fn note_jump(&mut self) {
        self.bound.forget_hits();
        self.state.has_jumped = true;
        self.state.launch = self.state.launch.map(|_| f64::NEG_INFINITY);
    }

    pub(crate) fn note_strike(&mut self, strike: Strike) {
        self.state.struck = if self.state.is_empty { None } else { Some(strike) };
    }

    /// Makes a tick due at once if an input has changed that the processes read.
    pub(crate) fn note_inputs(&mut self, inputs: &Inputs) {
        self.state.is_woken |= self.state.reads.differ(&self.seen, inputs);
    }

    /// The earliest time in each measure at which something is due. It is infinite where nothing is.
    pub(crate) fn next_tick(&self) -> Moment {
        let State { next, launch, has_jumped, is_woken, struck, is_empty, .. } = self.state;
        match launch {
            _ if is_empty => Moment::all(f64::INFINITY),
            Some(cycles) => Moment { cycles, ..Moment::all(f64::INFINITY) },
            None if has_jumped || is_woken || struck.is_some() => Moment::all(f64::NEG_INFINITY),
            None => next,
        }
    }

    /// Whether queries that read these might answer differently since the last tick.
    pub fn changed(&self, reads: &Reads) -> bool {
        self.bound.changed(reads)
    }

    /// The value of one of [`Score::bound`](crate::Score::bound). A rhythm's is the number of its triggers so far.
    pub fn value(&self, index: usize) -> f64 {
        self.bound.value(index)
    }

    pub(crate) fn launch(&mut self, program: &Program, cycle: Option<Time>) {
        self.registers.adopt(program);
        self.bound.rename(std::iter::empty());
        self.state.launch = Some(cycle.map_or(f64::NEG_INFINITY, Time::to_f64));
        self.state.reads = program.reads;
        self.state.is_empty = program.is_empty();
    }

    pub(crate) fn tick(
        &mut self,
        program: &Program,
        arena: &Arena,
        now: &Now,
        inputs: &Inputs,
        scratch: &mut Scratch,
        remark: &mut impl FnMut(Remark),
    ) {
        let State { launch, has_jumped, is_woken, .. } = self.state;
        let is_unsettled = launch.is_some() || has_jumped || is_woken;
        // Of the exact times of all that falls on this sample, the latest.
        let mut exact = launch.filter(|cycle| *cycle > now.passed);
        let mut happens = |cycle: f64| exact = Some(exact.map_or(cycle, |latest| latest.max(cycle)));

        for (index, feed) in program.feeds.iter().enumerate() {
            for flag in [feed.flag, feed.onset] {
                self.registers.set(flag, 0.0);
            }
            if is_unsettled || feed.next(&self.registers) <= now.at.cycles {
                let mut machine =
                    Machine::new(arena, scratch, inputs, None).reading(&self.bound, Some(&self.performances));
                match feed.look(&mut machine, Account::Feed(index), &mut self.registers, now, has_jumped) {
                    Ok(onset) => onset.into_iter().for_each(&mut happens),
                    Err(problem) => remark(Remark::Fault(machine.fault(problem, feed.site))),
                }
                if let Some(fault) = machine.stopped {
                    remark(Remark::Fault(fault));
                }
                self.state.reads |= Reads { is_behind: false, ..machine.reads };
            }
        }
        for clock in &program.clocks {
            clock.look(&mut self.registers, now, has_jumped).into_iter().for_each(&mut happens);
        }
        let is_touched = program.taps.iter().fold(false, |any, tap| self.tap(tap, now, inputs) | any);
        let is_fed = program.feeds.iter().any(|feed| self.registers.get(feed.flag) != 0.0);
        self.bound.settle();
        if launch.is_some() {
            self.bound.rename(program.names.iter().map(|name| name.is_rhythm));
        }
        if exact.is_some() || is_touched || is_fed || launch.is_some() {
            let instant = now.moment(exact.filter(|cycle| *cycle > now.passed).unwrap_or(now.at.cycles));
            self.run(program, &instant, now, inputs.seed, remark);
            self.publish(program, &instant, now);
        }

        let mut next = Moment::all(f64::INFINITY);
        for clock in &program.clocks {
            let measure = if clock.in_beats { &mut next.beats } else { &mut next.seconds };
            *measure = measure.min(clock.next(&self.registers));
        }
        next.cycles = program.feeds.iter().fold(next.cycles, |cycle, feed| cycle.min(feed.next(&self.registers)));
        self.state = State { next, launch: None, has_jumped: false, is_woken: false, struck: None, ..self.state };
        if is_unsettled || !program.feeds.is_empty() {
            self.seen = *inputs;
        }
    }

    /// Says whether it ticks.
    fn tap(&mut self, tap: &Tap, now: &Now, inputs: &Inputs) -> bool {
        let old = self.registers.get(tap.value);
        let struck = self.state.struck;
        let value = match tap.input {
            Input::Knob(index) => inputs.knob(index),
            Input::Controller(index) => inputs.controller(index),
            Input::Bend => inputs.bend,
            Input::Beat => 1000.0 / now.beats_per_second,
            Input::Key => struck.map_or(old, |strike| strike.key.into()),
            Input::Velocity => struck.map_or(old, |strike| strike.velocity),
            Input::Held => inputs.keys.iter().filter(|velocity| **velocity > 0.0).count() as f64,
        };
        let value = finite(value);
        let ticks = value != old || (struck.is_some() && matches!(tap.input, Input::Key | Input::Velocity));
        self.registers.set(tap.value, value);
        self.registers.set(tap.flag, if ticks { BRIEF } else { 0.0 });
        ticks
    }

    fn run(&mut self, program: &Program, instant: &Moment, now: &Now, seed: u32, remark: &mut impl FnMut(Remark)) {
        let mut place = 0;
        while let Some(op) = program.code.get(place) {
            place += 1;
            match *op {
                Op::Wind { clock, dt, flag } => {
                    let clock = program.clocks.get(usize::from(clock));
                    if let Some(clock) = clock {
                        self.wind(clock, [dt, flag], instant, now, remark);
                    }
                }
                Op::Print(index) => {
                    let line = program.prints.get(usize::from(index));
                    if let Some(line) = line {
                        print(line, now.at.seconds, &mut self.registers, remark);
                    }
                }
                _ => place += self.registers.perform(op, seed),
            }
        }
    }

    fn wind(
        &mut self,
        clock: &Clock,
        [dt, flag]: [Register; 2],
        instant: &Moment,
        now: &Now,
        remark: &mut impl FnMut(Remark),
    ) {
        if self.registers.get(clock.flag) == 0.0 {
            return;
        }
        if is_too_short(self.registers.get(dt)) {
            let problem = Problem::Invalid("this `dt` went under 1 ms, and is held at that");
            remark(Remark::Fault(Fault { problem, site: clock.site }));
            self.registers.set(dt, SHORTEST_DT);
        }
        let dt = self.registers.get(dt);
        let wait = clock.wind(&mut self.registers, dt, instant, now);
        self.registers.set(flag, wait.max(f64::MIN_POSITIVE));
    }

    fn publish(&mut self, program: &Program, instant: &Moment, now: &Now) {
        for (index, name) in program.names.iter().enumerate() {
            let value = self.registers.get(name.value);
            let flag = self.registers.get(name.flag);
            if !name.is_rhythm {
                self.bound.set(index, value);
            } else if value != 0.0 && flag != 0.0 {
                self.bound.set(index, self.bound.value(index) + 1.0);
                if name.is_read {
                    let begin = now.onset(instant.cycles);
                    let length = flag / 1000.0 * now.cycles_per_second;
                    let end = Time::near(instant.cycles + length.clamp(1e-5, 1e6), 4e-9);
                    self.bound.add_hit(name.key, Span::new(begin, end));
                }
            }
        }
    }
}
