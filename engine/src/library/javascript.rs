//! JavaScript's own library, as far as scores use it: a table for each kind of value.

mod array;
mod collection;
mod console;
mod fraction;
mod hap;
mod json;
mod math;
mod object;
mod regex;
mod span;
mod string;
mod types;

use std::sync::LazyLock;

use hashbrown::HashMap;

use crate::pattern::{Args, Function, Kind, Machine, Outcome, Problem, Record, Value};
pub(super) use array::{Order, flattened};
pub(super) use console::{print, prints};
pub(super) use fraction::fraction;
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

pub(super) const TABLES: [Table; 19] = [
    Table { title: "Methods of a list", receiver: Some(Kind::List), builtins: array::METHODS },
    Table { title: "Methods of a text", receiver: Some(Kind::Text), builtins: string::METHODS },
    Table { title: "Methods of a number", receiver: Some(Kind::Number), builtins: math::METHODS },
    Table {
        title: "Methods of a number, as of a `Fraction`",
        receiver: Some(Kind::Number),
        builtins: fraction::METHODS,
    },
    Table { title: "Methods of an object", receiver: Some(Kind::Record), builtins: object::METHODS },
    Table { title: "Methods of a `Map` or a `Set`", receiver: Some(Kind::Record), builtins: collection::METHODS },
    Table { title: "Methods of a regular expression", receiver: Some(Kind::Record), builtins: regex::METHODS },
    Table {
        title: "Methods of a text, for regular expressions",
        receiver: Some(Kind::Text),
        builtins: regex::TEXT_METHODS,
    },
    Table { title: "Methods of a `Hap`", receiver: Some(Kind::Record), builtins: hap::METHODS },
    Table { title: "Methods of a `TimeSpan` or a `State`", receiver: Some(Kind::Record), builtins: span::METHODS },
    Table { title: "Methods of a `TextEncoder`", receiver: Some(Kind::Record), builtins: types::ENCODER_METHODS },
    Table { title: "Methods of a function", receiver: Some(Kind::Function), builtins: object::FUNCTION_METHODS },
    Table { title: "Making lists", receiver: None, builtins: array::FUNCTIONS },
    Table { title: "Making texts", receiver: None, builtins: string::FUNCTIONS },
    Table { title: "Numbers", receiver: None, builtins: math::FUNCTIONS },
    Table { title: "Objects", receiver: None, builtins: object::FUNCTIONS },
    Table { title: "Collections", receiver: None, builtins: collection::FUNCTIONS },
    Table { title: "Other classes", receiver: None, builtins: types::FUNCTIONS },
    Table { title: "The same as `print`", receiver: None, builtins: console::FUNCTIONS },
];

/// A builtin as a function value, whose index says which table and row it is in.
#[derive(Clone, Copy)]
struct Found {
    receiver: Option<Kind>,
    function: Function,
}

/// The builtins of each name. [`prepare`] builds it while compiling, so the audio thread only ever reads it.
static BY_NAME: LazyLock<HashMap<&str, Vec<Found>>> = LazyLock::new(by_name);

pub(super) fn prepare() {
    LazyLock::force(&BY_NAME);
}

fn by_name() -> HashMap<&'static str, Vec<Found>> {
    let mut all = HashMap::<_, Vec<_>>::new();
    for (number, Table { receiver, builtins, .. }) in TABLES.into_iter().enumerate() {
        for (row, (name, _)) in builtins.iter().enumerate() {
            let function = Function::indexed(row * TABLES.len() + number, Value::Undefined, call);
            all.entry(*name).or_default().push(Found { receiver, function });
        }
    }
    all
}

fn find(receiver: Option<Kind>, name: &str) -> Option<Function> {
    BY_NAME.get(name)?.iter().find(|found| found.receiver == receiver).map(|found| found.function)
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
        "Array.prototype" | "String.prototype" | "Number.prototype" | "strudelScope" => {
            Some(machine.prototype_of_type(name.trim_end_matches(".prototype"), true))
        }
        "Math" => Some(namespace(machine, "Math.")),
        _ => match CONSTANTS.iter().find(|(known, _)| *known == name) {
            Some((_, number)) => Some(Ok(Value::Number(*number))),
            None => find(None, name).or(types::test(name)).map(|function| machine.closure(function)),
        },
    }
}

/// An object of the names that begin so, for `const { sin, PI } = Math`.
fn namespace(machine: &mut Machine, prefix: &str) -> Outcome<Value> {
    let mut fields = Record::EMPTY;
    for name in names() {
        if let Some(key) = name.strip_prefix(prefix)
            && let Some(member) = value(machine, name)
        {
            fields = machine.with_named(fields, key, member?)?;
        }
    }
    machine.share(Value::Record(fields))
}

/// Whether a function's strings are plain text in any quotes.
pub(super) fn takes_data(name: &str) -> bool {
    matches!(name, "Error" | "TypeError" | "RangeError" | "RegExp" | "JSON.parse")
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
