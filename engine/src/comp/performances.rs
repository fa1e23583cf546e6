//! Keeps a score's performances in step with the song, through evaluations, seeks and changes of metre.

mod allowance;
mod query;
mod seeking;

use std::sync::Arc;

use super::book::{Billing, Book};
use super::run::{Dials, Role};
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
    /// For the mini-notation in literals.
    spare: Scratch,
}

#[derive(Clone, Copy, Debug)]
struct State {
    /// By today's bill.
    slots: [Slot; PERFORMANCES],
    /// Every onset up to this cycle has been played.
    passed: f64,
    /// The beats of a cycle, and the song's beat at cycle 0, as they were given and as fractions.
    given: [f64; 2],
    cycle_beats: Time,
    first_beat: Time,
    /// The next launch is where playing starts.
    is_fresh: bool,
    /// The cycle at which the next launch's new performances start, if that is not its own.
    start: Option<Time>,
    /// The performance that a seek was last prepared for, and the dials at the time.
    prepared: usize,
    dials: Dials,
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    /// The song's beat at which it starts.
    origin: Time,
    /// That of its last query.
    pace: f64,
}

impl Performances {
    pub fn new() -> Self {
        let state = State {
            slots: [Slot { origin: Time::ZERO, pace: 1.0 }; _],
            passed: 0.0,
            given: [4.0, 0.0],
            cycle_beats: 4.into(),
            first_beat: Time::ZERO,
            is_fresh: true,
            start: None,
            prepared: 0,
            dials: Dials::default(),
        };
        Self { runs: Runs::new(), state, allowance: Allowance::ANY, spare: Scratch::reserved(Budget::LITERAL) }
    }

    /// A copy keeps its own allowance.
    pub fn copy_from(&mut self, other: &Self) {
        if self.runs.heap.today().or(other.runs.heap.today()).is_some() {
            self.runs.copy_from(&other.runs);
        }
        self.state = other.state;
    }

    pub fn plays(&self, book: Option<&Arc<Book>>) -> bool {
        self.runs.heap.today().map(Arc::as_ptr) == book.map(Arc::as_ptr)
    }

    pub fn pass(&mut self, passed: f64, cycle_beats: f64, first_beat: f64) {
        let state = &mut self.state;
        state.passed = passed;
        if std::mem::replace(&mut state.given, [cycle_beats, first_beat]) != state.given {
            state.cycle_beats = Time::from_f64(cycle_beats).filter(|it| *it > Time::ZERO).unwrap_or(Time::ONE);
            state.first_beat = Time::from_f64(first_beat).unwrap_or_default();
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
        self.state.start = Some(cycle);
    }

    /// Makes a book today's, from a cycle on or else at once.
    pub fn launch(&mut self, book: Option<&Arc<Book>>, cycle: Option<Time>) {
        let is_fresh = std::mem::take(&mut self.state.is_fresh);
        let start = self.state.start.take();
        if self.plays(book) {
            return;
        }
        let cycle = cycle.unwrap_or_else(|| self.now());
        // One that is only read from memory, since its pattern was slowed, would never come to the new definitions.
        self.runs.free(|run| run.facts.role != Role::Live || run.facts.has_led == Some(false));
        for index in 0..RUNS {
            if self.runs.all.get(index).is_some_and(|run| run.facts.role == Role::Live) {
                self.runs.take_back(index, cycle);
            }
        }

        let has_failed = |owner| self.runs.of(owner, Role::Live).any(|(_, facts)| facts.failure.is_some());
        let [old, new] = [self.runs.heap.today(), book].map(|book| book.map_or(&[][..], |book| &book.bill));
        let heirs = heirs(old, new, has_failed);
        let before = self.state.slots;
        let origin =
            if is_fresh { Time::ZERO } else { start.unwrap_or(cycle) * self.state.cycle_beats + self.state.first_beat };
        self.state.slots = std::array::from_fn(|owner| {
            let kept = heirs.iter().zip(before).find(|(heir, _)| **heir == Some(owner));
            kept.map_or(Slot { origin, pace: 1.0 }, |(_, slot)| slot)
        });
        for facts in self.runs.all.iter_mut().map(|run| &mut run.facts) {
            match heirs.get(facts.owner).copied().flatten() {
                Some(heir) => (facts.owner, facts.is_steered, facts.has_led) = (heir, true, None),
                None => facts.role = Role::Free,
            }
        }
        self.runs.adopt(book);
    }
}

/// For each old performance, the new one that carries it on. One that has failed starts over.
fn heirs(old: &[Billing], new: &[Billing], has_failed: impl Fn(usize) -> bool) -> [Option<usize>; PERFORMANCES] {
    let mut heirs = [None; PERFORMANCES];
    let tests: [fn(&Billing, &Billing) -> bool; 2] =
        [|a, b| a.identity == b.identity, |a, b| a.identity.statement == b.identity.statement];
    for is_same in tests {
        for (index, billing) in old.iter().enumerate() {
            let heir = new.iter().enumerate().position(|(at, it)| is_same(billing, it) && !heirs.contains(&Some(at)));
            if let Some(own) = heirs.get_mut(index) {
                *own = own.or(heir);
            }
        }
    }
    for (_, it) in heirs.iter_mut().enumerate().filter(|(owner, _)| *owner < old.len() && has_failed(*owner)) {
        *it = None;
    }
    heirs
}
