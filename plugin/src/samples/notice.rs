//! What there is to say about the samples, and what the user can do about it.

use std::io;

use rockpool_engine::{Diagnostic, Score};

use crate::packs::Source;
use crate::player::ScopeKey;

#[derive(Clone, Debug, PartialEq)]
pub enum Remedy {
    /// Agree to the source, or try it again.
    Download(Source),
    /// Say where this path is now.
    Locate(String),
    /// Let the scores of an older project load their samples.
    UseCalls,
}

/// One of a score's calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct CallPlace {
    pub scope: ScopeKey,
    pub number: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub message: String,
    pub remedy: Option<Remedy>,
    pub(super) call: Option<CallPlace>,
}

impl Notice {
    pub(super) fn new(message: String) -> Self {
        Self { message, remedy: None, call: None }
    }

    pub(super) fn unstorable(source: &Source, error: &io::Error) -> Self {
        Self::new(format!("cannot make a folder for the pack `{source}`: {error}"))
    }

    pub(super) fn with(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }

    /// Whether it is about a call in some score.
    pub fn has_place(&self) -> bool {
        self.call.is_some()
    }

    /// The notice at its place, if that is in this score.
    pub fn in_score(&self, score: &Score) -> Option<Diagnostic> {
        let call = self.call.filter(|call| call.scope == ScopeKey::of(score))?;
        Some(score.sample_calls().get(call.number)?.notice(self.message.clone()))
    }
}
