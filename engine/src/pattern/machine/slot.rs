//! What a script can change: its variables, arrays and objects.
//!
//! Each lives in a [`Slot`] of the arena. Lists and records never change, so an array or object is a slot that holds
//! one. The library sees only what the slot holds at the time, and so needs to know nothing of this.
//!
//! A compiled score never changes either. A query that writes to one of its slots makes a patch in the scratch arena,
//! which lasts until that query ends.

use super::{Machine, Memory, Outcome};
use crate::value::{List, Record, Slice, Slot, Value};

impl Slot {
    /// The slot after an array's. It holds how many items the array's storage has room for, or 0 if others may be using
    /// that storage. The result of a regular expression has its `index` and `groups` there instead.
    fn room(self) -> Self {
        Self(self.0 + 1)
    }
}

impl Memory<'_> {
    pub fn load(self, slot: Slot) -> Value {
        self.top.patch(slot).unwrap_or_else(|| self.raw_item(List(Slice { start: slot.0, len: 1 }), 0))
    }

    /// The list or record that an array or object is now. Any other value stays as it is.
    pub fn settled(self, value: Value) -> Value {
        if let Value::Shared(slot) = value { self.load(slot) } else { value }
    }

    pub fn item(self, list: List, index: usize) -> Value {
        self.settled(self.raw_item(list, index))
    }

    pub fn raw_item(self, list: List, index: usize) -> Value {
        self.items(list).get(index).copied().unwrap_or(Value::Undefined)
    }
}

impl Machine<'_> {
    pub fn store(&mut self, slot: Slot, value: Value) -> Outcome<()> {
        if self.arena().values.set(slot.0, value) {
            return Ok(());
        }
        self.notice(
            "a change that is made while the score plays is forgotten at once",
            "to count or remember, use a temporal function, as in `process: { hits = count(\"x*4\") }`",
        );
        self.arena().set_patch(slot, value)
    }

    /// Whether a value is an array or object that can be changed for good.
    pub fn can_change(&mut self, value: Value) -> bool {
        matches!(value, Value::Shared(slot) if self.arena().values.holds(slot.0))
    }

    /// A list or record as a new array or object. Any other value stays as it is.
    pub fn share(&mut self, value: Value) -> Outcome<Value> {
        match value {
            Value::List(_) | Value::Record(_) => {
                self.list_of(&[value, Value::Number(0.0)]).map(|cell| Value::Shared(cell.slot(0)))
            }
            other => Ok(other),
        }
    }

    pub fn array(&mut self, items: List) -> Outcome<Value> {
        self.share(Value::List(items))
    }

    /// An array that has fields too, until its items are changed.
    pub fn array_with_fields(&mut self, items: List, fields: Record) -> Outcome<Value> {
        self.list_of(&[Value::List(items), Value::Record(fields)]).map(|cell| Value::Shared(cell.slot(0)))
    }

    pub fn fields_of_array(&self, array: Value) -> Record {
        let Value::Shared(slot) = array else { return Record::EMPTY };
        self.memory().load(slot.room()).as_record().unwrap_or_default()
    }

    /// Gives an array other items.
    pub fn replace_items(&mut self, array: Slot, items: List) -> Outcome<()> {
        self.store(array, Value::List(items))?;
        self.store(array.room(), Value::Number(0.0))
    }

    /// Sets an item of an array, which grows to hold it.
    pub fn set_item(&mut self, array: Slot, index: usize, value: Value) -> Outcome<()> {
        let mut items = self.memory().load(array).as_list().unwrap_or_default();
        let len = items.len().max(index.saturating_add(1));
        let room = self.number(self.memory().load(array.room())).unwrap_or_default() as usize;
        if len > room || !self.arena().values.holds(items.0.start) {
            let room = if len > items.len() { len.max(2 * items.len()) } else { len };
            items = self.list(room, |machine, index| Ok(machine.memory().raw_item(items, index)))?;
            self.store(array.room(), Value::count(room))?;
        }
        self.assign(items, index, value);
        self.store(array, Value::List(List(Slice { start: items.0.start, len: len as u32 })))
    }

    /// Adds an item to the end of an array.
    pub fn push(&mut self, array: Value, item: Value) -> Outcome<()> {
        match (array, self.memory().settled(array)) {
            (Value::Shared(array), Value::List(items)) => self.set_item(array, items.len(), item),
            _ => Ok(()),
        }
    }

    /// A list whose length is not known at first: `fill` is given an array to [`Self::push`] to.
    pub fn gathered(&mut self, fill: impl FnOnce(&mut Self, Value) -> Outcome<()>) -> Outcome<List> {
        let array = self.array(List::default())?;
        fill(self, array)?;
        Ok(self.memory().settled(array).as_list().unwrap_or_default())
    }
}
