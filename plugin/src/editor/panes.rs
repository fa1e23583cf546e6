//! The pages that can be opened beside the text, one at a time.

pub mod exporter;
pub mod log;
pub mod reference;
pub mod samples;
