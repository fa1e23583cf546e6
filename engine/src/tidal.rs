//! Tidal's own syntax: the part of Haskell that musicians write, on the same patterns as Strudel's.
//!
//! | Module                       | Job                                                                  |
//! |------------------------------|----------------------------------------------------------------------|
//! | `lex`, `blocks`              | Splits any text into tokens, and those into blocks                   |
//! | `recognise`                  | Tells Tidal from the other languages                                 |
//! | `syntax`, `parse`            | Reads the statements of a block                                      |
//! | `lower`, `evaluate`          | Stores an expression in the arena, and runs it                       |
//! | `notation`, `words`, `chord` | Builds mini-notation, and reads its words as numbers, notes or truths |
//! | `strings`, `sequences`       | Lets a string be plain text too, and fits patterns into a cycle      |
//! | `library`                    | What a score may call                                                |
//! | `stage`, `session`           | What the blocks have left playing, and the text that stands for that |
//! | `superdirt`                  | Turns Tidal's parameters into the player's controls                  |
//!
//! Haskell's types are not worked out. A word of mini-notation stays a word until a function takes it, and that
//! function knows whether it wants a number, a note or a name.

mod blocks;
mod chance;
mod chord;
mod evaluate;
pub(crate) mod lex;
mod library;
mod lower;
mod mistakes;
mod notation;
mod parse;
mod recognise;
mod reference;
mod run;
mod sequences;
mod session;
mod stage;
mod strings;
mod superdirt;
mod syntax;
mod words;

pub(crate) use blocks::block_ranges;
pub(crate) use chord::names as chord_names;
pub(crate) use library::{Entry, entries, is_action, knows, scale_names};
pub(crate) use recognise::{Verdict, may_be_tidal, verdict};
pub use reference::tidal_topics;
pub(crate) use run::{Performed, Values, run};
pub(crate) use session::Session;
pub(crate) use stage::Playing;
pub(crate) use superdirt::synth_names;
