//! One algebra for phrases and pictures, after Archipoff and Janin's "Unified Media Programming" (FARM 2017).
//!
//! [`algebra`] is the part that knows no medium, and [`timed`] extends it in time. A score builds [`Term`]s, which say
//! how a tile is put together. A [`TermEvaluator`] works one out in a [`Medium`]: music, the turtle or extrusion.

mod algebra;
mod figure;
mod music;
mod sheet;
mod solid;
mod term;
mod timed;
mod turtle;

pub use figure::{Figure, Line, Vertex};
pub(crate) use music::{Music, Phrase};
pub(crate) use solid::{Extruder, Solid};
pub(crate) use term::{Atom, Colour, Degrees, MIXED, Media, Semitones, Shape, Term, TermId};
pub(crate) use timed::{TermEvaluator, Terms};
pub(crate) use turtle::{Turtle, trace};

#[cfg(test)]
mod laws;
