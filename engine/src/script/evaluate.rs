//! Evaluates expressions. As in queries, each arm that needs stack is a function that is never inlined.

use super::operators;
use crate::diagnostic::Site;
use crate::pattern::{Args, Function, List, Machine, Outcome, Problem, Record, Slice, Slot};
use crate::pattern::{Tag, Value};
use crate::script_tree::{Code, Expr, Lambda, Logical};

/// The variables of a call or a block. Its first item is the frame around it.
pub(super) type Frame = List;

/// The value of a variable or a field, unless it is lacking.
pub(super) fn present(value: Value) -> Outcome<Value> {
    match value {
        Value::Lacking(lack) => Err(Problem::Lacks(lack)),
        value => Ok(value),
    }
}

impl Machine<'_> {
    /// A constant or a variable costs no step: it takes next to no time, and whatever has many pays for them.
    #[inline]
    pub(super) fn evaluate(&mut self, code: Code, frame: Frame) -> Outcome<Value> {
        match self.memory().expr(code) {
            Expr::Constant(value) => Ok(value),
            Expr::Local { hops, index } => {
                self.local(frame, hops, index).and_then(|slot| present(self.memory().load(slot)))
            }
            _ => self.evaluate_compound(code, frame),
        }
    }

    fn evaluate_compound(&mut self, code: Code, frame: Frame) -> Outcome<Value> {
        self.nested(|machine| match machine.memory().expr(code) {
            Expr::Global(slot, site) => match machine.memory().load(slot) {
                Value::Dropped => machine.blaming(site, |_| Err(Problem::TooEarly)),
                Value::Lacking(lack) => machine.blaming(site, |_| Err(Problem::Lacks(lack))),
                value => Ok(value),
            },
            Expr::Free { .. } | Expr::Missing(..) | Expr::IfPossible(_) => machine.evaluate_doubtful(code, frame),
            Expr::Caught => Ok(machine.thrown),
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
            Expr::Logical(operator, left, right) => machine.evaluate_logical(operator, left, right, frame),
            Expr::Conditional { test, then, otherwise } => {
                let holds = machine.holds(test, frame)?;
                machine.evaluate(if holds { then } else { otherwise }, frame)
            }
            Expr::Sequence(parts) => {
                machine.spend(parts.len as usize)?;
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

    fn evaluate_logical(&mut self, operator: Logical, left: Code, right: Code, frame: Frame) -> Outcome<Value> {
        let left = self.evaluate(left, frame)?;
        let left_decides = match operator {
            Logical::And => !self.memory().truthy(left),
            Logical::Or => self.memory().truthy(left),
            Logical::Coalesce => !left.is_nullish(),
        };
        if left_decides { Ok(left) } else { self.evaluate(right, frame) }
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
        const VARIABLES_A_STEP: usize = 4;
        if variables == 0 {
            return Ok(outer);
        }
        self.spend(usize::from(variables) / VARIABLES_A_STEP)?;
        let slots = std::iter::repeat_n(Value::Undefined, usize::from(variables) + 1);
        let frame = List(self.arena().values.extend(slots)?);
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

    /// One or two arguments need no list.
    fn evaluate_arguments(&mut self, items: Slice, frame: Frame) -> Outcome<Args> {
        let is_plain = |index| !matches!(self.memory().expr(Code(index)), Expr::Spread(..));
        if !(1..=2).contains(&items.len) || !items.indices().all(is_plain) {
            return self.evaluate_all(items, frame).map(Args::Many);
        }
        let first = self.evaluate(Code(items.start), frame)?;
        if items.len == 1 {
            Ok(Args::One(first))
        } else {
            Ok(Args::Two(first, self.evaluate(Code(items.start + 1), frame)?))
        }
    }

    #[inline(never)]
    fn evaluate_spread(&mut self, items: Slice, frame: Frame) -> Outcome<List> {
        self.spend(items.len as usize)?;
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
        self.spend(fields.len as usize)?;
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
        let arguments = self.evaluate_arguments(arguments, frame)?;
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
        let arguments = self.evaluate_arguments(arguments, frame)?;
        self.blaming(site, |machine| machine.call_on(receiver, &method, arguments))
    }

    pub fn call_on(&mut self, receiver: Value, function: &Function, arguments: Args) -> Outcome<Value> {
        self.receiver = receiver;
        self.call(function, arguments)
    }

    /// How many arguments a function that the score wrote can read.
    pub fn parameter_count(&self, function: &Function) -> Option<usize> {
        let Tag::Script(code) = function.tag else { return None };
        let Expr::Lambda(Lambda { parameters, .. }) = self.memory().expr(code) else { return None };
        let last = parameters.indices().last().map(|last| self.memory().expr(Code(last)));
        Some(if matches!(last, Some(Expr::Spread(..))) { usize::MAX } else { parameters.len as usize })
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
