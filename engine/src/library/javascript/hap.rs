//! The methods of Strudel's `Hap`, which is a plain object here.

use super::json::write_json;
use super::span::show_span;
use super::{Builtin, fraction};
use crate::library::haps::{event, field, hap, span, time_span, with_field, with_span};
use crate::pattern::{Args, Event, Machine, Outcome, Value};
use crate::time::Time;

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
        with_field(machine, hap, "value", value)
    }),
    ("setContext", |machine, hap, context| with_field(machine, hap, "context", context.get(machine, 0))),
    ("withSpan", |machine, owner, function| {
        let function = function.get(machine, 0);
        if let Some(asked) = field(machine, owner, "span")?.given() {
            let asked = with_span(machine, function, span(machine, asked)?)?;
            let asked = time_span(machine, asked)?;
            return with_field(machine, owner, "span", asked);
        }
        let event = event(machine, owner)?;
        let whole = match event.whole {
            Some(whole) => Some(with_span(machine, function, whole)?),
            None => None,
        };
        let part = with_span(machine, function, event.part)?;
        hap(machine, &Event { whole, part, ..event })
    }),
    ("combineContext", |machine, hap, other| {
        let own = field(machine, hap, "context")?.as_record().unwrap_or_default();
        let other = field(machine, other.get(machine, 0), "context")?.as_record().unwrap_or_default();
        machine.overridden(own, other).map(Value::Record)
    }),
    ("ensureObjectValue", |machine, hap, _| {
        Args::One(field(machine, hap, "value")?).record(machine, 0).map(|_| Value::Undefined)
    }),
    ("resolveState", |machine, hap, state| {
        let both = machine.list_of(&[state.raw(machine, 0), hap])?;
        machine.array(both)
    }),
    ("endClipped", |machine, hap, _| match field(machine, hap, "whole")? {
        Value::Undefined => Ok(Value::Undefined),
        _ => Sounding::of(machine, hap).map(|sounding| Value::time(sounding.end)),
    }),
    ("isActive", |machine, hap, now| at(machine, hap, now, |own, now, _| own.begin <= now && now <= own.end)),
    ("isInFuture", |machine, hap, now| at(machine, hap, now, |own, now, _| now < own.begin)),
    ("isInPast", |machine, hap, now| at(machine, hap, now, |own, now, _| now > own.end)),
    ("isInNearFuture", |machine, hap, both| {
        at(machine, hap, both, |own, margin, now| now < own.begin && now > own.begin - margin)
    }),
    ("isInNearPast", |machine, hap, both| at(machine, hap, both, |own, margin, now| now - margin <= own.end)),
    ("isWithinTime", |machine, hap, ends| at(machine, hap, ends, |own, from, to| own.begin <= to && own.end >= from)),
    ("spanEquals", |machine, hap, other| {
        Ok(Value::Bool(event(machine, hap)?.whole == event(machine, other.get(machine, 0))?.whole))
    }),
    ("equals", |machine, own, other| {
        if field(machine, own, "part")?.is_nullish() {
            return Ok(Value::Bool(span(machine, own)? == span(machine, other.get(machine, 0))?));
        }
        let own = event(machine, own)?;
        let other = event(machine, other.get(machine, 0))?;
        Ok(Value::Bool(own.whole == other.whole && own.part == other.part && own.value == other.value))
    }),
    ("show", |machine, own, is_compact| {
        let text = if field(machine, own, "part")?.is_nullish() {
            let span = span(machine, own)?;
            machine.compose(|machine| show_span(machine, span))?
        } else {
            let event = event(machine, own)?;
            machine.compose(|machine| show(machine, &event, is_compact))?
        };
        Ok(Value::Text(text))
    }),
    ("showWhole", |machine, hap, is_compact| {
        let event = event(machine, hap)?;
        let text = machine.compose(|machine| {
            match event.whole {
                Some(whole) => show_span(machine, whole)?,
                None => machine.write(format_args!("~"))?,
            }
            machine.write(format_args!(": "))?;
            show_value(machine, event.value, is_compact)
        })?;
        Ok(Value::Text(text))
    }),
];

/// When an event sounds, once `clip` and `duration` have had their say.
struct Sounding {
    begin: Time,
    end: Time,
}

impl Sounding {
    fn of(machine: &mut Machine, own: Value) -> Outcome<Self> {
        let event = event(machine, own)?;
        let fresh = hap(machine, &event)?;
        let duration = field(machine, fresh, "duration")?;
        let begin = event.whole_or_part().begin;
        Ok(Self { begin, end: begin + machine.time(duration)? })
    }
}

/// Makes a test of an event against one time or two.
fn at(machine: &mut Machine, hap: Value, times: Args, test: fn(Sounding, Time, Time) -> bool) -> Outcome<Value> {
    let first = times.time(machine, 0)?;
    let second = if times.len() > 1 { times.time(machine, 1)? } else { first };
    Ok(Value::Bool(test(Sounding::of(machine, hap)?, first, second)))
}

/// The part, in brackets and between the ends of the whole if it is only a piece of that, and then the value.
fn show(machine: &mut Machine, event: &Event, is_compact: Args) -> Outcome<()> {
    let whole = event.whole_or_part();
    machine.write(format_args!("[ {}", if event.whole.is_none() { "~" } else { "" }))?;
    if whole.begin != event.part.begin {
        fraction::show(machine, whole.begin)?;
        machine.write(format_args!(" ⇜ "))?;
    }
    let (open, close) = if whole == event.part { ("", "") } else { ("(", ")") };
    machine.write(format_args!("{open}"))?;
    show_span(machine, event.part)?;
    machine.write(format_args!("{close}"))?;
    if whole.end != event.part.end {
        machine.write(format_args!(" ⇝ "))?;
        fraction::show(machine, whole.end)?;
    }
    machine.write(format_args!(" | "))?;
    show_value(machine, event.value, is_compact)?;
    machine.write(format_args!(" ]"))
}

fn show_value(machine: &mut Machine, value: Value, is_compact: Args) -> Outcome<()> {
    match value {
        Value::Record(controls) if machine.memory().truthy(is_compact.get(machine, 0)) => {
            let mut separator = "";
            machine.each_field(controls, |machine, key, value| {
                machine.write(format_args!("{}", std::mem::replace(&mut separator, " ")))?;
                machine.write_value(Value::Text(key))?;
                machine.write(format_args!(":"))?;
                machine.write_value(value)
            })
        }
        Value::Record(_) | Value::List(_) => write_json(machine, value),
        plain => machine.write_value(plain),
    }
}
