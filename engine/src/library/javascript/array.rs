//! JavaScript's `Array`.

use super::{Builtin, at, found, place, to_string};
use crate::pattern::{Args, List, Machine, Outcome, Problem, Value};
use crate::script::KEYS;

pub(super) const METHODS: &[Builtin] = &[
    ("at", at),
    ("concat", |machine, own, others| {
        let all = machine.joined(Args::One(own), others)?;
        flattened(machine, all, 1)
    }),
    ("entries", |machine, own, _| {
        new_array(machine, items(machine, own).len(), |machine, index| {
            let pair = machine.list_of(&[Value::count(index), item(machine, own, index)])?;
            machine.array(pair)
        })
    }),
    ("every", |machine, own, test| {
        let failing = search(machine, own, test, Wanted::Failing, Order::Forwards)?;
        Ok(Value::Bool(failing.is_none()))
    }),
    ("fill", |machine, own, arguments| {
        let len = items(machine, own).len();
        let filled = place(machine, arguments, 1, len, 0)?..place(machine, arguments, 2, len, len)?;
        let new = machine.list(len, |machine, index| {
            Ok(if filled.contains(&index) { arguments.raw(machine, 0) } else { item(machine, own, index) })
        })?;
        replace(machine, own, new)
    }),
    ("filter", |machine, own, test| {
        let kept = machine.sifted(items(machine, own).len(), |machine, index| {
            let verdict = visit(machine, own, test, index)?;
            if machine.memory().truthy(verdict) { Ok(Some(item(machine, own, index))) } else { Ok(None) }
        })?;
        machine.array(kept)
    }),
    ("find", |machine, own, test| find(machine, own, test, Order::Forwards)),
    ("findIndex", |machine, own, test| search(machine, own, test, Wanted::Passing, Order::Forwards).map(found)),
    ("findLast", |machine, own, test| find(machine, own, test, Order::Backwards)),
    ("findLastIndex", |machine, own, test| search(machine, own, test, Wanted::Passing, Order::Backwards).map(found)),
    ("flat", |machine, own, depth| flattened(machine, items(machine, own), depth.number_or(machine, 0, 1.0)? as usize)),
    ("flatMap", |machine, own, function| {
        let mapped = map(machine, own, function)?;
        flattened(machine, items(machine, mapped), 1)
    }),
    ("forEach", |machine, own, function| {
        for index in 0..items(machine, own).len() {
            visit(machine, own, function, index)?;
        }
        Ok(Value::Undefined)
    }),
    ("includes", |machine, own, wanted| index_of(machine, own, wanted).map(|place| Value::Bool(place.is_some()))),
    ("indexOf", |machine, own, wanted| index_of(machine, own, wanted).map(found)),
    ("join", |machine, own, between| {
        let between = match between.get(machine, 0).given() {
            Some(given) => given,
            None => Value::Text(machine.text(",")?),
        };
        let all = items(machine, own);
        machine.compose(|machine| machine.write_joined(all, |machine| machine.write_value(between))).map(Value::Text)
    }),
    ("keys", |machine, own, _| new_array(machine, items(machine, own).len(), |_, index| Ok(Value::count(index)))),
    ("lastIndexOf", |machine, own, wanted| {
        let all = machine.iterate(own)?;
        let wanted = wanted.raw(machine, 0);
        Ok(found(machine.memory().items(all).iter().rposition(|item| *item == wanted)))
    }),
    ("map", map),
    ("pop", |machine, own, _| {
        let (rest, last) = items(machine, own).split_at(items(machine, own).len().saturating_sub(1));
        replace(machine, own, rest)?;
        Ok(machine.memory().raw_item(last, 0))
    }),
    ("push", |machine, own, new| {
        let own = machine.share(own)?;
        for index in 0..new.len() {
            machine.push(own, new.raw(machine, index))?;
        }
        Ok(Value::count(items(machine, own).len()))
    }),
    ("reduce", |machine, own, arguments| reduce(machine, own, arguments, Order::Forwards)),
    ("reduceRight", |machine, own, arguments| reduce(machine, own, arguments, Order::Backwards)),
    ("reverse", |machine, own, _| {
        let new = reversed(machine, own)?;
        replace(machine, own, new)
    }),
    ("shift", |machine, own, _| {
        let (first, rest) = items(machine, own).split_at(1);
        replace(machine, own, rest)?;
        Ok(machine.memory().raw_item(first, 0))
    }),
    ("slice", |machine, own, ends| {
        let len = items(machine, own).len();
        let begin = place(machine, ends, 0, len, 0)?;
        let end = place(machine, ends, 1, len, len)?;
        new_array(machine, end.saturating_sub(begin), |machine, index| Ok(item(machine, own, begin + index)))
    }),
    ("some", |machine, own, test| {
        let passing = search(machine, own, test, Wanted::Passing, Order::Forwards)?;
        Ok(Value::Bool(passing.is_some()))
    }),
    ("sort", |machine, own, order| {
        let new = sorted(machine, own, order)?;
        replace(machine, own, new)
    }),
    ("splice", splice),
    ("toReversed", |machine, own, _| {
        let new = reversed(machine, own)?;
        machine.array(new)
    }),
    ("toSorted", |machine, own, order| {
        let new = sorted(machine, own, order)?;
        machine.array(new)
    }),
    ("toSpliced", |machine, own, arguments| {
        let copy = of(machine, own, Args::Many(items(machine, own)))?;
        splice(machine, copy, arguments).map(|_| copy)
    }),
    ("toString", to_string),
    ("unshift", |machine, own, new| {
        let all = machine.joined(new, Args::Many(items(machine, own)))?;
        replace(machine, own, all)?;
        Ok(Value::count(all.len()))
    }),
    ("values", |_, own, _| Ok(own)),
    ("with", |machine, own, both| {
        let len = items(machine, own).len();
        let changed = place(machine, both, 0, len, 0)?;
        new_array(machine, len, |machine, index| {
            Ok(if index == changed { both.raw(machine, 1) } else { item(machine, own, index) })
        })
    }),
];

pub(super) const FUNCTIONS: &[Builtin] = &[
    ("Array", |machine, _, arguments| match arguments.get(machine, 0) {
        Value::Number(len) if arguments.len() == 1 => new_array(machine, len as usize, |_, _| Ok(Value::Undefined)),
        _ => of(machine, Value::Undefined, arguments),
    }),
    ("Array.from", |machine, _, arguments| {
        let all = match arguments.get(machine, 0) {
            Value::Record(fields) if machine.peek(fields, KEYS).is_nullish() => {
                let len = machine.named_number(fields, "length", 0.0)?;
                machine.blank_list(len as usize)?
            }
            other => machine.iterate(other)?,
        };
        new_array(machine, all.len(), |machine, index| {
            let item = machine.memory().raw_item(all, index);
            match arguments.get(machine, 1).given() {
                Some(function) => machine.invoke(function, Args::Two(item, Value::count(index))),
                None => Ok(item),
            }
        })
    }),
    ("Array.isArray", |machine, _, value| Ok(Value::Bool(value.get(machine, 0).as_list().is_some()))),
    ("Array.of", of),
];

fn items(machine: &Machine, array: Value) -> List {
    machine.memory().settled(array).as_list().unwrap_or_default()
}

fn item(machine: &Machine, array: Value, index: usize) -> Value {
    machine.memory().raw_item(items(machine, array), index)
}

pub(super) fn new_array(
    machine: &mut Machine,
    len: usize,
    mut item: impl FnMut(&mut Machine, usize) -> Outcome<Value>,
) -> Outcome<Value> {
    let items = machine.list(len, |machine, index| item(machine, index))?;
    machine.array(items)
}

fn of(machine: &mut Machine, _: Value, items: Args) -> Outcome<Value> {
    new_array(machine, items.len(), |machine, index| Ok(items.raw(machine, index)))
}

/// Gives the array new items, and returns it.
fn replace(machine: &mut Machine, array: Value, new: List) -> Outcome<Value> {
    let Value::Shared(slot) = array else { return machine.array(new) };
    machine.replace_items(slot, new)?;
    Ok(array)
}

/// Calls a callback with an item, its index and the array. A function of the library gets the item alone.
fn visit(machine: &mut Machine, array: Value, callback: Args, index: usize) -> Outcome<Value> {
    let function = callback.function(machine, 0)?;
    let item = item(machine, array, index);
    let arguments = match machine.parameter_count(&function) {
        None | Some(0 | 1) => Args::One(item),
        Some(2) => Args::Two(item, Value::count(index)),
        Some(_) => Args::Many(machine.list_of(&[item, Value::count(index), array])?),
    };
    machine.call(&function, arguments)
}

fn map(machine: &mut Machine, own: Value, function: Args) -> Outcome<Value> {
    new_array(machine, items(machine, own).len(), |machine, index| visit(machine, own, function, index))
}

/// The indices of an array in one direction or the other.
#[derive(Clone, Copy)]
pub(in crate::library) enum Order {
    Forwards,
    Backwards,
}

impl Order {
    /// The index that comes at this step of going through `len` items.
    pub fn index(self, step: usize, len: usize) -> usize {
        match self {
            Self::Forwards => step,
            Self::Backwards => len - 1 - step,
        }
    }

    fn indices(self, len: usize) -> impl Iterator<Item = usize> {
        (0..len).map(move |step| self.index(step, len))
    }
}

/// Which items a search stops at, by what its test says of them.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Passing,
    Failing,
}

/// The index of the first wanted item.
fn search(machine: &mut Machine, own: Value, test: Args, wanted: Wanted, order: Order) -> Outcome<Option<usize>> {
    for index in order.indices(items(machine, own).len()) {
        let verdict = visit(machine, own, test, index)?;
        if machine.memory().truthy(verdict) == (wanted == Wanted::Passing) {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

/// The first item that passes the test, or `undefined`.
fn find(machine: &mut Machine, own: Value, test: Args, order: Order) -> Outcome<Value> {
    match search(machine, own, test, Wanted::Passing, order)? {
        Some(index) => Ok(item(machine, own, index)),
        None => Ok(Value::Undefined),
    }
}

fn index_of(machine: &mut Machine, own: Value, arguments: Args) -> Outcome<Option<usize>> {
    let all = machine.iterate(own)?;
    let wanted = arguments.raw(machine, 0);
    let from = place(machine, arguments, 1, all.len(), 0)?;
    Ok((from..all.len()).find(|index| item(machine, own, *index) == wanted))
}

fn reduce(machine: &mut Machine, own: Value, arguments: Args, order: Order) -> Outcome<Value> {
    let mut indices = order.indices(items(machine, own).len());
    let mut so_far = if arguments.len() > 1 {
        arguments.raw(machine, 1)
    } else {
        let first = indices.next().ok_or(Problem::Invalid("an empty list needs a value to start from"))?;
        item(machine, own, first)
    };
    for index in indices {
        let all = machine.list_of(&[so_far, item(machine, own, index), Value::count(index), own])?;
        so_far = machine.invoke(arguments.get(machine, 0), Args::Many(all))?;
    }
    Ok(so_far)
}

fn reversed(machine: &mut Machine, own: Value) -> Outcome<List> {
    let len = items(machine, own).len();
    machine.list(len, |machine, index| Ok(item(machine, own, len - 1 - index)))
}

fn splice(machine: &mut Machine, own: Value, arguments: Args) -> Outcome<Value> {
    let all = items(machine, own);
    let (before, rest) = all.split_at(place(machine, arguments, 0, all.len(), all.len())?);
    let (removed, after) = rest.split_at(arguments.number_or(machine, 1, f64::INFINITY)? as usize);
    let (_, new) = arguments.to_list(machine)?.split_at(2);
    let start = machine.joined(Args::Many(before), Args::Many(new))?;
    let all = machine.joined(Args::Many(start), Args::Many(after))?;
    replace(machine, own, all)?;
    machine.array(removed)
}

/// A merge sort between two lists of the arena. It is stable, and ends whatever the callback answers.
fn sorted(machine: &mut Machine, own: Value, order: Args) -> Outcome<List> {
    const MOVES_A_STEP: usize = 8;
    let len = items(machine, own).len();
    let mut from = machine.list(len, |machine, index| Ok(item(machine, own, index)))?;
    let mut to = machine.blank_list(len)?;
    let mut width = 1;
    while width < len {
        for start in (0..len).step_by(2 * width) {
            let middle = len.min(start + width);
            let end = len.min(start + 2 * width);
            // Events mostly come in order already, and then one comparison does for two runs.
            let last_of_left = machine.memory().raw_item(from, middle - 1);
            let first_of_right = machine.memory().raw_item(from, middle);
            let are_mixed = middle < end && comes_after(machine, order, last_of_left, first_of_right)?;
            machine.spend((end - start) / MOVES_A_STEP)?;
            let mut left = start;
            let mut right = middle;
            for place in start..end {
                let left_item = machine.memory().raw_item(from, left);
                let right_item = machine.memory().raw_item(from, right);
                let takes_right =
                    left == middle || (are_mixed && right < end && comes_after(machine, order, left_item, right_item)?);
                if takes_right {
                    machine.assign(to, place, right_item);
                    right += 1;
                } else {
                    machine.assign(to, place, left_item);
                    left += 1;
                }
            }
        }
        std::mem::swap(&mut from, &mut to);
        width *= 2;
    }
    Ok(from)
}

fn comes_after(machine: &mut Machine, order: Args, first: Value, second: Value) -> Outcome<bool> {
    if let Some(order) = order.get(machine, 0).given() {
        let verdict = machine.invoke(order, Args::Two(first, second))?;
        return Ok(machine.number_of(verdict)? > 0.0);
    }
    let first = machine.text_of(first)?;
    let second = machine.text_of(second)?;
    machine.spend(1)?;
    // Reading pays for the length of the comparison.
    machine.read(first)?;
    Ok(machine.memory().bytes(first) > machine.memory().bytes(second))
}

/// An array of the items, with those that are lists opened up to this depth.
pub(in crate::library) fn flattened(machine: &mut Machine, items: List, depth: usize) -> Outcome<Value> {
    let all = machine.array(List::default())?;
    push_flattened(machine, all, items, depth)?;
    Ok(all)
}

fn push_flattened(machine: &mut Machine, all: Value, items: List, depth: usize) -> Outcome<()> {
    for index in 0..items.len() {
        machine.nested(|machine| match machine.memory().item(items, index) {
            Value::List(inner) if depth > 0 => push_flattened(machine, all, inner, depth - 1),
            _ => machine.push(all, machine.memory().raw_item(items, index)),
        })?;
    }
    Ok(())
}
