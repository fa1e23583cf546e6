//! Dictionaries of voicings: for each chord symbol, the shapes in which it can be played.

use super::spelling::Interval;
use super::voicing_table::{DEFAULT_RANGE, DICTIONARIES, KeyRange, Rows};
use crate::pattern::{Args, List, Machine, Outcome, Problem, Record, Value, Wanted, parse_number};

const MOST_NOTES: usize = 16;

/// Semitones above the root, lowest first.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    steps: [f64; MOST_NOTES],
    len: usize,
}

impl Shape {
    fn new(steps: impl Iterator<Item = f64>) -> Self {
        let mut shape = Self::default();
        for (slot, step) in shape.steps.iter_mut().zip(steps) {
            *slot = step;
            shape.len += 1;
        }
        shape
    }

    pub fn steps(&self) -> &[f64] {
        self.steps.get(..self.len).unwrap_or_default()
    }

    pub fn bottom(&self) -> f64 {
        self.steps().first().copied().unwrap_or_default()
    }

    pub fn top(&self) -> f64 {
        self.steps().last().copied().unwrap_or_default()
    }

    pub fn raised(&self, semitones: f64) -> Self {
        Self::new(self.steps().iter().map(|step| step + semitones))
    }
}

/// The shapes of one chord.
#[derive(Clone, Copy)]
pub(super) enum Shapes {
    BuiltIn(&'static [&'static [u8]]),
    /// Texts such as `3M 7m 9M` or `4 10 14`.
    Written(List),
}

impl Shapes {
    pub fn len(self) -> usize {
        match self {
            Self::BuiltIn(shapes) => shapes.len(),
            Self::Written(texts) => texts.len(),
        }
    }

    pub fn get(self, machine: &mut Machine, index: usize) -> Outcome<Shape> {
        machine.spend(1)?;
        let text = match self {
            Self::BuiltIn(shapes) => {
                let steps = shapes.get(index).copied().unwrap_or_default();
                return Ok(Shape::new(steps.iter().copied().map(f64::from)));
            }
            Self::Written(texts) => machine.memory().item(texts, index),
        };
        let words = machine.word_of(text).ok_or(Problem::expected(Wanted::PlainText, text))?.split_whitespace();
        let steps =
            words.map(|word| parse_number(word).or(Interval::parse(word).map(|interval| interval.semitones.into())));
        if steps.clone().any(|step| step.is_none()) {
            return Err(Problem::Invalid("a voicing is a row of intervals or semitones, as in `'3M 7m 9M'`"));
        }
        Ok(Shape::new(steps.flatten()))
    }
}

pub(super) struct Dictionary {
    built_in: &'static [Rows],
    written: Record,
    pub range: KeyRange,
}

impl Dictionary {
    /// The dictionary that has this name, or the default one. An object is a dictionary itself.
    pub fn find(machine: &mut Machine, name: Value) -> Outcome<Self> {
        let name = name.given().or(machine.settings().default_voicings);
        let wanted = name.map_or(Some("ireal"), |name| machine.word_of(name));
        let known = DICTIONARIES.iter().find(|known| Some(known.name) == wanted);
        let own = machine.peek(machine.settings().voicings, wanted.unwrap_or_default()).as_record();
        let mut found = match known {
            Some(known) => Self { built_in: known.tables, written: Record::EMPTY, range: known.range },
            None => Self { built_in: &[], written: Record::EMPTY, range: DEFAULT_RANGE },
        };
        match (name, own) {
            (Some(Value::Record(written)), _) => found.written = written,
            (_, Some(own)) => {
                if let Value::Record(written) = machine.named(own, "dictionary")? {
                    found.built_in = &[];
                    found.written = written;
                }
                if let Value::List(ends) = machine.named(own, "range")? {
                    let lowest = machine.numeral(Args::Many(ends).get(machine, 0))?;
                    let highest = machine.numeral(Args::Many(ends).get(machine, 1))?;
                    found.range = KeyRange { lowest, highest };
                }
            }
            _ if known.is_none() => {
                return Err(Problem::Invalid("there is no such dictionary of voicings; try `ireal` or `lefthand`"));
            }
            _ => {}
        }
        Ok(found)
    }

    pub fn shapes(&self, machine: &Machine, symbol: &str) -> Option<Shapes> {
        let row = self.built_in.iter().copied().flatten().find(|(symbols, _)| symbols.contains(&symbol));
        let shapes = match row {
            Some((_, shapes)) => Shapes::BuiltIn(shapes),
            None => Shapes::Written(machine.peek(self.written, symbol).as_list()?),
        };
        if shapes.len() > 0 { Some(shapes) } else { None }
    }
}
