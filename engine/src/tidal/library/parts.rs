//! The small steps that many of Tidal's functions are made of.

use std::cmp::Ordering;

use crate::pattern::{Args, Event, Function, Join, List, Machine, Outcome, Pattern, Value};
use crate::tidal::evaluate::apply;
use crate::tidal::mistakes::NEEDS_LIST;
use crate::tidal::words::{self, Reading};
use crate::time::{Span, Time};

/// Calls a function that turns one pattern into another.
pub(super) fn changed(machine: &mut Machine, function: Value, pattern: Pattern) -> Outcome<Pattern> {
    let result = apply(machine, function, Args::One(Value::Pattern(pattern)))?;
    words::pattern(machine, result)
}

/// A list of so many patterns.
pub(super) fn several(
    machine: &mut Machine,
    count: usize,
    mut make: impl FnMut(&mut Machine, usize) -> Outcome<Pattern>,
) -> Outcome<List> {
    machine.list(count, |machine, index| make(machine, index).map(Value::Pattern))
}

/// A pattern for each item of a list.
pub(super) fn for_items(
    machine: &mut Machine,
    items: List,
    mut make: impl FnMut(&mut Machine, usize, Value) -> Outcome<Pattern>,
) -> Outcome<List> {
    several(machine, items.len(), |machine, index| make(machine, index, machine.memory().item(items, index)))
}

/// An argument that is a list of patterns.
pub(super) fn patterns(machine: &mut Machine, given: Args, index: usize) -> Outcome<List> {
    for_items(machine, given.list(machine, index)?, |machine, _, item| words::pattern(machine, item))
}

/// The items of a tuple of this length.
pub(super) fn tuple(value: Value, length: usize) -> Outcome<Args> {
    value.as_list().filter(|items| items.len() == length).map(Args::Many).ok_or((&NEEDS_LIST).into())
}

/// An argument that is one plain number, or a word for one.
pub(super) fn plain_time(machine: &mut Machine, given: Args, index: usize) -> Outcome<Time> {
    let number = words::number(machine, given.get(machine, index))?;
    machine.time(Value::Number(number))
}

/// An argument such as `(0, 0.5)`.
pub(super) fn span(machine: &mut Machine, given: Args, index: usize) -> Outcome<Span> {
    let ends = tuple(given.get(machine, index), 2)?;
    Ok(Span::new(plain_time(machine, ends, 0)?, plain_time(machine, ends, 1)?))
}

/// The piece at `index` of so many equal ones of a cycle.
pub(super) fn piece(index: i64, count: i64) -> Span {
    let index = index.checked_rem_euclid(count).unwrap_or_default();
    Span::new(Time::new(index, count), Time::new(index + 1, count))
}

/// The item at an index that wraps round.
pub(super) fn wrapped(machine: &Machine, items: List, index: i64) -> Option<Value> {
    index.checked_rem_euclid(items.len() as i64).map(|index| machine.memory().item(items, index as usize))
}

/// Plays `then` while `gate` is true, and `otherwise` while it is false.
pub(super) fn switch(machine: &mut Machine, gate: Pattern, then: Pattern, otherwise: Pattern) -> Outcome<Pattern> {
    let both = machine.list_of(&[Value::Pattern(otherwise), Value::Pattern(then)])?;
    let pick = Function::capturing(Value::List(both), |machine, function, truth| {
        let truth = words::truth(machine, truth.get(machine, 0))?;
        Ok(function.captures().get(machine, truth.into()))
    });
    machine.bind_on(machine.memory().grid_among(both), Join::Inner, gate, pick)
}

/// Which events a filter of times keeps.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Starting {
    /// In this span of the song.
    During,
    /// In this part of any cycle.
    InsidePart,
    OutsidePart,
}

pub(super) fn starting(machine: &mut Machine, kept: Starting, span: Span, pattern: Pattern) -> Outcome<Pattern> {
    let held = machine.list_of(&[Value::time(span.begin), Value::time(span.end), Value::count(kept as usize)])?;
    machine.map_events(pattern, Value::List(held), |machine, held, event: Event| {
        let held = Args::spread(held);
        let kept = held.count(machine, 2)?;
        let onset = event.whole_or_part().begin;
        let time = if kept == Starting::During as usize { onset } else { onset.phase() }.to_f64();
        let is_inside = (held.number(machine, 0)?..held.number(machine, 1)?).contains(&time);
        Ok((is_inside != (kept == Starting::OutsidePart as usize)).then_some(event))
    })
}

/// Plays `inside` for the events that start in a part of each cycle, and `outside` for the others.
pub(super) fn within(machine: &mut Machine, part: Span, inside: Pattern, outside: Pattern) -> Outcome<Pattern> {
    let inside = starting(machine, Starting::InsidePart, part, inside)?;
    let outside = starting(machine, Starting::OutsidePart, part, outside)?;
    machine.overlay(inside, outside)
}

/// How a number meets the parameter that an event has already. If it has none, it gets the number.
#[derive(Clone, Copy)]
pub(super) enum Way {
    Set,
    Add,
    Multiply,
}

pub(super) fn adjust(machine: &mut Machine, value: Value, key: Value, way: Way, amount: Value) -> Outcome<Value> {
    let parameters = words::parameters(machine, value)?;
    let key = machine.text_of(key)?;
    let new = match (way, machine.lookup(parameters, key)?, amount) {
        (Way::Add, Value::Number(old), Value::Number(amount)) => Value::Number(old + amount),
        (Way::Multiply, Value::Number(old), Value::Number(amount)) => Value::Number(old * amount),
        _ => amount,
    };
    machine.with_field(parameters, key, new).map(Value::Record)
}

/// Changes one parameter of every event.
pub(super) fn adjusted(machine: &mut Machine, pattern: Pattern, key: &str, way: Way, amount: f64) -> Outcome<Pattern> {
    let key = Value::Text(machine.text(key)?);
    let held = machine.list_of(&[key, Value::Number(amount)])?;
    let change = Function::indexed(way as usize, Value::List(held), |machine, function, value| {
        let way = [Way::Set, Way::Add, Way::Multiply].get(function.index()).copied().unwrap_or(Way::Set);
        let held = function.captures();
        adjust(machine, value.get(machine, 0), held.get(machine, 0), way, held.get(machine, 1))
    });
    machine.map(pattern, change)
}

/// Plays the pattern's cycle 0 in every cycle.
pub(super) fn first_cycle(machine: &mut Machine, pattern: Pattern) -> Outcome<Pattern> {
    const SONG_CYCLES: i64 = 1 << 32;
    const CYCLES_BEFORE_START: i64 = 1 << 12;
    let repeated = machine.repeat_cycles(SONG_CYCLES.into(), pattern)?;
    machine.late((-CYCLES_BEFORE_START).into(), repeated)
}

/// Plays the pattern's first so many cycles over and over.
pub(super) fn looped(machine: &mut Machine, cycles: Time, pattern: Pattern) -> Outcome<Pattern> {
    let squeezed = machine.fast(cycles, pattern)?;
    let first = first_cycle(machine, squeezed)?;
    machine.slow(cycles, first)
}

pub(super) fn compare(machine: &mut Machine, left: Value, right: Value) -> Outcome<Ordering> {
    match (machine.plain(left), machine.plain(right)) {
        (Value::Text(left), Value::Text(right)) => Ok(machine.memory().word(left).cmp(machine.memory().word(right))),
        (Value::Bool(left), Value::Bool(right)) => Ok(left.cmp(&right)),
        (Value::List(left), Value::List(right)) => {
            for index in 0..left.len().min(right.len()) {
                let item = |machine: &Machine, list| machine.memory().item(list, index);
                let order = machine.nested(|machine| compare(machine, item(machine, left), item(machine, right)))?;
                if order.is_ne() {
                    return Ok(order);
                }
            }
            Ok(left.len().cmp(&right.len()))
        }
        (left, right) => {
            match (words::read(machine, left, Reading::Note), words::read(machine, right, Reading::Note)) {
                (Ok(Value::Number(left)), Ok(Value::Number(right))) => {
                    Ok(left.partial_cmp(&right).unwrap_or(Ordering::Less))
                }
                _ if left == right => Ok(Ordering::Equal),
                _ => Ok(Ordering::Less),
            }
        }
    }
}
