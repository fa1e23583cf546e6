//! Keeps a score's performances in step with the song, through evaluations, seeks and changes of metre.

mod allowance;
mod query;
mod seeking;

use std::sync::Arc;

use super::book::{Book, Identity, PerformanceSpec};
use super::run::{Queried, Role, Steering};
use super::runs::Runs;
use crate::limits::{Budget, PERFORMANCES, RUNS};
use crate::pattern::Scratch;
use crate::time::Time;
use allowance::Allowance;

#[derive(Debug)]
pub(crate) struct Performances {
    pub(super) runs: Runs,
    state: State,
    allowance: Allowance,
    /// Room for querying the mini-notation in literals.
    spare: Scratch,
}

#[derive(Clone, Copy, Debug)]
struct State {
    /// A slot for each performance of the current book.
    slots: [Slot; PERFORMANCES],
    /// Every onset up to this cycle has been played.
    passed: f64,
    /// The metre as the player last gave it. Making fractions of it is only worth doing when it changes.
    given_metre: Metre<f64>,
    metre: Metre<Time>,
    /// The next launch is where playing starts.
    is_fresh: bool,
    /// The cycle at which the next launch's new performances start, if that is not the launch's own.
    deferred_start: Option<Time>,
    /// The performance that a seek was last prepared for.
    prepared: usize,
    /// The steering when a seek was last prepared for.
    prepared_steering: Steering,
}

/// How cycles become beats of the song.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Metre<Beats> {
    /// The beats of a cycle.
    cycle_beats: Beats,
    /// The song's beat at cycle 0.
    first_beat: Beats,
}

/// Where one performance stands in the song.
#[derive(Clone, Copy, Debug)]
struct Slot {
    /// The song's beat at which the performance starts.
    origin: Time,
    /// How much the pattern of the last query was sped up.
    pace: f64,
}

impl Slot {
    fn starting_at(origin: Time) -> Self {
        Self { origin, pace: 1.0 }
    }
}

impl Performances {
    pub fn new() -> Self {
        let state = State {
            slots: [Slot::starting_at(Time::ZERO); _],
            passed: 0.0,
            given_metre: Metre { cycle_beats: 4.0, first_beat: 0.0 },
            metre: Metre { cycle_beats: 4.into(), first_beat: Time::ZERO },
            is_fresh: true,
            deferred_start: None,
            prepared: 0,
            prepared_steering: Steering::default(),
        };
        Self { runs: Runs::new(), state, allowance: Allowance::UNLIMITED, spare: Scratch::reserved(Budget::LITERAL) }
    }

    /// A copy keeps its own allowance.
    pub fn copy_from(&mut self, other: &Self) {
        if self.runs.heap.current_book().is_some() || other.runs.heap.current_book().is_some() {
            self.runs.copy_from(&other.runs);
        }
        self.state = other.state;
    }

    /// Whether this is the current book.
    pub fn plays(&self, book: Option<&Arc<Book>>) -> bool {
        self.runs.heap.current_book().map(Arc::as_ptr) == book.map(Arc::as_ptr)
    }

    /// Notes that every onset up to the cycle `passed` has been played, and in which metre.
    pub fn pass(&mut self, passed: f64, cycle_beats: f64, first_beat: f64) {
        let state = &mut self.state;
        state.passed = passed;
        let given = Metre { cycle_beats, first_beat };
        if given != state.given_metre {
            state.given_metre = given;
            state.metre = Metre {
                cycle_beats: Time::from_f64(cycle_beats).filter(|beats| *beats > Time::ZERO).unwrap_or(Time::ONE),
                first_beat: Time::from_f64(first_beat).unwrap_or_default(),
            };
        }
    }

    pub fn allow(&mut self, seconds: f64) {
        self.allowance.add(seconds);
    }

    /// The first cycle that has not been played.
    fn now(&self) -> Time {
        const NOISE: f64 = 1e-9;
        if self.state.passed.is_finite() { Time::near(self.state.passed + 2.0 * NOISE, NOISE) } else { Time::ZERO }
    }

    pub fn reset(&mut self) {
        self.seek();
        self.state.is_fresh = true;
    }

    pub fn defer(&mut self, cycle: Time) {
        self.state.deferred_start = Some(cycle);
    }

    /// Makes a book the current one, from a cycle on or else at once.
    pub fn launch(&mut self, book: Option<&Arc<Book>>, cycle: Option<Time>) {
        let is_fresh = std::mem::take(&mut self.state.is_fresh);
        let deferred_start = self.state.deferred_start.take();
        if self.plays(book) {
            return;
        }
        let cycle = cycle.unwrap_or_else(|| self.now());
        // A run that is only read from its history, since its pattern was slowed, would never meet the new definitions.
        self.runs.free(|run| run.state.role != Role::Live || run.state.queried == Queried::OnlyBehind);
        for index in 0..RUNS {
            if self.runs.all.get(index).is_some_and(|run| run.state.role == Role::Live) {
                self.runs.take_back(index, cycle);
            }
        }
        let Metre { cycle_beats, first_beat } = self.state.metre;
        let origin = if is_fresh { Time::ZERO } else { deferred_start.unwrap_or(cycle) * cycle_beats + first_beat };
        self.hand_over(book, origin);
        self.runs.adopt(book);
    }

    /// Gives each slot and run to the performance of the new book that carries it on. The others start at `origin`.
    fn hand_over(&mut self, book: Option<&Arc<Book>>, origin: Time) {
        let mut successors = successors(specs(self.runs.heap.current_book()), specs(book));
        for (owner, successor) in successors.iter_mut().enumerate() {
            // A performance that has failed starts over.
            if successor.is_some() && self.runs.of(owner, Role::Live).any(|(_, run)| run.stop.is_some()) {
                *successor = None;
            }
        }
        let old_slots = self.state.slots;
        self.state.slots.fill(Slot::starting_at(origin));
        for (successor, old_slot) in successors.iter().zip(old_slots) {
            if let Some(slot) = successor.and_then(|owner| self.state.slots.get_mut(owner)) {
                *slot = old_slot;
            }
        }
        for run in &mut self.runs.all {
            let state = &mut run.state;
            if let Some(&Some(successor)) = successors.get(state.owner) {
                state.owner = successor;
                state.is_steered = true;
                state.queried = Queried::Never;
            } else {
                state.role = Role::Free;
            }
        }
    }
}

fn specs(book: Option<&Arc<Book>>) -> &[PerformanceSpec] {
    book.map_or(&[], |book| &book.performances)
}

/// For each old performance, the new one that carries it on. Those that stay in their lane are paired first.
fn successors(old: &[PerformanceSpec], new: &[PerformanceSpec]) -> [Option<usize>; PERFORMANCES] {
    let mut successors = [None; PERFORMANCES];
    let in_same_lane: fn(Identity, Identity) -> bool = |a, b| a == b;
    let in_any_lane: fn(Identity, Identity) -> bool = |a, b| a.statement == b.statement;
    for is_same in [in_same_lane, in_any_lane] {
        for (index, old_spec) in old.iter().enumerate() {
            let mut unpaired = new.iter().enumerate().filter(|(owner, _)| !successors.contains(&Some(*owner)));
            let found = unpaired.find(|(_, spec)| is_same(old_spec.identity, spec.identity)).map(|(owner, _)| owner);
            if let Some(successor @ None) = successors.get_mut(index) {
                *successor = found;
            }
        }
    }
    successors
}
