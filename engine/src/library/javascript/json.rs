//! Reads JSON, and writes values as JSON into the text that the machine is composing.

use serde_json::Value as Json;

use crate::pattern::{List, Machine, Outcome, Problem, Record, Text, Value};

/// The parser allocates, so this works only while compiling.
pub(super) fn parse_json(machine: &mut Machine, text: Value) -> Outcome<Value> {
    const TOO_LATE: Problem =
        Problem::Invalid("JSON cannot be read while the score plays; read it outside this function");
    machine.effects().ok_or(TOO_LATE)?;
    let text = machine.text_of(text)?;
    machine.spend(machine.memory().bytes(text).len())?;
    let json = serde_json::from_str(machine.memory().text(text)).map_err(|_| Problem::Invalid("this is not JSON"))?;
    value_of(machine, &json)
}

fn value_of(machine: &mut Machine, json: &Json) -> Outcome<Value> {
    let value = match json {
        Json::Null => Value::Null,
        Json::Bool(truth) => Value::Bool(*truth),
        Json::Number(number) => Value::Number(number.as_f64().unwrap_or(f64::NAN)),
        Json::String(text) => Value::Text(machine.text(text)?),
        Json::Array(items) => {
            let items = items.iter().map(|item| value_of(machine, item)).collect::<Outcome<Vec<_>>>()?;
            Value::List(machine.list_of(&items)?)
        }
        Json::Object(fields) => {
            let mut record = Record::EMPTY;
            for (key, field) in fields {
                let field = value_of(machine, field)?;
                record = machine.with_named(record, key, field)?;
            }
            Value::Record(record)
        }
    };
    machine.share(value)
}

pub(in crate::library) fn write_json(machine: &mut Machine, value: Value) -> Outcome<()> {
    machine.nested(|machine| match machine.memory().settled(value) {
        Value::Text(text) => write_string(machine, text),
        Value::List(items) => write_array(machine, items),
        Value::Record(fields) => write_object(machine, fields),
        Value::Bool(_) => machine.write_value(value),
        Value::Number(number) if number.is_finite() => machine.write_value(value),
        _ => machine.write(format_args!("null")),
    })
}

fn write_string(machine: &mut Machine, text: Text) -> Outcome<()> {
    machine.write(format_args!("\""))?;
    let mut at = 0;
    while let Some(letter) = machine.memory().letter(text, at) {
        at += letter.len_utf8();
        machine.spend(1)?;
        match letter {
            '"' | '\\' | '\n' | '\r' | '\t' => machine.write(format_args!("{}", letter.escape_default()))?,
            ..' ' => machine.write(format_args!("\\u{:04x}", u32::from(letter)))?,
            _ => machine.write(format_args!("{letter}"))?,
        }
    }
    machine.write(format_args!("\""))
}

fn write_array(machine: &mut Machine, items: List) -> Outcome<()> {
    machine.write(format_args!("["))?;
    let mut separator = "";
    for index in 0..items.len() {
        machine.write(format_args!("{separator}"))?;
        separator = ",";
        write_json(machine, machine.memory().item(items, index))?;
    }
    machine.write(format_args!("]"))
}

fn write_object(machine: &mut Machine, fields: Record) -> Outcome<()> {
    machine.write(format_args!("{{"))?;
    let keys = machine.keys(fields)?;
    let mut separator = "";
    for index in 0..keys.len() {
        let key = machine.memory().item(keys, index);
        let value = machine.member(Value::Record(fields), key)?;
        if matches!(value, Value::Undefined | Value::Function(_)) {
            continue;
        }
        machine.write(format_args!("{separator}"))?;
        separator = ",";
        write_json(machine, key)?;
        machine.write(format_args!(":"))?;
        write_json(machine, value)?;
    }
    machine.write(format_args!("}}"))
}
