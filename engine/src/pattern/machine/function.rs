//! Functions as values, and their arguments.

use super::{Machine, Outcome, Problem, Wanted};
use crate::script_tree::Code;
use crate::time::Time;
use crate::value::{FunctionId, Kind, List, Pattern, Record, Slice, Value};

pub(crate) type Body = fn(&mut Machine, &Function, Args) -> Outcome<Value>;

/// A function written for plain arguments, which transforms a pattern.
pub(crate) type Plain = fn(&mut Machine, Args, Pattern) -> Outcome<Pattern>;

/// Finds a built-in method by the kind of its receiver and its name.
pub(crate) type Methods = fn(Kind, &str) -> Option<Function>;

/// What tells apart the functions that share a body.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Tag {
    None,
    Index(u32),
    Plain(Plain),
    /// A function that the score wrote, and where its code is.
    Script(Code),
    /// A field that is read and written through functions. It captures the getter and the setter.
    Accessor,
}

/// A closure without a box, for native and script functions alike. Only `body` knows what the other fields mean.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Function {
    pub body: Body,
    pub tag: Tag,
    pub captured: Value,
}

impl Function {
    pub fn new(body: Body) -> Self {
        Self::capturing(Value::Undefined, body)
    }

    pub fn capturing(captured: Value, body: Body) -> Self {
        Self { body, tag: Tag::None, captured }
    }

    pub fn indexed(index: usize, captured: Value, body: Body) -> Self {
        Self { body, tag: Tag::Index(index as u32), captured }
    }

    pub fn index(&self) -> usize {
        if let Tag::Index(index) = self.tag { index as usize } else { usize::MAX }
    }

    pub fn captured_list(&self) -> List {
        self.captured.as_list().unwrap_or_default()
    }

    /// What [`Machine::capture`] was given.
    pub fn captures(&self) -> Args {
        Args::Many(self.captured_list())
    }
}

/// The arguments of a call. The short forms keep the calls made for each event out of the arena.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Args {
    One(Value),
    Two(Value, Value),
    Many(List),
}

impl Args {
    pub const NONE: Self = Self::Many(List(Slice { start: 0, len: 0 }));

    /// The items of a list such as `a:b`, or else the value alone.
    pub fn spread(value: Value) -> Self {
        value.as_list().map_or(Self::One(value), Self::Many)
    }

    #[inline]
    pub fn len(self) -> usize {
        match self {
            Self::One(_) => 1,
            Self::Two(..) => 2,
            Self::Many(list) => list.len(),
        }
    }

    /// An argument as the script gave it, which it may still change.
    #[inline]
    pub fn raw(self, machine: &Machine, index: usize) -> Value {
        match (self, index) {
            (Self::One(value) | Self::Two(value, _), 0) | (Self::Two(_, value), 1) => value,
            (Self::Many(list), _) => machine.memory().raw_item(list, index),
            _ => Value::Undefined,
        }
    }

    #[inline]
    pub fn get(self, machine: &Machine, index: usize) -> Value {
        machine.memory().settled(self.raw(machine, index))
    }

    #[inline]
    pub fn number(self, machine: &Machine, index: usize) -> Outcome<f64> {
        machine.number(self.get(machine, index))
    }

    pub fn number_or(self, machine: &Machine, index: usize, default: f64) -> Outcome<f64> {
        self.get(machine, index).given().map_or(Ok(default), |value| machine.number(value))
    }

    pub fn time(self, machine: &Machine, index: usize) -> Outcome<Time> {
        machine.time(self.get(machine, index))
    }

    /// A number without its fraction.
    pub fn integer(self, machine: &Machine, index: usize) -> Outcome<i64> {
        let number = self.number(machine, index)?;
        if number.is_finite() {
            Ok(number as i64)
        } else {
            Err(Problem::expected(Wanted::Number, Value::Number(number)))
        }
    }

    /// How many whole numbers from 0 lie below a number.
    pub fn count(self, machine: &Machine, index: usize) -> Outcome<usize> {
        let number = self.number(machine, index)?;
        if !number.is_finite() {
            return Err(Problem::expected(Wanted::Number, Value::Number(number)));
        }
        Ok(number.ceil() as usize)
    }

    pub fn list(self, machine: &Machine, index: usize) -> Outcome<List> {
        let value = machine.plain(self.get(machine, index));
        value.as_list().ok_or(Problem::expected(Wanted::List, value))
    }

    pub fn record(self, machine: &Machine, index: usize) -> Outcome<Record> {
        let value = machine.plain(self.get(machine, index));
        value.as_record().ok_or(Problem::expected(Wanted::Object, value))
    }

    pub fn pattern(self, machine: &mut Machine, index: usize) -> Outcome<Pattern> {
        machine.pattern(self.get(machine, index))
    }

    pub fn function(self, machine: &Machine, index: usize) -> Outcome<Function> {
        machine.function(self.get(machine, index))
    }

    pub fn to_list(self, machine: &mut Machine) -> Outcome<List> {
        match self {
            Self::One(value) => machine.list_of(&[value]),
            Self::Two(first, second) => machine.list_of(&[first, second]),
            Self::Many(list) => Ok(list),
        }
    }
}

impl Machine<'_> {
    /// A native function that holds several values, to be read with [`Function::captures`].
    pub fn capture(&mut self, values: &[Value], body: Body) -> Outcome<Function> {
        self.list_of(values).map(|list| Function::capturing(Value::List(list), body))
    }

    pub fn closure(&mut self, function: Function) -> Outcome<Value> {
        self.arena().functions.push(function).map(|index| Value::Function(FunctionId(index)))
    }

    pub fn function(&self, value: Value) -> Outcome<Function> {
        let found = match self.plain(value) {
            Value::Function(function) => self.memory().function(function),
            _ => None,
        };
        found.ok_or(Problem::expected(Wanted::Function, value))
    }
}
