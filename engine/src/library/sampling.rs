//! Functions that say which part of a sample to play, and how fast. They only set controls.

use super::{Declaration, Form, operators, stepwise};
use crate::pattern::{Args, Event, Function, Grid, Join, Machine, Outcome, Pattern, Record, Side, Value};
use crate::time::Time;

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["chop"],
        parameters: &["parts"],
        doc: "Cuts each event into parts, each of which plays the next piece of its sample.",
        example: r#"s("cr").chop(8).rev()"#,
        form: Form::Lifted(|machine, parts, pattern| {
            let pieces = Function::capturing(Value::Number(parts.number(machine, 0)?), |machine, function, value| {
                let controls = machine.controls(value.get(machine, 0))?;
                let count = machine.number(function.captured)?;
                let given = |name| machine.peek(controls, name).given();
                let (begin, end) = match (given("begin"), given("end")) {
                    (Some(begin), Some(end)) => (machine.number(begin)?, machine.number(end)?),
                    _ => (0.0, 1.0),
                };
                let edge = |index: usize| begin + index as f64 / count * (end - begin);
                let pieces = machine
                    .list(count as usize, |machine, index| piece(machine, controls, edge(index), edge(index + 1)))?;
                machine.fastcat(pieces).map(Value::Pattern)
            });
            let grid = Grid::through(Time::new(1, parts.integer(machine, 0)?));
            let chopped = machine.bind_on(grid, Join::Squeeze, pattern, pieces)?;
            machine.scaled_steps(chopped, pattern, parts.time(machine, 0)?)
        }),
    },
    Declaration {
        names: &["striate"],
        parameters: &["parts"],
        doc: "Plays the pattern so many times a cycle, each time with the next piece of every sample.",
        example: r#"s("cr rd").striate(4)"#,
        form: Form::Lifted(|machine, parts, pattern| {
            let count = parts.count(machine, 0)?;
            let factor = parts.time(machine, 0)?;
            let edge = |index: usize| index as f64 / count as f64;
            let pieces =
                machine.list(count, |machine, index| piece(machine, Record::EMPTY, edge(index), edge(index + 1)))?;
            let pieces = machine.slowcat(pieces)?;
            let cut = machine.apply(Side::Left, pattern, pieces, Function::new(operators::set))?;
            stepwise::extend(machine, factor, cut)
        }),
    },
    Declaration {
        names: &["slice"],
        parameters: &["parts", "indices"],
        doc: "Plays the pieces of the sample that the indices name. \
            The parts are a count, or a list of edges from 0 to 1.",
        example: r#"s("cr").slice(4, "0 2 1 1")"#,
        form: Form::Direct(slice),
    },
    Declaration {
        names: &["splice"],
        parameters: &["parts", "indices"],
        doc: "Like `slice`, at the speed that fits each piece to its event.",
        example: r#"s("cr").splice(4, "0 [2 1] 3")"#,
        form: Form::Direct(|machine, arguments, pattern| {
            let sliced = slice(machine, arguments, pattern)?;
            machine.map_events(sliced, Value::Undefined, |machine, _, event| {
                let fitted = fitted(machine, event)?;
                let old = machine.controls(event.value)?;
                let new = machine.controls(fitted.value)?;
                Ok(Some(Event { value: Value::Record(machine.overridden(new, old)?), ..event }))
            })
        }),
    },
    Declaration {
        names: &["fit"],
        parameters: &[],
        doc: "Sets the speed at which the sample lasts as long as its event.",
        example: r#"s("cr/2").fit()"#,
        form: Form::Direct(|machine, _, pattern| {
            machine.map_events(pattern, Value::Undefined, |machine, _, event| fitted(machine, event).map(Some))
        }),
    },
    Declaration {
        names: &["loopAt", "loopat"],
        parameters: &["cycles"],
        doc: "Slows the pattern down, and sets the speed at which the sample lasts so many cycles.",
        example: r#"s("cr").loopAt(4)"#,
        form: Form::Lifted(|machine, arguments, pattern| {
            let looped = looped(machine, arguments, pattern)?;
            machine.scaled_steps(looped, pattern, Time::ONE / arguments.time(machine, 0)?)
        }),
    },
    Declaration {
        names: &["loopAtCps", "loopatcps"],
        parameters: &["cycles", "tempo"],
        doc: "Like `loopAt`, for a tempo in cycles a second and not the host's.",
        example: r#"s("cr").loopAtCps(4, 0.6)"#,
        form: Form::Lifted(looped),
    },
    Declaration {
        names: &["scrub"],
        parameters: &["positions"],
        doc: "Plays the sample from each position, from 0 to 1. `position:speed` multiplies its speed too.",
        example: r#"s("cr").scrub("0 0.3 0.1:2")"#,
        form: Form::Direct(|machine, positions, pattern| {
            let from = Function::new(|machine, _, both| {
                let controls = machine.controls(both.get(machine, 1))?;
                // A position that has controls of its own, such as a colour, brings them along.
                let own = machine.controls(both.get(machine, 0))?;
                let position = Args::spread(machine.named(own, "value")?.given().unwrap_or(both.get(machine, 0)));
                let brought = machine.without(own, &["value"])?;
                let controls = machine.overridden(controls, brought)?;
                let speed = machine.named_number(controls, "speed", 1.0)? * position.number_or(machine, 1, 1.0)?;
                let set = [
                    ("begin", position.get(machine, 0)),
                    ("speed", Value::Number(speed)),
                    ("clip", Value::Number(1.0)),
                ];
                machine.with_all(controls, &set).map(Value::Record)
            });
            let positions = positions.pattern(machine, 0)?;
            machine.apply(Side::Left, positions, pattern, from)
        }),
    },
];

fn piece(machine: &mut Machine, controls: Record, begin: f64, end: f64) -> Outcome<Value> {
    machine.with_all(controls, &[("begin", Value::Number(begin)), ("end", Value::Number(end))]).map(Value::Record)
}

fn slice(machine: &mut Machine, arguments: Args, sounds: Pattern) -> Outcome<Pattern> {
    let indices = arguments.pattern(machine, 1)?;
    let sliced = machine.capture(&[Value::Pattern(indices), Value::Pattern(sounds)], |machine, function, parts| {
        let cut = Function::capturing(machine.memory().item(parts.list(machine, 0)?, 0), one_slice);
        let indices = function.captures().pattern(machine, 0)?;
        let sounds = function.captures().pattern(machine, 1)?;
        machine.apply(Side::Left, indices, sounds, cut).map(Value::Pattern)
    })?;
    let parts = machine.list_of(&[arguments.get(machine, 0)])?;
    let sliced = machine.lift_function(Join::Inner, sliced, parts)?;
    machine.with_steps(sliced, machine.steps(indices))
}

/// The controls for an index and a sound. `function` captures the count of parts, or the list of their edges.
fn one_slice(machine: &mut Machine, function: &Function, both: Args) -> Outcome<Value> {
    let parts = function.captured;
    let edge = |index: f64| match parts {
        Value::List(edges) => Ok(machine.memory().item(edges, index as usize)),
        count => machine.number(count).map(|count| Value::Number(index / count)),
    };
    let index = both.number(machine, 0)?;
    let begin = edge(index)?;
    let end = edge(index + 1.0)?;
    let cut = machine.with_all(Record::EMPTY, &[("begin", begin), ("end", end), ("_slices", parts)])?;
    let controls = match both.get(machine, 1) {
        Value::Record(controls) => machine.overridden(cut, controls)?,
        sound => machine.with_named(cut, "s", sound)?,
    };
    Ok(Value::Record(controls))
}

/// With a `unit` of `c`, a `speed` of 1 plays a whole sample in one second.
fn at_speed(machine: &mut Machine, controls: Record, speed: f64) -> Outcome<Value> {
    let unit = Value::Text(machine.text("c")?);
    machine.with_all(controls, &[("speed", Value::Number(speed)), ("unit", unit)]).map(Value::Record)
}

/// The event, at the speed at which its piece of the sample lasts as long as it does.
fn fitted(machine: &mut Machine, event: Event) -> Outcome<Event> {
    let controls = machine.controls(event.value)?;
    let share = machine.named_number(controls, "end", 1.0)? - machine.named_number(controls, "begin", 0.0)?;
    let speed = machine.read_tempo() / event.whole_or_part().length().to_f64() * share;
    Ok(Event { value: at_speed(machine, controls, speed)?, ..event })
}

fn looped(machine: &mut Machine, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    let cycles = arguments.time(machine, 0)?;
    let speed = machine.capture(&[Value::time(cycles), arguments.get(machine, 1)], |machine, function, value| {
        let controls = machine.controls(value.get(machine, 0))?;
        let tempo = machine.read_tempo();
        let speed = function.captures().number_or(machine, 1, tempo)? / function.captures().number(machine, 0)?;
        at_speed(machine, controls, speed)
    })?;
    let looped = machine.map(pattern, speed)?;
    machine.slow(cycles, looped)
}
