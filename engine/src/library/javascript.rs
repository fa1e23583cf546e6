//! JavaScript's own library, as far as scores use it: a table for each kind of value.

mod array;
mod console;
mod math;
mod object;
mod string;

use super::haps;
use crate::pattern::{Args, Function, Kind, Machine, Outcome, Problem, Value};
pub(super) use array::flattened;
pub(super) use console::{print, prints};

/// A name, and a function of a receiver and arguments.
pub(super) type Builtin = (&'static str, fn(&mut Machine, Value, Args) -> Outcome<Value>);

/// What the reference calls each table, and the kind of receiver whose methods it holds. The others hold functions.
pub(super) const TABLES: [(&str, Option<Kind>, &[Builtin]); 12] = [
    ("Methods of a list", Some(Kind::List), array::METHODS),
    ("Methods of a text", Some(Kind::Text), string::METHODS),
    ("Methods of a number", Some(Kind::Number), math::METHODS),
    ("Methods of a number, as of a `Fraction`", Some(Kind::Number), haps::FRACTIONS),
    ("Methods of an object", Some(Kind::Record), object::METHODS),
    ("Methods of a `Hap`, `TimeSpan` or `State`", Some(Kind::Record), haps::METHODS),
    ("Methods of a function", Some(Kind::Function), object::CALLS),
    ("Making lists", None, array::FUNCTIONS),
    ("Making texts", None, string::FUNCTIONS),
    ("Numbers", None, math::FUNCTIONS),
    ("Objects", None, object::FUNCTIONS),
    ("The same as `print`", None, console::FUNCTIONS),
];

pub(super) use math::CONSTANTS;

fn find(receiver: Option<Kind>, name: &str) -> Option<Function> {
    let mut tables = TABLES.iter().enumerate().filter(|(_, (_, kind, _))| *kind == receiver);
    tables.find_map(|(table, (_, _, builtins))| {
        let row = builtins.iter().position(|(known, _)| *known == name)?;
        Some(Function::indexed(row * TABLES.len() + table, Value::Undefined, call))
    })
}

fn call(machine: &mut Machine, function: &Function, arguments: Args) -> Outcome<Value> {
    let row = function.index() / TABLES.len();
    let table = function.index() % TABLES.len();
    let builtin = TABLES.get(table).and_then(|(_, _, builtins)| builtins.get(row));
    builtin.map_or(Err(Problem::Invalid("unknown function")), |(_, run)| run(machine, machine.receiver, arguments))
}

pub(super) fn method(receiver: Kind, name: &str) -> Option<Function> {
    find(Some(if receiver == Kind::Unreal { Kind::Number } else { receiver }), name)
}

pub(super) fn value(machine: &mut Machine, name: &str) -> Option<Outcome<Value>> {
    match name {
        "undefined" => Some(Ok(Value::Undefined)),
        "Pattern.prototype" => machine.settings().methods.map(|methods| Ok(Value::Shared(methods))),
        _ => match CONSTANTS.iter().find(|(known, _)| *known == name) {
            Some((_, number)) => Some(Ok(Value::Number(*number))),
            None => find(None, name).map(|function| machine.closure(function)),
        },
    }
}

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    let builtins = TABLES.iter().flat_map(|(_, _, builtins)| *builtins);
    builtins.map(|(name, _)| *name).chain(CONSTANTS.iter().map(|(name, _)| *name))
}

/// An argument that is a place in a list or text of this length. A negative one counts from the end.
fn place(machine: &mut Machine, arguments: Args, index: usize, len: usize, default: usize) -> Outcome<usize> {
    if arguments.get(machine, index) == Value::Undefined {
        return Ok(default);
    }
    let place = machine.number_of(arguments.get(machine, index))?.trunc();
    Ok(((if place < 0.0 { place + len as f64 } else { place }) as usize).min(len))
}

fn found(place: Option<usize>) -> Value {
    place.map_or(Value::Number(-1.0), Value::count)
}

/// `at`, for lists and texts.
fn at(machine: &mut Machine, own: Value, index: Args) -> Outcome<Value> {
    let len = machine.iterate(own)?.len();
    let index = index.number_or(machine, 0, 0.0)?.trunc();
    machine.member(own, Value::Number(if index < 0.0 { index + len as f64 } else { index }))
}

fn to_string(machine: &mut Machine, own: Value, _: Args) -> Outcome<Value> {
    machine.text_of(own).map(Value::Text)
}
