//! Functions that make a pattern, or join several into one.

use super::Parameter::{Any, Events, List as Items, Number};
use super::parts::{Starting, changed, for_items, looped, patterns, plain_time, several, starting, tuple};
use super::{Declaration, Form, Parameters, declare, lists};
use crate::pattern::{Args, Event, Function, Join, List, Machine, Node, Outcome, Pattern, Slice, Step, Value};
use crate::tidal::{sequences, words};
use crate::time::{Span, Time};

const PATTERNS: Parameters = &[Items("patterns")];
const TWO: Parameters = &[Events("first"), Events("second")];

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["silence", "empty", "mempty", "nothing"],
        &[],
        "No events.",
        r#"d1 $ cat [s "bd*4", silence]"#,
        Form::Source(|machine, _| machine.silence()),
    ),
    declare(
        &["pure", "return"],
        &[Any("value")],
        "A value, once a cycle.",
        r#"d1 $ n (pure 7) # s "superpiano""#,
        Form::Source(|machine, given| machine.reify(given.get(machine, 0))),
    ),
    declare(
        &["run"],
        &[Number("count")],
        "The numbers from 0 up to below the count, in one cycle.",
        r#"d1 $ n (run 8) # s "superpiano""#,
        Form::Source(|machine, given| run(machine, given.number(machine, 0)?)),
    ),
    declare(
        &["scan"],
        &[Number("count")],
        "A `run` that is one longer in each cycle, up to the count.",
        r#"d1 $ n (scan 4) # s "superpiano""#,
        Form::Source(|machine, given| {
            let runs = several(machine, given.count(machine, 0)?, |machine, index| run(machine, index as f64 + 1.0))?;
            machine.slowcat(runs)
        }),
    ),
    declare(
        &["stack", "mconcat"],
        PATTERNS,
        "Plays patterns at the same time.",
        r#"d1 $ stack [s "bd*2", s "~ sd", s "hh*8"]"#,
        Form::Source(|machine, given| patterns(machine, given, 0).and_then(|layers| machine.stack(layers))),
    ),
    declare(
        &["overlay", "<>", "mappend"],
        TWO,
        "Plays two patterns at the same time.",
        r#"d1 $ overlay (s "bd*2") (s "hh*3")"#,
        Form::Source(|machine, both| both.to_list(machine).and_then(|layers| machine.stack(layers))),
    ),
    declare(
        &["cat", "slowcat", "slowCat"],
        PATTERNS,
        "Plays a cycle of each pattern in turn.",
        r#"d1 $ cat [s "bd*2", s "sd*3"]"#,
        Form::Source(|machine, given| patterns(machine, given, 0).and_then(|parts| machine.slowcat(parts))),
    ),
    declare(
        &["fastcat", "fastCat"],
        PATTERNS,
        "Fits a cycle of each pattern into one cycle.",
        r#"d1 $ fastcat [s "bd*2", s "sd*3"]"#,
        Form::Source(|machine, given| patterns(machine, given, 0).and_then(|parts| machine.fastcat(parts))),
    ),
    declare(
        &["append", "slowAppend", "slowappend"],
        TWO,
        "Plays a cycle of each of two patterns in turn.",
        r#"d1 $ append (s "bd*2") (s "sd*3")"#,
        Form::Source(|machine, both| both.to_list(machine).and_then(|parts| machine.slowcat(parts))),
    ),
    declare(
        &["fastAppend", "fastappend"],
        TWO,
        "Fits two patterns into one cycle.",
        r#"d1 $ fastAppend (s "bd*2") (s "sd*3")"#,
        Form::Source(|machine, both| both.to_list(machine).and_then(|parts| machine.fastcat(parts))),
    ),
    declare(
        &["timeCat", "timecat"],
        &[Items("pairs")],
        "Fits patterns into one cycle, each as long as the number that it is paired with.",
        r#"d1 $ timeCat [(3, s "bd*3"), (1, s "sd")]"#,
        Form::Source(|machine, given| weighted(machine, given.list(machine, 0)?)),
    ),
    declare(
        &["stepcat"],
        PATTERNS,
        "Fits patterns into one cycle, each as long as its steps.",
        r#"d1 $ s $ stepcat ["bd hh hh", "sd hh"]"#,
        Form::Source(|machine, given| {
            let parts = patterns(machine, given, 0)?;
            let pairs = machine.list(parts.len(), |machine, index| {
                let part = Args::Many(parts).pattern(machine, index)?;
                let steps = Value::time(machine.steps(part).unwrap_or(Time::ONE));
                machine.list_of(&[steps, Value::Pattern(part)]).map(Value::List)
            })?;
            weighted(machine, pairs)
        }),
    ),
    declare(
        &["wedge"],
        &[Number("share"), Events("first"), Events("second")],
        "Fits one pattern into a share of the cycle, and another into the rest.",
        r#"d1 $ wedge 0.25 (s "bd*2") (s "hh*4")"#,
        Form::Change(|machine, given, second| {
            let share = given.time(machine, 0)?.clamp(Time::ZERO, Time::ONE);
            let first = given.pattern(machine, 1)?;
            sequences::weighted(machine, &[(share, first), (Time::ONE - share, second)])
        }),
    ),
    declare(
        &["listToPat", "fastFromList", "fromMaybes", "fromList"],
        &[Items("values")],
        "The items of a list in one cycle, with a rest for `Nothing`. `fromList` gives each a whole cycle.",
        r#"d1 $ n (listToPat [0, 4, 7]) # s "superpiano""#,
        Form::Varied(|machine, name, given| {
            let steps = for_items(machine, given.list(machine, 0)?, |machine, _, item| {
                if item == Value::Null { machine.silence() } else { machine.reify(item) }
            })?;
            if name == 3 { machine.slowcat(steps) } else { machine.fastcat(steps) }.map(Value::Pattern)
        }),
    ),
    declare(
        &["flatpat"],
        &[Events("lists")],
        "Plays each list of a pattern as a chord.",
        r#"d1 $ n (flatpat $ listToPat [[0, 4], [2, 7]]) # s "superpiano""#,
        Form::Change(|machine, _, lists| {
            let chord = Function::new(|machine, _, list| {
                let notes = for_items(machine, list.list(machine, 0)?, |machine, _, note| {
                    machine.node(Node::Steady(machine.plain(note)))
                })?;
                machine.stack(notes).map(Value::Pattern)
            });
            machine.bind(Join::Outer, lists, chord)
        }),
    ),
    declare(
        &["seqP"],
        &[Items("parts")],
        "Plays each `(start, end, pattern)` between those cycles of the song.",
        r#"d1 $ seqP [(0, 8, s "bd*4"), (2, 8, s "~ cp")]"#,
        Form::Source(|machine, given| arranged(machine, given.list(machine, 0)?).map(|(_, all)| all)),
    ),
    declare(
        &["seqPLoop"],
        &[Items("parts")],
        "Like `seqP`, and starts again after the last end.",
        r#"d1 $ seqPLoop [(0, 2, s "bd*4"), (1, 2, s "~ cp")]"#,
        Form::Source(|machine, given| {
            let (extent, all) = arranged(machine, given.list(machine, 0)?)?;
            let from_start = machine.late(-extent.begin, all)?;
            looped(machine, extent.length(), from_start)
        }),
    ),
    declare(
        &["ur"],
        &[Number("cycles"), Events("names"), Items("patterns"), Items("effects")],
        "Arranges named patterns over so many cycles. `name:effect` plays one through a named function.",
        r#"d1 $ ur 4 "a b:back" [("a", s "bd*4"), ("b", s "bd sd cp")] [("back", rev)]"#,
        Form::Source(|machine, given| {
            let held = given.to_list(machine)?;
            let names = given.pattern(machine, 1)?;
            let parts = machine.map_events(names, Value::List(held), named_part)?;
            let song = machine.join(Join::Mix, parts)?;
            machine.slow(given.time(machine, 0)?, song)
        }),
    ),
];

fn run(machine: &mut Machine, count: f64) -> Outcome<Pattern> {
    let numbers = several(machine, (count + 0.5) as usize, |machine, index| machine.pure(Value::count(index)))?;
    machine.fastcat(numbers)
}

/// Each item is a pair of a weight and a pattern.
fn weighted(machine: &mut Machine, pairs: List) -> Outcome<Pattern> {
    let weight = |machine: &mut Machine, index| {
        let pair = tuple(machine.memory().item(pairs, index), 2)?;
        plain_time(machine, pair, 0).map(|weight| weight.max(Time::ZERO))
    };
    let total =
        (0..pairs.len()).try_fold(Time::ZERO, |total, index| weight(machine, index).map(|weight| total + weight))?;
    let parts = for_items(machine, pairs, |machine, _, pair| words::pattern(machine, tuple(pair, 2)?.get(machine, 1)))?;
    let start = machine.arena().steps.end();
    let mut reached = Time::ZERO;
    for index in 0..pairs.len() {
        let begin = reached;
        reached = reached + weight(machine, index)?;
        let pattern = Args::Many(parts).pattern(machine, index)?;
        if begin < reached {
            machine.arena().steps.push(Step { place: Span::new(begin / total, reached / total), pattern })?;
        }
    }
    let len = machine.arena().steps.end() - start;
    let sequence = machine.node(Node::Anchored(Slice { start, len }))?;
    machine.with_steps(sequence, Some(total))
}

/// All the parts of a `seqP`, with the span from the first start to the last end.
fn arranged(machine: &mut Machine, parts: List) -> Outcome<(Span, Pattern)> {
    let mut extent: Option<Span> = None;
    let layers = for_items(machine, parts, |machine, _, part| {
        let part = tuple(part, 3)?;
        let span = Span::new(plain_time(machine, part, 0)?, plain_time(machine, part, 1)?);
        extent = Some(extent.map_or(span, |known| Span::new(known.begin.min(span.begin), known.end.max(span.end))));
        let pattern = words::pattern(machine, part.get(machine, 2))?;
        let from_start = machine.late(span.begin.floor(), pattern)?;
        starting(machine, Starting::During, span, from_start)
    })?;
    Ok((extent.unwrap_or(Span::new(Time::ZERO, Time::ONE)), machine.stack(layers)?))
}

/// Puts the pattern that it names in place of an event's value. `held` has the arguments of `ur`.
fn named_part(machine: &mut Machine, held: Value, event: Event) -> Outcome<Option<Event>> {
    let given = Args::spread(held);
    let names = Args::spread(event.value);
    let Some(part) = lists::lookup(machine, names.get(machine, 0), given.list(machine, 2)?)? else {
        machine.notice("`ur` has no pattern for one of these names", "that part is silent");
        return Ok(None);
    };
    let part = words::pattern(machine, part)?;
    let mut part = machine.fast(given.time(machine, 0)?, part)?;
    if names.len() > 1 {
        let span = event.whole_or_part();
        part = machine.fast(span.length(), part)?;
        match lists::lookup(machine, names.get(machine, 1), given.list(machine, 3)?)? {
            Some(effect) => part = changed(machine, effect, part)?,
            None => machine.notice("`ur` has no effect for one of these names", "that part plays without one"),
        }
        part = machine.slow(span.length(), part)?;
        part = machine.late(span.begin, part)?;
    }
    Ok(Some(Event { value: Value::Pattern(part), ..event }))
}
