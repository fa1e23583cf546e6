//! The notice for a name that is neither built in nor a sample.

use arrayvec::ArrayString;
use rockpool_engine::{Diagnostic, DiagnosticKind, Fault, Score, Severity};

#[derive(Clone, Copy, Debug)]
pub struct UnknownSound {
    /// As much of the name as fits, so that the audio thread can pass it on.
    name: ArrayString<48>,
    place: Fault,
}

impl UnknownSound {
    pub(in crate::player) fn new(name: &str, place: Fault) -> Self {
        let mut kept = ArrayString::new();
        for letter in name.chars() {
            if kept.try_push(letter).is_err() {
                break;
            }
        }
        Self { name: kept, place }
    }

    /// One notice is enough for a name, wherever it is used.
    pub fn has_name_of(&self, other: &Self) -> bool {
        self.name.eq_ignore_ascii_case(&other.name)
    }

    /// This allocates.
    pub fn explain(&self, score: &Score) -> Diagnostic {
        let mut notice = score.explain(self.place);
        notice.kind = DiagnosticKind::UnknownSound;
        notice.severity = Severity::Notice;
        notice.message = format!("there is no sound named `{}`, so another stands in", self.name);
        notice.help = Some("add a sample folder that has it, or choose a built-in sound".to_owned());
        notice
    }
}
