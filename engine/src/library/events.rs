//! Functions that look at whole events, and not only at their values. Strudel calls an event a hap.

use super::{Declaration, Form, haps};
use crate::pattern::{Args, Change, Event, Machine, Outcome, Pattern, Value};
use crate::time::Span;

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["filterValues"],
        parameters: &["function"],
        doc: "Keeps the events for whose value the function is true.",
        example: r#"s("bd hh sd hh").filterValues(v => v.s != 'hh')"#,
        form: Form::Direct(|machine, function, pattern| {
            with_callback(machine, function, pattern, |machine, function, event| {
                kept(machine, function, event.value, event)
            })
        }),
    },
    Declaration {
        names: &["filter", "filterHaps"],
        parameters: &["function"],
        doc: "Keeps the events for which the function is true.",
        example: r#"note("c [e g]").filter(hap => hap.duration < 0.5)"#,
        form: Form::Direct(|machine, function, pattern| {
            with_callback(machine, function, pattern, |machine, function, event| {
                let hap = haps::hap(machine, &event)?;
                kept(machine, function, hap, event)
            })
        }),
    },
    Declaration {
        names: &["filterWhen"],
        parameters: &["function"],
        doc: "Keeps the events for whose onset, in cycles, the function is true.",
        example: r#"s("hh*8").filterWhen(t => t % 4 < 3)"#,
        form: Form::Direct(|machine, function, pattern| {
            with_callback(machine, function, pattern, |machine, function, event| {
                kept(machine, function, Value::time(event.whole_or_part().begin), event)
            })
        }),
    },
    Declaration {
        names: &["removeUndefineds"],
        parameters: &[],
        doc: "Drops the events whose value is `undefined` or `null`.",
        example: r#"note("0 1 2".fmap(i => [60, 67][i]).removeUndefineds())"#,
        form: Form::Values(|machine, _, value| Ok(value.get(machine, 0).given().unwrap_or(Value::Dropped))),
    },
    Declaration {
        names: &["onsetsOnly"],
        parameters: &[],
        doc: "Drops the fragments that do not begin an event.",
        example: r#"note("c e").gain("1 0.5 1").onsetsOnly()"#,
        form: Form::Direct(|machine, _, pattern| {
            machine.custom(pattern, Value::Undefined, |machine, pattern, _, span| {
                let mark = machine.mark();
                machine.query(pattern, span)?;
                machine.rewrite(mark, |_, event| Ok(event.has_onset().then_some(event)))
            })
        }),
    },
    Declaration {
        names: &["discreteOnly"],
        parameters: &[],
        doc: "Drops continuous events.",
        example: r#"note(stack("c e", sine).discreteOnly())"#,
        form: Form::Direct(|machine, _, pattern| {
            machine.map_events(pattern, Value::Undefined, |_, _, event| Ok(event.whole.is_some().then_some(event)))
        }),
    },
    Declaration {
        names: &["tag"],
        parameters: &["name"],
        doc: "Marks the events, for `hap.hasTag(name)` to find.",
        example: r#"s("hh*8").sometimes(tag('loud')).filter(hap => hap.hasTag('loud'))"#,
        form: Form::Direct(|machine, name, pattern| {
            machine.map_events(pattern, machine.plain(name.get(machine, 0)), |machine, name, event| {
                let tags = machine.named(event.context, "tags")?.as_list().unwrap_or_default();
                let tags = machine.appended(tags, name)?;
                Ok(Some(Event { context: machine.with_named(event.context, "tags", Value::List(tags))?, ..event }))
            })
        }),
    },
    Declaration {
        names: &["withHap"],
        parameters: &["function"],
        doc: "Changes each event.",
        example: r#"note("c [e g]").withHap(hap => hap.withValue(v => ({ ...v, gain: hap.duration * 2 })))"#,
        form: Form::Direct(|machine, function, pattern| {
            machine.expect_moves();
            with_callback(machine, function, pattern, |machine, function, event| {
                let hap = haps::hap(machine, &event)?;
                let changed = machine.invoke(function, Args::One(hap))?;
                haps::event(machine, changed).map(Some)
            })
        }),
    },
    Declaration {
        names: &["withHapSpan"],
        parameters: &["function"],
        doc: "Changes the whole and the part of each event.",
        example: r#"note("c e").withHapSpan(span => span.withTime(t => t))"#,
        form: Form::Direct(|machine, function, pattern| {
            machine.expect_moves();
            with_callback(machine, function, pattern, |machine, function, event| {
                retimed(machine, function, haps::with_span, event)
            })
        }),
    },
    Declaration {
        names: &["withHapTime"],
        parameters: &["function"],
        doc: "Changes every time of each event.",
        example: r#"note("c e").withQueryTime(t => t * 2).withHapTime(t => t / 2)"#,
        form: Form::Direct(|machine, function, pattern| {
            machine.expect_moves();
            with_callback(machine, function, pattern, |machine, function, event| {
                retimed(machine, function, haps::with_time, event)
            })
        }),
    },
    Declaration {
        names: &["withContext"],
        parameters: &["function"],
        doc: "Changes the `context` of each event: an object that travels beside its value.",
        example: r#"n("0 2").scale("D:minor").withContext(it => ({ ...it, scale: 'F major' })).scaleTranspose(3)"#,
        form: Form::Direct(|machine, function, pattern| {
            with_callback(machine, function, pattern, |machine, function, event| {
                let changed = machine.invoke(function, Args::One(Value::Record(event.context)))?;
                Ok(Some(Event { context: machine.fields_of(changed)?, ..event }))
            })
        }),
    },
    Declaration {
        names: &["setContext", "stripContext"],
        parameters: &["context?"],
        doc: "Replaces the `context` of each event, or empties it.",
        example: r#"note("c e").setContext({ scale: 'C major' }).scaleTranspose(1)"#,
        form: Form::Method(|machine, context, pattern| {
            let context = machine.fields_of(context.get(machine, 0))?;
            let replace: Change =
                |_, context, event| Ok(Some(Event { context: context.as_record().unwrap_or_default(), ..event }));
            machine.map_events(pattern, Value::Record(context), replace).map(Value::Pattern)
        }),
    },
];

/// Changes every event by `change`, which is given the score's function.
fn with_callback(machine: &mut Machine, function: Args, pattern: Pattern, change: Change) -> Outcome<Pattern> {
    function.function(machine, 0)?;
    machine.move_events(pattern, function.get(machine, 0), change)
}

/// The event, if the score's `test` is true of `subject`.
fn kept(machine: &mut Machine, test: Value, subject: Value, event: Event) -> Outcome<Option<Event>> {
    let verdict = machine.invoke(test, Args::One(subject))?;
    Ok(machine.memory().truthy(verdict).then_some(event))
}

/// Changes a span by a function of the score's.
type SpanChange = fn(&mut Machine, Value, Span) -> Outcome<Span>;

fn retimed(machine: &mut Machine, function: Value, change: SpanChange, event: Event) -> Outcome<Option<Event>> {
    let whole = match event.whole {
        Some(whole) => Some(change(machine, function, whole)?),
        None => None,
    };
    Ok(Some(Event { whole, part: change(machine, function, event.part)?, ..event }))
}
