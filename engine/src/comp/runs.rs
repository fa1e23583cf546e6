//! All runs of all performances, and the heap that they share. Nothing here allocates but [`Runs::new`].

use std::sync::Arc;

use super::book::Book;

use super::evaluate::Evaluator;
use super::failure::{OUT_OF_MEMORY, TOO_FAR, TOO_MANY_VERSIONS};
use super::heap::{Heap, Holding, RootVisitor, Roots};
use super::run::{Queried, Role, Run, RunState, Steering};
use crate::diagnostic::Reason;
use crate::limits::{CATCH_UP_STEPS, PERFORMANCES, REMEMBERED_BEATS, RUNS, RUNS_A_ROLE};
use crate::time::Time;

#[derive(Debug)]
pub(super) struct Runs {
    pub heap: Heap,
    pub all: Vec<Run>,
    evaluator: Evaluator,
    /// Counts the uses of runs.
    uses: u64,
    /// The current book has left no room in the heap for runs that only wait.
    pub is_tight: bool,
}

impl Roots for Vec<Run> {
    fn each(&mut self, visit: &mut RootVisitor) {
        for run in self.iter_mut().filter(|run| !run.is_free()) {
            let owner = run.state.owner;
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
            if other.is_free() {
                own.state.role = Role::Free;
            } else {
                own.copy_from(other);
            }
        }
        self.uses = other.uses;
    }

    /// The runs of one performance that have a role, each with its index.
    pub fn of(&self, owner: usize, role: Role) -> impl Iterator<Item = (usize, &RunState)> {
        let all = self.all.iter().map(|run| &run.state).enumerate();
        all.filter(move |(_, state)| state.role == role && state.owner == owner)
    }

    pub fn free(&mut self, is_done: impl Fn(&Run) -> bool) {
        for run in &mut self.all {
            if !run.is_free() && is_done(run) {
                run.state.role = Role::Free;
            }
        }
    }

    /// The run of this role from which a performance can best go on to `beat`. A run that waits cannot look back.
    pub fn nearest(&mut self, owner: usize, role: Role, beat: Time, steering: &Steering) -> Option<usize> {
        if role != Role::Live {
            self.free(|run| run.state.role == role && run.would_differ(steering));
        }
        let waits = matches!(role, Role::Parked | Role::Milestone);
        let serves = |run: &RunState| if waits { run.reached <= beat } else { run.remembers_from <= beat.to_f64() };
        let serving = self.of(owner, role).filter(|(_, state)| serves(state));
        let (index, _) = serving.max_by_key(|(_, state)| state.reached)?;
        self.uses += 1;
        self.all.get_mut(index)?.state.last_used = self.uses;
        Some(index)
    }

    /// A run that has played from the start with the current definitions, as far towards `beat` as any that waits.
    pub fn fresh(&mut self, owner: usize, role: Role, beat: Time, steering: &Steering) -> Option<usize> {
        let models = [Role::Parked, Role::Milestone].map(|role| self.nearest(owner, role, beat, steering));
        let model = models.into_iter().flatten().max_by_key(|index| self.all.get(*index).map(|run| run.state.reached));
        self.add(owner, role, model, steering)
    }

    /// Adds a copy of the run `model`, or else a run at the start.
    pub fn add(&mut self, owner: usize, role: Role, model: Option<usize>, steering: &Steering) -> Option<usize> {
        let index = self.least_needed(owner, role, model)?;
        if let Some(model) = model {
            let [run, model] = self.all.get_disjoint_mut([index, model]).ok()?;
            run.copy_from(model);
        } else {
            let current = self.heap.view()?.current;
            let spec = current.book.performances.get(owner)?;
            self.all.get_mut(index)?.start(owner, spec, current.tier, *steering);
        }
        self.uses += 1;
        let state = &mut self.all.get_mut(index)?.state;
        state.role = role;
        state.last_used = self.uses;
        state.mark = None;
        state.queried = Queried::Never;
        Some(index)
    }

    /// The run that a new one replaces: a free one, or else the one unused for longest, and a live one only if all are.
    /// A performance that has all the runs of a role that it may have replaces one of those.
    fn least_needed(&self, owner: usize, role: Role, model: Option<usize>) -> Option<usize> {
        let is_at_limit = role != Role::Milestone && self.of(owner, role).count() >= RUNS_A_ROLE;
        let may_replace = |run: &RunState| !is_at_limit || (run.owner == owner && run.role == role);
        let need = |run: &RunState| match run.role {
            Role::Free => None,
            role => Some((role == Role::Live, run.last_used)),
        };
        let states = self.all.iter().map(|run| &run.state).enumerate();
        let candidates = states.filter(|(index, state)| Some(*index) != model && may_replace(state));
        candidates.min_by_key(|(_, state)| need(state)).map(|(index, _)| index)
    }

    /// The beat at which a run next has something to do.
    pub fn next(&self, index: usize) -> Option<Time> {
        self.all.get(index)?.vm.next()
    }

    /// Carries out all that a run has to do at a beat, and says how many steps that took.
    pub fn play(&mut self, index: usize, beat: Time, wanted_from: f64) -> usize {
        let mut steps = 0;
        while let Some(run) = self.all.get_mut(index)
            && let Some(mut space) = self.heap.space()
        {
            let progress = run.play(beat, wanted_from, &mut space, &mut self.evaluator);
            steps += progress.steps;
            if progress.is_done {
                break;
            }
            steps += self.heap.len() / 4;
            self.collect(index);
        }
        steps
    }

    /// Moves a run on towards a beat for about so many steps at most, and says how many it took.
    pub fn catch_up(&mut self, index: usize, beat: Time, allowed: usize) -> usize {
        let mut earlier_steps = self.all.get(index).map_or(0, |run| run.state.catch_up_steps);
        let allowed = allowed.min(CATCH_UP_STEPS.saturating_sub(earlier_steps));
        let wanted_from = beat.to_f64() - REMEMBERED_BEATS;
        let mut steps = 0;
        while let Some(next) = self.next(index)
            && next < beat
            && steps < allowed
        {
            steps += self.play(index, next, wanted_from);
            // A twentieth of the steps for a sixtieth of the way: at this pace it needs three times what it may take.
            if earlier_steps + steps > CATCH_UP_STEPS / 20 && beat.to_f64() > 60.0 * next.to_f64() {
                earlier_steps = CATCH_UP_STEPS;
                break;
            }
        }
        let Some((run, view)) = self.all.get_mut(index).zip(self.heap.view()) else { return steps };
        if earlier_steps + steps >= CATCH_UP_STEPS {
            run.stop(view, &TOO_FAR);
        }
        if let Some(next) = run.vm.next()
            && next < beat
        {
            run.state.reached = next;
            run.state.catch_up_steps = earlier_steps + steps;
        } else {
            run.state.reached = run.state.reached.max(beat);
            run.state.catch_up_steps = 0;
        }
        steps
    }

    /// A query does a whole window at once. This undoes what it did from a cycle in that window on.
    pub fn take_back(&mut self, index: usize, cycle: Time) {
        if let Some(beat) = self.all.get_mut(index).and_then(|run| run.restore(cycle)) {
            self.catch_up(index, beat, usize::MAX);
        }
    }

    /// Makes a book the current one. If there is no slot for it, all runs forget their past, and then the performance
    /// that holds the most books stops.
    pub fn adopt(&mut self, book: Option<&Arc<Book>>) {
        for attempt in 0..=PERFORMANCES + 1 {
            let holdings = self.heap.collect(&mut self.all);
            if self.heap.adopt(book) {
                break;
            }
            if attempt == 0 {
                for run in &mut self.all {
                    run.forget_past();
                }
            } else {
                let owner = greatest(&holdings, |holding| holding.books.count_ones() as usize);
                self.stop(owner, &TOO_MANY_VERSIONS);
            }
        }
        self.heap.collect(&mut self.all);
        self.is_tight = false;
    }

    /// Collects the heap. If too little comes free, all runs go but the live ones and the one that is playing, and then
    /// the largest performance stops.
    fn collect(&mut self, playing: usize) {
        for attempt in 0..2 * PERFORMANCES {
            let holdings = self.heap.collect(&mut self.all);
            if !self.heap.is_crowded() {
                return;
            }
            if attempt > 0 {
                self.stop(greatest(&holdings, |holding| holding.cells), &OUT_OF_MEMORY);
                continue;
            }
            self.is_tight = true;
            for (index, run) in self.all.iter_mut().enumerate() {
                if index != playing && run.state.role != Role::Live {
                    run.state.role = Role::Free;
                }
            }
        }
    }

    fn stop(&mut self, owner: usize, reason: &'static Reason) {
        let Some(view) = self.heap.view() else { return };
        for run in &mut self.all {
            if !run.is_free() && run.state.owner == owner {
                run.stop(view, reason);
            }
        }
    }
}

/// The performance that holds the most by some measure.
fn greatest(holdings: &[Holding], size: impl Fn(&Holding) -> usize) -> usize {
    holdings.iter().enumerate().max_by_key(|(_, holding)| size(holding)).map_or(0, |(owner, _)| owner)
}
