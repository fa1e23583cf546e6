//! A score's calls that load or rename sounds. The engine knows no sounds, so it only keeps the calls for a player.

use crate::diagnostic::{Diagnostic, DiagnosticKind, Severity, Site};
use crate::hash::key;
use crate::texts::Texts;

/// The function of a [`SampleCall`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SampleFunction {
    /// `samples`
    Samples,
    /// `soundAlias`
    SoundAlias,
    /// `aliasBank`
    AliasBank,
}

/// One call that a score made while it was compiled.
#[derive(Clone, Debug)]
pub struct SampleCall {
    function: SampleFunction,
    arguments: String,
    /// A notice with no words yet, at the place of the call.
    place: Diagnostic,
}

impl SampleCall {
    pub(crate) fn new(function: SampleFunction, arguments: String, site: Site) -> Self {
        let place = Diagnostic::new(site, "").of_kind(DiagnosticKind::Samples).with_severity(Severity::Notice);
        Self { function, arguments, place }
    }

    pub(crate) fn located_in(self, source: &Texts) -> Self {
        Self { place: self.place.located_in(source), ..self }
    }

    /// The function that was called.
    pub fn function(&self) -> SampleFunction {
        self.function
    }

    /// The arguments, as a JSON array. One that is no plain data is `null`.
    pub fn arguments(&self) -> &str {
        &self.arguments
    }

    /// A notice that points at the call.
    pub fn notice(&self, message: String) -> Diagnostic {
        Diagnostic { message, ..self.place.clone() }
    }
}

/// A number that is the same for the same calls, wherever they stand, and 0 for none.
pub(crate) fn key_of(calls: &[SampleCall]) -> u64 {
    calls.iter().fold(0, |earlier, call| key((earlier, call.function as u8, call.arguments.as_str())))
}
