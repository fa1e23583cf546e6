//! Reads a value as a truth, a number or a time.

use super::{Machine, Memory, Outcome, Problem, Wanted};
use crate::pitch::note_number;
use crate::time::Time;
use crate::value::{Value, parse_number};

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
    pub fn number(&self, value: Value) -> Outcome<f64> {
        let number = match self.plain(value) {
            Value::Number(number) => Some(number),
            Value::Bool(truth) => Some(f64::from(truth)),
            Value::Text(text) => parse_number(self.memory().word(text)),
            _ => None,
        };
        number.ok_or_else(|| Problem::expected(Wanted::Number, self.plain(value)))
    }

    pub fn time(&self, value: Value) -> Outcome<Time> {
        let number = self.number(value)?;
        Time::from_f64(number).ok_or(Problem::expected(Wanted::Number, Value::Number(number)))
    }

    /// The nearest whole number, with halves rounded upwards.
    pub fn index(&self, value: Value) -> Outcome<i64> {
        Ok((self.number(value)? + 0.5).floor() as i64)
    }

    /// The number that an event's value stands for: its own, its note's, or that of its only control.
    pub fn gist(&self, value: Value) -> Option<f64> {
        let Value::Record(controls) = value else { return self.numeral(value).ok() };
        for name in ["value", "note", "n"] {
            if let Some(named) = self.peek(controls, name).given() {
                return self.numeral(named).ok();
            }
        }
        let field = self.memory().field(controls)?;
        if field.count == 1 { self.numeral(field.value).ok() } else { None }
    }

    /// A number, or the number of a note name.
    pub fn numeral(&self, value: Value) -> Outcome<f64> {
        self.number(value).or_else(|problem| match self.plain(value) {
            Value::Text(text) => {
                note_number(self.memory().word(text)).ok_or(Problem::expected(Wanted::NumberOrNote, value))
            }
            _ => Err(problem),
        })
    }
}
