//! Files that are made from a score.

pub mod figure;
pub mod midi;
pub mod render;
mod settings;
pub mod svg;
pub mod wav;

pub use settings::{RenderSettings, TimeSignature};
