//! The state of one compilation or one query, and the meter that stops it.

use std::cell::Cell;

use super::arena::resident;
use super::random::Draws;
use super::rations::{Account, Rations};
use super::{
    Arena, Args, Bound, Effects, Event, Fault, Function, Inputs, Memory, Outcome, Pattern, Performer, Problem, Reads,
    Resource, Settings, Value,
};
use crate::diagnostic::Site;
use crate::limits::{Budget, LIVE_TILE_STEPS, TILE_STEPS};
use crate::tile::{Music, Workshop};
use crate::time::{Span, Time};

/// The memory that queries work in, and their budget. One can serve any number of scores.
#[derive(Debug)]
pub struct Scratch {
    pub(crate) arena: Arena,
    pub(crate) events: Vec<Event>,
    /// It is taken out while it is in use.
    pub(super) workshop: Option<Workshop<Music, Value>>,
    pub(crate) rations: Rations,
    budget: Budget,
}

impl Scratch {
    /// For the audio thread: it takes a few megabytes now and never allocates again.
    pub fn live() -> Self {
        let workshop = Some(Workshop::new(LIVE_TILE_STEPS, true));
        let rations = Rations::new(true);
        Self { workshop, rations, ..Self::reserved(Budget::LIVE) }
    }

    pub(crate) fn reserved(budget: Budget) -> Self {
        let arena = Arena::reserved(budget.slots);
        let events = resident(budget.events);
        Self { arena, events, workshop: None, rations: Rations::new(false), budget }
    }

    /// For long queries away from the audio thread: it grows as needed, and has a far larger budget.
    pub fn offline() -> Self {
        Self::growing(Budget::OFFLINE)
    }

    pub(crate) fn growing(budget: Budget) -> Self {
        Self {
            arena: Arena::growing(budget.slots),
            events: Vec::new(),
            workshop: Some(Workshop::new(TILE_STEPS, false)),
            rations: Rations::new(false),
            budget,
        }
    }
}

pub(crate) struct Machine<'a> {
    pub(super) base: &'a Arena,
    pub(super) scratch: &'a mut Scratch,
    pub inputs: &'a Inputs,
    pub(super) bound: Option<&'a Bound>,
    pub(super) performer: Option<&'a dyn Performer>,
    effects: Option<&'a mut Effects>,
    pub(super) steps_left: Cell<usize>,
    depth: u32,
    /// The call that is running. When an error comes back, this is where it happened.
    pub site: Site,
    pub reads: Reads,
    /// The `this` of the method that is about to be called.
    pub receiver: Value,
    /// What `seed` gave the pattern that is being queried.
    pub seed: f64,
    /// The query is of a count-in, before cycle 0.
    ///
    /// From cycle 0 on, `late` and its like can still reach back before it. Strudel's `every` is mostly silent there
    /// and its ramps are negative, and so are these. But Strudel has no count-in, so there all cycles are alike.
    pub before_start: bool,
    pub(super) draws: Draws,
    /// The span of the song that is being queried, and how many of this pattern's cycles go by in one of the song's.
    /// That is 0 for a pattern that keeps being restarted.
    pub song: Span,
    pub pace: f64,
    /// Why a performance has stopped. The query goes on without it.
    pub stopped: Option<Fault>,
    /// While an animation is worked out: its time, at which a pattern stands for a number.
    pub instant: Option<Time>,
}

impl<'a> Machine<'a> {
    /// Empties `scratch` and starts on a full budget. Only a machine that has `effects` allocates for them.
    pub fn new(
        base: &'a Arena,
        scratch: &'a mut Scratch,
        inputs: &'a Inputs,
        effects: Option<&'a mut Effects>,
    ) -> Self {
        scratch.arena.stack_on(base);
        scratch.events.clear();
        let steps_left = Cell::new(scratch.budget.steps);
        let (site, reads) = Default::default();
        Self {
            base,
            scratch,
            inputs,
            bound: None,
            effects,
            steps_left,
            depth: 0,
            site,
            reads,
            receiver: Value::Undefined,
            seed: 0.0,
            before_start: false,
            draws: Draws::default(),
            performer: None,
            song: Span::new(Time::ZERO, Time::ZERO),
            pace: 1.0,
            stopped: None,
            instant: None,
        }
    }

    pub fn reading(self, bound: &'a Bound, performer: Option<&'a dyn Performer>) -> Self {
        Self { bound: Some(bound), performer, ..self }
    }

    /// Queries a pattern of another arena on this machine's budget. The events are left in `scratch`.
    pub fn query_beside(
        &mut self,
        (base, scratch): (&Arena, &mut Scratch),
        pattern: Pattern,
        span: Span,
    ) -> Outcome<()> {
        let fresh = Machine::new(base, scratch, self.inputs, None);
        let mut other = Machine { steps_left: self.steps_left.clone(), depth: self.depth, ..fresh };
        let outcome = other.query(pattern, span);
        self.steps_left = other.steps_left;
        outcome
    }

    /// For a problem that has just come back from the pattern at `whole`.
    pub fn fault(&self, problem: Problem, whole: Site) -> Fault {
        // Which call happened to spend the last of the budget says little.
        Fault { problem, site: if matches!(problem, Problem::Overrun(_)) { whole } else { self.site } }
    }

    /// An error leaves `site` in place, and success puts back the call around it.
    pub fn blaming<T>(&mut self, site: Site, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let outer = std::mem::replace(&mut self.site, site);
        let result = work(self)?;
        self.site = outer;
        Ok(result)
    }

    pub fn effects(&mut self) -> Option<&mut Effects> {
        self.effects.as_deref_mut()
    }

    pub fn settings(&self) -> &Settings {
        &self.scratch.arena.settings
    }

    pub fn memory(&self) -> Memory<'_> {
        Memory { base: self.base, top: &self.scratch.arena }
    }

    pub fn arena(&mut self) -> &mut Arena {
        &mut self.scratch.arena
    }

    pub fn spend(&self, steps: usize) -> Outcome<()> {
        self.steps_left.set(self.steps_left.get().checked_sub(steps).ok_or(Problem::Overrun(Resource::Steps))?);
        Ok(())
    }

    /// Pays for work that cannot fail. If that is more than there is, the next step does.
    pub fn owe(&self, steps: usize) {
        self.steps_left.set(self.steps_left.get().saturating_sub(steps));
    }

    /// Cuts the budget to what a query of this span may take.
    pub fn fit(&mut self, span: Span) {
        if self.steps_left.get() > Budget::LIVE.steps {
            self.steps_left.set(self.steps_left.get().min(Budget::steps_for(span.length().to_f64())));
        }
    }

    /// Makes a query of the song on less than the whole budget, if lanes have been running away.
    #[inline]
    pub fn rationed<T>(
        &mut self,
        account: Account,
        span: Span,
        query: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let ration = self.scratch.rations.give(account, span, self.steps_left.get());
        self.steps_left.set(ration.steps);
        let outcome = query(self);
        let is_overrun = matches!(outcome, Err(Problem::Overrun(_)));
        self.scratch.rations.settle(ration, ration.steps - self.steps_left.get(), is_overrun);
        outcome
    }

    /// For a query that is made again at each of its events. It pays for an eighth of that, so a few cost nothing.
    pub fn repeated(&mut self, query: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<()> {
        let steps = self.steps_left.get();
        let mark = self.mark();
        query(self)?;
        self.spend((steps - self.steps_left.get()).saturating_mul((self.mark() - mark) / 8))
    }

    /// Patterns and scripts recurse through here, which is what bounds the stack.
    #[inline(always)]
    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.spend(1)?;
        if self.depth >= self.scratch.budget.depth {
            return Err(Problem::Overrun(Resource::Depth));
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }

    pub fn call(&mut self, function: &Function, arguments: Args) -> Outcome<Value> {
        self.nested(|machine| (function.body)(machine, function, arguments))
    }

    /// Calls a value that should be a function.
    pub fn invoke(&mut self, function: Value, arguments: Args) -> Outcome<Value> {
        self.call(&self.function(function)?, arguments)
    }

    /// While compiling, tries something out in memory of its own, so that it leaves no trace but its cost. This allocates.
    pub fn aside<T>(&self, work: impl FnOnce(&mut Machine) -> T) -> T {
        let mut scratch = Scratch::growing(Budget::REHEARSAL);
        let mut other = Machine::new(&self.scratch.arena, &mut scratch, self.inputs, None);
        let steps = Budget::REHEARSAL.steps.min(self.steps_left.get());
        other.steps_left.set(steps);
        let made = work(&mut other);
        self.owe(steps - other.steps_left.get());
        made
    }

    pub fn emit(&mut self, event: Event) -> Outcome<()> {
        if self.scratch.events.len() >= self.scratch.budget.events {
            return Err(Problem::Overrun(Resource::Events));
        }
        self.scratch.events.push(event);
        self.spend(1)
    }
}
