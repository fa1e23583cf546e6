//! Scores that are made from the reference, through the evaluator, queries, processes and drawings.

#![no_main]

use std::cell::RefCell;

use rockpool_fuzz::{Stage, compose, parse};

thread_local!(static STAGE: RefCell<Stage> = RefCell::default());

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    if let Some(score) = parse(&compose(choices)) {
        STAGE.with_borrow_mut(|stage| {
            stage.play(&score);
            stage.look(&score);
        });
    }
});
