//! One small type for each unit, so that two quantities cannot be mixed up.

mod song;
mod sound;
mod time;

pub use song::{Beats, Bpm, Cycles, Samples};
pub use sound::{Cents, Decibels, Hertz, Octaves, Semitones};
pub use time::{SampleRate, Seconds};
