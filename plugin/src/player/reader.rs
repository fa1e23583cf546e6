//! Reads an event's value as controls, and says what is wrong with one that cannot be played.

use std::fmt::Write;
use std::ops::{Deref, RangeInclusive};

use arrayvec::ArrayString;
use rockpool_engine::{Controls, Value};

/// Why an event cannot be played.
pub(super) struct Unplayable<'a> {
    /// The word of the score to blame, if there is one.
    pub word: Option<&'a str>,
    pub reason: &'static str,
}

impl<'a> Unplayable<'a> {
    pub fn new(reason: &'static str) -> Self {
        Self { word: None, reason }
    }

    pub fn blaming(word: &'a str, reason: &'static str) -> Self {
        Self { word: Some(word), reason }
    }
}

pub(super) type Read<'a, T> = Result<T, Unplayable<'a>>;

pub(super) struct ControlReader<'a> {
    controls: Option<Controls<'a>>,
    /// The value that was given no name.
    pub plain: Option<Value<'a>>,
}

impl<'a> ControlReader<'a> {
    pub fn new(value: Value<'a>) -> Self {
        match value {
            Value::Controls(controls) => Self { controls: Some(controls), plain: controls.get("value") },
            plain => Self { controls: None, plain: Some(plain) },
        }
    }

    pub fn get(&self, name: &str) -> Option<Value<'a>> {
        self.controls?.get(name)
    }

    pub fn number(&self, name: &str) -> Read<'a, Option<f64>> {
        self.get(name).map(number).transpose()
    }

    /// A number that is brought into a range.
    pub fn within(&self, name: &str, low: f64, high: f64) -> Read<'a, Option<f32>> {
        Ok(self.number(name)?.map(|number| within(number, low, high)))
    }

    /// One of a list of numbers. A single number is a list of one.
    pub fn item(&self, name: &str, index: usize) -> Read<'a, Option<f64>> {
        let item = match self.get(name) {
            Some(Value::List(list)) => list.iter().nth(index),
            single if index == 0 => single,
            _ => None,
        };
        item.map(number).transpose()
    }

    /// One of some options, by its word or by its place from 0, which wraps round.
    pub fn choice<T: Copy>(&self, name: &str, options: &[(&str, T)], otherwise: &'static str) -> Read<'a, Option<T>> {
        let Some(value) = self.get(name) else { return Ok(None) };
        let word = if let Value::Text(word) = value { Some(word) } else { None };
        let found = match number(value) {
            Ok(place) => options.get(place.floor().rem_euclid(options.len() as f64) as usize % options.len()),
            Err(_) => options.iter().find(|(known, _)| word.is_some_and(|word| word.eq_ignore_ascii_case(known))),
        };
        match found {
            Some((_, option)) => Ok(Some(*option)),
            None => Err(Unplayable { word, reason: otherwise }),
        }
    }

    /// A name that may have been read as a number, as `909` is.
    pub fn word(&self, name: &str) -> Option<Word<'a>> {
        Word::new(self.get(name)?)
    }

    /// A number that is rounded, and must then lie in a range.
    pub fn whole(&self, name: &str, range: RangeInclusive<u8>, otherwise: &'static str) -> Read<'a, Option<u8>> {
        let Some(number) = self.number(name)? else { return Ok(None) };
        let number = number.round();
        if number < f64::from(*range.start()) || number > f64::from(*range.end()) {
            return Err(Unplayable::new(otherwise));
        }
        Ok(Some(number as u8))
    }
}

pub(super) enum Word<'a> {
    Text(&'a str),
    Digits(ArrayString<24>),
}

impl<'a> Word<'a> {
    fn new(value: Value<'a>) -> Option<Self> {
        match value {
            Value::Text(text) => Some(Self::Text(text)),
            Value::Number(number) => {
                let mut digits = ArrayString::new();
                write!(digits, "{number}").ok()?;
                Some(Self::Digits(digits))
            }
            _ => None,
        }
    }
}

impl Deref for Word<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        match self {
            Self::Text(text) => text,
            Self::Digits(digits) => digits,
        }
    }
}

pub(super) fn number(value: Value) -> Read<f64> {
    const REASON: &str = "this control needs a finite number";
    match value {
        Value::Number(number) if number.is_finite() => Ok(number),
        Value::Bool(truth) => Ok(if truth { 1.0 } else { 0.0 }),
        Value::Text(word) => match word.parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(number),
            _ => Err(Unplayable::blaming(word, REASON)),
        },
        _ => Err(Unplayable::new(REASON)),
    }
}

/// Unlike `clamp`, this makes the lower bound of NaN.
pub(super) fn within(number: f64, low: f64, high: f64) -> f32 {
    if number >= low { number.min(high) as f32 } else { low as f32 }
}
