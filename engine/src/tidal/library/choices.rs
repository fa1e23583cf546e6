//! Functions that pick from a list by a number or a name.

use super::Parameter::{Events, List as Items, Number, Numbers};
use super::parts::{changed, for_items, patterns, wrapped};
use super::{Declaration, Form, PATTERN, declare, lists};
use crate::pattern::{Args, Event, Function, Join, List, Machine, Outcome, Pattern, Side, Value};
use crate::tidal::words::{self, Reading};

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["select"],
        &[Numbers("position"), Items("patterns")],
        "Plays the pattern at a position in the list, from 0 to 1. Only 1 itself reaches the last.",
        r#"d1 $ select "<0 1>" [s "bd*2", s "sd*3"]"#,
        Form::Source(|machine, given| {
            let options = patterns(machine, given, 1)?;
            let pick = Function::capturing(Value::List(options), |machine, function, position| {
                let options = function.captured_list();
                let index = position.number(machine, 0)?.clamp(0.0, 1.0) * (options.len() as f64 - 1.0);
                Ok(wrapped(machine, options, index as i64).unwrap_or(Value::Null))
            });
            let positions = given.pattern(machine, 0)?;
            machine.bind_on(machine.memory().grid_among(options), Join::Inner, positions, pick)
        }),
    ),
    declare(
        &["selectF"],
        &[Numbers("position"), Items("functions"), PATTERN],
        "Applies the function at a position in the list, from 0 to 1.",
        r#"d1 $ selectF "<0 0.5>" [rev, fast 2] $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            let options = versions(machine, given, pattern)?;
            let positions = given.pattern(machine, 0)?;
            machine.choose(Join::Inner, positions, options)
        }),
    ),
    declare(
        &["pickF"],
        &[Numbers("indices"), Items("functions"), PATTERN],
        "Applies the function that each index names, from 0.",
        r#"d1 $ pickF "<0 1>" [rev, fast 2] $ s "bd sd""#,
        Form::Change(|machine, given, pattern| {
            versions(machine, given, pattern).and_then(|options| by_index(machine, Join::Inner, given, options))
        }),
    ),
    declare(
        &["squeeze"],
        &[Numbers("indices"), Items("patterns")],
        "Fits the pattern that each index names into that index's event.",
        r#"d1 $ squeeze "0 1 1" [s "bd*2", s "hh*3"]"#,
        Form::Source(|machine, given| {
            patterns(machine, given, 1).and_then(|options| by_index(machine, Join::Squeeze, given, options))
        }),
    ),
    declare(
        &["inhabit"],
        &[Items("pairs"), Events("names")],
        "Fits the pattern that each name is paired with into that name's event.",
        r#"d1 $ inhabit [("k", s "bd"), ("r", s "sd*3")] "k r k k""#,
        Form::Change(|machine, given, names| {
            let named = Function::capturing(given.get(machine, 0), |machine, function, name| {
                Ok(lists::lookup(machine, name.get(machine, 0), function.captured_list())?.unwrap_or(Value::Null))
            });
            machine.bind(Join::Squeeze, names, named)
        }),
    ),
    declare(
        &["fit"],
        &[Number("step"), Items("values"), Numbers("indices")],
        "Plays the values that the indices name. In each cycle the list moves on by the step.",
        r#"d1 $ n (fit 1 [0, 4, 7] "0 1") # s "superpiano""#,
        Form::Change(|machine, given, indices| {
            let held = given.to_list(machine)?;
            machine.map_events(indices, Value::List(held), |machine, held, event| {
                let given = Args::spread(held);
                let moved = given.integer(machine, 0)?.saturating_mul(event.part.begin.cycle());
                let value = wrapped(
                    machine,
                    given.list(machine, 1)?,
                    moved.saturating_add(machine.number(event.value)? as i64),
                );
                Ok(value.map(|value| Event { value: machine.plain(value), ..event }))
            })
        }),
    ),
    declare(
        &["pick"],
        &[super::Parameter::Any("name"), super::Parameter::Any("index")],
        "The name of a sample with its number, as in `bd:3`.",
        r#"d1 $ s $ pick <$> "bd sd" <*> "0 1""#,
        Form::Value(numbered),
    ),
    declare(
        &["samples", "samples'"],
        &[Events("names"), Numbers("indices")],
        "Gives each name of a sample a number, in the rhythm of both.",
        r#"d1 $ s $ samples "bd*4" (run 4)"#,
        Form::Change(|machine, given, indices| {
            let names = given.pattern(machine, 0)?;
            machine.apply(Side::Both, names, indices, Function::new(|machine, _, both| numbered(machine, both)))
        }),
    ),
];

/// What each function of the second argument makes of a pattern.
fn versions(machine: &mut Machine, given: Args, pattern: Pattern) -> Outcome<List> {
    for_items(machine, given.list(machine, 1)?, |machine, _, function| changed(machine, function, pattern))
}

/// The first argument has the indices, which wrap round.
fn by_index(machine: &mut Machine, join: Join, given: Args, options: List) -> Outcome<Pattern> {
    let pick = Function::capturing(Value::List(options), |machine, function, index| {
        Ok(wrapped(machine, function.captured_list(), index.number(machine, 0)?.floor() as i64).unwrap_or(Value::Null))
    });
    let indices = given.pattern(machine, 0)?;
    machine.bind_on(machine.memory().grid_among(options), join, indices, pick)
}

/// A name that has a number already keeps it.
fn numbered(machine: &mut Machine, both: Args) -> Outcome<Value> {
    let name = words::read(machine, both.get(machine, 0), Reading::Word)?;
    let index = words::number(machine, both.get(machine, 1))?;
    if matches!(name, Value::Text(_)) {
        machine.list_of(&[name, Value::Number(index)]).map(Value::List)
    } else {
        Ok(name)
    }
}
