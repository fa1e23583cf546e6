//! What processes tell their player.

use std::fmt::Display;

use crate::pattern::Fault;

/// What a tick has to say.
pub enum Remark<'a> {
    /// A line that `print` wrote.
    Printed {
        /// The line of the score, or of its prelude, that has the `print`, from 1.
        line: usize,
        /// The text that was printed. Writing it does not allocate.
        text: &'a dyn Display,
    },
    /// Something could not be done as it is written.
    Fault(Fault),
}
