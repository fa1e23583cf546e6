//! Events, spans and times as a script sees them: as plain objects and numbers, with Strudel's methods.

use super::javascript::Builtin;
use crate::pattern::{Args, Event, Machine, Outcome, Pattern, Problem, Record, Source, Value};
use crate::time::{Span, Time};

/// The key of a context under which an event's source passes through a script.
const SOURCE: &str = "locations";

/// The methods of a `Hap`, a `TimeSpan` and a `State`.
pub(super) const METHODS: &[Builtin] = &[
    ("hasOnset", |machine, hap, _| event(machine, hap).map(|event| Value::Bool(event.has_onset()))),
    ("hasTag", |machine, hap, tag| {
        let context = event(machine, hap)?.context;
        let tag = machine.plain(tag.get(machine, 0));
        let tags = machine.named(context, "tags")?.as_list().unwrap_or_default();
        machine.spend(tags.len()).map(|()| Value::Bool(machine.memory().items(tags).contains(&tag)))
    }),
    ("wholeOrPart", |machine, hap, _| event(machine, hap).and_then(|event| time_span(machine, event.whole_or_part()))),
    ("withValue", |machine, hap, function| {
        let value =
            field(machine, hap, "value").and_then(|old| machine.invoke(function.get(machine, 0), Args::One(old)))?;
        with(machine, hap, "value", value)
    }),
    ("setContext", |machine, hap, context| with(machine, hap, "context", context.get(machine, 0))),
    ("withSpan", |machine, owner, function| {
        let function = function.get(machine, 0);
        if let Some(asked) = field(machine, owner, "span")?.given() {
            return with_span(machine, function, span(machine, asked)?).and_then(|span| state(machine, span));
        }
        let event = event(machine, owner)?;
        let whole = event.whole.map(|whole| with_span(machine, function, whole)).transpose()?;
        with_span(machine, function, event.part).and_then(|part| hap(machine, &Event { whole, part, ..event }))
    }),
    ("setSpan", |machine, _, asked| state(machine, span(machine, asked.get(machine, 0))?)),
    ("withTime", |machine, own, function| {
        with_time(machine, function.get(machine, 0), span(machine, own)?).and_then(|span| time_span(machine, span))
    }),
    ("intersection", |machine, own, other| {
        let common = span(machine, own)?.intersect(span(machine, other.get(machine, 0))?);
        common.map_or(Ok(Value::Undefined), |common| time_span(machine, common))
    }),
    ("midpoint", |machine, own, _| span(machine, own).map(|span| Value::time((span.begin + span.end) / 2.into()))),
    ("equals", |machine, own, other| Ok(Value::Bool(span(machine, own)? == span(machine, other.get(machine, 0))?))),
];

/// The methods of a `Fraction`. Here a time is a number, and these reckon with the fraction that it stands for.
pub(super) const FRACTIONS: &[Builtin] = &[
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

fn field(machine: &mut Machine, object: Value, name: &str) -> Outcome<Value> {
    machine.fields_of(object).and_then(|fields| machine.named(fields, name))
}

fn with(machine: &mut Machine, object: Value, name: &str, value: Value) -> Outcome<Value> {
    machine.fields_of(object).and_then(|fields| machine.with_named(fields, name, value)).map(Value::Record)
}

pub(super) fn time_span(machine: &mut Machine, span: Span) -> Outcome<Value> {
    let fields = [("begin", span.begin), ("end", span.end), ("duration", span.length())];
    machine.with_all(Record::EMPTY, &fields.map(|(name, time)| (name, Value::time(time)))).map(Value::Record)
}

pub(super) fn span(machine: &Machine, value: Value) -> Outcome<Span> {
    let fields = machine.plain(value).as_record().ok_or(Problem::expected("a `TimeSpan`", value))?;
    let [begin, end] = ["begin", "end"].map(|name| machine.time(machine.peek(fields, name)));
    Ok(Span::new(begin?, end?))
}

pub(super) fn with_span(machine: &mut Machine, function: Value, old: Span) -> Outcome<Span> {
    let new = time_span(machine, old).and_then(|old| machine.invoke(function, Args::One(old)))?;
    span(machine, new)
}

pub(super) fn with_time(machine: &mut Machine, function: Value, old: Span) -> Outcome<Span> {
    let [begin, end] = [old.begin, old.end]
        .map(|time| machine.invoke(function, Args::One(Value::time(time))).and_then(|new| machine.time(new)));
    Ok(Span::new(begin?, end?))
}

pub(super) fn state(machine: &mut Machine, span: Span) -> Outcome<Value> {
    let span = time_span(machine, span)?;
    let tempo = Value::Number(machine.read_tempo());
    let controls = machine.with_named(Record::EMPTY, "_cps", tempo)?;
    machine.with_all(Record::EMPTY, &[("span", span), ("controls", Value::Record(controls))]).map(Value::Record)
}

/// The span of a `State`.
pub(super) fn asked(machine: &mut Machine, state: Value) -> Outcome<Span> {
    field(machine, state, "span").and_then(|asked| span(machine, asked))
}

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

pub(super) fn whole(machine: &mut Machine, event: &Event) -> Outcome<Value> {
    event.whole.map_or(Ok(Value::Undefined), |whole| time_span(machine, whole))
}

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
    let fields = hap.as_record().ok_or(Problem::expected("an event", hap))?;
    let context = machine.named(fields, "context")?.as_record().unwrap_or_default();
    let source = Source(machine.named(context, SOURCE).map(|index| machine.number(index).ok().map(|it| it as u32))?);
    Ok(Event { value: machine.named(fields, "value")?, source, context: machine.without(context, &[SOURCE])?, ..event })
}

pub(super) fn event(machine: &mut Machine, hap: Value) -> Outcome<Event> {
    let part = field(machine, hap, "part")?.given().ok_or(Problem::expected("an event", hap))?;
    let whole = field(machine, hap, "whole")?.given().map(|whole| span(machine, whole)).transpose()?;
    contents(machine, hap, Event::new(whole, span(machine, part)?, Value::Undefined))
}

/// The events of a span, as an array of haps.
pub(super) fn query(machine: &mut Machine, pattern: Pattern, span: Span) -> Outcome<Value> {
    let mark = machine.mark();
    machine.query(pattern, span)?;
    let haps = machine.sifted(machine.mark() - mark, |machine, index| {
        machine.event(mark + index).map(|event| hap(machine, &event).and_then(|hap| machine.share(hap))).transpose()
    })?;
    machine.discard(mark);
    machine.array(haps)
}

/// Pushes the events of an array of haps.
pub(super) fn emit(machine: &mut Machine, haps: Value) -> Outcome<()> {
    let haps = Args::One(haps).list(machine, 0)?;
    (0..haps.len())
        .try_for_each(|index| event(machine, machine.memory().item(haps, index)).and_then(|it| machine.emit(it)))
}
