//! One small type for each unit, so that two quantities cannot be mixed up.

mod size;
mod song;
mod sound;
mod time;

pub use size::Bytes;
pub use song::{Beats, Bpm, Cycles, Samples};
pub use sound::{Cents, Decibels, Hertz, Octaves, Semitones};
pub use time::{SampleRate, Seconds};
