//! Controls: functions that name a pattern's values, with Strudel's keys.

mod compound;
mod effects;
mod modulators;
mod silent;
mod sounds;
mod synth;
mod table;

use super::{alignment, index, operators};
use crate::pattern::{Args, Function, List, Machine, Node, Outcome, Pattern, Record, Value};
pub(super) use compound::COMPOUND;
pub(super) use effects::EFFECTS;
pub(super) use modulators::MODULATORS;
pub(super) use silent::{SILENT, tell_if_silent};
pub(super) use sounds::{SOUNDS, numbered};
pub(super) use synth::SYNTH;
pub(super) use table::{PLAYED, READ};

fn interned(machine: &mut Machine, keys: &[&str]) -> Outcome<List> {
    machine.list(keys.len(), |machine, index| machine.text(keys.get(index).unwrap_or(&"")).map(Value::Text))
}

/// A pattern of controls: each value of `values` under `keys`.
pub(super) fn named(machine: &mut Machine, keys: &[&str], values: Value) -> Outcome<Pattern> {
    let keys = interned(machine, keys)?;
    with_keys(machine, keys, values)
}

/// [`named`], for keys that are already in the arena.
pub(super) fn with_keys(machine: &mut Machine, keys: List, values: Value) -> Outcome<Pattern> {
    // Unlike a pattern, a control may be `null`, which is to have no value.
    let values = if values == Value::Null { machine.pure(values)? } else { machine.pattern(values)? };
    let name = Function::capturing(Value::List(keys), name_value);
    match machine.memory().entry(values).node {
        Node::Atom { value, source, constant } => {
            let value = machine.call(&name, Args::One(value))?;
            let atom = machine.node(Node::Atom { value, source, constant })?;
            machine.with_steps(atom, machine.steps(values))
        }
        _ => machine.map(values, name),
    }
}

/// A control as a method. Without a value it names the pattern's own values.
pub(super) fn set(machine: &mut Machine, keys: &[&str], values: Value, target: Pattern) -> Outcome<Pattern> {
    let keys = interned(machine, keys)?;
    set_keys(machine, keys, values, target)
}

/// [`set`], for keys that are already in the arena.
pub(super) fn set_keys(machine: &mut Machine, keys: List, values: Value, target: Pattern) -> Outcome<Pattern> {
    if values == Value::Undefined {
        return with_keys(machine, keys, Value::Pattern(target));
    }
    let controls = with_keys(machine, keys, values)?;
    alignment::inward(machine, operators::set, target, controls)
}

/// Makes a record of one value, under the keys that `function` captures.
fn name_value(machine: &mut Machine, function: &Function, arguments: Args) -> Outcome<Value> {
    let keys = function.captures();
    let mut record = Record::EMPTY;
    let mut value = arguments.get(machine, 0);
    if let Value::Record(controls) = value {
        let own_key = machine.text_of(keys.get(machine, 0))?;
        match machine.named(controls, "value")? {
            // As in `note(keys)`.
            Value::Undefined if machine.own(controls, own_key)?.is_some() => return Ok(value),
            Value::Undefined => {}
            // A plain value that was given controls before its own name.
            plain => {
                record = machine.without(controls, &["value"])?;
                value = plain;
            }
        }
    }
    let values = if keys.len() > 1 { Args::spread(value) } else { Args::One(value) };
    for index in 0..keys.len().min(values.len()) {
        let key = machine.text_of(keys.get(machine, index))?;
        record = machine.with_field(record, key, values.get(machine, index))?;
    }
    Ok(Value::Record(record))
}

/// The key that the control of this name sets, as `cutoff` for `lpf`. Any other value stays as it is.
pub(super) fn key_for(machine: &mut Machine, name: Value) -> Outcome<Value> {
    match machine.word_of(name).and_then(index::control_key) {
        Some(key) => {
            tell_if_silent(machine, key);
            machine.text(key).map(Value::Text)
        }
        None => Ok(machine.plain(name)),
    }
}
