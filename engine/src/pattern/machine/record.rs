//! Named values: the controls of an event, and the fields of a script's object.

use super::{Machine, Memory, Outcome, Problem};
use crate::limits;
use crate::value::{List, Record, Text, Value};

const FIELDS_A_STEP: usize = 16;

/// A key that begins with this is the language's own, and no script lists it.
pub(crate) const HIDDEN: char = '\0';

/// The hidden key that makes an object an `Error`.
pub(crate) const ERROR_NAME: &str = "\0error";

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub key: Text,
    pub value: Value,
    pub rest: Record,
    /// The length of the chain from here.
    pub count: u16,
}

impl<'a> Memory<'a> {
    fn raw_field(self, record: Record, key: Text) -> Option<Value> {
        self.chain(record).find(|field| field.key == key).map(|field| field.value)
    }

    pub fn get(self, record: Record, key: Text) -> Value {
        self.raw_field(record, key).map_or(Value::Undefined, |value| self.settled(value))
    }

    pub fn get_named(self, record: Record, name: &str) -> Value {
        if record == Record::EMPTY {
            return Value::Undefined;
        }
        self.find(name.as_bytes()).map_or(Value::Undefined, |key| self.get(record, key))
    }

    /// Every field, newest first.
    pub fn chain(self, record: Record) -> impl Iterator<Item = &'a Field> {
        std::iter::successors(self.field(record), move |field| self.field(field.rest))
    }

    pub fn is_hidden(self, key: Text) -> bool {
        self.bytes(key).first() == Some(&(HIDDEN as u8))
    }

    pub fn field_count(self, record: Record) -> usize {
        self.field(record).map_or(0, |field| field.count.into())
    }
}

impl Machine<'_> {
    /// Pays for a walk along a record.
    fn walk(&self, record: Record) -> Outcome<()> {
        self.spend(self.memory().field_count(record) / FIELDS_A_STEP)
    }

    /// As [`Self::named`], for a caller that cannot fail.
    pub fn peek(&self, record: Record, name: &str) -> Value {
        self.owe(self.memory().field_count(record) / FIELDS_A_STEP);
        self.memory().get_named(record, name)
    }

    /// A field as the script set it, if it is there.
    pub fn own(&self, record: Record, key: Text) -> Outcome<Option<Value>> {
        self.walk(record)?;
        Ok(self.memory().raw_field(record, key))
    }

    pub fn lookup(&self, record: Record, key: Text) -> Outcome<Value> {
        self.walk(record)?;
        Ok(self.memory().get(record, key))
    }

    pub fn named(&self, record: Record, name: &str) -> Outcome<Value> {
        self.walk(record)?;
        Ok(self.memory().get_named(record, name))
    }

    pub fn named_number(&self, record: Record, name: &str, default: f64) -> Outcome<f64> {
        self.named(record, name)?.given().map_or(Ok(default), |value| self.number(value))
    }

    /// Sets a field. A key that is there already keeps its place in the order.
    pub fn with_field(&mut self, record: Record, key: Text, value: Value) -> Outcome<Record> {
        if self.own(record, key)?.is_some() {
            self.rewritten(record, key, Some(value))
        } else {
            self.extended(record, key, value)
        }
    }

    /// Adds a field whose key is not there yet.
    #[inline]
    fn extended(&mut self, record: Record, key: Text, value: Value) -> Outcome<Record> {
        let count = self.memory().field_count(record) + 1;
        if count > limits::FIELDS {
            return Err(Problem::Invalid("this has too many controls or keys"));
        }
        let field = Field { key, value, rest: record, count: count as u16 };
        self.arena().fields.push(field).map(|index| Record(Some(index)))
    }

    pub fn with_named(&mut self, record: Record, name: &str, value: Value) -> Outcome<Record> {
        let key = self.text(name)?;
        self.with_field(record, key, value)
    }

    pub fn with_all(&mut self, mut record: Record, fields: &[(&str, Value)]) -> Outcome<Record> {
        for (name, value) in fields {
            record = self.with_named(record, name, *value)?;
        }
        Ok(record)
    }

    pub fn without_field(&mut self, record: Record, key: Text) -> Outcome<Record> {
        if self.own(record, key)?.is_some() { self.rewritten(record, key, None) } else { Ok(record) }
    }

    pub fn without(&mut self, mut record: Record, names: &[&str]) -> Outcome<Record> {
        for name in names {
            if let Some(key) = self.memory().find(name.as_bytes()) {
                record = self.without_field(record, key)?;
            }
        }
        Ok(record)
    }

    /// Replaces or removes a field that is there. Each copy points at the one that is pushed after it.
    fn rewritten(&mut self, record: Record, key: Text, value: Option<Value>) -> Outcome<Record> {
        let head = Record(Some(self.arena().fields.end()));
        let mut rest = record;
        while let Some(field) = self.memory().field(rest).copied() {
            if field.key == key {
                let Some(value) = value else { return Ok(field.rest) };
                self.arena().fields.push(Field { value, ..field })?;
                return Ok(head);
            }
            let count = if value.is_some() { field.count } else { field.count - 1 };
            // The last copy before a field that is removed points past that field.
            if value.is_none()
                && let Some(&removed) = self.memory().field(field.rest)
                && removed.key == key
            {
                self.arena().fields.push(Field { rest: removed.rest, count, ..field })?;
                break;
            }
            let next_copy = Record(Some(self.arena().fields.end() + 1));
            self.arena().fields.push(Field { rest: next_copy, count, ..field })?;
            rest = field.rest;
        }
        Ok(head)
    }

    /// Visits the fields in the order that they were first set.
    pub fn each_field(
        &mut self,
        record: Record,
        mut visit: impl FnMut(&mut Self, Text, Value) -> Outcome<()>,
    ) -> Outcome<()> {
        for place in (0..self.memory().field_count(record)).rev() {
            self.spend(1)?;
            self.walk(record)?;
            let field = self.memory().chain(record).nth(place).copied();
            if let Some(field) = field {
                visit(self, field.key, field.value)?;
            }
        }
        Ok(())
    }

    /// The keys in JavaScript's order: whole numbers ascending, then the others as they were first set.
    pub fn keys(&mut self, record: Record) -> Outcome<List> {
        let keys = self.blank_list(self.memory().field_count(record))?;
        let mut filled = 0;
        let mut numbered = 0;
        let number = |machine: &Self, key| match key {
            Value::Text(key) => machine.memory().word(key).parse::<u32>().ok(),
            _ => None,
        };
        self.each_field(record, |machine, key, _| {
            if machine.memory().is_hidden(key) {
                return Ok(());
            }
            let mut place = filled;
            if let Some(new) = number(machine, Value::Text(key)) {
                while place > numbered
                    || (place > 0 && number(machine, machine.memory().item(keys, place - 1)) > Some(new))
                {
                    machine.spend(1)?;
                    machine.assign(keys, place, machine.memory().item(keys, place - 1));
                    place -= 1;
                }
                numbered += 1;
            }
            machine.assign(keys, place, Value::Text(key));
            filled += 1;
            Ok(())
        })?;
        Ok(keys.split_at(filled).0)
    }

    /// `left` with the fields of `right` added. `clash` decides a field that both have.
    pub fn merged(
        &mut self,
        left: Record,
        right: Record,
        mut clash: impl FnMut(&mut Self, Value, Value) -> Outcome<Value>,
    ) -> Outcome<Record> {
        if left == Record::EMPTY {
            return Ok(right);
        }
        let mut merged = left;
        self.each_field(right, |machine, key, new| {
            merged = match machine.own(left, key)? {
                Some(old) => {
                    let value = clash(machine, old, new)?;
                    machine.with_field(merged, key, value)?
                }
                None => machine.extended(merged, key, new)?,
            };
            Ok(())
        })?;
        Ok(merged)
    }

    /// `left` with the fields of `right` added or put in their place.
    #[inline]
    pub fn overridden(&mut self, left: Record, right: Record) -> Outcome<Record> {
        if left == right { Ok(left) } else { self.merged(left, right, |_, _, new| Ok(new)) }
    }

    /// A value as controls: anything else becomes the control `value`.
    pub fn controls(&mut self, value: Value) -> Outcome<Record> {
        match value {
            Value::Record(record) => Ok(record),
            plain => self.with_named(Record::EMPTY, "value", plain),
        }
    }
}
