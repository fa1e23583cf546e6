//! The methods of Strudel's `Fraction`. Here a time is a number, and these reckon with the fraction that it stands for.

use super::Builtin;
use crate::library::haps::time_span;
use crate::pattern::{Args, Machine, Outcome, Problem, Value};
use crate::time::{Span, Time};

pub(super) const METHODS: &[Builtin] = &[
    ("add", |machine, own, other| exactly(machine, own, other, |a, b| Value::time(a + b))),
    ("sub", |machine, own, other| exactly(machine, own, other, |a, b| Value::time(a - b))),
    ("mul", |machine, own, other| exactly(machine, own, other, |a, b| Value::time(a * b))),
    ("div", |machine, own, other| exactly(machine, own, other, |a, b| Value::time(a / b))),
    ("mod", |machine, own, other| exactly(machine, own, other, |a, b| Value::time((a / b).remainder() * b))),
    ("min", |machine, own, other| exactly(machine, own, other, |a, b| Value::time(a.min(b)))),
    ("max", |machine, own, other| exactly(machine, own, other, |a, b| Value::time(a.max(b)))),
    ("lt", |machine, own, other| exactly(machine, own, other, |a, b| Value::Bool(a < b))),
    ("lte", |machine, own, other| exactly(machine, own, other, |a, b| Value::Bool(a <= b))),
    ("gt", |machine, own, other| exactly(machine, own, other, |a, b| Value::Bool(a > b))),
    ("gte", |machine, own, other| exactly(machine, own, other, |a, b| Value::Bool(a >= b))),
    ("eq", |machine, own, other| exactly(machine, own, other, |a, b| Value::Bool(a == b))),
    ("equals", |machine, own, other| exactly(machine, own, other, |a, b| Value::Bool(a == b))),
    ("ne", |machine, own, other| exactly(machine, own, other, |a, b| Value::Bool(a != b))),
    ("floor", |machine, own, _| machine.time(own).map(|time| Value::time(time.floor()))),
    ("ceil", |machine, own, _| machine.time(own).map(|time| Value::time(-(-time).floor()))),
    ("sam", |machine, own, _| machine.time(own).map(|time| Value::time(time.floor()))),
    ("nextSam", |machine, own, _| machine.time(own).map(|time| Value::time(time.floor() + Time::ONE))),
    ("cyclePos", |machine, own, _| machine.time(own).map(|time| Value::time(time.phase()))),
    ("wholeCycle", |machine, own, _| {
        let cycle = machine.time(own)?.floor();
        time_span(machine, Span::new(cycle, cycle + Time::ONE))
    }),
];

fn exactly(machine: &Machine, own: Value, other: Args, reckon: fn(Time, Time) -> Value) -> Outcome<Value> {
    let other = machine.memory().settled(other.raw(machine, 0));
    if machine.constant(other).is_none() {
        return Err(Problem::Invalid("this is a plain number; to make a pattern of it, write `pure(number)`"));
    }
    Ok(reckon(machine.time(own)?, machine.time(other)?))
}
