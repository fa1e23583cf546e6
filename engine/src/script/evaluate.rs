//! Evaluates expressions. As in queries, each arm that needs stack is a function that is never inlined.

use super::operators;
use crate::diagnostic::Site;
use crate::pattern::{Args, Function, List, Machine, Outcome, Problem, Record, Slice, Slot};
use crate::pattern::{Tag, Value};
use crate::script_tree::{Code, Expr, Logical};

/// The variables of a call or a block. Its first item is the frame around it.
pub(super) type Frame = List;

impl Machine<'_> {
    pub(super) fn evaluate(&mut self, code: Code, frame: Frame) -> Outcome<Value> {
        self.nested(|machine| match machine.memory().expr(code) {
            Expr::Constant(value) => Ok(value),
            Expr::Local { hops, index } => machine.local(frame, hops, index).map(|slot| machine.memory().load(slot)),
            Expr::Global(slot, site) => match machine.memory().load(slot) {
                Value::Dropped => machine.blaming(site, |_| Err(Problem::TooEarly)),
                value => Ok(value),
            },
            Expr::List(items, _) => {
                let items = machine.evaluate_all(items, frame)?;
                machine.array(items)
            }
            Expr::Record(fields, site) => machine.evaluate_record(fields, site, frame),
            Expr::Lambda(_) => {
                machine.closure(Function { body: call_lambda, tag: Tag::Script(code), captured: Value::List(frame) })
            }
            Expr::Call { callee, arguments, site } => machine.evaluate_call(callee, arguments, site, frame),
            Expr::Method { receiver, key, arguments, site } => {
                machine.evaluate_method(receiver, key, arguments, site, frame)
            }
            Expr::Member { object, key, site } => machine.evaluate_member(object, key, site, frame),
            // `Dropped` skips the rest of an optional chain, and becomes `undefined` at its end.
            Expr::Optional(inner) => Ok(machine.evaluate(inner, frame)?.given().unwrap_or(Value::Dropped)),
            Expr::Chain(inner) => match machine.evaluate(inner, frame)? {
                Value::Dropped => Ok(Value::Undefined),
                value => Ok(value),
            },
            Expr::Unary(operator, operand, site) => {
                let operand = machine.evaluate(operand, frame)?;
                machine.blaming(site, |machine| operators::unary(machine, operator, operand))
            }
            Expr::Binary(operator, left, right, site) => {
                let left = machine.evaluate(left, frame)?;
                let right = machine.evaluate(right, frame)?;
                machine.blaming(site, |machine| operators::binary(machine, operator, left, right))
            }
            Expr::Logical(operator, left, right) => {
                let left = machine.evaluate(left, frame)?;
                let left_decides = match operator {
                    Logical::And => !machine.memory().truthy(left),
                    Logical::Or => machine.memory().truthy(left),
                    Logical::Coalesce => !left.is_nullish(),
                };
                if left_decides { Ok(left) } else { machine.evaluate(right, frame) }
            }
            Expr::Conditional { test, then, otherwise } => {
                let holds = machine.holds(test, frame)?;
                machine.evaluate(if holds { then } else { otherwise }, frame)
            }
            Expr::Sequence(parts) => {
                let mut last = Value::Undefined;
                for part in parts.indices() {
                    last = machine.evaluate(Code(part), frame)?;
                }
                Ok(last)
            }
            Expr::Assign { .. } | Expr::Update { .. } | Expr::Delete(_) => machine.evaluate_change(code, frame),
            _ => Ok(Value::Undefined),
        })
    }

    /// The slot of a variable in the frame that is `hops` frames out from this one.
    pub(super) fn local(&mut self, mut frame: Frame, hops: u16, index: u16) -> Outcome<Slot> {
        const HOPS_A_STEP: usize = 8;
        self.spend(usize::from(hops) / HOPS_A_STEP)?;
        for _ in 0..hops {
            frame = self.memory().raw_item(frame, 0).as_list().unwrap_or_default();
        }
        Ok(frame.slot(index.into()))
    }

    /// A new frame inside `outer`, or `outer` itself if there are no variables.
    pub(super) fn open(&mut self, outer: Frame, variables: u16) -> Outcome<Frame> {
        if variables == 0 {
            return Ok(outer);
        }
        let frame = self.blank_list(usize::from(variables) + 1)?;
        self.assign(frame, 0, Value::List(outer));
        Ok(frame)
    }

    pub(super) fn holds(&mut self, test: Code, frame: Frame) -> Outcome<bool> {
        self.evaluate(test, frame).map(|value| self.memory().truthy(value))
    }

    #[inline(never)]
    fn evaluate_all(&mut self, items: Slice, frame: Frame) -> Outcome<List> {
        if items.indices().any(|index| matches!(self.memory().expr(Code(index)), Expr::Spread(..))) {
            return self.evaluate_spread(items, frame);
        }
        self.list(items.len as usize, |machine, index| machine.evaluate(Code(items.start + index as u32), frame))
    }

    #[inline(never)]
    fn evaluate_spread(&mut self, items: Slice, frame: Frame) -> Outcome<List> {
        self.gathered(|machine, all| {
            for code in items.indices().map(Code) {
                if let Expr::Spread(inner, site) = machine.memory().expr(code) {
                    let inner = machine.evaluate(inner, frame)?;
                    let items = machine.blaming(site, |machine| machine.iterate(inner))?;
                    for index in 0..items.len() {
                        machine.push(all, machine.memory().raw_item(items, index))?;
                    }
                } else {
                    let item = machine.evaluate(code, frame)?;
                    machine.push(all, item)?;
                }
            }
            Ok(())
        })
    }

    #[inline(never)]
    fn evaluate_record(&mut self, fields: Slice, site: Site, frame: Frame) -> Outcome<Value> {
        let mut record = Record::EMPTY;
        for code in fields.indices().map(Code) {
            match self.memory().expr(code) {
                Expr::Field { key, value } => {
                    let key = self.evaluate(key, frame)?;
                    let value = self.evaluate(value, frame)?;
                    record = self.blaming(site, |machine| {
                        let key = machine.text_of(key)?;
                        machine.with_field(record, key, value)
                    })?;
                }
                Expr::Spread(other, site) => {
                    let other = self.evaluate(other, frame)?;
                    record = self.blaming(site, |machine| {
                        let other = machine.fields_of(other)?;
                        machine.overridden(record, other)
                    })?;
                }
                _ => {}
            }
        }
        self.share(Value::Record(record))
    }

    #[inline(never)]
    fn evaluate_member(&mut self, object: Code, key: Code, site: Site, frame: Frame) -> Outcome<Value> {
        let object = self.evaluate(object, frame)?;
        if object == Value::Dropped {
            return Ok(object);
        }
        let key = self.evaluate(key, frame)?;
        self.blaming(site, |machine| machine.member(object, key))
    }

    #[inline(never)]
    fn evaluate_call(&mut self, callee: Code, arguments: Slice, site: Site, frame: Frame) -> Outcome<Value> {
        let callee = self.evaluate(callee, frame)?;
        if callee == Value::Dropped {
            return Ok(callee);
        }
        let arguments = Args::Many(self.evaluate_all(arguments, frame)?);
        self.blaming(site, |machine| machine.call_on(Value::Undefined, &machine.function(callee)?, arguments))
    }

    #[inline(never)]
    fn evaluate_method(
        &mut self,
        receiver: Code,
        key: Code,
        arguments: Slice,
        site: Site,
        frame: Frame,
    ) -> Outcome<Value> {
        let receiver = self.evaluate_owner(receiver, frame)?;
        if receiver == Value::Dropped {
            return Ok(receiver);
        }
        let key = self.evaluate(key, frame)?;
        let method = self.blaming(site, |machine| machine.method(receiver, key))?;
        let arguments = Args::Many(self.evaluate_all(arguments, frame)?);
        self.blaming(site, |machine| machine.call_on(receiver, &method, arguments))
    }

    pub fn call_on(&mut self, receiver: Value, function: &Function, arguments: Args) -> Outcome<Value> {
        self.receiver = receiver;
        self.call(function, arguments)
    }

    /// JavaScript's `length` of a function that the score wrote.
    pub fn arity(&self, function: &Function) -> Option<usize> {
        let Tag::Script(code) = function.tag else { return None };
        if let Expr::Lambda(lambda) = self.memory().expr(code) { Some(lambda.arity.into()) } else { None }
    }
}

fn call_lambda(machine: &mut Machine, function: &Function, arguments: Args) -> Outcome<Value> {
    let receiver = std::mem::replace(&mut machine.receiver, Value::Undefined);
    let Tag::Script(code) = function.tag else { return Err(Problem::MisusedFunction("this is not a function")) };
    let Expr::Lambda(lambda) = machine.memory().expr(code) else { return Ok(Value::Undefined) };
    let frame = machine.open(function.captured_list(), lambda.variables)?;
    if lambda.takes_receiver {
        machine.assign(frame, 1, receiver);
    }
    machine.bind_items(lambda.parameters, arguments, frame)?;
    match machine.memory().expr(lambda.body) {
        Expr::Block { body, .. } => machine.execute_body(body, frame),
        _ => machine.evaluate(lambda.body, frame),
    }
}
