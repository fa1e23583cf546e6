//! Functions that change a pattern only at some times, or only some of its events.

use super::Parameter::{Any, Events, Function as Changer, List as Items, Number, Truths};
use super::parts::{Starting, changed, compare, piece, plain_time, several, span, starting, switch, within};
use super::{Declaration, FUNCTION, Form, PATTERN, Parameters, declare};
use crate::pattern::{Args, Event, Function, Machine, Node, Outcome, Pattern, Record, Side, Value};
use crate::tidal::evaluate::apply;
use crate::tidal::sequences::compress;
use crate::tidal::words;
use crate::time::{Span, Time};

const CHUNK: Parameters = &[Number("parts"), FUNCTION, PATTERN];
const FIX: Parameters = &[FUNCTION, Events("match"), PATTERN];
const PART: Parameters = &[Items("(begin, end)"), FUNCTION, PATTERN];

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["every"],
        &[Number("cycles"), FUNCTION, PATTERN],
        "Applies a function in the first of every so many cycles.",
        r#"d1 $ every 3 rev $ s "bd sd hh""#,
        Form::Change(|machine, given, pattern| {
            every(machine, given.integer(machine, 0)?, 0, given.get(machine, 1), pattern)
        }),
    ),
    declare(
        &["every'"],
        &[Number("cycles"), Number("offset"), FUNCTION, PATTERN],
        "Like `every`, in the cycle that the offset counts from 0. An event that crosses into the next cycle starts again there.",
        r#"d1 $ every' 4 3 (fast 2) $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            let period = given.integer(machine, 0)?;
            let played = every(machine, period, given.integer(machine, 1)?, given.get(machine, 2), pattern)?;
            let cycles = machine.pure(Value::Bool(true))?;
            machine.gated(Side::Both, played, cycles)
        }),
    ),
    declare(
        &["foldEvery"],
        &[Items("cycles"), FUNCTION, PATTERN],
        "An `every` for each number of a list.",
        r#"d1 $ foldEvery [2, 3] (fast 2) $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            let periods = Args::Many(given.list(machine, 0)?);
            (0..periods.len()).rev().try_fold(pattern, |pattern, index| {
                let period = plain_time(machine, periods, index)?.cycle();
                every(machine, period, 0, given.get(machine, 1), pattern)
            })
        }),
    ),
    declare(
        &["whenmod"],
        &[Number("cycles"), Number("from"), FUNCTION, PATTERN],
        "Counts so many cycles over and over, and applies a function from this one on.",
        r#"d1 $ whenmod 4 3 (fast 2) $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            let period = given.time(machine, 0)?;
            let from = given.time(machine, 1)?.max(Time::ZERO);
            let then = changed(machine, given.get(machine, 2), pattern)?;
            if from >= period {
                return Ok(pattern);
            }
            let before = machine.pure(Value::Bool(false))?;
            let after = machine.pure(Value::Bool(true))?;
            let gate = machine.weighted(&[(from, before), (period - from, after)])?;
            let gate = machine.slow(period, gate)?;
            switch(machine, gate, then, pattern)
        }),
    ),
    declare(
        &["when"],
        &[Changer("test"), FUNCTION, PATTERN],
        "Applies a function in the cycles whose number passes the test.",
        r#"d1 $ when odd rev $ s "bd sd hh""#,
        Form::Change(|machine, given, pattern| {
            let then = changed(machine, given.get(machine, 1), pattern)?;
            let gate = cycles_that(machine, given.function(machine, 0)?)?;
            switch(machine, gate, then, pattern)
        }),
    ),
    declare(
        &["whenT"],
        &[Changer("test"), FUNCTION, PATTERN],
        "Applies a function at the times, in cycles, that pass the test.",
        r#"d1 $ whenT (< 0.5) (fast 2) $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            let then = changed(machine, given.get(machine, 1), pattern)?;
            let time = machine.time_signal()?;
            let gate = machine.map(time, given.function(machine, 0)?)?;
            switch(machine, gate, then, pattern)
        }),
    ),
    declare(
        &["ifp"],
        &[Changer("test"), Changer("then"), Changer("else"), PATTERN],
        "Applies one function in the cycles whose number passes the test, and another in the rest.",
        r#"d1 $ ifp even rev (fast 2) $ s "bd sd hh""#,
        Form::Change(|machine, given, pattern| {
            let then = changed(machine, given.get(machine, 1), pattern)?;
            let otherwise = changed(machine, given.get(machine, 2), pattern)?;
            let gate = cycles_that(machine, given.function(machine, 0)?)?;
            switch(machine, gate, then, otherwise)
        }),
    ),
    declare(
        &["while"],
        &[Truths("truths"), FUNCTION, PATTERN],
        "Applies a function during each `t`.",
        r#"d1 $ while "f t" (fast 2) $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            let then = changed(machine, given.get(machine, 1), pattern)?;
            let gate = given.pattern(machine, 0)?;
            switch(machine, gate, then, pattern)
        }),
    ),
    declare(
        &["within", "withinArc"],
        PART,
        "Applies a function to a part of each cycle.",
        r#"d1 $ within (0.5, 1) (fast 2) $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            let inside = changed(machine, given.get(machine, 1), pattern)?;
            span(machine, given, 0).and_then(|part| within(machine, part, inside, pattern))
        }),
    ),
    declare(
        &["revArc"],
        &[Items("(begin, end)"), PATTERN],
        "`within` with `rev` as its function.",
        r#"d1 $ revArc (0.5, 1) $ s "bd hh sd cp""#,
        Form::Change(|machine, given, pattern| {
            let backwards = machine.node(Node::Reverse(pattern))?;
            span(machine, given, 0).and_then(|part| within(machine, part, backwards, pattern))
        }),
    ),
    declare(
        &["within'"],
        PART,
        "Like `within`, and the function takes the part for a whole cycle.",
        r#"d1 $ within' (0.5, 1) rev $ s "bd hh sd cp""#,
        Form::Change(|machine, given, pattern| {
            let part = span(machine, given, 0)?;
            let zoomed = machine.zoom(part, pattern)?;
            let inside = changed(machine, given.get(machine, 1), zoomed)?;
            let inside = compress(machine, part, inside)?;
            within(machine, part, inside, pattern)
        }),
    ),
    declare(
        &["chunk"],
        CHUNK,
        "Applies a function to one part of the cycle, and to the next part in the next cycle.",
        r#"d1 $ chunk 4 (hurry 2) $ s "bd hh sd cp""#,
        Form::Change(|machine, given, pattern| {
            chunked(machine, given.integer(machine, 0)?, given.get(machine, 1), pattern)
        }),
    ),
    declare(
        &["chunk'"],
        CHUNK,
        "Like `chunk`, from the last part to the first.",
        r#"d1 $ chunk' 4 (hurry 2) $ s "bd hh sd cp""#,
        Form::Change(|machine, given, pattern| {
            chunked(machine, given.integer(machine, 0)?.saturating_neg(), given.get(machine, 1), pattern)
        }),
    ),
    declare(
        &["playFor"],
        &[Number("start"), Number("end"), PATTERN],
        "Plays a pattern only between two cycles of the song.",
        r#"d1 $ playFor 0 8 $ s "bd*4""#,
        Form::Change(|machine, given, pattern| {
            starting(machine, Starting::During, Span::new(given.time(machine, 0)?, given.time(machine, 1)?), pattern)
        }),
    ),
    declare(
        &["filterWhen", "playWhen"],
        &[Changer("test"), PATTERN],
        "Keeps the events whose start, in cycles, passes the test.",
        r#"d1 $ filterWhen (< 8) $ s "bd*4""#,
        Form::Change(|machine, given, pattern| {
            machine.map_events(pattern, given.get(machine, 0), |machine, test, event| {
                kept(machine, test, Value::time(event.whole_or_part().begin), event)
            })
        }),
    ),
    declare(
        &["filterValues"],
        &[Changer("test"), PATTERN],
        "Keeps the events whose value passes the test.",
        r#"d1 $ n (filterValues even (run 8)) # s "superpiano""#,
        Form::Change(|machine, given, pattern| {
            machine.map_events(pattern, given.get(machine, 0), |machine, test, event| {
                kept(machine, test, event.value, event)
            })
        }),
    ),
    declare(
        &["filterOnsets"],
        &[PATTERN],
        "Keeps only the pieces of events in which they start.",
        r#"d1 $ filterOnsets $ s "bd sd""#,
        Form::Change(|machine, _, pattern| {
            machine.map_events(pattern, Value::Undefined, |_, _, event| Ok(event.has_onset().then_some(event)))
        }),
    ),
    declare(
        &["fix"],
        FIX,
        "Applies a function to the events that have the parameters of the match.",
        r#"d1 $ fix (# room 0.5) (s "sd") $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            contrast(machine, [Value::Null, given.get(machine, 0), Value::Null, given.get(machine, 1)], pattern)
        }),
    ),
    declare(
        &["unfix"],
        FIX,
        "Applies a function to the events that lack the parameters of the match.",
        r#"d1 $ unfix (# gain 0.7) (s "bd") $ s "bd hh hh""#,
        Form::Change(|machine, given, pattern| {
            contrast(machine, [Value::Null, Value::Null, given.get(machine, 0), given.get(machine, 1)], pattern)
        }),
    ),
    declare(
        &["contrast"],
        &[Changer("then"), Changer("else"), Events("match"), PATTERN],
        "`fix` with one function, and `unfix` with another.",
        r#"d1 $ contrast (# pan 0) (# pan 1) (s "bd") $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            contrast(
                machine,
                [Value::Null, given.get(machine, 0), given.get(machine, 1), given.get(machine, 2)],
                pattern,
            )
        }),
    ),
    declare(
        &["contrastBy"],
        &[Any("comparison"), Changer("then"), Changer("else"), Events("match"), PATTERN],
        "Like `contrast`, with another comparison than `(==)`.",
        r#"d1 $ contrastBy (>=) (|+ n 12) id (n 1) $ n (run 4) # s "superpiano""#,
        Form::Change(|machine, given, pattern| {
            contrast(machine, [0, 1, 2, 3].map(|index| given.get(machine, index)), pattern)
        }),
    ),
];

fn every(machine: &mut Machine, period: i64, phase: i64, function: Value, pattern: Pattern) -> Outcome<Pattern> {
    let then = changed(machine, function, pattern)?;
    if period == 0 {
        return Ok(pattern);
    }
    machine.node(Node::Every { period: period.saturating_abs(), phase, then, otherwise: pattern })
}

/// What a function makes of the number of each cycle.
pub(super) fn cycles_that(machine: &mut Machine, test: Function) -> Outcome<Pattern> {
    let numbers = machine.node(Node::Signal(|_, span| span.begin.cycle() as f64))?;
    let numbers = machine.segment(Time::ONE, numbers)?;
    machine.map(numbers, test)
}

/// A negative count goes backwards.
fn chunked(machine: &mut Machine, count: i64, function: Value, pattern: Pattern) -> Outcome<Pattern> {
    let inside = changed(machine, function, pattern)?;
    let parts = count.saturating_abs();
    let versions = several(machine, parts as usize, |machine, index| {
        let index = if count > 0 { index as i64 } else { parts - 1 - index as i64 };
        within(machine, piece(index, parts), inside, pattern)
    })?;
    if parts == 0 {
        return Ok(pattern);
    }
    machine.slowcat(versions)
}

fn kept(machine: &mut Machine, test: Value, tested: Value, event: Event) -> Outcome<Option<Event>> {
    let verdict = apply(machine, test, Args::One(tested))?;
    Ok(words::truth(machine, verdict)?.then_some(event))
}

/// The comparison, the functions for the events that match and for the others, and the match. `Null` is none.
fn contrast(
    machine: &mut Machine,
    [comparison, then, otherwise, model]: [Value; 4],
    pattern: Pattern,
) -> Outcome<Pattern> {
    let mut half = |function: Value, is_matching: bool| {
        let held = machine.list_of(&[comparison, model, Value::Bool(is_matching)])?;
        let events = machine.map_events(pattern, Value::List(held), |machine, held, event| {
            let held = Args::spread(held);
            let is_matching = matches_model(machine, held, &event)?;
            Ok((held.get(machine, 2) == Value::Bool(is_matching)).then_some(event))
        })?;
        if function == Value::Null { Ok(events) } else { changed(machine, function, events) }
    };
    let matching = half(then, true)?;
    let others = half(otherwise, false)?;
    machine.overlay(matching, others)
}

/// Whether any event of the match, as the event starts, has only parameters that it shares.
fn matches_model(machine: &mut Machine, held: Args, event: &Event) -> Outcome<bool> {
    let own = words::parameters(machine, event.value)?;
    let onset = event.whole_or_part().begin;
    let mark = machine.mark();
    let model = held.pattern(machine, 1)?;
    machine.query(model, Span::new(onset, onset))?;
    let mut is_matching = false;
    for index in mark..machine.mark() {
        let Some(found) = machine.event(index) else { break };
        let wanted = words::parameters(machine, found.value)?;
        is_matching |= has_all(machine, held.get(machine, 0), own, wanted)?;
    }
    machine.discard(mark);
    Ok(is_matching)
}

fn has_all(machine: &mut Machine, comparison: Value, own: Record, wanted: Record) -> Outcome<bool> {
    let mut has_all = true;
    machine.each_field(wanted, |machine, key, wanted| {
        has_all &= match machine.own(own, key)? {
            None => false,
            Some(value) if comparison == Value::Null => compare(machine, wanted, value)?.is_eq(),
            Some(value) => apply(machine, comparison, Args::Two(wanted, value))? == Value::Bool(true),
        };
        Ok(())
    })?;
    Ok(has_all)
}
