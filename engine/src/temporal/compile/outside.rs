//! What the compiler needs to know of the script round the temporal code.

use crate::diagnostic::Site;
use crate::pattern::{Machine, Pattern, Value};

/// The rest of the score, once its script has run.
pub(crate) trait Outside {
    /// What the script has under a top-level name.
    fn defined(&self, machine: &Machine, name: &str) -> Option<Value>;
    /// A pattern of the library that needs no call, such as `rand`.
    fn signal(&self, machine: &mut Machine, name: &str) -> Option<Pattern>;
    /// Whether the script or the library has this name.
    fn knows(&self, name: &str) -> bool;
    /// Where the script first reads a name that a process binds.
    fn first_read(&self, name: &str) -> Option<Site>;
    /// The byte at which the score follows its prelude.
    fn score_start(&self) -> usize;
}
