//! What must hold for any score. Each function here panics if it does not.
//!
//! The targets in `targets/` drive them with cargo-fuzz, and `tests/` with seeded random input.

mod checks;
mod compose;
mod stage;

pub use checks::parse;
pub use compose::{compose, examples};
pub use stage::Stage;
