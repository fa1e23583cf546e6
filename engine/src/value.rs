//! The one value type of events and scripts.
//!
//! A [`Value`] is `Copy`. Whatever is larger than a number lives in an arena, and the value holds a handle to it. Only
//! the arena and its machine, in `pattern`, make handles and follow them.

use std::ops::Range;

use crate::foreign::Lack;
use crate::tile::TermId;
use crate::time::Time;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    Undefined,
    Null,
    /// What a function of values gives to drop its event. No script can hold it.
    Dropped,
    /// What a variable or a field holds in place of something that only a browser has. Reading it fails.
    Lacking(Lack),
    Bool(bool),
    Number(f64),
    Text(Text),
    List(List),
    Record(Record),
    /// A script's array or object: a list or a record that it can change. `Memory::settled` reads it.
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
        if self.is_nullish() { None } else { Some(self) }
    }

    pub fn count(count: usize) -> Self {
        Self::Number(count as f64)
    }

    pub fn time(time: Time) -> Self {
        Self::Number(time.to_f64())
    }
}

/// The type of a value, as an error names it and as a method is looked up by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Nothing,
    Bool,
    Number,
    /// A number that is infinite or NaN.
    Unreal,
    Text,
    List,
    Record,
    Pattern,
    Function,
    Tile,
}

impl Kind {
    pub fn of(value: Value) -> Self {
        match value {
            Value::Undefined | Value::Null | Value::Dropped | Value::Lacking(_) => Self::Nothing,
            Value::Bool(_) => Self::Bool,
            Value::Number(number) if number.is_finite() => Self::Number,
            Value::Number(_) => Self::Unreal,
            Value::Text(_) => Self::Text,
            Value::List(_) => Self::List,
            Value::Record(_) | Value::Shared(_) => Self::Record,
            Value::Pattern(_) => Self::Pattern,
            Value::Function(_) => Self::Function,
            Value::Tile(_) => Self::Tile,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Nothing => "nothing",
            Self::Bool => "true or false",
            Self::Number => "a number",
            Self::Unreal => "an infinite or undefined number",
            Self::Text => "text",
            Self::List => "a list",
            Self::Record => "a set of controls",
            Self::Pattern => "a pattern",
            Self::Function => "a function",
            Self::Tile => "a tile",
        }
    }
}

/// A node of the graph of patterns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pattern(pub u32);

/// A text that is interned: equal texts have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Text(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FunctionId(pub u32);

/// The place of one value in the arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot(pub u32);

/// A chain of fields from the newest to the oldest, with each key once. It never changes: adding a field copies
/// nothing, and replacing one copies only the fields that are newer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Record(pub Option<u32>);

impl Record {
    pub const EMPTY: Self = Self(None);
}

/// Neighbouring items of one kind in the arena, all in the same tier.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Slice {
    pub start: u32,
    pub len: u32,
}

impl Slice {
    pub fn indices(self) -> Range<u32> {
        self.start..self.start + self.len
    }
}

/// Values in order. Once it is made, a list never changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct List(pub Slice);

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
    for (prefix, radix) in [("0x", 16), ("0b", 2), ("0o", 8)] {
        if let Some(digits) = word.strip_prefix(prefix)
            && let Ok(number) = u64::from_str_radix(digits, radix)
        {
            return Some(number as f64);
        }
    }
    let number: f64 = word.parse().ok()?;
    number.is_finite().then_some(number)
}
