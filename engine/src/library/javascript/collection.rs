//! JavaScript's `Map` and `Set`: objects with an array of keys, which is searched from its start.

use super::Builtin;
use crate::pattern::{Args, Kind, List, Machine, Outcome, Problem, Record, Value};
use crate::script::{KEYS, VALUES};

pub(super) const FUNCTIONS: &[Builtin] = &[
    ("Map", |machine, _, entries| {
        let map = empty(machine, &[KEYS, VALUES])?;
        let entries = given_items(machine, entries)?;
        for index in 0..entries.len() {
            let entry = Args::Many(entries).list(machine, index)?;
            set(machine, map, Args::Many(entry))?;
        }
        Ok(map)
    }),
    ("Set", |machine, _, items| {
        let all = empty(machine, &[KEYS])?;
        let items = given_items(machine, items)?;
        for index in 0..items.len() {
            set(machine, all, Args::One(machine.memory().raw_item(items, index)))?;
        }
        Ok(all)
    }),
    ("WeakMap", |machine, _, _| empty(machine, &[KEYS, VALUES])),
    ("WeakSet", |machine, _, _| empty(machine, &[KEYS])),
];

pub(super) const METHODS: &[Builtin] = &[
    ("add", set),
    ("clear", |machine, own, _| Collection::of(machine, own)?.keep(machine, |_| false).map(|()| Value::Undefined)),
    ("delete", |machine, own, key| {
        let all = Collection::of(machine, own)?;
        let Some(place) = all.place(machine, key)? else { return Ok(Value::Bool(false)) };
        all.keep(machine, |index| index != place).map(|()| Value::Bool(true))
    }),
    ("entries", |machine, own, _| {
        let all = Collection::of(machine, own)?;
        let entries = machine.list(items(machine, all.keys).len(), |machine, index| {
            let entry = machine.list_of(&[item(machine, all.keys, index), item(machine, all.values, index)])?;
            machine.array(entry)
        })?;
        machine.array(entries)
    }),
    ("forEach", |machine, own, function| {
        let all = Collection::of(machine, own)?;
        for index in 0..items(machine, all.keys).len() {
            let given = machine.list_of(&[item(machine, all.values, index), item(machine, all.keys, index), own])?;
            machine.invoke(function.get(machine, 0), Args::Many(given))?;
        }
        Ok(Value::Undefined)
    }),
    ("get", |machine, own, key| {
        let all = Collection::of(machine, own)?;
        Ok(all.place(machine, key)?.map_or(Value::Undefined, |place| item(machine, all.values, place)))
    }),
    ("has", |machine, own, key| Ok(Value::Bool(Collection::of(machine, own)?.place(machine, key)?.is_some()))),
    ("keys", |machine, own, _| copied(machine, Collection::of(machine, own)?.keys)),
    ("set", set),
    ("size", |machine, own, _| {
        let keys = machine.memory().settled(own).as_record().and_then(|fields| machine.peek(fields, KEYS).as_list());
        Ok(keys.map_or(Value::Undefined, |keys| Value::count(keys.len())))
    }),
    ("values", |machine, own, _| copied(machine, Collection::of(machine, own)?.values)),
];

/// The two arrays of a `Map`. A `Set`'s are one and the same.
#[derive(Clone, Copy)]
struct Collection {
    keys: Value,
    values: Value,
}

impl Collection {
    fn of(machine: &Machine, own: Value) -> Outcome<Self> {
        let fields = machine.memory().settled(own).as_record().unwrap_or_default();
        let array = |name: &str| machine.own(fields, machine.memory().find(name.as_bytes())?).ok()?;
        let keys = array(KEYS).ok_or(Problem::NoMethod(Kind::Record))?;
        Ok(Self { keys, values: array(VALUES).unwrap_or(keys) })
    }

    fn place(self, machine: &Machine, key: Args) -> Outcome<Option<usize>> {
        const KEYS_A_STEP: usize = 16;
        let key = key_of(machine, key);
        let keys = machine.memory().items(items(machine, self.keys));
        machine.spend(keys.len() / KEYS_A_STEP)?;
        Ok(keys.iter().position(|known| *known == key))
    }

    fn keep(self, machine: &mut Machine, is_kept: impl Fn(usize) -> bool) -> Outcome<()> {
        let arrays = [self.keys, self.values];
        for array in arrays.into_iter().take(if self.keys == self.values { 1 } else { 2 }) {
            let kept = machine.sifted(items(machine, array).len(), |machine, index| {
                Ok(is_kept(index).then(|| item(machine, array, index)))
            })?;
            if let Value::Shared(slot) = array {
                machine.replace_items(slot, kept)?;
            }
        }
        Ok(())
    }
}

/// The first argument as a key. A pattern of one word counts as that word.
fn key_of(machine: &Machine, arguments: Args) -> Value {
    let key = arguments.raw(machine, 0);
    if key.as_pattern().is_some() { machine.plain(key) } else { key }
}

fn items(machine: &Machine, array: Value) -> List {
    machine.memory().settled(array).as_list().unwrap_or_default()
}

fn item(machine: &Machine, array: Value, index: usize) -> Value {
    machine.memory().raw_item(items(machine, array), index)
}

fn copied(machine: &mut Machine, array: Value) -> Outcome<Value> {
    let copy = machine.list(items(machine, array).len(), |machine, index| Ok(item(machine, array, index)))?;
    machine.array(copy)
}

fn given_items(machine: &mut Machine, arguments: Args) -> Outcome<List> {
    match arguments.get(machine, 0).given() {
        Some(given) => machine.iterate(given),
        None => Ok(List::default()),
    }
}

fn empty(machine: &mut Machine, arrays: &[&str]) -> Outcome<Value> {
    let mut fields = Record::EMPTY;
    for name in arrays {
        let array = machine.array(List::default())?;
        fields = machine.with_named(fields, name, array)?;
    }
    machine.share(Value::Record(fields))
}

/// A `Map`'s `set`, and a `Set`'s `add`.
fn set(machine: &mut Machine, own: Value, entry: Args) -> Outcome<Value> {
    let all = Collection::of(machine, own)?;
    let place = match all.place(machine, entry)? {
        Some(place) => place,
        None => {
            machine.push(all.keys, key_of(machine, entry))?;
            items(machine, all.keys).len() - 1
        }
    };
    if all.values != all.keys {
        machine.set_member(all.values, Value::count(place), entry.raw(machine, 1))?;
    }
    Ok(own)
}
