//! Functions that say which part of a sample to play, and how fast. They only set parameters.

use super::Parameter::{List as Items, Number, Numbers};
use super::arithmetic::Operation;
use super::parts::{Way, adjust, adjusted, for_items, several};
use super::random::whole_numbers;
use super::{Declaration, Form, PATTERN, Parameters, declare};
use crate::pattern::{Args, Event, Function, Grid, Join, Machine, Outcome, Pattern, Record, Side, Value};
use crate::tidal::notation;
use crate::tidal::words::{self, Reading};
use crate::time::Time;

const PARTS: Parameters = &[Number("parts"), PATTERN];
const SLICES: Parameters = &[Number("parts"), Numbers("indices"), PATTERN];
const SMASH: Parameters = &[Number("parts"), Items("factors"), PATTERN];

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["chop"],
        PARTS,
        "Cuts each event into parts, each of which plays the next piece of its sample.",
        r#"d1 $ rev $ chop 8 $ s "cr""#,
        Form::Change(chop),
    ),
    declare(
        &["striate"],
        PARTS,
        "Plays the pattern so many times a cycle, each time with the next piece of every sample.",
        r#"d1 $ striate 4 $ s "cr rd""#,
        Form::Change(striate),
    ),
    declare(
        &["striateBy", "striate'"],
        &[Number("parts"), Number("length"), PATTERN],
        "Like `striate`, with pieces of this share of the sample, which may overlap.",
        r#"d1 $ striateBy 8 0.25 $ s "cr""#,
        Form::Change(|machine, given, pattern| {
            let count = given.count(machine, 0)?;
            let length = given.number(machine, 1)?;
            let step = if count > 1 { (1.0 - length) / (count - 1) as f64 } else { 0.0 };
            let pieces = several(machine, count, |machine, index| {
                with_piece(machine, pattern, step * index as f64, step * index as f64 + length)
            })?;
            machine.fastcat(pieces)
        }),
    ),
    declare(
        &["gap"],
        PARTS,
        "Like `chop`, with every other part silent.",
        r#"d1 $ gap 8 $ s "cr""#,
        Form::Change(|machine, given, pattern| {
            let first = machine.with_named(Record::EMPTY, "n", Value::Number(1.0))?;
            let first = machine.pure(Value::Record(first))?;
            let pulse = machine.grid(2, |_, half| (half == 0).then_some(first))?;
            let pulses = machine.fast(given.time(machine, 0)? / 2.into(), pulse)?;
            let chopped = chop(machine, given, pattern)?;
            machine.apply(Side::Both, pulses, chopped, Operation::Right.function())
        }),
    ),
    declare(
        &["smash"],
        SMASH,
        "`striate`, slowed down by each factor in turn.",
        r#"d1 $ smash 4 [1, 2] $ s "cr rd""#,
        Form::Change(|machine, given, pattern| {
            striate(machine, given, pattern).and_then(|cut| slowed_in_turn(machine, given, cut))
        }),
    ),
    declare(
        &["smash'"],
        SMASH,
        "`chop`, slowed down by each factor in turn.",
        r#"d1 $ smash' 4 [1, 2] $ s "cr rd""#,
        Form::Change(|machine, given, pattern| {
            chop(machine, given, pattern).and_then(|cut| slowed_in_turn(machine, given, cut))
        }),
    ),
    declare(
        &["slice"],
        SLICES,
        "Cuts the sample into parts, and plays those that the indices name.",
        r#"d1 $ slice 4 "0 2 1 1" $ s "cr""#,
        Form::Change(slice),
    ),
    declare(
        &["splice"],
        SLICES,
        "Like `slice`, at the speed that fits each part to its event.",
        r#"d1 $ splice 4 "0 [2 1] 3" $ s "cr""#,
        Form::Change(|machine, given, pattern| {
            let sliced = slice(machine, given, pattern)?;
            let in_cycles = in_cycles(machine, sliced)?;
            machine.map_events(in_cycles, given.get(machine, 0), |machine, parts, event| {
                let factor = (machine.number(parts)? * event.whole_or_part().length().to_f64()).recip();
                let key = Value::Text(machine.text("speed")?);
                Ok(Some(Event {
                    value: adjust(machine, event.value, key, Way::Multiply, Value::Number(factor))?,
                    ..event
                }))
            })
        }),
    ),
    declare(
        &["randslice"],
        PARTS,
        "Plays a random one of so many parts of each sample.",
        r#"d1 $ randslice 8 $ s "cr*4""#,
        Form::Change(|machine, given, pattern| {
            let indices = whole_numbers(machine, given.get(machine, 0))?;
            let cut =
                machine.capture(&[given.get(machine, 0), Value::Pattern(pattern)], |machine, function, index| {
                    let parts = function.captures().number(machine, 0)?;
                    let index = index.number(machine, 0)?;
                    let pattern = function.captures().pattern(machine, 1)?;
                    let begun = adjusted(machine, pattern, "begin", Way::Set, index / parts)?;
                    adjusted(machine, begun, "end", Way::Set, (index + 1.0) / parts).map(Value::Pattern)
                })?;
            machine.bind_on(machine.memory().entry(pattern).grid, Join::Inner, indices, cut)
        }),
    ),
    declare(
        &["loopAt"],
        &[Number("cycles"), PATTERN],
        "Slows the pattern down, and sets the speed at which the sample lasts so many cycles.",
        r#"d1 $ loopAt 2 $ chop 8 $ s "cr""#,
        Form::Change(|machine, given, pattern| {
            let slowed = notation::slow(machine, given, pattern)?;
            let stretched = adjusted(machine, slowed, "speed", Way::Multiply, given.number(machine, 0)?.recip())?;
            in_cycles(machine, stretched)
        }),
    ),
];

fn piece(machine: &mut Machine, parameters: Record, begin: f64, end: f64) -> Outcome<Value> {
    machine.with_all(parameters, &[("begin", Value::Number(begin)), ("end", Value::Number(end))]).map(Value::Record)
}

/// An event that has both a `begin` and an `end` has that part of its sample cut up.
fn chop(machine: &mut Machine, given: Args, pattern: Pattern) -> Outcome<Pattern> {
    let named = machine.map(
        pattern,
        Function::new(|machine, _, value| words::parameters(machine, value.get(machine, 0)).map(Value::Record)),
    )?;
    let count = given.integer(machine, 0)?;
    let pieces = Function::capturing(Value::Number(count as f64), |machine, function, value| {
        let parameters = value.record(machine, 0)?;
        let count = machine.number(function.captured)?;
        let (begin, end) = match (machine.peek(parameters, "begin"), machine.peek(parameters, "end")) {
            (Value::Number(begin), Value::Number(end)) => (begin, end),
            _ => (0.0, 1.0),
        };
        let edge = |index: usize| begin + (end - begin) * index as f64 / count;
        let pieces =
            machine.list(count as usize, |machine, index| piece(machine, parameters, edge(index), edge(index + 1)))?;
        machine.fastcat(pieces).map(Value::Pattern)
    });
    machine.bind_on(Grid::through(Time::new(1, count.max(1))), Join::Squeeze, named, pieces)
}

/// Plays this piece of whatever part of its sample each event has.
fn with_piece(machine: &mut Machine, pattern: Pattern, from: f64, to: f64) -> Outcome<Pattern> {
    let cut = machine.capture(&[Value::Number(from), Value::Number(to)], |machine, function, value| {
        let parameters = words::parameters(machine, value.get(machine, 0))?;
        let begin = machine.named_number(parameters, "begin", 0.0)?;
        let length = machine.named_number(parameters, "end", 1.0)? - begin;
        let shares = function.captures();
        piece(
            machine,
            parameters,
            begin + length * shares.number(machine, 0)?,
            begin + length * shares.number(machine, 1)?,
        )
    })?;
    machine.map(pattern, cut)
}

fn striate(machine: &mut Machine, given: Args, pattern: Pattern) -> Outcome<Pattern> {
    let count = given.count(machine, 0)?;
    let edge = |index: usize| index as f64 / count as f64;
    let pieces = several(machine, count, |machine, index| with_piece(machine, pattern, edge(index), edge(index + 1)))?;
    machine.fastcat(pieces)
}

fn slowed_in_turn(machine: &mut Machine, given: Args, pattern: Pattern) -> Outcome<Pattern> {
    let versions = for_items(machine, given.list(machine, 1)?, |machine, _, factor| {
        let factor = words::read_all(machine, factor, Reading::Number)?;
        let factor = machine.list_of(&[Value::Pattern(factor)])?;
        machine.lift(notation::slow, factor, pattern)
    })?;
    machine.slowcat(versions)
}

/// The indices wrap round, and a `begin` or an `end` of the pattern's own wins.
fn slice(machine: &mut Machine, given: Args, pattern: Pattern) -> Outcome<Pattern> {
    let cut = Function::capturing(given.get(machine, 0), |machine, function, index| {
        let parts = machine.number(function.captured)?;
        let index = index.number(machine, 0)?.floor().rem_euclid(parts);
        piece(machine, Record::EMPTY, index / parts, (index + 1.0) / parts)
    });
    let indices = given.pattern(machine, 1)?;
    let pieces = machine.map(indices, cut)?;
    machine.apply(Side::Left, pieces, pattern, Operation::Right.function())
}

/// Makes `speed` count whole samples a cycle.
fn in_cycles(machine: &mut Machine, pattern: Pattern) -> Outcome<Pattern> {
    let unit = Value::Text(machine.text("c")?);
    let set = Function::capturing(unit, |machine, function, value| {
        let parameters = words::parameters(machine, value.get(machine, 0))?;
        machine.with_named(parameters, "unit", function.captured).map(Value::Record)
    });
    machine.map(pattern, set)
}
