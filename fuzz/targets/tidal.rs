//! Scores that are made from Tidal's reference, through the evaluator and queries.

#![no_main]

use rockpool_fuzz::{compose_tidal, perform};

libfuzzer_sys::fuzz_target!(|choices: &[u8]| perform(&compose_tidal(choices)));
