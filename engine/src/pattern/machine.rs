//! What patterns are built and queried with: the state of one compilation or one query, its memory and its meter.
//!
//! Nodes hold functions, functions take the [`Machine`], and the machine's arena holds the nodes. That is why this is
//! a part of `pattern`, and not a module below it.

mod arena;
mod compiling;
mod conversion;
mod event_stack;
mod function;
mod list;
mod meter;
mod problem;
mod record;
mod scratch;
mod slot;
mod text;
mod wanted;

use std::cell::Cell;

pub(crate) use arena::{Arena, Memory};
pub(crate) use function::{Args, Body, Function, Methods, Plain, Tag};
pub use problem::Fault;
pub(crate) use problem::{Outcome, Problem, Resource};
use record::Field;
pub(crate) use record::{ERROR_NAME, HIDDEN};
pub use scratch::Scratch;
pub(crate) use wanted::Wanted;

use super::{Bound, Draws, Inputs, Pattern, Performer, Reads, Recall, Value};
use crate::diagnostic::Site;
use crate::effects::Effects;
use crate::limits::Budget;
use crate::settings::Settings;
use crate::time::{Span, Time};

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
    /// What the script threw last.
    pub thrown: Value,
    /// Whether a `try` is waiting to catch what fails.
    pub is_trying: bool,
    /// What `seed` gave the pattern that is being queried.
    pub seed: f64,
    /// The query is of a count-in, before cycle 0.
    ///
    /// From cycle 0 on, `late` and its like can still reach back before it. Strudel's `every` is mostly silent there
    /// and its ramps are negative, and so are these. But Strudel has no count-in, so there all cycles are alike.
    pub before_start: bool,
    pub(super) draws: Draws,
    /// The span of the song that is being queried.
    pub song: Span,
    /// How many of this pattern's cycles go by in one of the song's. It is 0 for a pattern that keeps being restarted.
    pub pace: f64,
    /// Why a performance has stopped. The query goes on without it.
    pub stopped: Option<Fault>,
    /// While an animation is worked out: its time, at which a pattern stands for a number.
    pub instant: Option<Time>,
    /// Set while notes that have begun are asked for again.
    pub recall: Option<Recall<'a>>,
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

        Self {
            base,
            scratch,
            inputs,
            bound: None,
            effects,
            steps_left,
            depth: 0,
            site: Site::default(),
            reads: Reads::default(),
            receiver: Value::Undefined,
            thrown: Value::Undefined,
            is_trying: false,
            seed: 0.0,
            before_start: false,
            draws: Draws::default(),
            performer: None,
            song: Span::new(Time::ZERO, Time::ZERO),
            pace: 1.0,
            stopped: None,
            instant: None,
            recall: None,
        }
    }

    /// Lets queries read the state of a song: what its processes bind, and its performances.
    pub fn reading(self, bound: &'a Bound, performer: Option<&'a dyn Performer>) -> Self {
        Self { bound: Some(bound), performer, ..self }
    }

    /// Queries a pattern of another arena on this machine's budget. The events are left in `scratch`.
    pub fn query_beside(&mut self, base: &Arena, scratch: &mut Scratch, pattern: Pattern, span: Span) -> Outcome<()> {
        let fresh = Machine::new(base, scratch, self.inputs, None);
        let mut other = Machine { steps_left: self.steps_left.clone(), depth: self.depth, ..fresh };
        let outcome = other.query(pattern, span);
        self.steps_left = other.steps_left;
        outcome
    }

    /// Gives a place to a problem that has just come back from the pattern at `whole`.
    pub fn fault(&self, problem: Problem, whole: Site) -> Fault {
        // Which call happened to spend the last of the budget says little.
        Fault { problem, site: if matches!(problem, Problem::Overrun(_)) { whole } else { self.site } }
    }

    /// Does the work of the call at `site`. An error leaves that site in place, and success puts back the outer call.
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

    pub fn builtin_methods(&self) -> Option<Methods> {
        self.scratch.arena.builtin_methods
    }

    pub fn memory(&self) -> Memory<'_> {
        Memory { base: self.base, top: &self.scratch.arena }
    }

    pub fn arena(&mut self) -> &mut Arena {
        &mut self.scratch.arena
    }

    pub fn call(&mut self, function: &Function, arguments: Args) -> Outcome<Value> {
        self.nested(|machine| (function.body)(machine, function, arguments))
    }

    /// Calls a value that should be a function.
    pub fn invoke(&mut self, function: Value, arguments: Args) -> Outcome<Value> {
        self.call(&self.function(function)?, arguments)
    }

    /// While compiling, tries something out in memory of its own, so that it leaves no trace but its cost. This
    /// allocates.
    pub fn aside<T>(&self, work: impl FnOnce(&mut Machine) -> T) -> T {
        let mut scratch = Scratch::growing(Budget::REHEARSAL);
        let mut other = Machine::new(&self.scratch.arena, &mut scratch, self.inputs, None);
        let steps = Budget::REHEARSAL.steps.min(self.steps_left.get());
        other.steps_left.set(steps);
        let made = work(&mut other);
        self.owe(steps - other.steps_left.get());
        made
    }
}
