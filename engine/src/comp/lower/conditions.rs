//! Lowers the forms that choose what to evaluate: `if`, `cond`, `and` and `or`.

use super::{Lowering, Position, misshapen};
use crate::comp::book::Op;
use crate::comp::cell::Ref;
use crate::comp::read::{Datum, Parsed};
use crate::diagnostic::Site;

/// One case of an `if` or a `cond`.
pub(super) struct Clause<'d, 't> {
    /// An `else` has no test.
    test: Option<&'d Datum<'t>>,
    body: &'d [Datum<'t>],
}

impl<'d, 't> Clause<'d, 't> {
    pub fn when(test: &'d Datum<'t>, then: &'d Datum<'t>) -> Self {
        Self { test: Some(test), body: std::slice::from_ref(then) }
    }

    pub fn otherwise(then: &'d Datum<'t>) -> Self {
        Self { test: None, body: std::slice::from_ref(then) }
    }

    fn of_cond(clause: &'d Datum<'t>) -> Parsed<Self> {
        match clause.list() {
            Some([test, body @ ..]) if !body.is_empty() => {
                let is_else = test.name() == Some("else");
                Ok(Self { test: if is_else { None } else { Some(test) }, body })
            }
            _ => Err(misshapen("cond", clause.site)),
        }
    }
}

impl<'t> Lowering<'_, '_, 't> {
    pub(super) fn cond(&mut self, clauses: &[Datum<'t>], site: Site, position: Position) -> Parsed<()> {
        let clauses = clauses.iter().map(Clause::of_cond).collect::<Parsed<Vec<_>>>()?;
        self.branches(&clauses, site, position)
    }

    /// The value is that of the first body whose test holds, or else false.
    pub(super) fn branches(&mut self, clauses: &[Clause<'_, 't>], site: Site, position: Position) -> Parsed<()> {
        let mut ends = Vec::new();
        for Clause { test, body } in clauses {
            let skips = self.tests(*test, Op::Unless(0), site)?;
            self.body(body, position)?;
            ends.push(self.emit(Op::Jump(0), site));
            self.land_all(skips);
        }
        self.constant(Ref::FALSE, site);
        self.land_all(ends);
        Ok(())
    }

    pub(super) fn and(&mut self, tests: &[Datum<'t>], site: Site, position: Position) -> Parsed<()> {
        let Some((last, others)) = tests.split_last() else {
            self.constant(Ref::TRUE, site);
            return Ok(());
        };
        let failures = self.tests(others, Op::Unless(0), site)?;
        self.expression(last, position)?;
        let end = self.emit(Op::Jump(0), site);
        self.land_all(failures);
        self.constant(Ref::FALSE, site);
        self.land(end);
        Ok(())
    }

    pub(super) fn or(&mut self, tests: &[Datum<'t>], site: Site, position: Position) -> Parsed<()> {
        let Some((last, others)) = tests.split_last() else {
            self.constant(Ref::FALSE, site);
            return Ok(());
        };
        let successes = self.tests(others, Op::Or(0), site)?;
        self.expression(last, position)?;
        self.land_all(successes);
        Ok(())
    }

    /// Lowers each test with a jump after it, and gives the jumps, which have yet to land.
    fn tests<'d>(&mut self, tests: impl IntoIterator<Item = &'d Datum<'t>>, jump: Op, site: Site) -> Parsed<Vec<usize>>
    where
        't: 'd,
    {
        let mut jumps = Vec::new();
        for test in tests {
            self.expression(test, Position::Inner)?;
            jumps.push(self.emit(jump, site));
        }
        Ok(jumps)
    }

    fn land_all(&mut self, jumps: Vec<usize>) {
        for jump in jumps {
            self.land(jump);
        }
    }
}
