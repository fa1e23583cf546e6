//! One place in a performance: its machine, and the literals that it has lately played.

use std::collections::VecDeque;

use super::book::Billing;
use super::cell::Ref;
use super::context::Knobs;
use super::evaluate::Evaluator;
use super::heap::{Space, View};
use super::trouble::{DENSE, Done, Trouble};
use super::vm::{Played, Vm, blame};
use crate::diagnostic::Reason;
use crate::hash::split_mix;
use crate::limits::{HINDSIGHT, HISTORY};
use crate::pattern::Inputs;
use crate::time::{Span, Time};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Role {
    #[default]
    Free,
    /// It follows the song, and carries on through evaluations.
    Live,
    /// For a pattern that keeps going back to its start, and so must always play today's definitions.
    Replay,
    /// These wait to be copied after a seek: where one is likely, and at even distances from the start.
    Parked,
    Milestone,
}

/// The inputs that a performance reads.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Dials {
    knobs: Knobs,
    seed: u32,
}

impl Dials {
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

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Facts {
    pub role: Role,
    /// Its performance, by today's bill.
    pub owner: usize,
    salt: u64,
    pub dials: Dials,
    /// A bit for each knob that it has read.
    pub read: u16,
    /// It has had other definitions or dials than today's.
    pub is_steered: bool,
    /// It has done all that comes before this beat, and remembers all that sounds from `since` on.
    pub reached: Time,
    pub since: f64,
    pub failure: Option<(Time, Trouble)>,
    pub mark: Option<Mark>,
    /// The steps that it has spent on catching up, until it has.
    pub lag: usize,
    /// When it was last used, and whether any query since the last evaluation came as far as `reached`.
    pub used: u64,
    pub has_led: Option<bool>,
}

#[derive(Debug)]
pub(super) struct Run {
    pub facts: Facts,
    pub vm: Vm,
    /// As it was at the mark.
    saved: Vm,
    /// In the order in which they began.
    pub history: VecDeque<Played>,
}

impl Run {
    pub fn new() -> Self {
        Self { facts: Facts::default(), vm: Vm::new(), saved: Vm::new(), history: VecDeque::with_capacity(HISTORY) }
    }

    pub fn start(&mut self, owner: usize, billing: &Billing, tier: u8, dials: Dials) {
        self.facts = Facts { owner, salt: billing.salt, dials, ..Facts::default() };
        self.vm.start(billing.comp.within(tier));
        self.saved.branches.clear();
        self.history.clear();
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.facts = other.facts;
        self.vm.copy_from(&other.vm);
        self.saved.copy_from(&other.saved);
        self.history.clear();
        self.history.extend(&other.history);
    }

    pub fn roots(&mut self) -> impl Iterator<Item = &mut Ref> {
        let played = self.history.iter_mut().flat_map(|Played { literal, registers, .. }| [literal, registers]);
        let blamed = self.facts.failure.as_mut().map(|(_, trouble)| &mut trouble.code);
        self.vm.roots().chain(self.saved.roots()).chain(played).chain(blamed)
    }

    /// Whether it would have played otherwise with these.
    pub fn minds(&self, dials: &Dials) -> bool {
        let Facts { dials: own, read, .. } = &self.facts;
        let is_turned = |(index, (old, new)): (usize, (&f64, &f64))| (read >> index) & 1 == 1 && old != new;
        own.seed != dials.seed || (*read != 0 && own.knobs.iter().zip(&dials.knobs).enumerate().any(is_turned))
    }

    /// Notes where it is, unless it has done so for this span of the song.
    pub fn save(&mut self, mark: Mark) {
        if self.facts.mark.is_none_or(|old| old.song != mark.song) {
            self.saved.copy_from(&self.vm);
            self.facts.mark = Some(mark);
        }
    }

    /// If its mark lies round this cycle: goes back to the mark, and gives the beat of the cycle.
    pub fn restore(&mut self, cycle: Time) -> Option<Time> {
        let Mark { song, beats } = self.facts.mark.take().filter(|mark| cycle < mark.song.end)?;
        let next = self.saved.next()?;
        self.vm.copy_from(&self.saved);
        self.forget_from(next);
        self.facts.reached = beats.begin;
        self.facts.failure = None;
        Some(beats.begin + beats.length() * (cycle - song.begin).max(Time::ZERO) / song.length())
    }

    fn forget_from(&mut self, beat: Time) {
        while self.history.pop_back_if(|played| played.begin >= beat).is_some() {}
    }

    /// Forgets the literals that have ended.
    pub fn forget_past(&mut self) {
        let Facts { reached, mark, since, .. } = &mut self.facts;
        *since = since.max(mark.map_or(*reached, |mark| mark.beats.begin).to_f64());
        self.history.retain(|played| played.end > *since);
    }

    /// What it began at that beat is not played, since it may be only half of what was meant.
    pub fn fail(&mut self, beat: Time, trouble: Trouble) {
        self.forget_from(beat);
        self.vm.branches.clear();
        self.facts.failure = Some((beat, trouble));
    }

    /// Stops it for a reason that lies outside it, and lets go of all that it holds.
    pub fn stop(&mut self, view: View, reason: &'static Reason) {
        let registers = self.vm.branches.first().map_or(Ref::NIL, |branch| branch.registers);
        self.fail(Time::ZERO, blame(view, registers, reason));
        self.saved.branches.clear();
        self.facts.mark = None;
    }

    /// Carries out all that is due at `beat`, unless the heap must be collected first. Literals that end before
    /// `wanted` are not remembered. Says whether it is done, and how many steps it took.
    pub fn play(&mut self, beat: Time, wanted: f64, space: &mut Space, evaluator: &mut Evaluator) -> (bool, usize) {
        let chance = self.facts.salt ^ split_mix(self.facts.dials.seed.into());
        evaluator.context.knobs = self.facts.dials.knobs;
        evaluator.context.knobs_read = 0;
        self.vm.enter(beat, evaluator);
        let mut index = 0;
        while let Some(branch) = self.vm.branches.get(index).filter(|_| !space.is_due()) {
            if branch.time != beat {
                index += 1;
                continue;
            }
            let outcome = self.vm.step(index, space, evaluator, chance).and_then(|played| {
                let record = |it: Played| self.record(it, wanted).map_err(|why| blame(space.view(), it.registers, why));
                played.map_or(Ok(()), record)
            });
            outcome.unwrap_or_else(|trouble| self.fail(beat, trouble));
        }
        self.facts.read |= evaluator.context.knobs_read;
        (index >= self.vm.branches.len(), self.vm.leave(evaluator) + index / 4)
    }

    fn record(&mut self, played: Played, wanted: f64) -> Done<()> {
        let now = played.begin.to_f64();
        let since = &mut self.facts.since;
        let mut forget = |old: Played| *since = since.max(old.end);
        if played.end < wanted {
            forget(played);
            return Ok(());
        }
        std::iter::from_fn(|| self.history.pop_front_if(|old| old.end < now - HINDSIGHT)).for_each(&mut forget);
        if self.history.len() == HISTORY {
            let ended = self.history.iter().position(|old| old.end <= now && old.begin != played.begin);
            forget(ended.and_then(|place| self.history.remove(place)).ok_or(&DENSE)?);
        }
        self.history.push_back(played);
        Ok(())
    }
}
