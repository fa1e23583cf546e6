//! All runs of all performances, and the heap that they share. Nothing here allocates but [`Runs::new`].

use std::sync::Arc;

use super::book::Book;
use super::cell::Ref;
use super::evaluate::Evaluator;
use super::heap::{Heap, Holding, Roots};
use super::run::{Dials, Facts, Role, Run};
use super::trouble::{FAR, FULL, NOSTALGIC};
use crate::diagnostic::Reason;
use crate::limits::{CATCH_UP_STEPS, HINDSIGHT, PERFORMANCES, RUNS, RUNS_A_ROLE};
use crate::time::Time;

#[derive(Debug)]
pub(super) struct Runs {
    pub heap: Heap,
    pub all: Vec<Run>,
    evaluator: Evaluator,
    /// Counts the uses of runs.
    uses: u64,
    /// Today's book has left no room in the heap for runs that only wait.
    pub is_tight: bool,
}

impl Roots for Vec<Run> {
    fn each(&mut self, visit: &mut dyn FnMut(usize, &mut Ref)) {
        for run in self.iter_mut().filter(|run| run.facts.role != Role::Free) {
            let owner = run.facts.owner;
            for root in run.roots() {
                visit(owner, root);
            }
        }
    }
}

impl Runs {
    pub fn new() -> Self {
        let all = std::iter::repeat_with(Run::new).take(RUNS).collect();
        Self { heap: Heap::new(), all, evaluator: Evaluator::new(), uses: 0, is_tight: false }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.heap.copy_from(&other.heap);
        for (own, other) in self.all.iter_mut().zip(&other.all) {
            if other.facts.role == Role::Free { own.facts.role = Role::Free } else { own.copy_from(other) }
        }
        self.uses = other.uses;
    }

    pub fn of(&self, owner: usize, role: Role) -> impl Iterator<Item = (usize, &Facts)> {
        let all = self.all.iter().map(|run| &run.facts).enumerate();
        all.filter(move |(_, facts)| facts.role == role && facts.owner == owner)
    }

    pub fn free(&mut self, is_done: impl Fn(&Run) -> bool) {
        let used = self.all.iter_mut().filter(|run| run.facts.role != Role::Free);
        for run in used.filter(|run| is_done(run)) {
            run.facts.role = Role::Free;
        }
    }

    /// The run of this role from which a performance can best go on to `beat`. One that waits cannot look back.
    pub fn nearest(&mut self, owner: usize, role: Role, beat: Time, dials: &Dials) -> Option<usize> {
        if role != Role::Live {
            self.free(|run| run.facts.role == role && run.minds(dials));
        }
        let waits = matches!(role, Role::Parked | Role::Milestone);
        let serves = |it: &Facts| if waits { it.reached <= beat } else { it.since <= beat.to_f64() };
        let (index, _) = self.of(owner, role).filter(|(_, it)| serves(it)).max_by_key(|(_, it)| it.reached)?;
        self.uses += 1;
        self.all.get_mut(index)?.facts.used = self.uses;
        Some(index)
    }

    /// A run that has played from the start with today's definitions, as far towards `beat` as any that waits.
    pub fn fresh(&mut self, owner: usize, role: Role, beat: Time, dials: &Dials) -> Option<usize> {
        let models = [Role::Parked, Role::Milestone].map(|role| self.nearest(owner, role, beat, dials));
        let model = models.into_iter().flatten().max_by_key(|index| self.all.get(*index).map(|run| run.facts.reached));
        self.add(owner, role, model, dials)
    }

    /// A copy of a run, or else one at the start. It may take the place of the one that has been unused for longest.
    pub fn add(&mut self, owner: usize, role: Role, model: Option<usize>, dials: &Dials) -> Option<usize> {
        let is_full = role != Role::Milestone && self.of(owner, role).count() >= RUNS_A_ROLE;
        let others = self.all.iter().map(|run| &run.facts).enumerate().filter(|(index, _)| Some(*index) != model);
        let (index, _) = others
            .filter(|(_, it)| !is_full || (it.owner, it.role) == (owner, role))
            .min_by_key(|(_, it)| (it.role != Role::Free).then_some((it.role == Role::Live, it.used)))?;
        if let Some(model) = model {
            let [run, model] = self.all.get_disjoint_mut([index, model]).ok()?;
            run.copy_from(model);
        } else {
            let (tier, book) = self.heap.view()?.today;
            self.all.get_mut(index)?.start(owner, book.bill.get(owner)?, tier, *dials);
        }
        self.uses += 1;
        let facts = &mut self.all.get_mut(index)?.facts;
        (facts.role, facts.used, facts.mark, facts.has_led) = (role, self.uses, None, None);
        Some(index)
    }

    pub fn next(&self, index: usize) -> Option<Time> {
        self.all.get(index)?.vm.next()
    }

    /// Carries out all that a run has to do at a beat, and says how many steps that took.
    pub fn play(&mut self, index: usize, beat: Time, wanted: f64) -> usize {
        let mut steps = 0;
        while let Some((run, mut space)) = self.all.get_mut(index).zip(self.heap.space()) {
            let (is_done, spent) = run.play(beat, wanted, &mut space, &mut self.evaluator);
            steps += spent;
            if is_done {
                break;
            }
            steps += self.heap.len() / 4;
            self.collect(index);
        }
        steps
    }

    /// Moves a run on towards a beat for about so many steps at most, and says how many it took.
    pub fn catch_up(&mut self, index: usize, beat: Time, allowed: usize) -> usize {
        let mut lag = self.all.get(index).map_or(0, |run| run.facts.lag);
        let allowed = allowed.min(CATCH_UP_STEPS.saturating_sub(lag));
        let wanted = beat.to_f64() - HINDSIGHT;
        let mut steps = 0;
        while let Some(next) = self.next(index).filter(|next| *next < beat && steps < allowed) {
            steps += self.play(index, next, wanted);
            // At this pace it would take three times the steps that it has.
            if lag + steps > CATCH_UP_STEPS / 20 && beat.to_f64() > 60.0 * next.to_f64() {
                lag = CATCH_UP_STEPS;
                break;
            }
        }
        let Some((run, view)) = self.all.get_mut(index).zip(self.heap.view()) else { return steps };
        if lag + steps >= CATCH_UP_STEPS {
            run.stop(view, &FAR);
        }
        (run.facts.reached, run.facts.lag) = match run.vm.next().filter(|next| *next < beat) {
            Some(next) => (next, lag + steps),
            None => (run.facts.reached.max(beat), 0),
        };
        steps
    }

    /// A query does a whole window at once. This undoes what it did from a cycle in that window on.
    pub fn take_back(&mut self, index: usize, cycle: Time) {
        if let Some(beat) = self.all.get_mut(index).and_then(|run| run.restore(cycle)) {
            self.catch_up(index, beat, usize::MAX);
        }
    }

    /// Makes a book today's. If it has no place, the past is forgotten, and then whoever holds the most books stops.
    pub fn adopt(&mut self, book: Option<&Arc<Book>>) {
        for attempt in 0..=PERFORMANCES + 1 {
            let holdings = self.heap.collect(&mut self.all);
            if self.heap.adopt(book) {
                break;
            }
            match attempt {
                0 => self.all.iter_mut().for_each(Run::forget_past),
                _ => self.stop(greatest(&holdings, |it| it.books.count_ones() as usize), &NOSTALGIC),
            }
        }
        self.heap.collect(&mut self.all);
        self.is_tight = false;
    }

    /// If too little comes free, the largest performance first loses the runs that it can do without, and then stops.
    fn collect(&mut self, playing: usize) {
        for attempt in 0..2 * PERFORMANCES {
            let largest = greatest(&self.heap.collect(&mut self.all), |holding| holding.cells);
            if !self.heap.is_crowded() {
                return;
            }
            if attempt > 0 {
                self.stop(largest, &FULL);
                continue;
            }
            self.is_tight = true;
            let spare =
                self.all.iter_mut().enumerate().filter(|(index, it)| *index != playing && it.facts.role != Role::Live);
            for (_, run) in spare {
                run.facts.role = Role::Free;
            }
        }
    }

    fn stop(&mut self, owner: usize, reason: &'static Reason) {
        let Some(view) = self.heap.view() else { return };
        let own = self.all.iter_mut().filter(|run| run.facts.role != Role::Free && run.facts.owner == owner);
        for run in own {
            run.stop(view, reason);
        }
    }
}

fn greatest(holdings: &[Holding], size: impl Fn(&Holding) -> usize) -> usize {
    holdings.iter().enumerate().max_by_key(|(_, holding)| size(holding)).map_or(0, |(owner, _)| owner)
}
