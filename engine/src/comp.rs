//! Comps: grammars in cfml's Scheme syntax, which can be redefined as they play.
//!
//! A score's forms are compiled to a [`Book`], which never changes. [`Performances`] plays book after book: a rule is
//! expanded by the code that it was compiled to, and looks its names up in the newest book. What it made stays in a
//! heap of fixed size, and keeps its own book alive.

mod book;
mod builtins;
mod cell;
mod compile;
mod context;
mod evaluate;
mod failure;
mod forms;
mod heap;
mod help;
mod lower;
mod notes;
mod performances;
mod read;
mod run;
mod runs;
mod standing;
pub(crate) mod token;
mod view;
mod vm;

pub(crate) use book::Book;
pub(crate) use compile::{Compiled, compile};
pub(crate) use forms::{forms, without};
pub(crate) use help::ENTRIES;
pub(crate) use lower::KnobUse;
pub(crate) use performances::Performances;
pub use standing::{Phase, Standing, Version};
