//! The displays of what a score is playing, or would play if the clock ran.

mod moment;
pub mod stage;
pub mod standings;
pub mod timeline;
pub mod traces;

pub use moment::Moment;
