//! Files that are made from a score, and the score's own.

pub mod figure;
mod file;
pub mod midi;
pub mod preset;
pub mod render;
pub mod svg;
pub mod wav;

pub use file::{Draft, decode};
