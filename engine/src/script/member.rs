//! The members and methods of values.

use super::evaluate::present;
use crate::foreign::Lack;
use crate::pattern::{Args, Function, Kind, List, Machine, Outcome, Pattern, Problem, Record, Text, Value, Wanted};
use crate::time::{Span, Time};

/// The hidden keys under which a `Map` has an array of its keys and one of their values. A `Set` has only the first.
pub(crate) const KEYS: &str = "\0keys";
pub(crate) const VALUES: &str = "\0values";

/// The fields of the library's objects that are worked out when they are read, each by the method of its name.
const COMPUTED: [&str; 3] = ["size", "endClipped", "spanCycles"];

impl Machine<'_> {
    /// `Pattern.prototype`, as it is now.
    pub fn added_methods(&self) -> Record {
        self.settings().methods.and_then(|slot| self.memory().load(slot).as_record()).unwrap_or_default()
    }

    fn builtin_method(&self, receiver: Kind, name: Text) -> Option<Function> {
        self.builtin_methods()?(receiver, self.memory().word(name))
    }

    /// The function that `receiver[key](...)` calls.
    #[inline(never)]
    pub(super) fn method(&mut self, receiver: Value, key: Value) -> Outcome<Function> {
        let settled = self.memory().settled(receiver);
        if let (Value::List(items), Some(index)) = (settled, self.place_in_list(key)) {
            return self.function(self.memory().item(items, index));
        }
        let name = self.text_of(key)?;
        let own = match settled {
            Value::Pattern(_) => self.own(self.added_methods(), name)?,
            Value::Record(record) => self.reachable(record, name)?,
            Value::Function(_) => self.function_field(settled, name)?,
            _ => None,
        };
        if let Some(own) = own {
            let own = self.through_getter(receiver, present(own)?)?;
            return self.function(own);
        }
        match self.builtin_method(Kind::of(settled), name) {
            Some(method) => Ok(method),
            None => self.rare_method(settled, name),
        }
    }

    /// A method that is neither the receiver's own nor built in.
    fn rare_method(&mut self, receiver: Value, name: Text) -> Outcome<Function> {
        let type_name = match receiver {
            Value::List(_) => "Array",
            Value::Text(_) => "String",
            Value::Number(_) => "Number",
            _ => "",
        };
        let prototype = self.prototype_of_type(type_name, false)?;
        let added = self.fields_of(prototype)?;
        if let Some(method) = self.own(added, name)? {
            return self.function(method);
        }
        // `all`, `setcps` and their like give `null` here, and silence in Strudel.
        let is_for_patterns =
            self.builtin_method(Kind::Pattern, name).is_some() || self.own(self.added_methods(), name)?.is_some();
        if receiver == Value::Null && is_for_patterns {
            self.notice(
                "this changes nothing, since what it follows is no pattern",
                "put it inside the function, or on a lane",
            );
            return Ok(Function::new(|_, _, _| Ok(Value::Null)));
        }
        let lack = match receiver {
            Value::Pattern(_) => Lack::of_method(self.memory().word(name)),
            _ => None,
        };
        Err(match lack {
            Some(lack) => Problem::Lacks(lack),
            None if self.settings().has_imports => Problem::Lacks(Lack::Imported),
            None => Problem::NoMethod(Kind::of(receiver)),
        })
    }

    fn function_field(&mut self, function: Value, key: Text) -> Outcome<Option<Value>> {
        let properties = self.properties(function)?;
        let fields = self.fields_of(properties)?;
        self.reachable(fields, key)
    }

    fn function_member(&mut self, function: Value, key: Value) -> Outcome<Value> {
        if self.word_of(key) == Some("prototype") {
            return self.prototype(function);
        }
        let key = self.text_of(key)?;
        let found = self.function_field(function, key)?.unwrap_or(Value::Undefined);
        self.through_getter(function, present(found)?)
    }

    fn place_in_list(&self, key: Value) -> Option<usize> {
        match self.plain(key) {
            Value::Number(index) if index >= 0.0 && index.fract() == 0.0 => Some(index as usize),
            Value::Text(text) => self.memory().word(text).parse().ok(),
            _ => None,
        }
    }

    /// `object[key]`. As a key, a pattern of one word counts as that word.
    #[inline(never)]
    pub fn member(&mut self, object: Value, key: Value) -> Outcome<Value> {
        let is_length = self.word_of(key) == Some("length");
        Ok(match (self.memory().settled(object), self.place_in_list(key)) {
            (Value::Record(record), _) => self.record_member(object, record, key)?,
            (Value::List(list), Some(index)) => present(self.memory().raw_item(list, index))?,
            (Value::List(list), None) if is_length => Value::count(list.len()),
            (Value::Text(text), Some(index)) => match self.read(text)?.chars().nth(index) {
                Some(letter) => self.formatted(format_args!("{letter}"))?,
                None => Value::Undefined,
            },
            (Value::Text(text), None) if is_length => Value::count(self.read(text)?.chars().count()),
            (Value::Function(_), None) if is_length => {
                Value::count(self.arity(&self.function(object)?).unwrap_or_default())
            }
            (Value::Function(_), None) => self.function_member(object, key)?,
            (Value::List(_), None) => {
                let key = self.text_of(key)?;
                self.own(self.fields_of_array(object), key)?.unwrap_or(Value::Undefined)
            }
            (number @ Value::Number(_), None) => self.fraction_member(number, key),
            (Value::Pattern(pattern), None) => self.pattern_member(pattern, key)?,
            (missing @ (Value::Undefined | Value::Null), _) => {
                return Err(Problem::expected(Wanted::ListOrObject, missing));
            }
            _ => Value::Undefined,
        })
    }

    /// A field of an object. `Pattern.prototype` has the built-in methods too.
    fn record_member(&mut self, object: Value, fields: Record, key: Value) -> Outcome<Value> {
        let key = self.text_of(key)?;
        if let Some(value) = self.reachable(fields, key)? {
            return self.through_getter(object, present(value)?);
        }
        if COMPUTED.contains(&self.memory().word(key))
            && let Some(method) = self.builtin_method(Kind::Record, key)
        {
            return self.call_on(object, &method, Args::NONE);
        }
        let is_prototype = self.settings().methods.map(Value::Shared) == Some(object);
        if is_prototype && let Some(method) = self.builtin_method(Kind::Pattern, key) {
            return self.closure(method);
        }
        Ok(Value::Undefined)
    }

    /// A time is a number here, and in Strudel a `Fraction`, which has a sign `s`, a numerator `n` and a denominator `d`.
    fn fraction_member(&self, number: Value, key: Value) -> Value {
        let Ok(time) = self.time(number) else { return Value::Undefined };
        let (numerator, denominator) = time.lowest_terms();
        match self.word_of(key) {
            Some("s") => Value::Number(if numerator < 0 { -1.0 } else { 1.0 }),
            Some("n") => Value::Number(numerator.abs() as f64),
            Some("d") => Value::Number(denominator as f64),
            _ => Value::Undefined,
        }
    }

    fn pattern_member(&mut self, pattern: Pattern, key: Value) -> Outcome<Value> {
        let name = self.text_of(key)?;
        match self.memory().word(name).as_bytes() {
            b"_steps" => Ok(self.steps(pattern).map_or(Value::Undefined, Value::time)),
            b"hasSteps" => Ok(Value::Bool(self.steps(pattern).is_some())),
            b"firstCycleValues" => {
                let mark = self.mark();
                self.query(pattern, Span::new(Time::ZERO, Time::ONE))?;
                let values = self.sifted(self.mark() - mark, |machine, index| {
                    Ok(machine.event(mark + index).map(|event| event.value))
                })?;
                self.discard(mark);
                self.array(values)
            }
            b"_Pattern" => Ok(Value::Bool(true)),
            // Strudel's lanes `.d1` to `.d9` and `.p1` to `.p9`. With a `q` a lane is muted.
            [b'd' | b'p', b'1'..=b'9'] => {
                self.add_statement(Some(name), pattern)?;
                Ok(Value::Pattern(pattern))
            }
            [b'q', b'1'..=b'9'] => self.silence().map(Value::Pattern),
            _ if let Some(added) = self.own(self.added_methods(), name)?
                && !matches!(added, Value::Function(_) if self.accessor(added).is_none()) =>
            {
                self.through_getter(Value::Pattern(pattern), added)
            }
            _ if self.builtin_method(Kind::Pattern, name).is_some()
                || self.own(self.added_methods(), name)?.is_some() =>
            {
                Err(Problem::MisusedFunction("a function of a pattern needs brackets, as in `.rev()`"))
            }
            _ => Ok(Value::Undefined),
        }
    }

    pub fn set_member(&mut self, owner: Value, key: Value, value: Value) -> Outcome<()> {
        let owner = self.share(owner)?;
        match (owner, self.memory().settled(owner), self.place_in_list(key)) {
            (_, Value::Record(fields), _) => self.set_field(owner, fields, key, value),
            (_, Value::Function(_), _) => {
                let properties = self.own_properties(owner)?;
                self.set_member(properties, key, value)
            }
            (Value::Shared(slot), Value::List(_), Some(index)) => self.set_item(slot, index, value),
            (Value::Shared(slot), Value::List(items), None) if self.word_of(key) == Some("length") => {
                let len = Args::One(value).count(self, 0)?;
                let items = self.list(len, |machine, index| Ok(machine.memory().raw_item(items, index)))?;
                self.replace_items(slot, items)
            }
            (_, Value::List(_), None) => Err(Problem::Invalid("an index is a whole number from 0")),
            (_, other, _) => Err(Problem::expected(Wanted::ListOrObject, other)),
        }
    }

    fn set_field(&mut self, owner: Value, fields: Record, key: Value, value: Value) -> Outcome<()> {
        let key = self.text_of(key)?;
        let found = if self.settings().has_accessors { self.reachable(fields, key)? } else { None };
        match found.and_then(|found| self.accessor(found)).map(|both| both.get(self, 1)) {
            None => self.define(owner, key, value),
            Some(Value::Undefined) => Err(Problem::Invalid("this has a getter and no setter")),
            Some(setter) => self.call_on(owner, &self.function(setter)?, Args::One(value)).map(drop),
        }
    }

    pub(super) fn delete_member(&mut self, owner: Value, key: Value) -> Outcome<()> {
        match (owner, self.memory().settled(owner)) {
            (Value::Shared(slot), Value::Record(record)) => {
                let key = self.text_of(key)?;
                let record = self.without_field(record, key)?;
                self.store(slot, Value::Record(record))
            }
            (_, Value::List(_)) => self.set_member(owner, key, Value::Undefined),
            _ => Ok(()),
        }
    }

    /// The items of a list or a `Set`, the letters of a text, or the entries of a `Map`.
    pub fn iterate(&mut self, value: Value) -> Outcome<List> {
        match self.memory().settled(value) {
            Value::List(items) => {
                self.spend(items.len())?;
                Ok(items)
            }
            Value::Text(text) => {
                let count = self.read(text)?.chars().count();
                let mut at = 0;
                self.list(count, |machine, _| {
                    let letter = machine.memory().letter(text, at).unwrap_or_default();
                    at += letter.len_utf8();
                    machine.formatted(format_args!("{letter}"))
                })
            }
            Value::Record(fields) if let Value::List(keys) = self.peek(fields, KEYS) => {
                let values = self.peek(fields, VALUES).as_list();
                self.list(keys.len(), |machine, index| {
                    let key = machine.memory().raw_item(keys, index);
                    let Some(values) = values else { return Ok(key) };
                    let entry = machine.list_of(&[key, machine.memory().raw_item(values, index)])?;
                    machine.array(entry)
                })
            }
            other => Err(Problem::expected(Wanted::List, other)),
        }
    }

    /// The fields of an object, or the items of a list or text under their indices. Anything else has none.
    pub fn fields_of(&mut self, value: Value) -> Outcome<Record> {
        match self.memory().settled(value) {
            Value::Record(record) => Ok(record),
            Value::List(_) | Value::Text(_) => {
                let items = self.iterate(value)?;
                let mut record = Record::EMPTY;
                for index in 0..items.len() {
                    let key = self.text_of(Value::count(index))?;
                    record = self.with_field(record, key, self.memory().raw_item(items, index))?;
                }
                Ok(record)
            }
            _ => Ok(Record::EMPTY),
        }
    }
}
