//! What must hold for any score. Each function here panics if it does not.
//!
//! The targets in `targets/` drive them with cargo-fuzz, and `tests/` with seeded random input.

mod compose;
mod stage;

use std::ops::Range;

use rockpool_engine::{Diagnostic, Score, Tidied, begins_temporal, comp_forms, compile, is_bare};

pub use compose::{compose, examples};
pub use stage::Stage;

/// A text compiles, or is refused with a place in it. The editor's questions about it have answers too.
pub fn parse(text: &str) -> Option<Score> {
    let forms = comp_forms(text);
    for form in &forms {
        check_range(text, form);
    }
    assert!(forms.is_empty() || !is_bare(text), "{text:?}");
    begins_temporal(Tidied::new(text).text());

    let score = compile(text).inspect_err(|error| check(text, error)).ok()?;
    assert_eq!(score.text(), text);
    for notice in score.notices().iter().chain(score.printed()) {
        check(text, notice);
    }
    for lane in (0..score.lanes()).filter_map(|lane| score.lane_range(lane)) {
        check_range(text, &lane);
    }
    Some(score)
}

fn check(text: &str, diagnostic: &Diagnostic) {
    check_range(text, &diagnostic.range);
    assert!(diagnostic.line >= 1 && diagnostic.column >= 1, "{text:?}: {diagnostic:?}");
    assert!(!diagnostic.message.starts_with("the compiler failed"), "{text:?}");
}

fn check_range(text: &str, range: &Range<usize>) {
    assert!(text.get(range.clone()).is_some(), "{range:?} is no part of {text:?}");
}
