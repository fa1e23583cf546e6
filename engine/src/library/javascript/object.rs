//! JavaScript's `Object` and `Function`.

use super::json::{parse_json, write_json};
use super::{Builtin, to_string};
use crate::pattern::{Args, Function, Machine, Outcome, Record, Value};
use crate::script::INHERITS;

pub(super) const FUNCTIONS: &[Builtin] = &[
    ("Object.assign", |machine, _, all| {
        let target = machine.share(all.raw(machine, 0))?;
        for index in 1..all.len() {
            let fields = machine.fields_of(all.get(machine, index))?;
            machine.each_field(fields, |machine, key, value| machine.set_member(target, Value::Text(key), value))?;
        }
        Ok(target)
    }),
    ("Object.create", |machine, _, ancestor| {
        let fields = machine.with_named(Record::EMPTY, INHERITS, ancestor.raw(machine, 0))?;
        machine.share(Value::Record(fields))
    }),
    ("Object.defineProperty", |machine, _, all| machine.define_property(all)),
    ("Object.entries", |machine, _, object| {
        map_fields(machine, object, |machine, key, value| {
            let pair = machine.list_of(&[key, value])?;
            machine.array(pair)
        })
    }),
    ("Object.freeze", |machine, _, object| Ok(object.raw(machine, 0))),
    ("Object.fromEntries", |machine, _, pairs| {
        let pairs = machine.iterate(machine.plain(pairs.get(machine, 0)))?;
        let mut record = Record::EMPTY;
        for index in 0..pairs.len() {
            let pair = Args::Many(Args::Many(pairs).list(machine, index)?);
            let key = machine.text_of(pair.get(machine, 0))?;
            record = machine.with_field(record, key, pair.raw(machine, 1))?;
        }
        machine.share(Value::Record(record))
    }),
    ("Object.hasOwn", |machine, _, both| has_own(machine, both.get(machine, 0), Args::One(both.get(machine, 1)))),
    ("Object.keys", |machine, _, object| map_fields(machine, object, |_, key, _| Ok(key))),
    ("Object.values", |machine, _, object| map_fields(machine, object, |_, _, value| Ok(value))),
    ("JSON.parse", |machine, _, text| parse_json(machine, text.get(machine, 0))),
    ("JSON.stringify", |machine, _, value| {
        machine.compose(|machine| write_json(machine, value.get(machine, 0))).map(Value::Text)
    }),
    ("structuredClone", |machine, _, value| deep_copy(machine, value.get(machine, 0))),
];

pub(super) const METHODS: &[Builtin] = &[("hasOwnProperty", has_own), ("toString", to_string)];

pub(super) const FUNCTION_METHODS: &[Builtin] = &[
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

fn deep_copy(machine: &mut Machine, value: Value) -> Outcome<Value> {
    let copy = machine.nested(|machine| match machine.memory().settled(value) {
        Value::List(items) => machine
            .list(items.len(), |machine, index| deep_copy(machine, machine.memory().item(items, index)))
            .map(Value::List),
        Value::Record(fields) => {
            let mut copy = Record::EMPTY;
            machine.each_field(fields, |machine, key, value| {
                let value = deep_copy(machine, value)?;
                copy = machine.with_field(copy, key, value)?;
                Ok(())
            })?;
            Ok(Value::Record(copy))
        }
        plain => Ok(plain),
    })?;
    machine.share(copy)
}

fn has_own(machine: &mut Machine, object: Value, key: Args) -> Outcome<Value> {
    let fields = machine.fields_of(object)?;
    let key = machine.text_of(key.get(machine, 0))?;
    machine.own(fields, key).map(|field| Value::Bool(field.is_some()))
}

/// An array with what `item` makes of the key and the value of each field.
fn map_fields(
    machine: &mut Machine,
    object: Args,
    item: impl Fn(&mut Machine, Value, Value) -> Outcome<Value>,
) -> Outcome<Value> {
    let fields = machine.fields_of(object.get(machine, 0))?;
    let keys = machine.keys(fields)?;
    let items = machine.list(keys.len(), |machine, index| {
        let key = machine.memory().item(keys, index);
        let value = machine.member(Value::Record(fields), key)?;
        item(machine, key, value)
    })?;
    machine.array(items)
}
