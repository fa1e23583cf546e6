//! Scores that are made from the reference, through the evaluator, queries, processes and drawings.

#![no_main]

use rockpool_fuzz::{compose, perform};

libfuzzer_sys::fuzz_target!(|choices: &[u8]| perform(&compose(choices)));
