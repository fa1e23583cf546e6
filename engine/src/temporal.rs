//! Temporal functions, in Idyl's syntax: functions with state that a clock or a trigger drives.
//!
//! They are parsed out of the score before its JavaScript runs, since pattern code reads the names that a process
//! binds. They are compiled after it, since they can read its constants and patterns. Every call is written out in
//! full, so the result is one [`Program`] of forward jumps over a fixed bank of numbers, which [`Processes`] runs.

mod builtins;
mod clock;
mod compile;
mod feed;
mod now;
mod parse;
mod print;
mod processes;
mod program;
mod reference;
mod registers;
mod remark;
mod shape;
mod standard;
mod syntax;
mod tap;
mod token;

pub(crate) use compile::{Outside, compile};
pub use now::{Moment, Now};
pub(crate) use parse::{Split, UNITS, begins_temporal, has_parts, split};
pub use processes::Processes;
pub(crate) use program::Program;
pub(crate) use reference::ENTRIES;
pub use remark::Remark;
pub(crate) use standard::STANDARD;
pub(crate) use syntax::{Source, Word};
pub use tap::Strike;
