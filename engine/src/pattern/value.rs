//! The one value type of events and scripts. It is `Copy`: whatever is larger lives in the arena.

use super::{Args, FunctionId, Machine, Memory, Outcome, Pattern, Problem, Record, Slice, Slot, Text};
use crate::pitch::note_number;
use crate::tile::TermId;
use crate::time::Time;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    Undefined,
    Null,
    /// What a function of values gives to drop its event. No script can hold it.
    Dropped,
    Bool(bool),
    Number(f64),
    Text(Text),
    List(List),
    Record(Record),
    /// A script's array or object: a list or a record that it can change. See [`Memory::settled`].
    Shared(Slot),
    Pattern(Pattern),
    Function(FunctionId),
    /// A phrase or a drawing.
    Tile(TermId),
}

impl Value {
    pub fn as_list(self) -> Option<List> {
        if let Self::List(list) = self { Some(list) } else { None }
    }

    pub fn as_record(self) -> Option<Record> {
        if let Self::Record(record) = self { Some(record) } else { None }
    }

    pub fn as_pattern(self) -> Option<Pattern> {
        if let Self::Pattern(pattern) = self { Some(pattern) } else { None }
    }

    pub fn is_nullish(self) -> bool {
        matches!(self, Self::Undefined | Self::Null)
    }

    /// This value, unless it is missing.
    pub fn given(self) -> Option<Self> {
        (!self.is_nullish()).then_some(self)
    }

    pub fn count(count: usize) -> Self {
        Self::Number(count as f64)
    }

    pub fn time(time: Time) -> Self {
        Self::Number(time.to_f64())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct List(pub(super) Slice);

impl List {
    pub fn len(self) -> usize {
        self.0.len as usize
    }

    /// The first `count` items and the rest.
    pub fn split_at(self, count: usize) -> (Self, Self) {
        let Slice { start, len } = self.0;
        let count = count.min(self.len()) as u32;
        (Self(Slice { start, len: count }), Self(Slice { start: start + count, len: len - count }))
    }

    pub fn slot(self, index: usize) -> Slot {
        Slot(self.0.start + index as u32)
    }
}

/// Reads a number as JavaScript writes one: `2`, `-.5`, `1e3`, `0x10`, `0b11`, `0o7`.
pub(crate) fn parse_number(word: &str) -> Option<f64> {
    // No number is longer, and the audio thread must not read through a long text.
    const LONGEST: usize = 64;
    if word.len() > LONGEST {
        return None;
    }
    let radix = [("0x", 16), ("0b", 2), ("0o", 8)].into_iter().find_map(|(prefix, radix)| {
        u64::from_str_radix(word.strip_prefix(prefix)?, radix).ok().map(|number| number as f64)
    });
    radix.or_else(|| word.parse().ok()).filter(|number| number.is_finite())
}

impl Memory<'_> {
    /// JavaScript's idea of true.
    pub fn truthy(self, value: Value) -> bool {
        match value {
            Value::Undefined | Value::Null | Value::Dropped => false,
            Value::Bool(truth) => truth,
            Value::Number(number) => number != 0.0 && !number.is_nan(),
            Value::Text(text) => !self.bytes(text).is_empty(),
            _ => true,
        }
    }
}

impl Machine<'_> {
    /// A list of `len` items. `item` may itself use the arena.
    pub fn list(&mut self, len: usize, mut item: impl FnMut(&mut Self, usize) -> Outcome<Value>) -> Outcome<List> {
        let list = self.blank_list(len)?;
        for index in 0..len {
            let value = item(self, index)?;
            self.assign(list, index, value);
        }
        Ok(list)
    }

    pub fn blank_list(&mut self, len: usize) -> Outcome<List> {
        self.spend(len)?;
        self.arena().values.extend(std::iter::repeat_n(Value::Undefined, len)).map(List)
    }

    /// A list of those among `len` items that `item` gives.
    pub fn sifted(
        &mut self,
        len: usize,
        mut item: impl FnMut(&mut Self, usize) -> Outcome<Option<Value>>,
    ) -> Outcome<List> {
        let list = self.blank_list(len)?;
        let mut kept = 0;
        for index in 0..len {
            if let Some(value) = item(self, index)? {
                self.assign(list, kept, value);
                kept += 1;
            }
        }
        Ok(list.split_at(kept).0)
    }

    pub fn list_of(&mut self, items: &[Value]) -> Outcome<List> {
        self.spend(items.len())?;
        self.arena().values.extend(items.iter().copied()).map(List)
    }

    pub fn joined(&mut self, first: Args, second: Args) -> Outcome<List> {
        self.list(first.len() + second.len(), |machine, index| {
            Ok(index.checked_sub(first.len()).map_or(first.raw(machine, index), |index| second.raw(machine, index)))
        })
    }

    pub fn appended(&mut self, list: List, last: Value) -> Outcome<List> {
        self.joined(Args::Many(list), Args::One(last))
    }

    /// Overwrites an item of a list that this machine made.
    pub fn assign(&mut self, list: List, index: usize, value: Value) {
        self.arena().values.set(list.slot(index).0, value);
    }

    pub fn number(&self, value: Value) -> Outcome<f64> {
        match self.plain(value) {
            Value::Number(number) => Some(number),
            Value::Bool(truth) => Some(f64::from(u8::from(truth))),
            Value::Text(text) => parse_number(self.memory().word(text)),
            _ => None,
        }
        .ok_or_else(|| Problem::expected("a number", self.plain(value)))
    }

    pub fn time(&self, value: Value) -> Outcome<Time> {
        let number = self.number(value)?;
        Time::from_f64(number).ok_or(Problem::expected("a number", Value::Number(number)))
    }

    /// The nearest whole number, with halves rounded upwards.
    pub fn index(&self, value: Value) -> Outcome<i64> {
        Ok((self.number(value)? + 0.5).floor() as i64)
    }

    /// The number that an event's value stands for: its own, its note's, or that of its only control.
    pub fn gist(&self, value: Value) -> Option<f64> {
        let Value::Record(controls) = value else { return self.numeral(value).ok() };
        let memory = self.memory();
        let only = memory.chain(controls).next().filter(|_| memory.field_count(controls) == 1).map(|field| field.value);
        let named = ["value", "note", "n"].into_iter().find_map(|name| self.peek(controls, name).given());
        self.numeral(named.or(only)?).ok()
    }

    /// A number, or the number of a note name.
    pub fn numeral(&self, value: Value) -> Outcome<f64> {
        self.number(value).or_else(|problem| match self.plain(value) {
            Value::Text(text) => {
                note_number(self.memory().word(text)).ok_or(Problem::expected("a number or a note name", value))
            }
            _ => Err(problem),
        })
    }
}
