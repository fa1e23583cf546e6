//! The compiled form of all of a score's processes. Its code runs from top to bottom at each instant.
//!
//! A *flag* is a register that is 0 unless something ticks at this instant. It then holds the milliseconds for which
//! that tick lasts, which become the length of a rhythm's event.

use std::ops::Range;

use super::builtins::Function;
use super::shape::Shape;
use crate::diagnostic::Site;
use crate::hash::{KeyPart, KeyWriter};
use crate::pattern::{Pattern, Reads};

/// The place of one number in a program's bank. A wider value goes by the first of its registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Register(u16);

impl Register {
    pub fn at(index: usize) -> Self {
        Self(index as u16)
    }

    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// How long a tick lasts if nothing says when the next will come.
pub(super) const BRIEF_MILLISECONDS: f64 = 125.0;

/// The value of a flag whose ticks have no length of their own.
pub(super) fn brief_flag(ticks: bool) -> f64 {
    if ticks { BRIEF_MILLISECONDS } else { 0.0 }
}

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub(super) code: Vec<Op>,
    /// The value of each register at the start.
    pub(super) initial_values: Vec<f64>,
    /// The state that outlives an evaluation, in order of key.
    pub(super) kept: Vec<Kept>,
    pub(super) clocks: Vec<Clock>,
    pub(super) taps: Vec<Tap>,
    pub(super) feeds: Vec<Feed>,
    pub(super) prints: Vec<Print>,
    /// The inputs that the taps read.
    pub(super) reads: Reads,
    pub(crate) names: Vec<Name>,
}

impl Program {
    pub(crate) fn is_empty(&self) -> bool {
        self.code.is_empty()
    }
}

/// One operation of a program. A `width` is a number of registers, and `over` is a number of operations.
#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    /// Copies a value.
    Copy { to: Register, from: Register, width: u16 },
    /// Works out a function of two numbers.
    Apply { to: Register, function: Function, left: Register, right: Register },
    /// Copies the first of two flags that is not 0. Most of an instant is spent finding that there is nothing to do,
    /// so this is an operation of its own, which needs no call.
    Either { to: Register, first: Register, second: Register },
    /// Copies an item of a list. `list` holds the length, and the items of this width follow it.
    Index { to: Register, list: Register, index: Register, width: u16 },
    /// Skips operations if `unless` holds 0.
    Skip { unless: Register, over: u16 },
    /// Skips operations.
    Jump { over: u16 },
    /// Goes on with one of the `count` jumps that follow.
    Choose { index: Register, count: u16 },
    /// Records a value, and copies the one of so many ticks ago. `line` holds the number of values so far, and a ring
    /// of `capacity` values follows it.
    Delay { to: Register, from: Register, ticks: Register, line: Register, capacity: u16, width: u16 },
    /// Draws a number from 0 up to 1. `draws` holds the number of draws so far.
    Random { to: Register, draws: Register, key: u64 },
    /// If the clock with this index is due, sets it for its next tick, and sets the flag to the time until then.
    Wind { clock: u16, dt: Register, flag: Register },
    /// Runs the `print` with this index.
    Print(u16),
}

/// Registers whose values pass to those of the same key in the next program.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kept {
    pub key: u64,
    pub start: Register,
    pub width: u16,
}

impl Kept {
    pub fn indices(&self) -> Range<usize> {
        let start = self.start.index();
        start..start + usize::from(self.width)
    }
}

/// The unit that a clock counts in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Measure {
    Seconds,
    Beats,
}

/// The time source of an instance that has a `dt`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    /// The first of the registers that say when the clock ticks.
    pub schedule: Register,
    pub measure: Measure,
    pub flag: Register,
    /// Where the clock's `dt` is written.
    pub site: Site,
}

/// Something of the host's that temporal code can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Input {
    Knob(u8),
    Controller(u8),
    Bend,
    /// The milliseconds of a beat.
    Beat,
    /// The key of the last note that came in.
    Key,
    /// The velocity of the last note that came in.
    Velocity,
    /// How many keys are held.
    Held,
}

impl KeyPart for Input {
    fn write_to(&self, writer: &mut KeyWriter) {
        match self {
            Self::Knob(index) => {
                writer.variant(0);
                writer.part(index);
            }
            Self::Controller(index) => {
                writer.variant(1);
                writer.part(index);
            }
            Self::Bend => writer.variant(2),
            Self::Beat => writer.variant(3),
            Self::Key => writer.variant(4),
            Self::Velocity => writer.variant(5),
            Self::Held => writer.variant(6),
        }
    }
}

/// An input, which ticks when it changes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tap {
    pub input: Input,
    pub value: Register,
    pub flag: Register,
}

/// A pattern, which ticks at its onsets and when its value changes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Feed {
    pub pattern: Pattern,
    pub value: Register,
    pub flag: Register,
    /// The flag of the pattern's onsets alone.
    pub onset: Register,
    /// The first of the registers that say how far the pattern has been followed.
    pub cursor: Register,
    pub site: Site,
}

/// One call of `print`.
#[derive(Debug)]
pub(super) struct Print {
    pub items: Vec<Printed>,
    /// The line of the score that has the call, from 1.
    pub line: usize,
    /// The first of the registers that limit how often the call writes.
    pub allowance: Register,
}

/// One argument of `print`.
#[derive(Debug)]
pub(super) enum Printed {
    Text(String),
    Value { register: Register, shape: Shape },
}

/// A name that a process binds.
#[derive(Debug)]
pub(crate) struct Name {
    pub text: String,
    pub key: u64,
    pub(super) kind: NameKind,
    /// Whether pattern code reads the name.
    pub is_read: bool,
    pub(super) value: Register,
    pub(super) flag: Register,
}

impl Name {
    pub fn is_rhythm(&self) -> bool {
        self.kind == NameKind::Rhythm
    }

    pub fn is_list(&self) -> bool {
        self.kind == NameKind::List
    }
}

/// What a bound name is to pattern code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NameKind {
    Number,
    /// A trigger, whose ticks are events.
    Rhythm,
    /// A list has no one value, so only temporal code can read it.
    List,
}

impl NameKind {
    pub fn of(shape: &Shape) -> Self {
        match shape {
            Shape::Number | Shape::Beats => Self::Number,
            Shape::Trigger => Self::Rhythm,
            Shape::List { .. } => Self::List,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::key;

    #[test]
    fn each_input_has_the_key_of_the_first_release() {
        assert_eq!(key(Input::Knob(2)), 0xE604_843A_2490_2D25);
        assert_eq!(key(Input::Controller(74)), 0x529A_76DC_8FF5_B16A);
        assert_eq!(key(Input::Bend), 0xE6BD_8644_3DF8_CE07);
        assert_eq!(key(Input::Beat), 0xC7C2_BF3B_3309_83E6);
        assert_eq!(key(Input::Key), 0x2CDC_DC0D_FC5D_1141);
        assert_eq!(key(Input::Velocity), 0x0DE2_1504_F16D_C720);
        assert_eq!(key(Input::Held), 0x6AD2_6A20_123B_A583);
    }
}
