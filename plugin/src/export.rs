//! Files that are made from a score.

pub mod figure;
mod file;
pub mod midi;
pub mod render;
mod settings;
pub mod svg;
pub mod wav;

pub use file::{Draft, abandon_drafts};
pub use settings::{RenderSettings, TimeSignature};
