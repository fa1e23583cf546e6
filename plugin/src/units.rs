//! One small type for each unit, so that two quantities cannot be mixed up.

pub mod sound;
pub mod time;
