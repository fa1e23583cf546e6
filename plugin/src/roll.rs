//! The timeline: a piano roll of a score's lanes. The editor shows it, and `rockpool render --svg` writes it.
//!
//! The roll makes its own queries, in the player's windows, and never runs on the audio thread.

mod notes;
mod picture;
mod rows;
mod survey;

pub use notes::{Joiner, Note};
pub use picture::{Picture, Shape};
pub use rows::Rows;
pub use survey::{Finding, Survey};

#[cfg(test)]
mod tests;
