//! Functions that give a pattern a rhythm, or take events out of it.

use super::arguments::operand;
use super::operators::keep_left;
use super::{Declaration, Form, alignment};
use crate::pattern::{
    Args, Body, Function, Grid, Join, List, Machine, Outcome, Pattern, Rhythm, Side, Value, euclid, plain,
};
use crate::time::{Span, Time};

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["struct"],
        parameters: &["rhythm"],
        doc: "Plays the values of the pattern in the rhythm of the true events of another.",
        example: r#"note("c e").struct("x ~ x x")"#,
        form: Form::Direct(|machine, arguments, pattern| {
            gated(machine, Side::Right, plain::keep_if, arguments, pattern)
        }),
    },
    Declaration {
        names: &["structAll"],
        parameters: &["rhythm"],
        doc: "Like `struct`, but false events count too.",
        example: r#"note("c e").structAll("0 ~ 1 0")"#,
        form: Form::Direct(|machine, arguments, pattern| gated(machine, Side::Right, keep_left, arguments, pattern)),
    },
    Declaration {
        names: &["mask"],
        parameters: &["gate"],
        doc: "Silences the pattern wherever the gate is 0 or has a rest.",
        example: r#"s("hh*8").mask("1 0 1 1")"#,
        form: Form::Direct(|machine, arguments, pattern| {
            gated(machine, Side::Left, plain::keep_if, arguments, pattern)
        }),
    },
    Declaration {
        names: &["maskAll"],
        parameters: &["gate"],
        doc: "Like `mask`, but only a rest silences.",
        example: r#"s("hh*8").maskAll("0 ~ 1 1")"#,
        form: Form::Direct(|machine, arguments, pattern| gated(machine, Side::Left, keep_left, arguments, pattern)),
    },
    Declaration {
        names: &["reset"],
        parameters: &["rhythm"],
        doc: "Begins the present cycle again at each true event.",
        example: r#"note("c d e f").reset("x x@3")"#,
        form: Form::Direct(|machine, arguments, pattern| {
            retriggered(machine, Join::Reset, plain::keep_if, arguments, pattern)
        }),
    },
    Declaration {
        names: &["resetAll"],
        parameters: &["rhythm"],
        doc: "Like `reset`, but false events count too.",
        example: r#"note("c d e f").resetAll("0 1@3")"#,
        form: Form::Direct(|machine, arguments, pattern| {
            retriggered(machine, Join::Reset, keep_left, arguments, pattern)
        }),
    },
    Declaration {
        names: &["restart"],
        parameters: &["rhythm"],
        doc: "Begins the pattern again from its cycle 0 at each true event.",
        example: r#"note("<c d e f>*2").restart("<x@3 x>")"#,
        form: Form::Direct(|machine, arguments, pattern| {
            retriggered(machine, Join::Restart, plain::keep_if, arguments, pattern)
        }),
    },
    Declaration {
        names: &["restartAll"],
        parameters: &["rhythm"],
        doc: "Like `restart`, but false events count too.",
        example: r#"note("<c d e f>*2").restartAll("<0@3 1>")"#,
        form: Form::Direct(|machine, arguments, pattern| {
            retriggered(machine, Join::Restart, keep_left, arguments, pattern)
        }),
    },
    Declaration {
        names: &["segment", "seg"],
        parameters: &["count"],
        doc: "Samples the pattern this many times a cycle, which makes events of a signal.",
        example: "note(saw.range(48, 72).segment(8))",
        form: Form::Lifted(|machine, arguments, pattern| machine.segment(arguments.time(machine, 0)?, pattern)),
    },
    Declaration {
        names: &["ply"],
        parameters: &["times"],
        doc: "Repeats each event within its own length.",
        example: r#"s("bd sd").ply("1 3")"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            let grid = Grid::through(Time::ONE / arguments.time(machine, 0)?);
            ply(machine, arguments, pattern, grid, |machine, function, value| {
                let once = machine.pure(value.get(machine, 0))?;
                plain::fast(machine, function.captures(), once).map(Value::Pattern)
            })
        }),
    },
    Declaration {
        names: &["plyWith", "plywith"],
        parameters: &["times", "function"],
        doc: "Like `ply`, and applies the function once more to each repeat.",
        example: r#"note("c g").plyWith(3, add(note(4)))"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            ply(machine, arguments, pattern, Grid::UNKNOWN, |machine, function, value| {
                repeats(machine, function, value, |machine, function, repeat| {
                    machine.transform(function, repeat.previous)
                })
            })
        }),
    },
    Declaration {
        names: &["plyForEach", "plyforeach"],
        parameters: &["times", "function"],
        doc: "Like `ply`, and gives the function each repeat after the first, with its number.",
        example: r#"note("c g").plyForEach(3, (x, i) => x.gain(1 - i / 4))"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            ply(machine, arguments, pattern, Grid::UNKNOWN, |machine, function, value| {
                repeats(machine, function, value, |machine, function, Repeat { first, index, .. }| {
                    let made = machine.invoke(function, Args::Two(Value::Pattern(first), Value::count(index)))?;
                    machine.pattern(made)
                })
            })
        }),
    },
    Declaration {
        names: &["beat"],
        parameters: &["place", "places"],
        doc: "Plays the pattern's value at one of so many places in the cycle, counted from 0.",
        example: r#"s("cp").beat("3,6,14", 16)"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            let place = arguments.time(machine, 0)?;
            let places = arguments.time(machine, 1)?;
            let begin = (place / places).phase();
            let ends = [Value::time(begin), Value::time(begin + Time::ONE / places)];
            let in_place = machine.capture(&ends, |machine, function, value| {
                let place = Span::new(function.captures().time(machine, 0)?, function.captures().time(machine, 1)?);
                let once = machine.pure(value.get(machine, 0))?;
                machine.compress(place, once).map(Value::Pattern)
            })?;
            machine.bind(Join::Inner, pattern, in_place)
        }),
    },
    Declaration {
        names: &["euclid"],
        parameters: &["pulses", "steps"],
        doc: "Spreads the pulses as evenly as possible over the steps. Negative pulses play the other steps.",
        example: r#"s("bd").euclid(3, 8)"#,
        form: Form::Lifted(euclid),
    },
    Declaration {
        names: &["euclidRot", "euclidrot"],
        parameters: &["pulses", "steps", "rotation"],
        doc: "Like `euclid`, moved later by a number of steps.",
        example: r#"s("sd").euclidRot(3, 8, 2)"#,
        form: Form::Lifted(euclid),
    },
    Declaration {
        names: &["bjork"],
        parameters: &["rhythm"],
        doc: "`euclidRot`, given `pulses:steps:rotation`.",
        example: r#"s("rim").bjork("<3:8 5:8:1>")"#,
        form: Form::Lifted(|machine, arguments, pattern| match Args::spread(arguments.get(machine, 0)) {
            rhythm if rhythm.len() > 1 => euclid(machine, rhythm, pattern),
            rhythm => euclid(machine, Args::Two(rhythm.get(machine, 0), rhythm.get(machine, 0)), pattern),
        }),
    },
    Declaration {
        names: &["euclidLegato"],
        parameters: &["pulses", "steps"],
        doc: "Like `euclid`, with each pulse held until the next.",
        example: r#"note("c2").euclidLegato(5, 16)"#,
        form: Form::Lifted(legato),
    },
    Declaration {
        names: &["euclidLegatoRot"],
        parameters: &["pulses", "steps", "rotation"],
        doc: "Like `euclidLegato`, moved later by a number of steps.",
        example: r#"note("c2").euclidLegatoRot(5, 16, 3)"#,
        form: Form::Lifted(legato),
    },
    Declaration {
        names: &["euclidish", "eish"],
        parameters: &["pulses", "steps", "evenness"],
        doc: "Like `euclid` at an evenness of 0, and evenly spaced at 1.",
        example: r#"s("rim").euclidish(5, 8, 0.4)"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            let steps = euclidean(machine, arguments)?;
            let even = machine.list(arguments.number(machine, 0)?.round() as usize, |_, _| Ok(Value::Bool(true)))?;
            let rhythm = morph(machine, steps, even, arguments.time(machine, 2)?)?;
            let played = machine.gated(Side::Right, pattern, rhythm)?;
            machine.with_steps(played, Some((steps.len() as i64).into()))
        }),
    },
    Declaration {
        names: &["morph"],
        parameters: &["from", "to", "amount"],
        doc: "A rhythm part of the way between two lists of 1 and 0, which have as many ones.",
        example: r#"s("rim").struct(morph([1, 0, 0, 1], [1, 1], 0.5))"#,
        form: Form::Generator(|machine, arguments, _| {
            morph(machine, arguments.list(machine, 0)?, arguments.list(machine, 1)?, arguments.time(machine, 2)?)
        }),
    },
];

fn gated(machine: &mut Machine, side: Side, keep: Body, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    let gate = operand(machine, arguments)?;
    machine.apply(side, pattern, gate, Function::new(keep))
}

fn retriggered(machine: &mut Machine, join: Join, keep: Body, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    let rhythm = operand(machine, arguments)?;
    alignment::nest(machine, join, Function::new(keep), pattern, rhythm)
}

/// `repeat` captures the arguments, and makes what is fitted into an event from its value.
fn ply(machine: &mut Machine, arguments: Args, pattern: Pattern, grid: Grid, repeat: Body) -> Outcome<Pattern> {
    let times = arguments.time(machine, 0)?;
    let captured = arguments.to_list(machine)?;
    let plied = machine.bind_on(grid, Join::Squeeze, pattern, Function::capturing(Value::List(captured), repeat))?;
    machine.scaled_steps(plied, pattern, times)
}

/// What a repeat after the first can be made from.
struct Repeat {
    first: Pattern,
    previous: Pattern,
    index: usize,
}

/// Fits the repeats of one value into a cycle. `next` makes each after the first, given the score's function.
fn repeats(
    machine: &mut Machine,
    function: &Function,
    value: Args,
    next: impl Fn(&mut Machine, Value, Repeat) -> Outcome<Pattern>,
) -> Outcome<Value> {
    let times = function.captures().time(machine, 0)?;
    let first = machine.pure(value.get(machine, 0))?;
    let mut last = first;
    let all = machine.list(times.cycle().try_into().unwrap_or(0), |machine, index| {
        if index > 0 {
            last = next(machine, function.captures().get(machine, 1), Repeat { first, previous: last, index })?;
        }
        Ok(Value::Pattern(last))
    })?;
    let all = machine.slowcat(all)?;
    machine.fast(times, all).map(Value::Pattern)
}

/// The rhythm of the first two arguments, as a list of 1 and 0.
#[inline(never)]
pub(super) fn euclidean(machine: &mut Machine, arguments: Args) -> Outcome<List> {
    let rhythm = Rhythm::new(arguments.number(machine, 0)?, arguments.number(machine, 1)?, 0)?;
    machine.list(rhythm.steps, |_, step| Ok(Value::count(rhythm.sounds(step).into())))
}

/// Where the true items of a list fall in a cycle.
fn pulses(machine: &mut Machine, steps: List) -> Outcome<Args> {
    let places = machine.sifted(steps.len(), |machine, step| {
        let sounds = machine.memory().truthy(machine.memory().item(steps, step));
        let place = Value::Number(step as f64 / steps.len() as f64);
        Ok(sounds.then_some(place))
    });
    places.map(Args::Many)
}

fn legato(machine: &mut Machine, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    if arguments.number(machine, 0)? < 1.0 {
        return machine.silence();
    }
    let steps = euclidean(machine, arguments)?;
    let pulses = pulses(machine, steps)?;
    let pulse = machine.pure(Value::Bool(true))?;
    let count = Time::from(steps.len() as i64);
    let held = machine.list(pulses.len(), |machine, index| {
        let end = if index + 1 < pulses.len() { pulses.time(machine, index + 1)? } else { Time::ONE };
        machine.with_steps(pulse, Some((end - pulses.time(machine, index)?) * count)).map(Value::Pattern)
    })?;
    let rhythm = machine.stepcat(held)?;
    let played = machine.gated(Side::Right, pattern, rhythm)?;
    let rotation = if arguments.len() > 2 { arguments.time(machine, 2)? } else { Time::ZERO };
    machine.late(rotation / count, played)
}

fn morph(machine: &mut Machine, from: List, to: List, amount: Time) -> Outcome<Pattern> {
    let length = Time::new(1, from.len() as i64);
    let pulse = machine.pure(Value::Bool(true))?;
    let from = pulses(machine, from)?;
    let to = pulses(machine, to)?;
    let moved = machine.list(from.len().min(to.len()), |machine, index| {
        let from = from.time(machine, index)?;
        let to = to.time(machine, index)?;
        let begin = from + (to - from) * amount;
        machine.placed(Span::new(begin, begin + length), pulse).map(Value::Pattern)
    })?;
    machine.stack(moved)
}
