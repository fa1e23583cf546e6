//! Functions that drop, change or reorder events by chance.

use super::{Declaration, Form, random};
use crate::pattern::{Args, Grid, Join, Machine, Node, Outcome, Pattern, Value};
use crate::time::{Span, Time};

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["degradeBy"],
        parameters: &["chance"],
        doc: "Drops each event with this chance, from 0 to 1.",
        example: r#"s("hh*8").degradeBy(0.3)"#,
        form: Form::Keeping(|machine, arguments, pattern| {
            degrade(machine, Draw::Event, arguments.number(machine, 0)?, pattern)
        }),
    },
    Declaration {
        names: &["degrade"],
        parameters: &[],
        doc: "Drops half of the events.",
        example: r#"s("hh*8").degrade()"#,
        form: Form::Direct(|machine, _, pattern| degrade(machine, Draw::Event, 0.5, pattern)),
    },
    Declaration {
        names: &["undegradeBy"],
        parameters: &["chance"],
        doc: "Drops events with this chance, keeping those that `degradeBy` would drop first.",
        example: r#"s("hh*8").undegradeBy(0.3)"#,
        form: Form::Keeping(|machine, arguments, pattern| {
            undegrade(machine, Draw::Event, arguments.number(machine, 0)?, pattern)
        }),
    },
    Declaration {
        names: &["undegrade"],
        parameters: &[],
        doc: "Keeps the events that `degrade` drops.",
        example: r#"s("hh*8").undegrade()"#,
        form: Form::Direct(|machine, _, pattern| undegrade(machine, Draw::Event, 0.5, pattern)),
    },
    Declaration {
        names: &["degradeByWith"],
        parameters: &["numbers", "amount"],
        doc: "Keeps the events at which a pattern of numbers is above the amount.",
        example: r#"s("hh*8").degradeByWith(tri, 0.3)"#,
        form: Form::Direct(|machine, arguments, pattern| {
            let numbers = arguments.pattern(machine, 0)?;
            machine.degrade(numbers, arguments.number(machine, 1)?, pattern)
        }),
    },
    Declaration {
        names: &["sometimesBy"],
        parameters: &["chance", "function"],
        doc: "Applies the function to each event with this chance.",
        example: r#"s("hh*8").sometimesBy(0.2, ply(2))"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            sometimes(machine, Draw::Event, arguments.number(machine, 0)?, arguments.get(machine, 1), pattern)
        }),
    },
    Declaration {
        names: &["always"],
        parameters: &["function"],
        doc: "Applies the function to every event.",
        example: r#"s("hh*8").always(ply(2))"#,
        form: Form::Lifted(|machine, function, pattern| machine.transform(function.get(machine, 0), pattern)),
    },
    Declaration {
        names: &["almostAlways"],
        parameters: &["function"],
        doc: "Applies the function to nine events in ten.",
        example: r#"s("hh*8").almostAlways(x => x.gain(0.4))"#,
        form: Form::Lifted(|machine, function, pattern| some_events(machine, 0.9, function, pattern)),
    },
    Declaration {
        names: &["often"],
        parameters: &["function"],
        doc: "Applies the function to three events in four.",
        example: r#"s("hh*8").often(x => x.gain(0.4))"#,
        form: Form::Lifted(|machine, function, pattern| some_events(machine, 0.75, function, pattern)),
    },
    Declaration {
        names: &["sometimes"],
        parameters: &["function"],
        doc: "Applies the function to half of the events.",
        example: r#"note("c*8").sometimes(add(note(12)))"#,
        form: Form::Lifted(|machine, function, pattern| some_events(machine, 0.5, function, pattern)),
    },
    Declaration {
        names: &["rarely"],
        parameters: &["function"],
        doc: "Applies the function to one event in four.",
        example: r#"s("hh*8").rarely(ply(2))"#,
        form: Form::Lifted(|machine, function, pattern| some_events(machine, 0.25, function, pattern)),
    },
    Declaration {
        names: &["almostNever"],
        parameters: &["function"],
        doc: "Applies the function to one event in ten.",
        example: r#"s("hh*8").almostNever(ply(3))"#,
        form: Form::Lifted(|machine, function, pattern| some_events(machine, 0.1, function, pattern)),
    },
    Declaration {
        names: &["never"],
        parameters: &["change"],
        doc: "Leaves the pattern as it is.",
        example: r#"s("hh*8").never(ply(2))"#,
        form: Form::Direct(|_, _, pattern| Ok(pattern)),
    },
    Declaration {
        names: &["someCyclesBy"],
        parameters: &["chance", "function"],
        doc: "Applies the function to each whole cycle with this chance.",
        example: r#"s("bd sd").someCyclesBy(0.25, fast(2))"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            sometimes(machine, Draw::Cycle, arguments.number(machine, 0)?, arguments.get(machine, 1), pattern)
        }),
    },
    Declaration {
        names: &["someCycles"],
        parameters: &["function"],
        doc: "Applies the function to half of the cycles.",
        example: r#"s("bd sd").someCycles(rev)"#,
        form: Form::Lifted(|machine, function, pattern| {
            sometimes(machine, Draw::Cycle, 0.5, function.get(machine, 0), pattern)
        }),
    },
    Declaration {
        names: &["shuffle"],
        parameters: &["parts"],
        doc: "Cuts each cycle into parts, and plays each once in a random order.",
        example: r#"note("c e g b").shuffle(4)"#,
        form: Form::Lifted(|machine, parts, pattern| {
            let order = random::permutation(machine, parts.count(machine, 0)?)?;
            rearrange(machine, order, parts, pattern)
        }),
    },
    Declaration {
        names: &["scramble"],
        parameters: &["parts"],
        doc: "Like `shuffle`, but a part may come twice or not at all.",
        example: r#"note("c e g b").scramble(4)"#,
        form: Form::Lifted(|machine, parts, pattern| {
            let indices = random::below(machine, parts.number(machine, 0)?)?;
            let order = machine.segment(parts.time(machine, 0)?, indices)?;
            rearrange(machine, order, parts, pattern)
        }),
    },
];

/// How often a random number is drawn.
#[derive(Clone, Copy)]
enum Draw {
    Event,
    Cycle,
}

/// Keeps the events at which the signal `chance` is above `amount`.
fn sift(machine: &mut Machine, draw: Draw, chance: Pattern, amount: f64, pattern: Pattern) -> Outcome<Pattern> {
    let chance = match draw {
        Draw::Event => chance,
        Draw::Cycle => machine.segment(Time::ONE, chance)?,
    };
    machine.degrade(chance, amount, pattern)
}

fn degrade(machine: &mut Machine, draw: Draw, amount: f64, pattern: Pattern) -> Outcome<Pattern> {
    let chance = machine.rand()?;
    sift(machine, draw, chance, amount, pattern)
}

fn undegrade(machine: &mut Machine, draw: Draw, amount: f64, pattern: Pattern) -> Outcome<Pattern> {
    let chance = machine.node(Node::Signal(|machine, span| 1.0 - machine.random_at(span.begin.to_f64())))?;
    sift(machine, draw, chance, amount, pattern)
}

fn some_events(machine: &mut Machine, chance: f64, function: Args, pattern: Pattern) -> Outcome<Pattern> {
    sometimes(machine, Draw::Event, chance, function.get(machine, 0), pattern)
}

fn sometimes(machine: &mut Machine, draw: Draw, chance: f64, function: Value, pattern: Pattern) -> Outcome<Pattern> {
    let spared = degrade(machine, draw, chance, pattern)?;
    let chosen = undegrade(machine, draw, 1.0 - chance, pattern)?;
    let changed = machine.transform(function, chosen)?;
    let both = machine.overlay(spared, changed)?;
    machine.with_steps(both, None)
}

/// Cuts each cycle into parts, and plays those that the indices of `order` name.
fn rearrange(machine: &mut Machine, order: Pattern, parts: Args, pattern: Pattern) -> Outcome<Pattern> {
    let part = machine.capture(&[parts.get(machine, 0), Value::Pattern(pattern)], |machine, function, index| {
        let parts = function.captures().time(machine, 0)?;
        let pattern = function.captures().pattern(machine, 1)?;
        let begin = index.time(machine, 0)?;
        let part = machine.zoom(Span::new(begin / parts, (begin + Time::ONE) / parts), pattern)?;
        let part = machine.repeat_cycles(parts, part)?;
        machine.fast(parts, part).map(Value::Pattern)
    })?;
    let count = parts.time(machine, 0)?;
    let grid = if count == count.floor() { machine.memory().entry(pattern).grid } else { Grid::UNKNOWN };
    machine.bind_on(grid.and_at(Time::ONE / count), Join::Inner, order, part)
}
