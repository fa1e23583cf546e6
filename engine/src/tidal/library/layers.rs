//! Functions that play a pattern together with changed copies of itself.

use super::Parameter::{Events, List as Items, Number, Numbers};
use super::arithmetic::Operation;
use super::parts::{Way, adjust, adjusted, changed, for_items, patterns, several};
use super::{Declaration, FUNCTION, Form, PATTERN, Parameters, declare};
use crate::pattern::{Args, Function, List, Machine, Node, Outcome, Pattern, Record, Side, Value};
use crate::time::Time;

const ECHOES: Parameters = &[Number("count"), Number("cycles"), FUNCTION, PATTERN];

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["superimpose"],
        &[FUNCTION, PATTERN],
        "Plays a pattern together with what the function makes of it.",
        r#"d1 $ superimpose (|+ n 12) $ n "0 7" # s "superpiano""#,
        Form::Change(|machine, given, pattern| {
            let copy = changed(machine, given.get(machine, 0), pattern)?;
            machine.overlay(pattern, copy)
        }),
    ),
    declare(
        &["layer"],
        &[Items("functions"), PATTERN],
        "Plays what each function makes of the pattern, all at once.",
        r#"d1 $ layer [id, fast 3 . (# speed 2)] $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            let layers = for_items(machine, given.list(machine, 0)?, |machine, _, function| {
                changed(machine, function, pattern)
            })?;
            machine.stack(layers)
        }),
    ),
    declare(
        &["off"],
        &[Number("cycles"), FUNCTION, PATTERN],
        "Adds a later copy, changed by the function.",
        r#"d1 $ off 0.125 (|+ n 7) $ n "0 3" # s "superpiano""#,
        Form::Change(|machine, given, pattern| {
            let later = machine.late(given.time(machine, 0)?, pattern)?;
            let copy = changed(machine, given.get(machine, 1), later)?;
            machine.overlay(pattern, copy)
        }),
    ),
    declare(
        &["offadd"],
        &[Number("cycles"), Events("amount"), PATTERN],
        "Adds a later copy, with an amount added to its values.",
        r#"d1 $ n (offadd 0.125 7 "0 3") # s "superpiano""#,
        Form::Change(|machine, given, pattern| {
            let later = machine.late(given.time(machine, 0)?, pattern)?;
            let amounts = given.pattern(machine, 1)?;
            let copy = machine.apply(Side::Both, later, amounts, Operation::Add.function())?;
            machine.overlay(pattern, copy)
        }),
    ),
    declare(
        &["jux"],
        &[FUNCTION, PATTERN],
        "Plays the pattern on the left, and what the function makes of it on the right.",
        r#"d1 $ jux rev $ s "bd sd hh""#,
        Form::Change(|machine, given, pattern| apart(machine, Value::Number(1.0), given.get(machine, 0), pattern)),
    ),
    declare(
        &["juxBy"],
        &[Numbers("width"), FUNCTION, PATTERN],
        "Like `jux`, with the two sides closer together. A width of 1 is the whole.",
        r#"d1 $ juxBy 0.5 rev $ s "bd sd hh""#,
        Form::Change(|machine, given, pattern| apart(machine, given.get(machine, 0), given.get(machine, 1), pattern)),
    ),
    declare(
        &["jux'"],
        &[Items("functions"), PATTERN],
        "Plays what each function makes of the pattern, from left to right.",
        r#"d1 $ jux' [id, rev, fast 2] $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            let functions = given.list(machine, 0)?;
            let layers = for_items(machine, functions, |machine, index, function| {
                let copy = changed(machine, function, pattern)?;
                adjusted(machine, copy, "pan", Way::Add, index as f64 / functions.len() as f64)
            })?;
            machine.stack(layers)
        }),
    ),
    declare(
        &["juxcut"],
        &[FUNCTION, PATTERN],
        "Like `jux`, with a `cut` group for each side.",
        r#"d1 $ juxcut rev $ s "oh oh hh""#,
        Form::Change(|machine, given, pattern| {
            let side = |machine: &mut Machine, place: f64| {
                let panned = adjusted(machine, pattern, "pan", Way::Set, place)?;
                adjusted(machine, panned, "cut", Way::Set, -1.0 - place)
            };
            let left = side(machine, 0.0)?;
            let right = side(machine, 1.0).and_then(|right| changed(machine, given.get(machine, 0), right))?;
            machine.overlay(left, right)
        }),
    ),
    declare(
        &["juxcut'"],
        &[Items("functions"), PATTERN],
        "Like `jux'`, with a `cut` group for each function.",
        r#"d1 $ juxcut' [id, rev] $ s "oh oh hh""#,
        Form::Change(|machine, given, pattern| {
            let functions = given.list(machine, 0)?;
            let layers = for_items(machine, functions, |machine, index, function| {
                let copy = changed(machine, function, pattern)?;
                let panned = adjusted(machine, copy, "pan", Way::Add, index as f64 / functions.len() as f64)?;
                adjusted(machine, panned, "cut", Way::Add, 1.0 - index as f64)
            })?;
            machine.stack(layers)
        }),
    ),
    declare(
        &["jux4"],
        &[FUNCTION, PATTERN],
        "Like `jux`, at the places of a ring of four speakers.",
        r#"d1 $ jux4 rev $ s "bd sd hh""#,
        Form::Change(|machine, given, pattern| {
            let plain = adjusted(machine, pattern, "pan", Way::Set, 0.625)?;
            let copy = adjusted(machine, pattern, "pan", Way::Set, 0.125)?;
            let copy = changed(machine, given.get(machine, 0), copy)?;
            machine.overlay(plain, copy)
        }),
    ),
    declare(
        &["spin"],
        &[Number("copies"), PATTERN],
        "Plays so many copies, each one earlier and further to the right.",
        r#"d1 $ spin 3 $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            let count = given.count(machine, 0)?;
            let copies = several(machine, count, |machine, index| {
                let share = Time::new(index as i64, count as i64);
                let earlier = machine.late(-share, pattern)?;
                adjusted(machine, earlier, "pan", Way::Set, share.to_f64())
            })?;
            machine.stack(copies)
        }),
    ),
    declare(
        &["stutter"],
        &[Number("count"), Number("cycles"), PATTERN],
        "Plays each event so many times, so many cycles apart.",
        r#"d1 $ stutter 3 (1/16) $ s "bd sd""#,
        Form::Change(|machine, given, pattern| repeats(machine, given, 1, pattern, |_, _, copy| Ok(copy))),
    ),
    declare(
        &["stut"],
        &[Number("count"), Number("feedback"), Number("cycles"), PATTERN],
        "Echoes each event, with a gain that falls evenly towards the feedback.",
        r#"d1 $ stut 4 0.5 0.125 $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            let fall = (1.0 - given.number(machine, 1)?) / given.number(machine, 0)?;
            repeats(machine, given, 2, pattern, |machine, index, copy| {
                adjusted(machine, copy, "gain", Way::Multiply, 1.0 - fall * index)
            })
        }),
    ),
    declare(
        &["echo"],
        &[Number("count"), Number("cycles"), Number("feedback"), PATTERN],
        "Echoes each event. Each echo's gain is that of the last, times the feedback.",
        r#"d1 $ echo 4 0.125 0.8 $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            let feedback = given.number(machine, 2)?;
            repeats(machine, given, 1, pattern, |machine, index, copy| {
                adjusted(machine, copy, "gain", Way::Multiply, feedback.powf(index))
            })
        }),
    ),
    declare(
        &["echoWith", "stutWith", "stut'"],
        ECHOES,
        "Echoes each event, and applies the function once more to each echo.",
        r#"d1 $ echoWith 4 0.125 (|+ n 3) $ n "0" # s "superpiano""#,
        Form::Change(echo_with),
    ),
    declare(
        &["ghost"],
        &[PATTERN],
        "Adds short, soft, higher echoes, as a drummer's ghost notes.",
        r#"d1 $ ghost $ s "~ sd""#,
        Form::Change(|machine, _, pattern| ghosts(machine, Time::new(1, 8), Value::Null, pattern)),
    ),
    declare(
        &["ghost'"],
        &[Number("cycles"), PATTERN],
        "Like `ghost`, with this distance in place of an eighth.",
        r#"d1 $ ghost' (1/16) $ s "~ sd""#,
        Form::Change(|machine, given, pattern| ghosts(machine, given.time(machine, 0)?, Value::Null, pattern)),
    ),
    declare(
        &["ghostWith", "ghost''"],
        &[Number("cycles"), FUNCTION, PATTERN],
        "Like `ghost'`, with a function that makes the echoes.",
        r#"d1 $ ghostWith (1/16) (|* gain 0.7) $ s "~ sd""#,
        Form::Change(|machine, given, pattern| {
            ghosts(machine, given.time(machine, 0)?, given.get(machine, 1), pattern)
        }),
    ),
    declare(
        &["weave"],
        &[Number("cycles"), Events("parameter"), Items("patterns")],
        "Gives each pattern the parameter, slowed down to so many cycles, and each from another place in it.",
        r#"d1 $ weave 4 (pan sine) [s "bd*2", s "hh*4"]"#,
        Form::Source(|machine, given| {
            let shared = given.pattern(machine, 1)?;
            let parts = patterns(machine, given, 2)?;
            woven(machine, given.time(machine, 0)?, shared, parts, with_parameter)
        }),
    ),
    declare(
        &["weaveWith", "weave'"],
        &[Number("cycles"), PATTERN, Items("functions")],
        "Like `weave`, with a function for each copy of the pattern.",
        r#"d1 $ weaveWith 2 (s "bd sd hh") [id, fast 2]"#,
        Form::Source(|machine, given| {
            let shared = given.pattern(machine, 1)?;
            woven(machine, given.time(machine, 0)?, shared, given.list(machine, 2)?, changed)
        }),
    ),
    declare(
        &["interlace"],
        &[Events("first"), Events("second")],
        "Plays two patterns, which take turns at being distorted over 16 cycles.",
        r#"d1 $ interlace (s "bd*2") (s "hh*4")"#,
        Form::Source(|machine, both| {
            let wave = machine.node(Node::Signal(|_, span| 0.9 * super::signals::sine(span.begin.phase().to_f64())))?;
            let shape = Function::new(|machine, _, amount| {
                machine.with_named(Record::EMPTY, "shape", amount.get(machine, 0)).map(Value::Record)
            });
            let shapes = machine.map(wave, shape)?;
            let both = both.to_list(machine)?;
            woven(machine, 16.into(), shapes, both, with_parameter)
        }),
    ),
];

fn apart(machine: &mut Machine, width: Value, function: Value, pattern: Pattern) -> Outcome<Pattern> {
    let left = panned(machine, width, -0.5, pattern)?;
    let right = panned(machine, width, 0.5, pattern)?;
    let right = changed(machine, function, right)?;
    machine.overlay(left, right)
}

/// Moves each event away from the middle by a share of the width.
fn panned(machine: &mut Machine, width: Value, share: f64, pattern: Pattern) -> Outcome<Pattern> {
    if let Value::Number(width) = machine.plain(width) {
        return adjusted(machine, pattern, "pan", Way::Add, 0.5 + share * width);
    }
    let pan = Function::capturing(Value::Number(share), |machine, function, both| {
        let place = 0.5 + machine.number(function.captured)? * both.number(machine, 1)?;
        let key = Value::Text(machine.text("pan")?);
        adjust(machine, both.get(machine, 0), key, Way::Add, Value::Number(place))
    });
    let widths = machine.pattern(width)?;
    machine.apply(Side::Left, pattern, widths, pan)
}

/// The first argument counts the copies, and the one at `gap` is the time between them. All but the first are changed.
fn repeats(
    machine: &mut Machine,
    given: Args,
    gap: usize,
    pattern: Pattern,
    change: impl Fn(&mut Machine, f64, Pattern) -> Outcome<Pattern>,
) -> Outcome<Pattern> {
    let gap = given.time(machine, gap)?;
    let copies = several(machine, given.count(machine, 0)?.max(1), |machine, index| {
        let copy = machine.late(gap * (index as i64).into(), pattern)?;
        if index == 0 { Ok(copy) } else { change(machine, index as f64, copy) }
    })?;
    machine.stack(copies)
}

/// The function meets all the later echoes together, as it would in a feedback loop.
fn echo_with(machine: &mut Machine, given: Args, pattern: Pattern) -> Outcome<Pattern> {
    let gap = given.time(machine, 1)?;
    (1..given.count(machine, 0)?).try_fold(pattern, |echoes, _| {
        let later = machine.late(gap, echoes)?;
        let later = changed(machine, given.get(machine, 2), later)?;
        machine.overlay(later, pattern)
    })
}

/// With no function, each echo is made softer, shorter and higher.
fn ghosts(machine: &mut Machine, distance: Time, function: Value, pattern: Pattern) -> Outcome<Pattern> {
    [Time::new(3, 2), Time::new(5, 2)].into_iter().try_fold(pattern, |all, factor| {
        let faint = if function == Value::Null {
            let softer = scaled_each_cycle(machine, all, "gain", 0.7)?;
            let shorter = adjusted(machine, softer, "end", Way::Set, 0.2)?;
            adjusted(machine, shorter, "speed", Way::Multiply, 1.25)?
        } else {
            changed(machine, function, all)?
        };
        let later = machine.late(distance * factor, faint)?;
        machine.overlay(all, later)
    })
}

/// As `|*|` does, it starts an event afresh where that crosses into the next cycle.
fn scaled_each_cycle(machine: &mut Machine, pattern: Pattern, key: &str, factor: f64) -> Outcome<Pattern> {
    let factor = machine.with_named(Record::EMPTY, key, Value::Number(factor))?;
    let factors = machine.pure(Value::Record(factor))?;
    machine.apply(Side::Both, pattern, factors, Operation::Multiply.function())
}

fn with_parameter(machine: &mut Machine, pattern: Value, parameter: Pattern) -> Outcome<Pattern> {
    let pattern = machine.pattern(pattern)?;
    machine.apply(Side::Left, pattern, parameter, Operation::Right.function())
}

fn woven(
    machine: &mut Machine,
    cycles: Time,
    shared: Pattern,
    strands: List,
    join: impl Fn(&mut Machine, Value, Pattern) -> Outcome<Pattern>,
) -> Outcome<Pattern> {
    let slowed = machine.slow(cycles, shared)?;
    let layers = for_items(machine, strands, |machine, index, strand| {
        let joined = join(machine, strand, slowed)?;
        machine.late(-cycles * Time::new(index as i64, strands.len() as i64), joined)
    })?;
    machine.stack(layers)
}
