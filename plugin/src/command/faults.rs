//! Collects what playing shows about the scores of one run, and reports it.

use std::fmt::Display;

use rockpool_engine::{Fault, Score};

use super::report::{self, Failure};
use super::samples::advice;
use super::scores::Scores;
use super::source::Source;
use crate::export::render::Observer;
use crate::player::Shortfall;

/// The faults that are shown, and the shortfalls. More would go unread.
const MOST_SHOWN: usize = 20;

/// A fault or a shortfall, with the score that has it.
struct Found<'a, T> {
    source: &'a Source,
    finding: T,
}

/// The faults and the shortfalls of a run, each once.
pub struct Faults<'a> {
    scores: &'a Scores,
    /// The run has been given `--download`, so that is no advice.
    pub has_downloaded: bool,
    faults: Vec<Found<'a, Fault>>,
    shortfalls: Vec<Found<'a, Shortfall>>,
    /// How many more of the lines that temporal code prints are shown.
    pub lines_left: usize,
}

impl<'a> Faults<'a> {
    pub fn new(scores: &'a Scores) -> Self {
        Self { scores, has_downloaded: false, faults: Vec::new(), shortfalls: Vec::new(), lines_left: usize::MAX }
    }

    /// Shows all that was found, and fails if there were faults.
    pub fn finish(self) -> Result<(), Failure> {
        for Found { source, finding: shortfall } in &self.shortfalls {
            let mut notice = shortfall.explain(&source.score);
            notice.help = shortfall.lack().and_then(|lack| advice(lack, self.has_downloaded)).map(str::to_owned);
            source.show(&notice);
        }
        for Found { source, finding: fault } in &self.faults {
            source.show(&source.score.explain(*fault));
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
            report::printed(&source.name.file, line, text);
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

    fn shortfall(&mut self, score: &Score, shortfall: Shortfall) {
        if self.shortfalls.len() < MOST_SHOWN
            && !self.shortfalls.iter().any(|known| known.finding.repeats(&shortfall))
            && let Some(source) = self.scores.source_of(score)
        {
            self.shortfalls.push(Found { source, finding: shortfall });
        }
    }
}
