//! What a script does to its score, besides making patterns.

use std::collections::{BTreeMap, BTreeSet};

use crate::control_calls::ControlCalls;
use crate::diagnostic::{Diagnostic, Site};
use crate::gain_curve::GainCurve;
use crate::limits::NOTICES;
use crate::sample_call::SampleCall;
use crate::tile::TermId;
use crate::value::{Pattern, Record, Value};

/// What only a compilation keeps. It is on the heap, so the audio thread's machine has none.
#[derive(Debug, Default)]
pub(crate) struct Effects {
    pub statements: Vec<Statement>,
    pub performances: Vec<PerformanceCall>,
    pub drawings: Vec<Drawing>,
    pub sample_calls: Vec<SampleCall>,
    pub control_calls: ControlCalls,
    pub notices: Vec<Diagnostic>,
    pub printed: Vec<Diagnostic>,
    /// The error that `Problem::Reported` stands for.
    pub error: Option<Diagnostic>,
    /// For each lane that is silent because it needs what only a browser has, the error that says so.
    pub lost_lanes: Vec<Diagnostic>,
    pub tempo: Option<Tempo>,
    /// The MIDI key that the score gave each sound.
    pub drums: Record,
    /// By its name, each map from controls to MIDI controllers.
    pub midi_maps: Record,
    pub gain_curve: Option<GainCurve>,
    /// The function that `each` was last given.
    pub each: Option<LaneTransform>,
    /// Every function that `all` was given, in order.
    pub all: Vec<LaneTransform>,
    /// Playing the score might give notices, or print lines, that compiling it does not.
    pub needs_rehearsal: bool,
    /// A function may change a variable, an array or an object while the score plays.
    pub has_changes: bool,
    /// A function may move events in time, out of the span that was asked for.
    pub moves_events: bool,
    /// The latest call in a Tidal score that was not given all of its arguments.
    pub unfinished_call: Site,
    /// Each string of a Tidal score, by the number of the pattern that stands for it.
    pub strings: BTreeMap<u32, WrittenString>,
    /// The evaluations of a Tidal performance that ask for the cycle of their launch.
    pub timed_evaluations: BTreeSet<u32>,
}

/// A lane, or else a top-level expression, which is the lane of a score that has no other.
#[derive(Debug)]
pub(crate) struct Statement {
    pub label: Option<String>,
    pub pattern: Pattern,
    pub site: Site,
}

/// A call of `perform`, in a form or in the script.
#[derive(Debug)]
pub(crate) struct PerformanceCall {
    /// The name of the comp to perform.
    pub comp: String,
    pub site: Site,
}

/// A call of `each` or `all`, whose function is applied once every lane is known.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LaneTransform {
    pub function: Value,
    pub site: Site,
}

#[derive(Clone, Debug)]
pub(crate) struct WrittenString {
    pub text: String,
    /// The byte of the score at which the text starts.
    pub offset: usize,
    /// Why it is no mini-notation.
    pub mistake: Option<Diagnostic>,
}

/// A call of `draw`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Drawing {
    pub term: TermId,
    /// How many sides each circle of the drawing has.
    pub sides: usize,
    pub site: Site,
}

/// The tempo that a score asked for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tempo {
    pub cycles_per_second: f64,
    /// The tempo was given in beats, of which a cycle then has four.
    pub is_in_beats: bool,
    pub site: Site,
}

impl Effects {
    pub fn notice(&mut self, notice: Diagnostic) {
        if self.notices.len() < NOTICES {
            self.notices.push(notice);
        }
    }

    /// Adds a notice, unless one has the same words.
    pub fn notice_once(&mut self, notice: Diagnostic) {
        if self.notices.iter().all(|earlier| earlier.message != notice.message) {
            self.notice(notice);
        }
    }
}

impl Statement {
    pub fn label(&self) -> &str {
        self.label.as_deref().unwrap_or("$")
    }
}

/// Whether a label mutes its lane.
pub(crate) fn is_muted(label: &str) -> bool {
    label.starts_with('_') || label.ends_with('_')
}
