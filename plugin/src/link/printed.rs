//! A line of temporal code's `print`, as it crosses from the audio thread to the editor.

use std::fmt::{self, Display, Write};

use arrayvec::ArrayString;

use crate::limits::LINE_BYTES;

pub struct Printed {
    /// The line of the score that printed it, from 1.
    pub line: usize,
    pub text: ArrayString<LINE_BYTES>,
}

impl Printed {
    /// What does not fit is cut off.
    pub fn new(line: usize, text: &dyn Display) -> Self {
        let mut printed = Self { line, text: ArrayString::new() };
        let _ = write!(printed, "{text}");
        printed
    }
}

impl Write for Printed {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|letter| self.text.try_push(letter).map_err(|_| fmt::Error))
    }
}
