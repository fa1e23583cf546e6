//! Runs statements.

use super::evaluate::Frame;
use crate::diagnostic::Site;
use crate::effects::is_muted;
use crate::foreign::Lack;
use crate::limits::LANES;
use crate::pattern::{Machine, Outcome, Problem, Slice, Text, Value, Wanted};
use crate::script_tree::{Code, Expr, Loop};

/// How a statement ended.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flow {
    Next,
    Break(Option<Text>),
    Continue(Option<Text>),
    Return(Value),
}

impl Flow {
    /// How a loop with this label ends when its body ends like this, or `None` if the loop goes on.
    fn leaving_loop(self, label: Option<Text>) -> Option<Self> {
        match self {
            Self::Next | Self::Continue(None) => None,
            Self::Continue(named) if named == label => None,
            Self::Break(None) => Some(Self::Next),
            Self::Break(_) | Self::Continue(_) | Self::Return(_) => Some(self),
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
                let holds = machine.value_or_undefined(test, frame).map(|value| machine.memory().truthy(value))?;
                machine.execute(if holds { then } else { otherwise }, frame)
            }
            Expr::Loop(rounds) => machine.execute_loop(&rounds, frame),
            Expr::Each { .. } => machine.execute_each(code, frame),
            Expr::Switch { value, cases } => machine.execute_switch(value, cases, frame),
            Expr::Return(value) => machine.evaluate(value, frame).map(Flow::Return),
            Expr::Break(label) => Ok(Flow::Break(label)),
            Expr::Continue(label) => Ok(Flow::Continue(label)),
            Expr::Labelled(label, body) => match machine.execute(body, frame)? {
                Flow::Break(named) if named == Some(label) => Ok(Flow::Next),
                flow => Ok(flow),
            },
            Expr::Throw(value, site) => {
                machine.thrown = machine.evaluate(value, frame)?;
                machine.blaming(site, |_| Err(Problem::Thrown))
            }
            Expr::Try { body, handler, finally } => machine.execute_try(body, handler, finally, frame),
            Expr::Lane { label, value, site } => machine.execute_lane(label, value, site, frame),
            _ => machine.execute_expression(code, frame),
        })
    }

    #[inline(never)]
    fn execute_expression(&mut self, code: Code, frame: Frame) -> Outcome<Flow> {
        let outer = self.site;
        if let Err(lack) = self.attempt(|machine| machine.evaluate(code, frame))? {
            self.leave_out(code, lack, frame)?;
            self.site = outer;
        }
        Ok(Flow::Next)
    }

    /// The value that steers a statement. If it is lacking, the statement does what it would for `undefined`.
    #[inline(never)]
    fn value_or_undefined(&mut self, code: Code, frame: Frame) -> Outcome<Value> {
        match self.attempt(|machine| machine.evaluate(code, frame))? {
            Ok(value) => Ok(value),
            Err(lack) => self.tell_left_out(lack).map(|()| Value::Undefined),
        }
    }

    /// A budget that has run out cannot be caught, so that every script ends.
    #[inline(never)]
    fn execute_try(&mut self, body: Code, handler: Option<Code>, finally: Code, frame: Frame) -> Outcome<Flow> {
        let outer = self.site;
        let was_trying = self.is_trying;
        self.is_trying |= handler.is_some();
        let mut outcome = self.recovering(|machine| machine.execute(body, frame));
        self.is_trying = was_trying;
        if let (Err(problem), Some(handler)) = (outcome, handler) {
            self.catch(problem)?;
            self.site = outer;
            outcome = self.execute(handler, frame);
        }
        if let Err(overrun @ Problem::Overrun(_)) = outcome {
            return Err(overrun);
        }
        match self.execute(finally, frame)? {
            Flow::Next => outcome,
            flow => Ok(flow),
        }
    }

    /// Makes a problem the value that a handler is given.
    fn catch(&mut self, problem: Problem) -> Outcome<()> {
        // An error takes long to word, so a loop must not be able to make very many.
        const COST: usize = 200;
        match problem {
            Problem::Overrun(_) | Problem::Stopped(..) => return Err(problem),
            Problem::Thrown => return Ok(()),
            Problem::Lacks(lack) => self.tell_left_out(lack)?,
            _ => self.spend(COST)?,
        }
        // Words take memory from the heap, which only a compilation may do.
        let message = if self.effects().is_some() {
            let words = self.explain(problem).message;
            self.text(&words)?
        } else {
            self.text("this failed")?
        };
        self.thrown = self.error(Value::Undefined, "Error", Value::Text(message))?;
        Ok(())
    }

    /// A lane that needs what only a browser has keeps its place, and is silent.
    fn lose_lane(&mut self, label: Text, lack: Lack, lane: Site) -> Value {
        let site = if lane.contains(self.site) { self.site } else { lane };
        if !is_muted(self.memory().word(label))
            && let Some(effects) = self.effects()
            && effects.lost_lanes.len() < LANES
        {
            effects.notice(lack.silent_lane(site));
            effects.lost_lanes.push(lack.error(site));
        }
        Value::Null
    }

    #[inline(never)]
    fn execute_lane(&mut self, label: Text, value: Code, site: Site, frame: Frame) -> Outcome<Flow> {
        let value = match self.attempt(|machine| machine.evaluate(value, frame))? {
            Ok(value) => value,
            Err(lack) => self.lose_lane(label, lack, site),
        };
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
                if let Some(flow) = machine.execute(rounds.body, frame)?.leaving_loop(rounds.label) {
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
        let Expr::Each { variables, keys, label, target, items, body, site } = self.memory().expr(code) else {
            return Ok(Flow::Next);
        };
        let subject = match self.attempt(|machine| machine.evaluate(items, outer))? {
            Ok(subject) => subject,
            Err(lack) => return self.tell_left_out(lack).map(|()| Flow::Next),
        };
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
            if let Some(flow) = self.execute(body, frame)?.leaving_loop(label) {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    #[inline(never)]
    fn execute_switch(&mut self, value: Code, cases: Slice, frame: Frame) -> Outcome<Flow> {
        let value = self.evaluate(value, frame)?;
        self.spend(cases.len as usize)?;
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
                Flow::Break(None) => break,
                other => return Ok(other),
            }
        }
        Ok(Flow::Next)
    }
}
