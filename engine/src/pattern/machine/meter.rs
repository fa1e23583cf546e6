//! The meter: every step of work and every level of recursion counts against a [`Budget`], which stops any query.

use super::{Machine, Outcome, Problem, Resource};
use crate::limits::Budget;
use crate::rations::Account;
use crate::time::Span;

impl Machine<'_> {
    pub fn spend(&self, steps: usize) -> Outcome<()> {
        let left = self.steps_left.get().checked_sub(steps).ok_or(Problem::Overrun(Resource::Steps))?;
        self.steps_left.set(left);
        Ok(())
    }

    pub fn steps_left(&self) -> usize {
        self.steps_left.get()
    }

    pub fn depth_left(&self) -> u32 {
        self.scratch.budget.depth.saturating_sub(self.depth)
    }

    /// Pays for work that cannot fail. If that costs more than is left, the next step fails.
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

    /// Runs a query that is made again at each of its events. An eighth of that is charged, so a few cost nothing.
    pub fn repeated(&mut self, query: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<()> {
        let steps = self.steps_left.get();
        let mark = self.mark();
        query(self)?;
        let spent = steps - self.steps_left.get();
        let events = self.mark() - mark;
        self.spend(spent.saturating_mul(events / 8))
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
}
