//! JavaScript's own library, as far as scores use it: a table for each kind of value.

mod array;
mod console;
mod fraction;
mod hap;
mod json;
mod math;
mod object;
mod string;

use crate::pattern::{Args, Function, Kind, Machine, Outcome, Problem, Value};
pub(super) use array::{Order, flattened};
pub(super) use console::{print, prints};
pub(super) use json::write_json;
pub(super) use math::CONSTANTS;

/// A name, and a function of a receiver and arguments.
pub(super) type Builtin = (&'static str, fn(&mut Machine, Value, Args) -> Outcome<Value>);

pub(super) struct Table {
    /// What the reference calls the table.
    pub title: &'static str,
    /// The kind of value whose methods the table holds. Without one, it holds functions.
    receiver: Option<Kind>,
    pub builtins: &'static [Builtin],
}

pub(super) const TABLES: [Table; 12] = [
    Table { title: "Methods of a list", receiver: Some(Kind::List), builtins: array::METHODS },
    Table { title: "Methods of a text", receiver: Some(Kind::Text), builtins: string::METHODS },
    Table { title: "Methods of a number", receiver: Some(Kind::Number), builtins: math::METHODS },
    Table {
        title: "Methods of a number, as of a `Fraction`",
        receiver: Some(Kind::Number),
        builtins: fraction::METHODS,
    },
    Table { title: "Methods of an object", receiver: Some(Kind::Record), builtins: object::METHODS },
    Table { title: "Methods of a `Hap`, `TimeSpan` or `State`", receiver: Some(Kind::Record), builtins: hap::METHODS },
    Table { title: "Methods of a function", receiver: Some(Kind::Function), builtins: object::FUNCTION_METHODS },
    Table { title: "Making lists", receiver: None, builtins: array::FUNCTIONS },
    Table { title: "Making texts", receiver: None, builtins: string::FUNCTIONS },
    Table { title: "Numbers", receiver: None, builtins: math::FUNCTIONS },
    Table { title: "Objects", receiver: None, builtins: object::FUNCTIONS },
    Table { title: "The same as `print`", receiver: None, builtins: console::FUNCTIONS },
];

/// A builtin as a function value, whose index says which table and row it is in.
fn find(receiver: Option<Kind>, name: &str) -> Option<Function> {
    for (number, table) in TABLES.iter().enumerate() {
        if table.receiver == receiver
            && let Some(row) = table.builtins.iter().position(|(known, _)| *known == name)
        {
            return Some(Function::indexed(row * TABLES.len() + number, Value::Undefined, call));
        }
    }
    None
}

fn call(machine: &mut Machine, function: &Function, arguments: Args) -> Outcome<Value> {
    let row = function.index() / TABLES.len();
    let table = function.index() % TABLES.len();
    let builtin = TABLES.get(table).and_then(|table| table.builtins.get(row));
    let (_, run) = builtin.ok_or(Problem::Invalid("unknown function"))?;
    run(machine, machine.receiver, arguments)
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
    let builtins = TABLES.iter().flat_map(|table| table.builtins);
    builtins.map(|(name, _)| *name).chain(CONSTANTS.iter().map(|(name, _)| *name))
}

/// An argument that is a place in a list or text of this length. A negative one counts from the end.
fn place(machine: &mut Machine, arguments: Args, index: usize, len: usize, default: usize) -> Outcome<usize> {
    if arguments.get(machine, index) == Value::Undefined {
        return Ok(default);
    }
    let place = machine.number_of(arguments.get(machine, index))?.trunc();
    let from_start = if place < 0.0 { place + len as f64 } else { place };
    Ok((from_start as usize).min(len))
}

/// The result of a search as JavaScript gives it: an index, or -1.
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
