//! The methods of Strudel's `Hap`, `TimeSpan` and `State`, which are plain objects here.

use super::Builtin;
use crate::library::haps::{event, field, hap, span, state, time_span, with_span, with_time};
use crate::pattern::{Args, Event, Machine, Outcome, Value};

pub(super) const METHODS: &[Builtin] = &[
    ("hasOnset", |machine, hap, _| event(machine, hap).map(|event| Value::Bool(event.has_onset()))),
    ("hasTag", |machine, hap, tag| {
        let context = event(machine, hap)?.context;
        let tag = machine.plain(tag.get(machine, 0));
        let tags = machine.named(context, "tags")?.as_list().unwrap_or_default();
        machine.spend(tags.len())?;
        Ok(Value::Bool(machine.memory().items(tags).contains(&tag)))
    }),
    ("wholeOrPart", |machine, hap, _| {
        let event = event(machine, hap)?;
        time_span(machine, event.whole_or_part())
    }),
    ("withValue", |machine, hap, function| {
        let old = field(machine, hap, "value")?;
        let value = machine.invoke(function.get(machine, 0), Args::One(old))?;
        with(machine, hap, "value", value)
    }),
    ("setContext", |machine, hap, context| with(machine, hap, "context", context.get(machine, 0))),
    ("withSpan", |machine, owner, function| {
        let function = function.get(machine, 0);
        if let Some(asked) = field(machine, owner, "span")?.given() {
            let asked = with_span(machine, function, span(machine, asked)?)?;
            return state(machine, asked);
        }
        let event = event(machine, owner)?;
        let whole = match event.whole {
            Some(whole) => Some(with_span(machine, function, whole)?),
            None => None,
        };
        let part = with_span(machine, function, event.part)?;
        hap(machine, &Event { whole, part, ..event })
    }),
    ("setSpan", |machine, _, asked| state(machine, span(machine, asked.get(machine, 0))?)),
    ("withTime", |machine, own, function| {
        let changed = with_time(machine, function.get(machine, 0), span(machine, own)?)?;
        time_span(machine, changed)
    }),
    ("intersection", |machine, own, other| {
        let common = span(machine, own)?.intersect(span(machine, other.get(machine, 0))?);
        match common {
            Some(common) => time_span(machine, common),
            None => Ok(Value::Undefined),
        }
    }),
    ("midpoint", |machine, own, _| span(machine, own).map(|span| Value::time((span.begin + span.end) / 2.into()))),
    ("equals", |machine, own, other| Ok(Value::Bool(span(machine, own)? == span(machine, other.get(machine, 0))?))),
];

/// A copy of an object, with one field replaced.
fn with(machine: &mut Machine, object: Value, name: &str, value: Value) -> Outcome<Value> {
    let fields = machine.fields_of(object)?;
    machine.with_named(fields, name, value).map(Value::Record)
}
