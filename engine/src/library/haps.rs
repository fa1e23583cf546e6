//! Events, spans and times as a script sees them: as plain objects and numbers.

use crate::pattern::{Args, Event, Machine, Outcome, Pattern, Problem, Record, Source, Value, Wanted};
use crate::time::Span;

/// The key of a context under which an event's source passes through a script.
const SOURCE: &str = "locations";

pub(super) fn field(machine: &mut Machine, object: Value, name: &str) -> Outcome<Value> {
    let fields = machine.fields_of(object)?;
    machine.named(fields, name)
}

/// A copy of an object, with one field replaced.
pub(super) fn with_field(machine: &mut Machine, object: Value, name: &str, value: Value) -> Outcome<Value> {
    let fields = machine.fields_of(object)?;
    machine.with_named(fields, name, value).map(Value::Record)
}

/// A span as a `TimeSpan`.
pub(super) fn time_span(machine: &mut Machine, span: Span) -> Outcome<Value> {
    let fields = [("begin", span.begin), ("end", span.end), ("duration", span.length())];
    machine.with_all(Record::EMPTY, &fields.map(|(name, time)| (name, Value::time(time)))).map(Value::Record)
}

/// The span that a `TimeSpan` stands for.
pub(super) fn span(machine: &Machine, value: Value) -> Outcome<Span> {
    let fields = machine.plain(value).as_record().ok_or(Problem::expected(Wanted::TimeSpan, value))?;
    let begin = machine.time(machine.peek(fields, "begin"))?;
    let end = machine.time(machine.peek(fields, "end"))?;
    Ok(Span::new(begin, end))
}

/// Changes a span by the score's function of a `TimeSpan`.
pub(super) fn with_span(machine: &mut Machine, function: Value, old: Span) -> Outcome<Span> {
    let old = time_span(machine, old)?;
    let new = machine.invoke(function, Args::One(old))?;
    span(machine, new)
}

/// Changes both ends of a span by the score's function of a time.
pub(super) fn with_time(machine: &mut Machine, function: Value, old: Span) -> Outcome<Span> {
    let mut change = |time| {
        let new = machine.invoke(function, Args::One(Value::time(time)))?;
        machine.time(new)
    };
    // The function sees both ends, even if it fails on the first.
    let begin = change(old.begin);
    let end = change(old.end);
    Ok(Span::new(begin?, end?))
}

/// The `State` of a query for this span.
pub(super) fn state(machine: &mut Machine, span: Span) -> Outcome<Value> {
    let span = time_span(machine, span)?;
    let tempo = Value::Number(machine.read_tempo());
    let controls = machine.with_named(Record::EMPTY, "_cps", tempo)?;
    machine.with_all(Record::EMPTY, &[("span", span), ("controls", Value::Record(controls))]).map(Value::Record)
}

/// The span of a `State`.
pub(super) fn asked(machine: &mut Machine, state: Value) -> Outcome<Span> {
    let asked = field(machine, state, "span")?;
    span(machine, asked)
}

/// A `Hap` of these parts, with the `duration` that they give it.
pub(super) fn assemble(
    machine: &mut Machine,
    whole: Value,
    part: Value,
    value: Value,
    context: Value,
) -> Outcome<Value> {
    let mut duration = Value::time(span(machine, whole.given().unwrap_or(part))?.length());
    if let Value::Record(controls) = value {
        let unclipped = machine.named(controls, "duration")?.given().unwrap_or(duration);
        let clip = machine.named(controls, "clip")?.given().unwrap_or(Value::Number(1.0));
        duration = Value::Number(machine.number_of(unclipped)? * machine.number_of(clip)?);
    }
    let fields = [("whole", whole), ("part", part), ("value", value), ("context", context), ("duration", duration)];
    machine.with_all(Record::EMPTY, &fields).map(Value::Record)
}

fn context(machine: &mut Machine, event: &Event) -> Outcome<Value> {
    let source = event.source.0.map_or(Value::Undefined, |index| Value::Number(index.into()));
    machine.with_named(event.context, SOURCE, source).map(Value::Record)
}

/// An event's whole as a `TimeSpan`, or `undefined` if it is continuous.
pub(super) fn whole(machine: &mut Machine, event: &Event) -> Outcome<Value> {
    match event.whole {
        Some(whole) => time_span(machine, whole),
        None => Ok(Value::Undefined),
    }
}

/// An event as a `Hap`.
pub(super) fn hap(machine: &mut Machine, event: &Event) -> Outcome<Value> {
    let whole = whole(machine, event)?;
    let part = time_span(machine, event.part)?;
    let context = context(machine, event)?;
    assemble(machine, whole, part, event.value, context)
}

/// A hap with only what [`contents`] reads.
pub(super) fn untimed(machine: &mut Machine, event: &Event) -> Outcome<Value> {
    let context = context(machine, event)?;
    machine.with_all(Record::EMPTY, &[("value", event.value), ("context", context)]).map(Value::Record)
}

/// `event` with the value, context and source of a hap.
pub(super) fn contents(machine: &mut Machine, hap: Value, event: Event) -> Outcome<Event> {
    let hap = machine.memory().settled(hap);
    let fields = hap.as_record().ok_or(Problem::expected(Wanted::Event, hap))?;
    let context = machine.named(fields, "context")?.as_record().unwrap_or_default();
    let source = machine.named(context, SOURCE)?;
    let source = Source(machine.number(source).ok().map(|index| index as u32));
    Ok(Event { value: machine.named(fields, "value")?, source, context: machine.without(context, &[SOURCE])?, ..event })
}

/// The event that a `Hap` stands for.
pub(super) fn event(machine: &mut Machine, hap: Value) -> Outcome<Event> {
    let part = field(machine, hap, "part")?.given().ok_or(Problem::expected(Wanted::Event, hap))?;
    let whole = match field(machine, hap, "whole")?.given() {
        Some(whole) => Some(span(machine, whole)?),
        None => None,
    };
    contents(machine, hap, Event::new(whole, span(machine, part)?, Value::Undefined))
}

/// The events of a span, as an array of haps.
pub(super) fn query(machine: &mut Machine, pattern: Pattern, span: Span) -> Outcome<Value> {
    let mark = machine.mark();
    machine.query(pattern, span)?;
    let haps = machine.sifted(machine.mark() - mark, |machine, index| {
        let Some(event) = machine.event(mark + index) else { return Ok(None) };
        let hap = hap(machine, &event)?;
        machine.share(hap).map(Some)
    })?;
    machine.discard(mark);
    machine.array(haps)
}

/// Pushes the events of an array of haps.
pub(super) fn emit(machine: &mut Machine, haps: Value) -> Outcome<()> {
    let haps = Args::One(haps).list(machine, 0)?;
    for index in 0..haps.len() {
        let event = event(machine, machine.memory().item(haps, index))?;
        machine.emit(event)?;
    }
    Ok(())
}
