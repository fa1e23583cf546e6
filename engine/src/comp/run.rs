//! One place in a performance: its machine, and the literals that it has lately played.

use std::collections::VecDeque;

use super::book::PerformanceSpec;
use super::cell::{Ref, Tier};
use super::context::Knobs;
use super::evaluate::Evaluator;
use super::failure::{Failure, Fallible, TOO_MANY_LITERALS};
use super::view::{Space, View};
use super::vm::{Played, Vm, blame};
use crate::diagnostic::Reason;
use crate::hash::split_mix;
use crate::limits::{HISTORY, REMEMBERED_BEATS};
use crate::pattern::Inputs;
use crate::time::{Span, Time};

/// What a run is kept for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Role {
    #[default]
    Free,
    /// The run follows the song, and carries on through evaluations.
    Live,
    /// The run serves a pattern that keeps going back to its start, and so must always play the current definitions.
    Replay,
    /// The run waits near a place that a seek is likely to go to, to be copied then.
    Parked,
    /// The run is one of several that wait at even distances from the start, to be copied after a seek.
    Milestone,
}

/// The inputs that a performance reads.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Steering {
    knobs: Knobs,
    seed: u32,
}

impl Steering {
    pub fn of(inputs: &Inputs) -> Self {
        Self { knobs: std::array::from_fn(|index| inputs.knob(index as u8)), seed: inputs.seed }
    }
}

/// The last span of the song that moved a run on, and its beats.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    pub song: Span,
    pub beats: Span,
}

/// Why a run has stopped, and at which beat.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub beat: Time,
    pub failure: Failure,
}

/// How far the queries since the last evaluation have come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Queried {
    #[default]
    Never,
    /// Every query was answered from the run's history.
    OnlyBehind,
    /// A query came as far as the run had.
    UpToDate,
}

/// All that is known of a run, apart from its machine and its history.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RunState {
    pub role: Role,
    /// The index of the run's performance in the current book.
    pub owner: usize,
    salt: u64,
    pub steering: Steering,
    /// A bit for each knob that the run has read.
    pub knobs_read: u16,
    /// The run has had other definitions or steering than the current ones.
    pub is_steered: bool,
    /// The run has done all that comes before this beat.
    pub reached: Time,
    /// The history has all that sounds from this beat on.
    pub remembers_from: f64,
    pub stop: Option<Stop>,
    pub mark: Option<Mark>,
    /// The steps spent on catching up so far, or 0 once the run has caught up.
    pub catch_up_steps: usize,
    /// Greater for a run that was used later.
    pub last_used: u64,
    pub queried: Queried,
}

/// How far one call of [`Run::play`] has come.
pub(super) struct Progress {
    /// If not, the heap must be collected before the run goes on.
    pub is_done: bool,
    pub steps: usize,
}

#[derive(Debug)]
pub(super) struct Run {
    pub state: RunState,
    pub vm: Vm,
    /// The machine as it was at the mark.
    saved: Vm,
    /// The literals that were played lately, in the order in which they began.
    pub history: VecDeque<Played>,
}

impl Run {
    pub fn new() -> Self {
        Self { state: RunState::default(), vm: Vm::new(), saved: Vm::new(), history: VecDeque::with_capacity(HISTORY) }
    }

    pub fn start(&mut self, owner: usize, spec: &PerformanceSpec, tier: Tier, steering: Steering) {
        self.state = RunState { owner, salt: spec.salt, steering, ..RunState::default() };
        self.vm.start(spec.comp.within(tier));
        self.saved.branches.clear();
        self.history.clear();
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.state = other.state;
        self.vm.copy_from(&other.vm);
        self.saved.copy_from(&other.saved);
        self.history.clear();
        self.history.extend(&other.history);
    }

    pub fn is_free(&self) -> bool {
        self.state.role == Role::Free
    }

    pub fn roots(&mut self) -> impl Iterator<Item = &mut Ref> {
        let played = self.history.iter_mut().flat_map(|Played { literal, registers, .. }| [literal, registers]);
        let blamed = self.state.stop.as_mut().map(|stop| &mut stop.failure.code);
        self.vm.roots().chain(self.saved.roots()).chain(played).chain(blamed)
    }

    /// Whether the run would have played otherwise with this steering.
    pub fn would_differ(&self, steering: &Steering) -> bool {
        let RunState { steering: own, knobs_read, .. } = &self.state;
        if own.seed != steering.seed {
            return true;
        }
        let was_read = |index: usize| (knobs_read >> index) & 1 == 1;
        let mut knobs = own.knobs.iter().zip(&steering.knobs).enumerate();
        *knobs_read != 0 && knobs.any(|(index, (old, new))| was_read(index) && old != new)
    }

    /// Notes where the run is, unless that was done for this span of the song.
    pub fn save(&mut self, mark: Mark) {
        if self.state.mark.is_none_or(|old| old.song != mark.song) {
            self.saved.copy_from(&self.vm);
            self.state.mark = Some(mark);
        }
    }

    /// If the mark's span ends after this cycle: goes back to the mark, and gives the beat of the cycle.
    pub fn restore(&mut self, cycle: Time) -> Option<Time> {
        let Mark { song, beats } = self.state.mark.take()?;
        if cycle >= song.end {
            return None;
        }
        let next = self.saved.next()?;
        self.vm.copy_from(&self.saved);
        self.forget_from(next);
        self.state.reached = beats.begin;
        self.state.stop = None;
        let cycles_in = (cycle - song.begin).max(Time::ZERO);
        Some(beats.begin + beats.length() * cycles_in / song.length())
    }

    fn forget_from(&mut self, beat: Time) {
        while self.history.pop_back_if(|played| played.begin >= beat).is_some() {}
    }

    /// Forgets the literals that have ended.
    pub fn forget_past(&mut self) {
        let state = &mut self.state;
        let needed_from = state.mark.map_or(state.reached, |mark| mark.beats.begin);
        state.remembers_from = state.remembers_from.max(needed_from.to_f64());
        self.history.retain(|played| played.end > state.remembers_from);
    }

    /// Stops the run. What it began at that beat is not played, since that may be only half of what was meant.
    fn fail(&mut self, beat: Time, failure: Failure) {
        self.forget_from(beat);
        self.vm.branches.clear();
        self.state.stop = Some(Stop { beat, failure });
    }

    /// Stops the run for a reason that lies outside it, and lets go of all that it holds.
    pub fn stop(&mut self, view: View, reason: &'static Reason) {
        let registers = self.vm.branches.first().map_or(Ref::NIL, |branch| branch.task.registers);
        self.fail(Time::ZERO, blame(view, registers, reason));
        self.saved.branches.clear();
        self.state.mark = None;
    }

    /// Carries out all that is due at `beat`, unless the heap must be collected first. Literals that end before the
    /// beat `wanted_from` are not remembered.
    pub fn play(&mut self, beat: Time, wanted_from: f64, space: &mut Space, evaluator: &mut Evaluator) -> Progress {
        let chance = self.state.salt ^ split_mix(self.state.steering.seed.into());
        evaluator.context.knobs = self.state.steering.knobs;
        evaluator.context.knobs_read = 0;
        self.vm.enter(beat, evaluator);
        let mut index = 0;
        while let Some(branch) = self.vm.branches.get(index)
            && !space.needs_collecting()
        {
            if branch.time != beat {
                index += 1;
                continue;
            }
            match self.vm.step(index, space, evaluator, chance) {
                Ok(None) => {}
                Ok(Some(played)) => {
                    if let Err(reason) = self.remember(played, wanted_from) {
                        self.fail(beat, blame(space.view(), played.registers, reason));
                    }
                }
                Err(failure) => self.fail(beat, failure),
            }
        }
        self.state.knobs_read |= evaluator.context.knobs_read;
        Progress { is_done: index >= self.vm.branches.len(), steps: self.vm.leave(evaluator) + index / 4 }
    }

    /// Adds a literal to the history, where older ones that have ended make room for it.
    fn remember(&mut self, played: Played, wanted_from: f64) -> Fallible<()> {
        let now = played.begin.to_f64();
        let remembers_from = &mut self.state.remembers_from;
        let mut forget = |old: Played| *remembers_from = remembers_from.max(old.end);
        if played.end < wanted_from {
            forget(played);
            return Ok(());
        }
        while let Some(old) = self.history.pop_front_if(|old| old.end < now - REMEMBERED_BEATS) {
            forget(old);
        }
        if self.history.len() == HISTORY {
            let ended = self.history.iter().position(|old| old.end <= now && old.begin != played.begin);
            let old = ended.and_then(|place| self.history.remove(place)).ok_or(&TOO_MANY_LITERALS)?;
            forget(old);
        }
        self.history.push_back(played);
        Ok(())
    }
}
