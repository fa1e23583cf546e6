//! Runs code that needs something which may be missing.
//!
//! A statement that needs what only a browser has is passed over, and the variables that it would have set hold
//! [`Value::Lacking`]. Whatever reads those is passed over in its turn, so only what depends on the browser is lost.

use super::evaluate::{Frame, present};
use crate::foreign::Lack;
use crate::pattern::{Machine, Outcome, Problem, Record, Text, Value};
use crate::script_tree::{Absence, Code, Expr};

impl Machine<'_> {
    pub fn window(&self) -> Value {
        self.settings().window.map_or(Value::Undefined, Value::Shared)
    }

    /// The names that the score has given to `window`.
    pub fn window_fields(&self) -> Record {
        self.memory().settled(self.window()).as_record().unwrap_or_default()
    }

    pub(super) fn window_field(&self, name: Text) -> Outcome<Option<Value>> {
        self.own(self.window_fields(), name)
    }

    #[inline(never)]
    pub(super) fn evaluate_doubtful(&mut self, code: Code, frame: Frame) -> Outcome<Value> {
        match self.memory().expr(code) {
            Expr::Free { name, otherwise, site } => match self.window_field(name)? {
                Some(value) => self.blaming(site, |_| present(value)),
                None => self.evaluate(otherwise, frame),
            },
            Expr::Missing(absence, site) => {
                self.site = site;
                Err(match absence {
                    Absence::Unknown => Problem::UnknownName,
                    Absence::NotYet => Problem::TooEarly,
                    Absence::Foreign(lack) => Problem::Lacks(lack),
                })
            }
            Expr::IfPossible(inner) => match self.recovering(|machine| machine.evaluate(inner, frame)) {
                Err(Problem::Lacks(_) | Problem::UnknownName) => Ok(Value::Undefined),
                outcome => outcome,
            },
            _ => Ok(Value::Undefined),
        }
    }

    /// Does work whose failure may be overcome. A query that fails midway leaves nothing behind.
    pub(super) fn recovering<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let mark = self.mark();
        let Self { seed, pace, instant, .. } = *self;
        let outcome = work(self);
        if outcome.is_err() {
            self.discard(mark);
            self.seed = seed;
            self.pace = pace;
            self.instant = instant;
        }
        outcome
    }

    /// Does some work, or says what it lacked. Inside a `try` the lack is for that to catch.
    pub(super) fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<Result<T, Lack>> {
        match self.recovering(work) {
            Err(Problem::Lacks(lack)) if !self.is_trying => Ok(Err(lack)),
            outcome => outcome.map(Ok),
        }
    }

    /// Tells the author that something was passed over, at the place that lacked it.
    pub(super) fn tell_left_out(&mut self, lack: Lack) -> Outcome<()> {
        // A notice takes long to word, so a loop must not be able to make very many.
        const COST: usize = 200;
        let site = self.site;
        let Some(effects) = self.effects() else { return Ok(()) };
        effects.notice_once(lack.left_out(site));
        self.spend(COST)
    }

    /// Passes over a statement that has failed for a lack.
    #[inline(never)]
    pub(super) fn leave_out(&mut self, statement: Code, lack: Lack, frame: Frame) -> Outcome<()> {
        self.tell_left_out(lack)?;
        match self.memory().expr(statement) {
            Expr::Assign { target, .. } | Expr::Update { target, .. } => self.mark_lacking(target, lack, frame),
            _ => Ok(()),
        }
    }

    fn mark_lacking(&mut self, target: Code, lack: Lack, frame: Frame) -> Outcome<()> {
        self.nested(|machine| match machine.memory().expr(target) {
            Expr::List(parts, _) | Expr::Record(parts, _) => {
                parts.indices().try_for_each(|part| machine.mark_lacking(Code(part), lack, frame))
            }
            Expr::Field { value: inner, .. } | Expr::Spread(inner, _) | Expr::Default { target: inner, .. } => {
                machine.mark_lacking(inner, lack, frame)
            }
            // The owner of a member may be lacking too.
            _ => match machine.give(target, Value::Lacking(lack), frame) {
                Err(Problem::Lacks(_)) => Ok(()),
                outcome => outcome,
            },
        })
    }
}
