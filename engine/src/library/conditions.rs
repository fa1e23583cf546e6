//! Functions that apply another function, always or at some times.

use super::timing::Direction;
use super::{Declaration, Form, spans};
use crate::pattern::{Args, Machine, Node, Outcome, Pattern, Value};

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["apply"],
        parameters: &["function"],
        doc: "Applies the function.",
        example: r#"note("c e").apply(rev)"#,
        form: Form::Lifted(|machine, arguments, pattern| machine.transform(arguments.get(machine, 0), pattern)),
    },
    Declaration {
        names: &["applyN"],
        parameters: &["times", "function"],
        doc: "Applies the function so many times over.",
        example: r#"note("c e").applyN("<0 1 2>", add(note(5)))"#,
        form: Form::Lifted(|machine, arguments, mut pattern| {
            for _ in 0..arguments.count(machine, 0)? {
                pattern = machine.transform(arguments.get(machine, 1), pattern)?;
            }
            Ok(pattern)
        }),
    },
    Declaration {
        names: &["every", "firstOf"],
        parameters: &["cycles", "function"],
        doc: "Applies the function in the first of every so many cycles.",
        example: r#"note("c e g").every(3, x => x.rev())"#,
        form: Form::Lifted(|machine, arguments, pattern| once_in(machine, arguments, pattern, |_| 0)),
    },
    Declaration {
        names: &["lastOf"],
        parameters: &["cycles", "function"],
        doc: "Applies the function in the last of every so many cycles.",
        example: r#"s("bd sd").lastOf(4, fast(2))"#,
        form: Form::Lifted(|machine, arguments, pattern| once_in(machine, arguments, pattern, |period| period - 1)),
    },
    Declaration {
        names: &["when"],
        parameters: &["condition", "function"],
        doc: "Applies the function wherever the condition is true.",
        example: r#"note("c e").when("<0 1>", add(note(7)))"#,
        form: Form::Lifted(when),
    },
    Declaration {
        names: &["within"],
        parameters: &["begin", "end", "function"],
        doc: "Applies the function to the events that start between two places in the cycle, or on them.",
        example: r#"s("hh*8").within(0.5, 1, ply(2))"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            let inside = by_onset(machine, arguments, Onsets::Inside, pattern)?;
            let outside = by_onset(machine, arguments, Onsets::Outside, pattern)?;
            let changed = machine.transform(arguments.get(machine, 2), inside)?;
            machine.overlay(changed, outside)
        }),
    },
    Declaration {
        names: &["chunk", "slowChunk", "slowchunk"],
        parameters: &["parts", "function"],
        doc: "Repeats each cycle so many times, and applies the function to the next part each time.",
        example: r#"note("c d e f").chunk(4, add(note(12)))"#,
        form: Form::Keeping(|machine, arguments, pattern| {
            let repeated = machine.repeat_cycles(arguments.time(machine, 0)?, pattern)?;
            chunk(machine, arguments, Direction::Later, repeated)
        }),
    },
    Declaration {
        names: &["chunkBack", "chunkback"],
        parameters: &["parts", "function"],
        doc: "Like `chunk`, but after the first part it moves backwards.",
        example: r#"note("c d e f").chunkBack(4, add(note(12)))"#,
        form: Form::Keeping(|machine, arguments, pattern| {
            let repeated = machine.repeat_cycles(arguments.time(machine, 0)?, pattern)?;
            chunk(machine, arguments, Direction::Earlier, repeated)
        }),
    },
    Declaration {
        names: &["fastChunk", "fastchunk"],
        parameters: &["parts", "function"],
        doc: "Like `chunk`, without repeating cycles.",
        example: r#"note("c d <e g> f").fastChunk(4, add(note(12)))"#,
        form: Form::Keeping(|machine, arguments, pattern| chunk(machine, arguments, Direction::Later, pattern)),
    },
    Declaration {
        names: &["bypass"],
        parameters: &["condition"],
        doc: "Silences the pattern wherever the condition is a whole number other than 0.",
        example: r#"s("hh*8").bypass("<0 0 0 1>")"#,
        form: Form::Keeping(|machine, arguments, pattern| match arguments.get(machine, 0) {
            Value::Number(number) if number.abs() >= 1.0 => machine.silence(),
            _ => Ok(pattern),
        }),
    },
    Declaration {
        names: &["hush"],
        parameters: &[],
        doc: "Silences the pattern.",
        example: r#"stack(s("bd*4"), s("hh*8").hush())"#,
        form: Form::Method(|machine, _, _| machine.silence().map(Value::Pattern)),
    },
];

#[derive(Clone, Copy, PartialEq)]
enum Onsets {
    Inside,
    Outside,
}

/// The events that start inside, or outside, the part of the cycle between the first two of `bounds`.
fn by_onset(machine: &mut Machine, bounds: Args, wanted: Onsets, pattern: Pattern) -> Outcome<Pattern> {
    let wants_inside = Value::Bool(wanted == Onsets::Inside);
    let captured = machine.list_of(&[bounds.get(machine, 0), bounds.get(machine, 1), wants_inside])?;
    machine.map_events(pattern, Value::List(captured), |machine, captured, event| {
        let captured = Args::spread(captured);
        let begin = captured.time(machine, 0)?;
        let end = captured.time(machine, 1)?;
        let wants_inside = captured.get(machine, 2) == Value::Bool(true);
        let is_inside = (begin..=end).contains(&event.whole_or_part().begin.phase());
        Ok((is_inside == wants_inside).then_some(event))
    })
}

/// Applies the function in one cycle of each period. `phase` picks that cycle, given the period.
fn once_in(machine: &mut Machine, arguments: Args, pattern: Pattern, phase: fn(i64) -> i64) -> Outcome<Pattern> {
    let period = arguments.integer(machine, 0)?;
    if period < 1 {
        return Ok(pattern);
    }
    let then = machine.transform(arguments.get(machine, 1), pattern)?;
    machine.node(Node::Every { period, phase: phase(period), then, otherwise: pattern })
}

fn when(machine: &mut Machine, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    if machine.memory().truthy(arguments.get(machine, 0)) {
        machine.transform(arguments.get(machine, 1), pattern)
    } else {
        Ok(pattern)
    }
}

fn chunk(machine: &mut Machine, arguments: Args, direction: Direction, pattern: Pattern) -> Outcome<Pattern> {
    let gate = spans::moving_gate(machine, arguments.time(machine, 0)?, direction)?;
    let arguments = machine.list_of(&[Value::Pattern(gate), arguments.get(machine, 1)])?;
    machine.lift(when, arguments, pattern)
}
