//! JavaScript's `Object` and `Function`.

use super::{Builtin, to_string};
use crate::pattern::{Args, Function, Machine, Outcome, Record, Value};

pub(super) const FUNCTIONS: &[Builtin] = &[
    ("Object.assign", |machine, _, all| {
        let target = machine.share(all.raw(machine, 0))?;
        for index in 1..all.len() {
            let fields = machine.fields_of(all.get(machine, index))?;
            machine.each_field(fields, |machine, key, value| machine.set_member(target, Value::Text(key), value))?;
        }
        Ok(target)
    }),
    ("Object.entries", |machine, _, object| {
        listed(machine, object, |machine, key, value| {
            machine.list_of(&[key, value]).and_then(|pair| machine.array(pair))
        })
    }),
    ("Object.freeze", |machine, _, object| Ok(object.raw(machine, 0))),
    ("Object.fromEntries", |machine, _, pairs| {
        let pairs = pairs.list(machine, 0)?;
        let record = (0..pairs.len()).try_fold(Record::EMPTY, |record, index| {
            let pair = Args::Many(Args::Many(pairs).list(machine, index)?);
            machine.text_of(pair.get(machine, 0)).and_then(|key| machine.with_field(record, key, pair.raw(machine, 1)))
        })?;
        machine.share(Value::Record(record))
    }),
    ("Object.hasOwn", |machine, _, both| has_own(machine, both.get(machine, 0), Args::One(both.get(machine, 1)))),
    ("Object.keys", |machine, _, object| listed(machine, object, |_, key, _| Ok(key))),
    ("Object.values", |machine, _, object| listed(machine, object, |_, _, value| Ok(value))),
    ("JSON.stringify", |machine, _, value| {
        machine.compose(|machine| write_json(machine, value.get(machine, 0))).map(Value::Text)
    }),
];

pub(super) const METHODS: &[Builtin] = &[("hasOwnProperty", has_own), ("toString", to_string)];

pub(super) const CALLS: &[Builtin] = &[
    ("apply", |machine, own, both| {
        let arguments = Args::Many(both.get(machine, 1).as_list().unwrap_or_default());
        machine.spend(arguments.len())?;
        machine.call_on(both.raw(machine, 0), &machine.function(own)?, arguments)
    }),
    ("bind", |machine, own, bound| {
        let captured = machine.joined(Args::One(own), bound)?;
        machine.closure(Function::capturing(Value::List(captured), |machine, function, more| {
            let (own, bound) = function.captured_list().split_at(1);
            let all = machine.joined(Args::Many(bound), more)?;
            call(machine, machine.memory().item(own, 0), Args::Many(all))
        }))
    }),
    ("call", call),
];

fn call(machine: &mut Machine, own: Value, all: Args) -> Outcome<Value> {
    let (_, arguments) = all.to_list(machine)?.split_at(1);
    machine.call_on(all.raw(machine, 0), &machine.function(own)?, Args::Many(arguments))
}

fn has_own(machine: &mut Machine, object: Value, key: Args) -> Outcome<Value> {
    let fields = machine.fields_of(object)?;
    let key = machine.text_of(key.get(machine, 0))?;
    machine.own(fields, key).map(|field| Value::Bool(field.is_some()))
}

fn listed(
    machine: &mut Machine,
    object: Args,
    item: fn(&mut Machine, Value, Value) -> Outcome<Value>,
) -> Outcome<Value> {
    let fields = machine.fields_of(object.get(machine, 0))?;
    let keys = machine.keys(fields)?;
    let items = machine.list(keys.len(), |machine, index| {
        let key = machine.memory().item(keys, index);
        machine.member(Value::Record(fields), key).and_then(|value| item(machine, key, value))
    })?;
    machine.array(items)
}

pub(super) fn write_json(machine: &mut Machine, value: Value) -> Outcome<()> {
    let mut comma = "";
    let mut separate = |machine: &mut Machine| machine.write(format_args!("{}", std::mem::replace(&mut comma, ",")));
    machine.nested(|machine| match machine.memory().settled(value) {
        Value::Text(text) => {
            machine.write(format_args!("\""))?;
            let mut at = 0;
            while let Some(letter) = machine.memory().letter(text, at) {
                at += letter.len_utf8();
                machine.spend(1)?;
                match letter {
                    '"' | '\\' | '\n' | '\r' | '\t' => machine.write(format_args!("{}", letter.escape_default()))?,
                    _ => machine.write(format_args!("{letter}"))?,
                }
            }
            machine.write(format_args!("\""))
        }
        Value::List(items) => {
            machine.write(format_args!("["))?;
            (0..items.len()).try_for_each(|index| {
                separate(machine).and_then(|()| write_json(machine, machine.memory().item(items, index)))
            })?;
            machine.write(format_args!("]"))
        }
        Value::Record(fields) => {
            machine.write(format_args!("{{"))?;
            let keys = machine.keys(fields)?;
            for index in 0..keys.len() {
                let key = machine.memory().item(keys, index);
                let value = machine.member(Value::Record(fields), key)?;
                if !matches!(value, Value::Undefined | Value::Function(_)) {
                    separate(machine)?;
                    write_json(machine, key)?;
                    machine.write(format_args!(":"))?;
                    write_json(machine, value)?;
                }
            }
            machine.write(format_args!("}}"))
        }
        Value::Bool(_) => machine.write_value(value),
        Value::Number(number) if number.is_finite() => machine.write_value(value),
        _ => machine.write(format_args!("null")),
    })
}
