//! Collects what playing shows about the scores of one run, and reports it.

use std::fmt::Display;

use rockpool_engine::{Fault, Score};

use super::report::{self, Failure};
use super::samples::advice;
use super::source::{Scores, Source};
use crate::export::render::Observer;
use crate::player::UnknownSound;

/// The faults that are shown, and the unknown sounds. More would go unread.
const MOST_SHOWN: usize = 20;

/// A fault or an unknown sound, with the score that has it.
struct Found<'a, T> {
    source: &'a Source,
    finding: T,
}

/// The faults and the unknown sounds of a run, each once.
pub struct Faults<'a> {
    scores: &'a Scores,
    /// The run has been given `--download`, so that is no advice.
    pub has_downloaded: bool,
    faults: Vec<Found<'a, Fault>>,
    sounds: Vec<Found<'a, UnknownSound>>,
    /// How many more of the lines that temporal code prints are shown.
    pub lines_left: usize,
}

impl<'a> Faults<'a> {
    pub fn new(scores: &'a Scores) -> Self {
        Self { scores, has_downloaded: false, faults: Vec::new(), sounds: Vec::new(), lines_left: usize::MAX }
    }

    /// Shows all that was found, and fails if there were faults.
    pub fn finish(self) -> Result<(), Failure> {
        for Found { source: Source { name, score, .. }, finding: sound } in &self.sounds {
            let mut notice = sound.explain(score);
            notice.help = advice(sound.lack, self.has_downloaded).map(str::to_owned);
            report::diagnostic(name, score.text(), &notice);
        }
        for Found { source: Source { name, score, .. }, finding: fault } in &self.faults {
            report::diagnostic(name, score.text(), &score.explain(*fault));
        }
        if self.faults.is_empty() { Ok(()) } else { Err(Failure::Score) }
    }
}

impl Observer for Faults<'_> {
    fn printed(&mut self, score: &Score, line: usize, text: &dyn Display) {
        if self.lines_left > 0
            && let Some(source) = self.scores.source_of(score)
        {
            self.lines_left -= 1;
            report::printed(&source.name, line, text);
        }
    }

    fn fault(&mut self, score: &Score, fault: Fault) {
        let is_same = |known: &Found<Fault>| known.source.score.id() == score.id() && known.finding == fault;
        if self.faults.len() < MOST_SHOWN
            && !self.faults.iter().any(is_same)
            && let Some(source) = self.scores.source_of(score)
        {
            self.faults.push(Found { source, finding: fault });
        }
    }

    fn unknown_sound(&mut self, score: &Score, sound: UnknownSound) {
        if self.sounds.len() < MOST_SHOWN
            && !self.sounds.iter().any(|known| known.finding.has_name_of(&sound))
            && let Some(source) = self.scores.source_of(score)
        {
            self.sounds.push(Found { source, finding: sound });
        }
    }
}
