//! Functions that move events in time.

use super::{Declaration, Form, alignment, host, operators};
use crate::pattern::{Args, Function, Grid, Join, Machine, Node, Outcome, Pattern, Record, Value, plain};
use crate::time::{Span, Time};

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["fast"],
        parameters: &["factor"],
        doc: "Speeds the pattern up. A factor of 0 or less gives silence.",
        example: r#"s("bd sd").fast("<1 2>")"#,
        form: Form::Keeping(plain::fast),
    },
    Declaration {
        names: &["slow", "sparsity"],
        parameters: &["factor"],
        doc: "Slows the pattern down. A factor of 0 or less gives silence.",
        example: r#"note("c e g b").slow(2)"#,
        form: Form::Lifted(plain::slow),
    },
    Declaration {
        names: &["hurry"],
        parameters: &["factor"],
        doc: "Like `fast`, and multiplies `speed` too.",
        example: r#"s("bd sd").hurry("<1 1.5>")"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            let faster = plain::fast(machine, arguments, pattern)?;
            let speed = machine.with_named(Record::EMPTY, "speed", arguments.get(machine, 0))?;
            let speed = machine.pure(Value::Record(speed))?;
            alignment::inward(machine, operators::multiply, faster, speed)
        }),
    },
    Declaration {
        names: &["cpm"],
        parameters: &["cycles"],
        doc: "Plays this many cycles a minute, whatever the host's tempo. Only one tempo keeps it on the bar lines.",
        example: r#"s("bd sd").cpm(45)"#,
        form: Form::Lifted(cycles_a_minute),
    },
    Declaration {
        names: &["early"],
        parameters: &["cycles"],
        doc: "Moves the pattern earlier.",
        example: r#"s("bd ~ sd ~").early(1/8)"#,
        form: Form::Keeping(|machine, arguments, pattern| machine.late(-arguments.time(machine, 0)?, pattern)),
    },
    Declaration {
        names: &["late"],
        parameters: &["cycles"],
        doc: "Moves the pattern later.",
        example: r#"s("hh*4").late(1/8)"#,
        form: Form::Keeping(late),
    },
    Declaration {
        names: &["rev"],
        parameters: &[],
        doc: "Plays each cycle backwards.",
        example: r#"note("c e g").rev()"#,
        form: Form::Direct(|machine, _, pattern| machine.node(Node::Reverse(pattern))),
    },
    Declaration {
        names: &["revv"],
        parameters: &[],
        doc: "Plays the whole pattern backwards, so its cycles come in reverse too.",
        example: r#"note("<c e g> b").revv()"#,
        form: Form::Direct(|machine, _, pattern| {
            let reversed = machine.custom(pattern, Value::Undefined, |machine, pattern, _, span| {
                let mark = machine.mark();
                let mirror = |span: Span| Span::new(-span.end, -span.begin);
                machine.query(pattern, mirror(span))?;
                machine.retime(mark, mirror)
            })?;
            machine.with_steps(reversed, None)
        }),
    },
    Declaration {
        names: &["palindrome"],
        parameters: &[],
        doc: "Plays every second cycle backwards.",
        example: r#"note("c e g").palindrome()"#,
        form: Form::Keeping(|machine, _, pattern| {
            let then = machine.node(Node::Reverse(pattern))?;
            machine.node(Node::Every { period: 2, phase: 1, then, otherwise: pattern })
        }),
    },
    Declaration {
        names: &["iter"],
        parameters: &["parts"],
        doc: "Starts each cycle one part further in.",
        example: r#"note("c d e g").iter(4)"#,
        form: Form::Keeping(|machine, arguments, pattern| {
            rotating(machine, arguments.time(machine, 0)?, Direction::Earlier, pattern)
        }),
    },
    Declaration {
        names: &["iterBack", "iterback"],
        parameters: &["parts"],
        doc: "Starts each cycle one part further back.",
        example: r#"note("c d e g").iterBack(4)"#,
        form: Form::Keeping(|machine, arguments, pattern| {
            rotating(machine, arguments.time(machine, 0)?, Direction::Later, pattern)
        }),
    },
    Declaration {
        names: &["repeatCycles"],
        parameters: &["times"],
        doc: "Plays each cycle several times before the next.",
        example: r#"note("<c e g>").repeatCycles(2)"#,
        form: Form::Keeping(|machine, arguments, pattern| machine.repeat_cycles(arguments.time(machine, 0)?, pattern)),
    },
    Declaration {
        names: &["inside"],
        parameters: &["parts", "function"],
        doc: "Applies the function as if each of so many parts of a cycle were a cycle.",
        example: r#"note("c d e f g a").inside(2, rev)"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            inside(machine, arguments.time(machine, 0)?, arguments.get(machine, 1), pattern)
        }),
    },
    Declaration {
        names: &["outside"],
        parameters: &["cycles", "function"],
        doc: "Applies the function as if so many cycles were one.",
        example: r#"note("<c d e> g").outside(3, rev)"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            inside(machine, Time::ONE / arguments.time(machine, 0)?, arguments.get(machine, 1), pattern)
        }),
    },
    Declaration {
        names: &["swingBy"],
        parameters: &["amount", "parts"],
        doc: "Delays the second half of each part of a cycle, by a share of that half.",
        example: r#"s("hh*16").swingBy(0.2, 8)"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            swing(machine, arguments.time(machine, 0)?, arguments.time(machine, 1)?, pattern)
        }),
    },
    Declaration {
        names: &["swing"],
        parameters: &["parts"],
        doc: "`swingBy` with an amount of a third.",
        example: r#"s("hh*16").swing(8)"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            swing(machine, Time::new(1, 3), arguments.time(machine, 0)?, pattern)
        }),
    },
    Declaration {
        names: &["pressBy"],
        parameters: &["amount"],
        doc: "Starts each event a share of its length late, and ends it on time.",
        example: r#"note("c e g").pressBy(0.25)"#,
        form: Form::Lifted(|machine, arguments, pattern| press(machine, arguments.get(machine, 0), pattern)),
    },
    Declaration {
        names: &["press"],
        parameters: &[],
        doc: "Moves each event into its own second half.",
        example: r#"s("oh*4").press()"#,
        form: Form::Direct(|machine, _, pattern| press(machine, Value::Number(0.5), pattern)),
    },
    Declaration {
        names: &["brak"],
        parameters: &[],
        doc: "In every second cycle, plays the pattern twice as fast in the middle half.",
        example: r#"s("bd sd").brak()"#,
        form: Form::Direct(|machine, _, pattern| {
            let squeezed = machine.grid(2, |_, place| (place == 0).then_some(pattern))?;
            let then = machine.late(Time::new(1, 4), squeezed)?;
            let turns = machine.list_of(&[Value::Pattern(pattern), Value::Pattern(then)])?;
            let both = machine.list_of(&[Value::Number(0.0), Value::Number(0.5)])?;
            let alternate = machine.slowcat(both)?;
            machine.choose(Join::Inner, alternate, turns)
        }),
    },
];

fn late(machine: &mut Machine, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    machine.late(arguments.time(machine, 0)?, pattern)
}

fn cycles_a_minute(machine: &mut Machine, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    let wanted = arguments.time(machine, 0)?;
    if machine.effects().is_some() {
        let advice = host::tempo_advice(wanted.to_f64() / 60.0).text;
        machine.notice(
            "`cpm` plays at its own speed, whatever the host's tempo",
            &format!("to keep it on the bar lines, {advice}"),
        );
    }
    machine.custom(pattern, arguments.get(machine, 0), |machine, pattern, wanted, span| {
        // A host keeps its tempo as a float. Rounding lets one that was set to match do so exactly.
        const PLACES: f64 = 12_000.0;
        let actual = Time::new((machine.read_tempo() * 60.0 * PLACES).round() as i64, PLACES as i64);
        let played = machine.fast(machine.time(wanted)? / actual, pattern)?;
        machine.query(played, span)
    })
}

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Later,
    Earlier,
}

/// In each cycle the pattern is moved one more part in this direction.
pub(super) fn rotating(machine: &mut Machine, parts: Time, direction: Direction, pattern: Pattern) -> Outcome<Pattern> {
    let sign = match direction {
        Direction::Later => 1,
        Direction::Earlier => -1,
    };
    let shifted = machine.list(parts.cycle().try_into().unwrap_or(0), |machine, index| {
        machine.late(Time::from(sign * index as i64) / parts, pattern).map(Value::Pattern)
    })?;
    machine.slowcat(shifted)
}

fn inside(machine: &mut Machine, parts: Time, function: Value, pattern: Pattern) -> Outcome<Pattern> {
    let slowed = machine.slow(parts, pattern)?;
    let changed = machine.transform(function, slowed)?;
    machine.fast(parts, changed)
}

fn swing(machine: &mut Machine, amount: Time, parts: Time, pattern: Pattern) -> Outcome<Pattern> {
    let halves = machine.list_of(&[Value::Number(0.0), Value::time(amount / 2.into())])?;
    let delays = machine.fastcat(halves)?;
    let delays = machine.list_of(&[Value::Pattern(delays)])?;
    let slowed = machine.slow(parts, pattern)?;
    let swung = machine.lift(late, delays, slowed)?;
    let swung = machine.fast(parts, swung)?;
    machine.with_steps(swung, machine.steps(pattern))
}

fn press(machine: &mut Machine, amount: Value, pattern: Pattern) -> Outcome<Pattern> {
    let grid = Grid::through(machine.time(amount)?);
    let delayed = Function::capturing(amount, |machine, function, value| {
        let once = machine.pure(value.get(machine, 0))?;
        machine.compress(Span::new(machine.time(function.captured)?, Time::ONE), once).map(Value::Pattern)
    });
    machine.bind_on(grid, Join::Squeeze, pattern, delayed)
}
