//! JavaScript's regular expressions, as programs that can run on the audio thread.
//!
//! `oxc_regular_expression` parses them. The crates that match them either allocate while they do, or cannot be stopped
//! after so many steps, so the matcher is our own. It backtracks, on the caller's budget.

mod compile;
mod search;

pub(crate) use compile::{Compiled, compile};
pub(crate) use search::{Allowance, Groups, Shortage, search};

/// The groups of one expression, with the whole match as the first. They are kept on the stack.
pub(crate) const GROUPS: usize = 24;

/// The loops of one expression whose body can be empty. Each remembers where its round began.
const LOOPS: usize = 16;

/// One step of a program. A place in a program counts from its first instruction.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction {
    /// Takes from `least` to `most` letters of the set whose `ranges` follow.
    Letters {
        ranges: u32,
        is_negated: bool,
        ignores_case: bool,
        least: u32,
        most: u32,
        is_greedy: bool,
    },
    Range {
        first: u32,
        last: u32,
    },
    /// Tries one place, and then the other.
    Split {
        first: u32,
        second: u32,
    },
    Jump(u32),
    /// Notes the place in the text: an edge of a group, or the start of a loop's round.
    Mark(u8),
    /// Fails if nothing was taken since this mark, so that a loop ends.
    Progress(u8),
    Edge(Edge),
    /// What follows, up to its `Done`, must match here without being taken, or must not. The program goes on at `next`.
    Look {
        is_behind: bool,
        is_negated: bool,
        next: u32,
    },
    /// Takes again what a group has taken.
    Again(u8),
    Done,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Edge {
    TextStart,
    TextEnd,
    LineStart,
    LineEnd,
    Word,
    NoWord,
}
