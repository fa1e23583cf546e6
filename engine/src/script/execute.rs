//! Runs statements.

use super::evaluate::Frame;
use crate::diagnostic::Site;
use crate::pattern::{Machine, Outcome, Problem, Slice, Text, Value, Wanted};
use crate::script_tree::{Code, Expr, Loop};

/// How a statement ended.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flow {
    Next,
    Break,
    Continue,
    Return(Value),
}

impl Flow {
    /// How a loop ends when its body ends like this, or `None` if the loop goes on.
    fn leaving_loop(self) -> Option<Self> {
        match self {
            Self::Next | Self::Continue => None,
            Self::Break => Some(Self::Next),
            Self::Return(_) => Some(self),
        }
    }
}

impl Machine<'_> {
    /// The value that a function's statements return.
    #[inline(never)]
    pub(super) fn execute_body(&mut self, body: Slice, frame: Frame) -> Outcome<Value> {
        match self.execute_all(body, frame)? {
            Flow::Return(value) => Ok(value),
            _ => Ok(Value::Undefined),
        }
    }

    fn execute_all(&mut self, body: Slice, frame: Frame) -> Outcome<Flow> {
        for code in body.indices().map(Code) {
            let flow = self.execute(code, frame)?;
            if flow != Flow::Next {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    pub(super) fn execute(&mut self, code: Code, frame: Frame) -> Outcome<Flow> {
        self.nested(|machine| match machine.memory().expr(code) {
            Expr::Block { variables, body } => {
                let frame = machine.open(frame, variables)?;
                machine.execute_all(body, frame)
            }
            Expr::If { test, then, otherwise } => {
                let holds = machine.holds(test, frame)?;
                machine.execute(if holds { then } else { otherwise }, frame)
            }
            Expr::Loop(rounds) => machine.execute_loop(&rounds, frame),
            Expr::Each { .. } => machine.execute_each(code, frame),
            Expr::Switch { value, cases } => machine.execute_switch(value, cases, frame),
            Expr::Return(value) => machine.evaluate(value, frame).map(Flow::Return),
            Expr::Break => Ok(Flow::Break),
            Expr::Continue => Ok(Flow::Continue),
            Expr::Throw(site) => machine.blaming(site, |_| Err(Problem::Invalid("the score threw this error"))),
            Expr::Lane { label, value, site } => machine.execute_lane(label, value, site, frame),
            _ => machine.evaluate(code, frame).map(|_| Flow::Next),
        })
    }

    #[inline(never)]
    fn execute_lane(&mut self, label: Text, value: Code, site: Site, frame: Frame) -> Outcome<Flow> {
        let value = self.evaluate(value, frame)?;
        self.blaming(site, |machine| {
            let pattern = match machine.memory().settled(value) {
                Value::Pattern(_) | Value::Null => machine.pattern(value)?,
                other => return Err(Problem::expected(Wanted::Pattern, other)),
            };
            machine.add_statement(Some(label), pattern)?;
            Ok(Flow::Next)
        })
    }

    #[inline(never)]
    fn execute_loop(&mut self, rounds: &Loop, mut frame: Frame) -> Outcome<Flow> {
        let mut skips_test = rounds.tests_last;
        self.blaming(rounds.site, |machine| {
            while skips_test || machine.holds(rounds.test, frame)? {
                skips_test = false;
                if let Some(flow) = machine.execute(rounds.body, frame)?.leaving_loop() {
                    return Ok(flow);
                }
                if rounds.copies_frame {
                    frame = machine.list(frame.len(), |machine, index| Ok(machine.memory().raw_item(frame, index)))?;
                }
                machine.evaluate(rounds.update, frame)?;
            }
            Ok(Flow::Next)
        })
    }

    #[inline(never)]
    fn execute_each(&mut self, code: Code, outer: Frame) -> Outcome<Flow> {
        let Expr::Each { variables, keys, target, items, body, site } = self.memory().expr(code) else {
            return Ok(Flow::Next);
        };
        let subject = self.evaluate(items, outer)?;
        let items = self.blaming(site, |machine| {
            if !keys {
                return machine.iterate(subject);
            }
            let fields = machine.fields_of(subject)?;
            machine.keys(fields)
        })?;
        for index in 0..items.len() {
            let frame = self.open(outer, variables)?;
            self.give(target, self.memory().raw_item(items, index), frame)?;
            if let Some(flow) = self.execute(body, frame)?.leaving_loop() {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    #[inline(never)]
    fn execute_switch(&mut self, value: Code, cases: Slice, frame: Frame) -> Outcome<Flow> {
        let value = self.evaluate(value, frame)?;
        let mut first = None;
        for index in cases.indices() {
            match self.memory().expr(Code(index)) {
                Expr::Case { test: Some(test), .. } if self.evaluate(test, frame)? == value => {
                    first = Some(index);
                    break;
                }
                Expr::Case { test: None, .. } => first = Some(index),
                _ => {}
            }
        }
        let Some(first) = first else { return Ok(Flow::Next) };
        for index in first..cases.indices().end {
            self.spend(1)?;
            let Expr::Case { body, .. } = self.memory().expr(Code(index)) else { break };
            match self.execute_all(body, frame)? {
                Flow::Next => {}
                Flow::Break => break,
                other => return Ok(other),
            }
        }
        Ok(Flow::Next)
    }
}
