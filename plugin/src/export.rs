//! Files that are made from a score.

pub mod figure;
pub mod midi;
mod programme;
pub mod render;
mod settings;
pub mod stems;
pub mod svg;
mod tempos;
pub mod wav;

pub use programme::{Lane, Programme, file_stem};
pub use settings::{RenderSettings, Tail, TimeSignature};
pub use tempos::Tempos;
