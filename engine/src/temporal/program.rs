//! The compiled form of all of a score's processes. Its code runs from top to bottom at each instant.
//!
//! A *flag* is a register that is 0 unless something ticks at this instant. It then holds the milliseconds for which
//! that tick lasts, which become the length of a rhythm's event.

use super::builtins::Function;
use crate::diagnostic::Site;
use crate::hash::{KeyPart, KeyWriter};
use crate::pattern::{Pattern, Reads};

pub(super) type Register = u16;

/// Milliseconds that a tick lasts if nothing says when the next will come.
pub(super) const BRIEF: f64 = 125.0;

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub(super) code: Vec<Op>,
    /// The registers at the start.
    pub(super) image: Vec<f64>,
    /// In order of key.
    pub(super) kept: Vec<Kept>,
    pub(super) clocks: Vec<Clock>,
    pub(super) taps: Vec<Tap>,
    pub(super) feeds: Vec<Feed>,
    pub(super) prints: Vec<Print>,
    /// What the taps read.
    pub(super) reads: Reads,
    pub(crate) names: Vec<Name>,
}

impl Program {
    pub(crate) fn is_empty(&self) -> bool {
        self.code.is_empty()
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    Copy {
        to: Register,
        from: Register,
        width: u16,
    },
    Apply {
        to: Register,
        function: Function,
        arguments: [Register; 2],
    },
    /// The first that is not 0. Most of an instant is finding that there is nothing to do, so this needs no call.
    Either {
        to: Register,
        flags: [Register; 2],
    },
    /// A list is its length, and then its items of this width.
    Index {
        to: Register,
        list: Register,
        index: Register,
        width: u16,
    },
    Skip {
        unless: Register,
        over: u16,
    },
    Jump {
        over: u16,
    },
    /// Goes on with one of so many jumps, which follow.
    Choose {
        index: Register,
        count: u16,
    },
    /// `line` holds the number of values so far, and then a ring of `capacity` of them.
    Delay {
        to: Register,
        from: Register,
        ticks: Register,
        line: Register,
        capacity: u16,
        width: u16,
    },
    Random {
        to: Register,
        draws: Register,
        key: u64,
    },
    /// If the clock is due, sets it for its next tick, and the flag to the time until then.
    Wind {
        clock: u16,
        dt: Register,
        flag: Register,
    },
    Print(u16),
}

/// Registers whose values pass to those of the same key in the next program.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kept {
    pub key: u64,
    pub start: Register,
    pub width: u16,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    /// An anchor, a step and a count. The next tick is that many steps from the anchor, so no error adds up. The step
    /// is 0 until the clock is first wound.
    pub state: Register,
    /// Those are in beats, or else in seconds.
    pub in_beats: bool,
    pub flag: Register,
    /// Of the `dt` that it is given.
    pub site: Site,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Input {
    Knob(u8),
    Controller(u8),
    Bend,
    /// The milliseconds of a beat.
    Beat,
    /// Of the last note that came in.
    Key,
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
    /// The flag of its onsets alone.
    pub onset: Register,
    /// The cycle up to which its onsets have had their turn, which is NaN at first, and the next that needs a look.
    pub place: Register,
    pub site: Site,
}

#[derive(Debug)]
pub(super) struct Print {
    pub items: Vec<Printed>,
    pub line: usize,
    /// The time from which its allowance is whole again, and the lines that were left out.
    pub state: Register,
}

#[derive(Debug)]
pub(super) enum Printed {
    Text(String),
    Value(Register, Shape),
}

/// What a process binds.
#[derive(Debug)]
pub(crate) struct Name {
    pub text: String,
    pub key: u64,
    pub is_rhythm: bool,
    /// Pattern code reads it.
    pub is_read: bool,
    /// It has no one value, and only temporal code can read it.
    pub is_list: bool,
    pub(super) value: Register,
    pub(super) flag: Register,
}

/// What a value is. It is known before anything runs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Number,
    /// A time that is a multiple of the beat, in milliseconds like any other.
    Beats,
    Trigger,
    /// Of at most so many items.
    List(usize, Box<Shape>),
}

impl Shape {
    pub fn width(&self) -> usize {
        match self {
            Self::List(capacity, item) => capacity.saturating_mul(item.width()).saturating_add(1),
            _ => 1,
        }
    }

    /// A shape that holds either, with the same layout as each.
    pub fn joined(&self, other: &Self) -> Option<Self> {
        Some(match (self, other) {
            _ if self == other => self.clone(),
            (Self::List(a, one), Self::List(b, another)) if one.width() == another.width() => {
                Self::List(*a.max(b), one.joined(another)?.into())
            }
            (Self::List(..), _) | (_, Self::List(..)) => return None,
            (Self::Trigger, _) | (_, Self::Trigger) => Self::Trigger,
            _ => Self::Number,
        })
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
