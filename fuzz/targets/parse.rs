//! Any text through every parser.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| drop(rockpool_fuzz::parse(text)));
