//! Functions with which a script makes queries, or stands between a query and a pattern.

use super::{Declaration, Form, haps, stepwise};
use crate::pattern::{Args, Event, Machine, Outcome, Pattern, Record, Value};
use crate::time::{Span, Time};

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["queryArc"],
        parameters: &["begin", "end"],
        doc: "The events between two cycles, as a list.",
        example: r#"note(seq(..."c e g".queryArc(0, 1).map(hap => hap.value).reverse()))"#,
        form: Form::Method(|machine, ends, pattern| {
            haps::query(machine, pattern, Span::new(ends.time(machine, 0)?, ends.time(machine, 1)?))
        }),
    },
    Declaration {
        names: &["firstCycle"],
        parameters: &["context?"],
        doc: "The events of cycle 0, as a list.",
        example: r#"note(run("c e g".firstCycle().length).add(60))"#,
        form: Form::Method(|machine, _, pattern| haps::query(machine, pattern, Span::new(Time::ZERO, Time::ONE))),
    },
    Declaration {
        names: &["query"],
        parameters: &["state"],
        doc: "The events in the `span` of a `State`, as a list.",
        example: r#"new Pattern(state => note("c e").query(state))"#,
        form: Form::Method(|machine, state, pattern| {
            let span = haps::asked(machine, state.get(machine, 0))?;
            haps::query(machine, pattern, span)
        }),
    },
    Declaration {
        names: &["Pattern"],
        parameters: &["function", "steps?"],
        doc: "A pattern of the score's own: the function is given a `State`, and returns a list of events.",
        example: r#"new Pattern(state => s("bd sd").query(state).filter(hap => hap.hasOnset()))"#,
        form: Form::Source(|machine, arguments| {
            let arguments = Args::Many(arguments);
            machine.expect_moves();
            let nothing = machine.silence()?;
            arguments.function(machine, 0)?;
            let made = machine.custom(nothing, arguments.get(machine, 0), |machine, _, function, span| {
                let state = haps::state(machine, span)?;
                let found = machine.invoke(function, Args::One(state))?;
                haps::emit(machine, found)
            })?;
            stepwise::with_count(machine, arguments.get(machine, 1), made)
        }),
    },
    Declaration {
        names: &["Hap"],
        parameters: &["whole", "part", "value", "context?", "stateful?"],
        doc: "An event.",
        example: r#"note("c e").withHap(hap => new Hap(hap.whole, hap.part, { note: 60 }))"#,
        form: Form::Utility(|machine, parts| {
            let whole = parts.get(machine, 0);
            let part = parts.get(machine, 1);
            let value = parts.get(machine, 2);
            let context = parts.get(machine, 3).given().unwrap_or(Value::Record(Record::EMPTY));
            haps::assemble(machine, whole, part, value, context)
        }),
    },
    Declaration {
        names: &["TimeSpan"],
        parameters: &["begin", "end"],
        doc: "A stretch of time in cycles.",
        example: r#"note("c d e f").zoomArc(new TimeSpan(0.25, 1))"#,
        form: Form::Utility(|machine, ends| {
            haps::time_span(machine, Span::new(ends.time(machine, 0)?, ends.time(machine, 1)?))
        }),
    },
    Declaration {
        names: &["State"],
        parameters: &["span", "controls?"],
        doc: "What a pattern is asked for.",
        example: r#"note(pure("c e".query(new State(new TimeSpan(0, 1)))[1].value))"#,
        form: Form::Utility(|machine, both| {
            let state = haps::state(machine, haps::span(machine, both.get(machine, 0))?)?;
            both.get(machine, 1)
                .given()
                .map_or(Ok(state), |controls| haps::with_field(machine, state, "controls", controls))
        }),
    },
    Declaration {
        names: &["withHaps"],
        parameters: &["function"],
        doc: "Changes the list of events that a query finds.",
        example: r#"note("c,e,g").withHaps(haps => haps.slice(1))"#,
        form: Form::Direct(|machine, function, pattern| {
            machine.expect_moves();
            machine.custom(pattern, function.get(machine, 0), |machine, pattern, function, span| {
                let found = haps::query(machine, pattern, span)?;
                let state = haps::state(machine, span)?;
                let changed = machine.invoke(function, Args::Two(found, state))?;
                haps::emit(machine, changed)
            })
        }),
    },
    Declaration {
        names: &["withQuerySpan", "withQuerySpanMaybe"],
        parameters: &["function"],
        doc: "Changes the span that the pattern is asked for. If the function returns nothing, so does the query.",
        example: r#"note("c e").withQuerySpan(span => span.withTime(t => t))"#,
        form: Form::Direct(|machine, function, pattern| {
            machine.custom(pattern, function.get(machine, 0), |machine, pattern, function, span| {
                let old = haps::time_span(machine, span)?;
                let new = machine.invoke(function, Args::One(old))?;
                if new.is_nullish() {
                    return Ok(());
                }
                machine.query(pattern, haps::span(machine, new)?)
            })
        }),
    },
    Declaration {
        names: &["withQueryTime"],
        parameters: &["function"],
        doc: "Changes both ends of the span that the pattern is asked for.",
        example: r#"note("c e").withQueryTime(t => t + 1).withHapTime(t => t - 1)"#,
        form: Form::Direct(|machine, function, pattern| {
            machine.custom(pattern, function.get(machine, 0), |machine, pattern, function, span| {
                let span = haps::with_time(machine, function, span)?;
                machine.query(pattern, span)
            })
        }),
    },
    Declaration {
        names: &["withState"],
        parameters: &["function"],
        doc: "Changes the `State` that the pattern is asked with.",
        example: r#"note("c e").withState(state => state.withSpan(span => span))"#,
        form: Form::Direct(|machine, function, pattern| {
            machine.custom(pattern, function.get(machine, 0), |machine, pattern, function, span| {
                let state = haps::state(machine, span)?;
                let state = machine.invoke(function, Args::One(state))?;
                let span = haps::asked(machine, state)?;
                machine.query(pattern, span)
            })
        }),
    },
    Declaration {
        names: &["splitQueries"],
        parameters: &[],
        doc: "Asks the pattern for one cycle at a time.",
        example: r#"note("c e").slow(3).splitQueries()"#,
        form: Form::Direct(|machine, _, pattern| {
            machine.custom(pattern, Value::Undefined, |machine, pattern, _, span| {
                for piece in span.cycles() {
                    machine.query(pattern, piece)?;
                }
                Ok(())
            })
        }),
    },
    Declaration {
        names: &["sortHapsByPart"],
        parameters: &[],
        doc: "Puts the events of each query in order of time.",
        example: r#"note("c e, g a b").sortHapsByPart()"#,
        form: Form::Direct(|machine, _, pattern| machine.custom(pattern, Value::Undefined, in_order)),
    },
    Declaration {
        names: &["defragmentHaps"],
        parameters: &[],
        doc: "Joins the neighbouring fragments of an event that have the same plain value.",
        example: r#"note("c".add("0 0").defragmentHaps())"#,
        form: Form::Direct(|machine, _, pattern| machine.custom(pattern, Value::Undefined, defragmented)),
    },
];

fn in_order(machine: &mut Machine, pattern: Pattern, _: Value, span: Span) -> Outcome<()> {
    let mark = machine.mark();
    machine.query(pattern, span)?;
    machine.sort_events(mark)
}

fn defragmented(machine: &mut Machine, pattern: Pattern, _: Value, span: Span) -> Outcome<()> {
    let mark = machine.mark();
    in_order(machine, pattern, Value::Undefined, span)?;
    let mut next = mark;
    while let Some(event) = machine.event(next) {
        machine.spend(1 + (machine.mark() - mark) / 8)?;
        let leads_to = |earlier: &&mut Event| {
            earlier.whole == event.whole && earlier.value == event.value && earlier.part.end == event.part.begin
        };
        match machine.events_from(mark).iter_mut().take(next - mark).find(leads_to) {
            Some(earlier) => {
                earlier.part.end = event.part.end;
                machine.remove_events(next..next + 1);
            }
            None => next += 1,
        }
    }
    Ok(())
}
