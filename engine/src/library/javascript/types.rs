//! JavaScript's smaller classes, and the tests that `instanceof` makes for the built-in ones.

use super::{Builtin, array, regex};
use crate::pattern::{Args, Body, ERROR_NAME, Function, Machine, Outcome, Record, Value};
use crate::script::{KEYS, VALUES, to_int32};

pub(super) const FUNCTIONS: &[Builtin] = &[
    ("BigInt", |machine, _, number| {
        machine.number_of(number.get(machine, 0)).map(|number| Value::Number(number.trunc()))
    }),
    ("Error", |machine, own, message| error(machine, own, "Error", message)),
    ("Float32Array", |machine, _, source| numbers(machine, source, |number| f64::from(number as f32))),
    ("Float64Array", |machine, _, source| numbers(machine, source, |number| number)),
    ("Int32Array", |machine, _, source| numbers(machine, source, |number| to_int32(number).into())),
    ("Promise.all", |machine, _, values| Ok(values.raw(machine, 0))),
    ("Promise.resolve", |machine, _, value| Ok(value.raw(machine, 0))),
    ("RangeError", |machine, own, message| error(machine, own, "RangeError", message)),
    ("RegExp", regex::make),
    ("TextEncoder", |machine, _, _| machine.share(Value::Record(Record::EMPTY))),
    ("TypeError", |machine, own, message| error(machine, own, "TypeError", message)),
    ("Uint8Array", |machine, _, source| numbers(machine, source, |number| (to_int32(number) as u8).into())),
];

pub(super) const ENCODER_METHODS: &[Builtin] = &[("encode", encode)];

fn error(machine: &mut Machine, own: Value, name: &str, message: Args) -> Outcome<Value> {
    let message = match message.get(machine, 0).given() {
        Some(given) => given,
        None => Value::Text(machine.text("")?),
    };
    machine.error(own, name, message)
}

/// A typed array is an ordinary one, whose numbers are fitted to its type when it is made.
fn numbers(machine: &mut Machine, source: Args, fitted: fn(f64) -> f64) -> Outcome<Value> {
    let items = match source.get(machine, 0) {
        Value::Number(len) => machine.blank_list(len as usize)?,
        other => machine.iterate(other)?,
    };
    array::new_array(machine, items.len(), |machine, index| {
        let number = machine.number_of(machine.memory().item(items, index).given().unwrap_or(Value::Null))?;
        Ok(Value::Number(fitted(number)))
    })
}

fn encode(machine: &mut Machine, _: Value, text: Args) -> Outcome<Value> {
    let text = machine.text_of(text.get(machine, 0))?;
    array::new_array(machine, machine.memory().bytes(text).len(), |machine, index| {
        Ok(Value::Number(machine.memory().bytes(text).get(index).copied().unwrap_or_default().into()))
    })
}

/// The function that a name such as `instanceof Map` stands for. No script can spell one.
pub(super) fn test(name: &str) -> Option<Function> {
    let body: Body = match name.strip_prefix("instanceof ")? {
        "Map" => |machine, _, value| Ok(Value::Bool(has(machine, value, VALUES))),
        "Set" => |machine, _, value| Ok(Value::Bool(has(machine, value, KEYS) && !has(machine, value, VALUES))),
        "RegExp" => |machine, _, value| Ok(Value::Bool(has(machine, value, regex::PROGRAM))),
        "Error" => |machine, _, value| Ok(Value::Bool(has(machine, value, ERROR_NAME))),
        "Function" => |machine, _, value| Ok(Value::Bool(matches!(value.get(machine, 0), Value::Function(_)))),
        "Object" => |machine, _, value| {
            let value = value.get(machine, 0);
            Ok(Value::Bool(!value.is_nullish() && !matches!(value, Value::Bool(_) | Value::Number(_) | Value::Text(_))))
        },
        _ => return None,
    };
    Some(Function::new(body))
}

fn has(machine: &Machine, value: Args, key: &str) -> bool {
    value.get(machine, 0).as_record().is_some_and(|fields| !machine.peek(fields, key).is_nullish())
}
