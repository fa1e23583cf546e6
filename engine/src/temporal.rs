//! Temporal functions, in Idyl's syntax: functions with state that a clock or a trigger drives.
//!
//! They are parsed out of the score before its JavaScript runs, since pattern code reads the names that a process binds.
//! They are compiled after it, since they can read its constants and patterns. Every call is written out in full, so
//! the result is one [`Program`] of forward jumps over a fixed bank of numbers, which [`Processes`] runs.

mod builtins;
mod clock;
mod compile;
mod feed;
mod now;
mod parse;
mod print;
mod processes;
mod program;
mod registers;
mod standard;
mod syntax;
mod token;

pub(crate) use builtins::ENTRIES;
pub(crate) use compile::{Outside, compile};
pub use now::{Moment, Now};

pub(crate) use parse::{Split, UNITS, begins_temporal, has_parts, split};
pub use processes::{Processes, Remark, Strike};
pub(crate) use program::Program;
pub(crate) use standard::STANDARD;
pub(crate) use syntax::{Source, Word};
