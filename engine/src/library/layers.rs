//! Functions that play changed copies of a pattern together.

use super::{Declaration, Form, alignment, controls, operators};
use crate::pattern::{Args, Function, List, Machine, Outcome, Pattern, Record, Value};
use crate::time::Time;

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["layer"],
        parameters: &["...functions"],
        doc: "Plays the results of all the functions together.",
        example: r#"note("c e").layer(rev, add(note(12)))"#,
        form: Form::Direct(layer),
    },
    Declaration {
        names: &["superimpose"],
        parameters: &["...functions"],
        doc: "Plays the pattern together with the results of the functions.",
        example: r#"note("c e").superimpose(add(note(7)))"#,
        form: Form::Direct(|machine, functions, pattern| {
            let layers = layer(machine, functions, pattern)?;
            machine.overlay(pattern, layers)
        }),
    },
    Declaration {
        names: &["off"],
        parameters: &["cycles", "function"],
        doc: "Adds a later copy, changed by the function.",
        example: r#"note("c e").off(1/8, x => x.add(note(12)))"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            let late = machine.late(arguments.time(machine, 0)?, pattern)?;
            let changed = machine.transform(arguments.get(machine, 1), late)?;
            machine.overlay(pattern, changed)
        }),
    },
    Declaration {
        names: &["jux"],
        parameters: &["function"],
        doc: "Plays the pattern on the left, and the result of the function on the right.",
        example: r#"note("c e g").jux(rev)"#,
        form: Form::Lifted(|machine, arguments, pattern| jux(machine, 1.0, arguments.get(machine, 0), pattern)),
    },
    Declaration {
        names: &["juxBy", "juxby"],
        parameters: &["width", "function"],
        doc: "Like `jux`, with a width from 0 to 1.",
        example: r#"note("c e g").juxBy(0.5, rev)"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            jux(machine, arguments.number(machine, 0)?, arguments.get(machine, 1), pattern)
        }),
    },
    Declaration {
        names: &["echo"],
        parameters: &["times", "cycles", "feedback"],
        doc: "Plays so many copies, each later than the last. \
            Their `gain` is 1, and then falls by the feedback each time.",
        example: r#"s("rim ~").echo(4, 1/16, 0.6)"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            let feedback = arguments.number(machine, 2)?;
            fading(machine, arguments, arguments.time(machine, 1)?, feedback, pattern)
        }),
    },
    Declaration {
        names: &["stut"],
        parameters: &["times", "feedback", "cycles"],
        doc: "`echo`, with its last two arguments swapped.",
        example: r#"s("rim ~").stut(4, 0.6, 1/16)"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            let feedback = arguments.number(machine, 1)?;
            fading(machine, arguments, arguments.time(machine, 2)?, feedback, pattern)
        }),
    },
    Declaration {
        names: &["echoWith", "echowith", "stutWith", "stutwith"],
        parameters: &["times", "cycles", "function"],
        doc: "Like `echo`, but the function changes each copy, and is given its number.",
        example: r#"note("c ~").echoWith(3, 1/6, (x, i) => x.add(note(5 * i)))"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            echoes(machine, arguments, arguments.time(machine, 1)?, pattern, |machine, copy, index| {
                let made =
                    machine.invoke(arguments.get(machine, 2), Args::Two(Value::Pattern(copy), Value::count(index)))?;
                machine.pattern(made)
            })
        }),
    },
    Declaration {
        names: &["xfade"],
        parameters: &["pattern", "position", "other"],
        doc: "Fades from one pattern at 0 to the other at 1. Both are at full `gain` in the middle.",
        example: r#"s("hh*8").xfade(saw, s("rim*6"))"#,
        form: Form::Source(crossfade),
    },
];

fn layer(machine: &mut Machine, functions: Args, pattern: Pattern) -> Outcome<Pattern> {
    let layers = machine.list(functions.len(), |machine, index| {
        machine.transform(functions.get(machine, index), pattern).map(Value::Pattern)
    })?;
    machine.stack(layers)
}

fn jux(machine: &mut Machine, width: f64, function: Value, pattern: Pattern) -> Outcome<Pattern> {
    let left = panned(machine, -width / 2.0, pattern)?;
    let right = panned(machine, width / 2.0, pattern)?;
    let right = machine.transform(function, right)?;
    machine.overlay(left, right)
}

fn panned(machine: &mut Machine, by: f64, pattern: Pattern) -> Outcome<Pattern> {
    let pan = Function::capturing(Value::Number(by), |machine, function, value| {
        let controls = machine.controls(value.get(machine, 0))?;
        let pan = machine.named_number(controls, "pan", 0.5)? + machine.number(function.captured)?;
        machine.with_named(controls, "pan", Value::Number(pan)).map(Value::Record)
    });
    machine.map(pattern, pan)
}

/// Stacks so many copies, each `delay` later than the last. `change` is given each copy and its number.
fn echoes(
    machine: &mut Machine,
    times: Args,
    delay: Time,
    pattern: Pattern,
    change: impl Fn(&mut Machine, Pattern, usize) -> Outcome<Pattern>,
) -> Outcome<Pattern> {
    let count = usize::try_from(times.integer(machine, 0)?).unwrap_or(0);
    let copies = machine.list(count, |machine, index| {
        let copy = machine.late(delay * (index as i64).into(), pattern)?;
        change(machine, copy, index).map(Value::Pattern)
    })?;
    machine.stack(copies)
}

/// Echoes whose `gain` is multiplied by `feedback` each time.
fn fading(machine: &mut Machine, times: Args, delay: Time, feedback: f64, pattern: Pattern) -> Outcome<Pattern> {
    echoes(machine, times, delay, pattern, |machine, copy, index| {
        controls::set(machine, &["gain"], Value::Number(feedback.powf(index as f64)), copy)
    })
}

fn crossfade(machine: &mut Machine, arguments: List) -> Outcome<Pattern> {
    let arguments = Args::Many(arguments);
    let position = arguments.pattern(machine, 1)?;
    let first = faded(machine, position, 0.0, arguments.get(machine, 0))?;
    let second = faded(machine, position, 1.0, arguments.get(machine, 2))?;
    machine.overlay(first, second)
}

/// One side of a crossfade. It has its full `gain` while the position is within a half of `loudest_at`.
fn faded(machine: &mut Machine, position: Pattern, loudest_at: f64, side: Value) -> Outcome<Pattern> {
    let level = Function::capturing(Value::Number(loudest_at), |machine, function, position| {
        let distance = position.number(machine, 0)? - machine.number(function.captured)?;
        let gain = Value::Number((2.0 - 2.0 * distance.abs()).min(1.0));
        machine.with_named(Record::EMPTY, "gain", gain).map(Value::Record)
    });
    let pattern = machine.pattern(side)?;
    let level = machine.map(position, level)?;
    alignment::inward(machine, operators::multiply, pattern, level)
}
