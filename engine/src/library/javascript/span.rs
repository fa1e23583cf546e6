//! The methods of Strudel's `TimeSpan` and `State`, which are plain objects here. Those that a `Hap` has too are its.

use super::{Builtin, fraction};
use crate::library::haps::{field, span, time_span, with_field, with_time};
use crate::pattern::{Args, Machine, Outcome, Problem, Value};
use crate::time::{Span, Time};

pub(super) const METHODS: &[Builtin] = &[
    ("cycleArc", |machine, own, _| {
        let span = span(machine, own)?;
        time_span(machine, moved(span, -span.begin.floor()))
    }),
    ("intersection", intersection),
    ("intersection_e", |machine, own, other| {
        intersection(machine, own, other)?.given().ok_or(Problem::Invalid("these spans do not meet"))
    }),
    ("midpoint", |machine, own, _| span(machine, own).map(|span| Value::time((span.begin + span.end) / 2.into()))),
    ("spanCycles", |machine, own, _| {
        let Ok(span) = span(machine, own) else { return Ok(Value::Undefined) };
        let pieces = machine.gathered(|machine, pieces| {
            for piece in span.cycles() {
                let piece = time_span(machine, piece)?;
                machine.spend(1)?;
                machine.push(pieces, piece)?;
            }
            Ok(())
        })?;
        machine.array(pieces)
    }),
    ("withCycle", |machine, own, function| {
        let span = span(machine, own)?;
        let cycle = span.begin.floor();
        let changed = with_time(machine, function.get(machine, 0), moved(span, -cycle))?;
        time_span(machine, moved(changed, cycle))
    }),
    ("withEnd", |machine, own, function| {
        let span = span(machine, own)?;
        let end = machine.invoke(function.get(machine, 0), Args::One(Value::time(span.end)))?;
        time_span(machine, Span::new(span.begin, machine.time(end)?))
    }),
    ("withTime", |machine, own, function| {
        let changed = with_time(machine, function.get(machine, 0), span(machine, own)?)?;
        time_span(machine, changed)
    }),
    ("setControls", |machine, state, new| {
        let old = field(machine, state, "controls")?.as_record().unwrap_or_default();
        let controls = machine.overridden(old, new.record(machine, 0)?)?;
        with_field(machine, state, "controls", Value::Record(controls))
    }),
    ("setSpan", |machine, state, asked| {
        let asked = time_span(machine, span(machine, asked.get(machine, 0))?)?;
        with_field(machine, state, "span", asked)
    }),
];

fn moved(span: Span, by: Time) -> Span {
    Span::new(span.begin + by, span.end + by)
}

fn intersection(machine: &mut Machine, own: Value, other: Args) -> Outcome<Value> {
    match span(machine, own)?.intersect(span(machine, other.get(machine, 0))?) {
        Some(common) => time_span(machine, common),
        None => Ok(Value::Undefined),
    }
}

pub(super) fn show_span(machine: &mut Machine, span: Span) -> Outcome<()> {
    fraction::show(machine, span.begin)?;
    machine.write(format_args!(" → "))?;
    fraction::show(machine, span.end)
}
