//! Functions that cut a cycle into parts, and place, stretch or loop those.

use super::arguments::operand;
use super::timing::{self, Direction};
use super::{Declaration, Form, alignment, haps, operators};
use crate::pattern::{Args, Event, Function, Join, Machine, Outcome, Pattern, Side, Value};
use crate::time::{Span, Time};

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["compress"],
        parameters: &["begin", "end"],
        doc: "Fits each cycle between two places in it, from 0 to 1, and leaves the rest silent.",
        example: r#"note("c e g").compress(0.5, 1)"#,
        form: Form::Lifted(|machine, arguments, pattern| machine.compress(between(machine, arguments)?, pattern)),
    },
    Declaration {
        names: &["compressSpan", "compressspan"],
        parameters: &["span"],
        doc: "`compress`, given a `TimeSpan`.",
        example: r#"note("c e").compressSpan(new TimeSpan(0, 0.5))"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            machine.compress(haps::span(machine, arguments.get(machine, 0))?, pattern)
        }),
    },
    Declaration {
        names: &["fastGap", "fastgap"],
        parameters: &["factor"],
        doc: "Speeds each cycle up, and leaves the time that is saved silent.",
        example: r#"s("sd*3").fastGap(4)"#,
        form: Form::Lifted(|machine, arguments, pattern| match arguments.time(machine, 0)? {
            factor if factor > Time::ZERO => machine.placed(Span::new(Time::ZERO, Time::ONE / factor), pattern),
            _ => machine.silence(),
        }),
    },
    Declaration {
        names: &["focus"],
        parameters: &["begin", "end"],
        doc: "Like `compress`, but the pattern carries on either side.",
        example: r#"note("c e g").focus(0.25, 1)"#,
        form: Form::Lifted(|machine, arguments, pattern| focus(machine, between(machine, arguments)?, pattern)),
    },
    Declaration {
        names: &["focusSpan", "focusspan"],
        parameters: &["span"],
        doc: "`focus`, given a `TimeSpan`.",
        example: r#"note("c e").focusSpan(new TimeSpan(0, 0.75))"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            focus(machine, haps::span(machine, arguments.get(machine, 0))?, pattern)
        }),
    },
    Declaration {
        names: &["zoom"],
        parameters: &["begin", "end"],
        doc: "Stretches what lies between two places in each cycle over the whole cycle.",
        example: r#"note("c d e f").zoom(0.5, 1)"#,
        form: Form::Lifted(|machine, arguments, pattern| machine.zoom(between(machine, arguments)?, pattern)),
    },
    Declaration {
        names: &["zoomArc", "zoomarc"],
        parameters: &["span"],
        doc: "`zoom`, given a `TimeSpan`.",
        example: r#"note("c d e f").zoomArc(new TimeSpan(0, 0.75))"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            machine.zoom(haps::span(machine, arguments.get(machine, 0))?, pattern)
        }),
    },
    Declaration {
        names: &["linger"],
        parameters: &["share"],
        doc: "Loops the first share of each cycle, or with a negative share, the last.",
        example: r#"note("c d e f").linger("<1 0.5>")"#,
        form: Form::Keeping(|machine, arguments, pattern| {
            let share = arguments.time(machine, 0)?;
            let view =
                if share < Time::ZERO { Span::new(Time::ONE + share, Time::ONE) } else { Span::new(Time::ZERO, share) };
            let zoomed = machine.zoom(view, pattern)?;
            machine.slow(view.length(), zoomed)
        }),
    },
    Declaration {
        names: &["ribbon", "rib"],
        parameters: &["start", "cycles"],
        doc: "Loops so many cycles of the pattern from a starting cycle.",
        example: "note(irand(12).add(60).seg(8)).ribbon(7, 2)",
        form: Form::Lifted(|machine, arguments, pattern| {
            ribbon(machine, arguments.time(machine, 0)?, arguments.time(machine, 1)?, pattern)
        }),
    },
    Declaration {
        names: &["bite"],
        parameters: &["parts", "indices"],
        doc: "Cuts each cycle into parts, and fits the part that each index names into that index's time.",
        example: r#"note("c d e f").bite(4, "0 0 [3 2] 1")"#,
        form: Form::Direct(|machine, arguments, pattern| {
            let parts = arguments.pattern(machine, 0)?;
            let indices = arguments.pattern(machine, 1)?;
            let part = Function::capturing(Value::Pattern(pattern), |machine, function, both| {
                let length = Time::ONE / both.time(machine, 1)?;
                let pattern = machine.pattern(function.captured)?;
                let begin = (both.time(machine, 0)? * length).remainder();
                machine.zoom(Span::new(begin, begin + length), pattern).map(Value::Pattern)
            });
            let parts = machine.apply(Side::Left, indices, parts, part)?;
            machine.join(Join::Squeeze, parts)
        }),
    },
    Declaration {
        names: &["into"],
        parameters: &["gate", "function?"],
        doc: "Wherever the gate is true, loops that piece of the pattern and applies the function to it.",
        example: r#"s("bd hh sd hh").into("0 1", fast(2))"#,
        form: Form::Direct(|machine, arguments, pattern| {
            let gate = operand(machine, arguments)?;
            let pieces = unjoin(machine, gate, arguments.get(machine, 1), pattern)?;
            machine.join(Join::Inner, pieces)
        }),
    },
    Declaration {
        names: &["unjoin"],
        parameters: &["gate", "function?"],
        doc: "The pieces that `into` would play, as a pattern of patterns.",
        example: r#"s("bd hh sd hh").unjoin("0 1").squeezeJoin()"#,
        form: Form::Direct(|machine, arguments, pattern| {
            let gate = operand(machine, arguments)?;
            unjoin(machine, gate, arguments.get(machine, 1), pattern)
        }),
    },
    Declaration {
        names: &["chunkInto", "chunkinto"],
        parameters: &["parts", "function"],
        doc: "`into` for one part of the cycle, and for the next part in the next cycle.",
        example: r#"s("bd hh sd hh").chunkInto(4, fast(3))"#,
        form: Form::Lifted(|machine, arguments, pattern| chunk_into(machine, arguments, Direction::Later, pattern)),
    },
    Declaration {
        names: &["chunkBackInto", "chunkbackinto"],
        parameters: &["parts", "function"],
        doc: "Like `chunkInto`, from the last part to the first.",
        example: r#"s("bd hh sd hh").chunkBackInto(4, fast(3))"#,
        form: Form::Lifted(|machine, arguments, pattern| chunk_into(machine, arguments, Direction::Earlier, pattern)),
    },
];

fn between(machine: &Machine, arguments: Args) -> Outcome<Span> {
    Ok(Span::new(arguments.time(machine, 0)?, arguments.time(machine, 1)?))
}

fn focus(machine: &mut Machine, place: Span, pattern: Pattern) -> Outcome<Pattern> {
    let moved = machine.late(-place.begin.floor(), pattern)?;
    let fitted = machine.slow(place.length(), moved)?;
    machine.late(place.begin, fitted)
}

pub(crate) fn ribbon(machine: &mut Machine, start: Time, cycles: Time, pattern: Pattern) -> Outcome<Pattern> {
    let lap = machine.pure(Value::Bool(true))?;
    let laps = machine.slow(cycles, lap)?;
    let moved = machine.late(-start, pattern)?;
    alignment::nest(machine, Join::Restart, Function::new(operators::keep_left), moved, laps)
}

fn unjoin(machine: &mut Machine, gate: Pattern, function: Value, pattern: Pattern) -> Outcome<Pattern> {
    let captured = machine.list_of(&[Value::Pattern(pattern), function])?;
    machine.map_events(gate, Value::List(captured), |machine, captured, event| {
        let captured = Args::spread(captured);
        let mut piece = captured.pattern(machine, 0)?;
        if machine.memory().truthy(event.value) {
            let whole = event.whole_or_part();
            piece = ribbon(machine, whole.begin, whole.length(), piece)?;
            if let Some(function) = captured.get(machine, 1).given() {
                piece = machine.transform(function, piece)?;
            }
        }
        Ok(Some(Event { value: Value::Pattern(piece), ..event }))
    })
}

/// A gate that is true in one part of each cycle: the first, and then the next one in this direction.
pub(super) fn moving_gate(machine: &mut Machine, parts: Time, direction: Direction) -> Outcome<Pattern> {
    let first = machine.list(parts.cycle().try_into().unwrap_or(0), |_, index| Ok(Value::Bool(index == 0)))?;
    let first = machine.fastcat(first)?;
    timing::rotating(machine, parts, direction, first)
}

fn chunk_into(machine: &mut Machine, arguments: Args, direction: Direction, pattern: Pattern) -> Outcome<Pattern> {
    let gate = moving_gate(machine, arguments.time(machine, 0)?, direction)?;
    // Going backwards starts from the last part, which the gate reaches in its second cycle.
    let delay = match direction {
        Direction::Later => Time::ZERO,
        Direction::Earlier => -Time::ONE,
    };
    let gate = machine.late(delay, gate)?;
    let pieces = unjoin(machine, gate, arguments.get(machine, 1), pattern)?;
    machine.join(Join::Inner, pieces)
}
