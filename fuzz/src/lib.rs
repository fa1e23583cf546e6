//! What must hold for any score. Each function here panics if it does not.
//!
//! The targets in `targets/` drive them with cargo-fuzz, and `tests/` with seeded random input.

mod checks;
mod compose;
mod stage;

pub use checks::parse;
pub use compose::{compose, compose_tidal, examples, tidal_examples};
pub use stage::Stage;

/// Parses a text, and plays it after the scores that this thread has performed before.
pub fn perform(text: &str) {
    thread_local!(static STAGE: std::cell::RefCell<Stage> = std::cell::RefCell::default());
    if let Some(score) = parse(text) {
        STAGE.with_borrow_mut(|stage| {
            stage.play(&score);
            stage.look(&score);
        });
    }
}
