//! Finds a text's errors and notices, and keeps them at their words while it is edited.

pub mod checker;
pub mod follow;
pub mod marks;
