//! Texts, and values written as JavaScript writes them.

use std::fmt;
use std::ops::Range;

use super::arena::Joined;
use super::record::ERROR_NAME;
use super::{Arena, Machine, Memory, Outcome, Problem, Resource, Wanted};
use crate::value::{List, Text, Value};

const BYTES_A_STEP: usize = 16;

struct Writer<'a>(&'a mut Arena);

impl fmt::Write for Writer<'_> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        self.0.write(piece).map_err(|_| fmt::Error)
    }
}

impl<'a> Memory<'a> {
    pub fn text(self, text: Text) -> &'a str {
        str::from_utf8(self.bytes(text)).unwrap_or_default()
    }

    /// A text that is short enough to be read for free, as a name or a number is. A longer one reads as empty.
    pub fn word(self, text: Text) -> &'a str {
        const LONGEST: usize = 128;
        if self.bytes(text).len() > LONGEST { "" } else { self.text(text) }
    }

    /// The character that starts at a byte.
    pub fn letter(self, text: Text, at: usize) -> Option<char> {
        let rest = self.bytes(text).get(at..)?;
        rest.get(..4).unwrap_or(rest).utf8_chunks().next()?.valid().chars().next()
    }
}

impl Machine<'_> {
    pub fn text(&mut self, text: &str) -> Outcome<Text> {
        match self.memory().find(text.as_bytes()) {
            Some(known) => Ok(known),
            None => self.compose(|machine| machine.write(format_args!("{text}"))),
        }
    }

    pub fn formatted(&mut self, pieces: fmt::Arguments) -> Outcome<Value> {
        self.compose(|machine| machine.write(pieces)).map(Value::Text)
    }

    /// A text of any length, paid for.
    pub fn read(&mut self, text: Text) -> Outcome<&str> {
        self.spend(self.memory().bytes(text).len() / BYTES_A_STEP)?;
        Ok(self.memory().text(text))
    }

    /// The word that a value is, if it is one.
    pub fn word_of(&self, value: Value) -> Option<&str> {
        if let Value::Text(text) = self.plain(value) { Some(self.memory().word(text)) } else { None }
    }

    /// The text that `write` puts together with the `write` methods. No other text may be made meanwhile.
    pub fn compose(&mut self, write: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<Text> {
        let start = self.scratch.arena.begin_text();
        write(self)?;
        self.spend((self.scratch.arena.begin_text() - start) as usize / BYTES_A_STEP)?;
        self.scratch.arena.finish_text(self.base, start)
    }

    pub fn write(&mut self, pieces: fmt::Arguments) -> Outcome<()> {
        fmt::write(&mut Writer(self.arena()), pieces).map_err(|_| Problem::Overrun(Resource::Memory))
    }

    pub fn write_part(&mut self, text: Text, bytes: Range<usize>) -> Outcome<()> {
        self.scratch.arena.copy(self.base, text, bytes)
    }

    pub fn write_value(&mut self, value: Value) -> Outcome<()> {
        match self.plain(value) {
            Value::Text(text) => self.write_part(text, 0..usize::MAX),
            Value::Undefined | Value::Dropped | Value::Lacking(_) => self.write(format_args!("undefined")),
            Value::Null => self.write(format_args!("null")),
            Value::Bool(truth) => self.write(format_args!("{truth}")),
            Value::Number(f64::INFINITY) => self.write(format_args!("Infinity")),
            Value::Number(f64::NEG_INFINITY) => self.write(format_args!("-Infinity")),
            Value::Number(number) if number != 0.0 && number.abs() < 1e-6 => self.write(format_args!("{number:e}")),
            Value::Number(number) if number.abs() >= 1e21 => {
                let exponent = number.abs().log10().floor();
                self.write(format_args!("{}e+{exponent}", number / 10f64.powf(exponent)))
            }
            // Adding zero turns -0 into 0.
            Value::Number(number) => self.write(format_args!("{}", number + 0.0)),
            Value::List(items) => self.write_joined(items, |machine| machine.write(format_args!(","))),
            Value::Record(fields) if self.peek(fields, ERROR_NAME).given().is_some() => {
                self.nested(|machine| machine.write_value(machine.peek(fields, ERROR_NAME)))?;
                self.write(format_args!(": "))?;
                self.nested(|machine| machine.write_value(machine.peek(fields, "message")))
            }
            Value::Record(_) | Value::Shared(_) => self.write(format_args!("[object Object]")),
            other @ (Value::Pattern(_) | Value::Function(_) | Value::Tile(_)) => {
                Err(Problem::expected(Wanted::PlainText, other))
            }
        }
    }

    pub fn write_joined(&mut self, items: List, between: impl Fn(&mut Self) -> Outcome<()>) -> Outcome<()> {
        for index in 0..items.len() {
            if index > 0 {
                between(self)?;
            }
            self.nested(|machine| match machine.memory().item(items, index).given() {
                Some(item) => machine.write_value(item),
                None => Ok(()),
            })?;
        }
        Ok(())
    }

    /// JavaScript's `String(value)`. A pattern of one constant word counts as that word.
    pub fn text_of(&mut self, value: Value) -> Outcome<Text> {
        match self.plain(value) {
            Value::Text(text) => Ok(text),
            other => self.compose(|machine| machine.write_value(other)),
        }
    }

    /// `left + right`, as texts. A loop that keeps adding to a long text does not copy it each time.
    pub fn concatenated(&mut self, left: Value, right: Value) -> Outcome<Text> {
        const LONG_BYTES: usize = 256;
        const HASHED_BYTES_A_STEP: usize = 512;
        let is_long = |value| matches!(value, Value::Text(text) if self.memory().bytes(text).len() >= LONG_BYTES);
        if self.effects.is_none() || !(is_long(left) || is_long(right)) {
            return self.compose(|machine| {
                machine.write_value(left)?;
                machine.write_value(right)
            });
        }
        let left = self.text_of(left)?;
        let right = self.text_of(right)?;
        let Joined { text, copied_bytes } = self.scratch.arena.join(self.base, left, right)?;
        self.spend(copied_bytes / BYTES_A_STEP + self.memory().bytes(text).len() / HASHED_BYTES_A_STEP)?;
        Ok(text)
    }

    pub fn subtext(&mut self, text: Text, bytes: Range<usize>) -> Outcome<Text> {
        self.compose(|machine| machine.write_part(text, bytes))
    }
}
