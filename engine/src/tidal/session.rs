//! A performance as one text: the blocks that were evaluated and still count, in that order.
//!
//! Evaluating a block adds it to that text and compiles the whole again. So a score stays a pure function of its text,
//! and saving the text saves what is running. A comment before each evaluation numbers it, which is how a transition
//! knows its launch from one score to the next.

use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::ops::Range;

use crate::hash;

/// The evaluations for which a `once` is kept, so that it can finish while others are made.
const SHOT_EVALUATIONS: u32 = 8;

/// The comment before the blocks of one evaluation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Mark {
    /// From 1. The blocks before any mark are evaluation 0.
    pub evaluation: u32,
    /// Tells one performance from another. It is a hash of the text that the first evaluation was added to.
    pub performance: u32,
}

impl Mark {
    /// What a text that has no marks counts as.
    pub fn of_plain(text: &str) -> Self {
        Self { evaluation: 0, performance: hash::key(text) as u32 }
    }

    pub(super) fn read(comment: &str) -> Option<Self> {
        let (evaluation, performance) =
            comment.strip_prefix("-- evaluation ")?.trim_end().split_once(" of performance ")?;
        Some(Self { evaluation: evaluation.parse().ok()?, performance: u32::from_str_radix(performance, 16).ok()? })
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "-- evaluation {} of performance {:08x}", self.evaluation, self.performance)
    }
}

#[derive(Debug)]
struct Entry {
    /// The block's bytes in the score's tidied text.
    range: Range<usize>,
    evaluation: u32,
    /// The names of what it sets.
    writes: BTreeSet<String>,
    /// The earlier blocks whose definitions it uses.
    needs: BTreeSet<usize>,
    has_shot: bool,
}

#[derive(Clone, Copy)]
struct LastWrite {
    block: usize,
    /// It left more than there is at the start: a pattern, a mute or a name.
    is_lasting: bool,
}

/// What each block of a score has set and used.
#[derive(Default)]
pub(super) struct Ledger {
    entries: Vec<Entry>,
    last_writes: HashMap<String, LastWrite>,
}

impl Ledger {
    pub fn begin_block(&mut self, range: Range<usize>, evaluation: u32) {
        self.entries.push(Entry {
            range,
            evaluation,
            writes: BTreeSet::new(),
            needs: BTreeSet::new(),
            has_shot: false,
        });
    }

    /// The index of the running block.
    pub fn block(&self) -> usize {
        self.entries.len().saturating_sub(1)
    }

    /// What the prelude sets is not noted, since that runs before every score.
    pub fn write(&mut self, name: String, is_lasting: bool) {
        let block = self.block();
        if let Some(entry) = self.entries.last_mut() {
            entry.writes.insert(name.clone());
            self.last_writes.insert(name, LastWrite { block, is_lasting });
        }
    }

    pub fn need(&mut self, blocks: Vec<usize>) {
        if let Some(entry) = self.entries.last_mut() {
            entry.needs.extend(blocks);
        }
    }

    pub fn note_shot(&mut self) {
        if let Some(entry) = self.entries.last_mut() {
            entry.has_shot = true;
        }
    }

    /// Keeps the blocks that set what lasts, and those that they need. A block that is kept may also set something that
    /// a later one took back, and then that one is kept too.
    pub fn close(self, latest: Mark, still_heard: impl Iterator<Item = usize>, timed: Vec<u32>) -> Session {
        let is_recent = |entry: &Entry| entry.evaluation.saturating_add(SHOT_EVALUATIONS) > latest.evaluation;
        let shots = self
            .entries
            .iter()
            .enumerate()
            .filter(|(_, entry)| entry.has_shot && entry.evaluation > 0 && is_recent(entry));
        let lasting = self.last_writes.values().filter(|write| write.is_lasting).map(|write| write.block);
        let mut waiting: Vec<usize> = lasting.chain(still_heard).chain(shots.map(|(block, _)| block)).collect();
        let mut kept = BTreeSet::new();
        while let Some(block) = waiting.pop() {
            if let Some(entry) = self.entries.get(block)
                && kept.insert(block)
            {
                waiting.extend(&entry.needs);
                waiting
                    .extend(entry.writes.iter().filter_map(|name| self.last_writes.get(name)).map(|write| write.block));
            }
        }
        let entries = kept.into_iter().filter_map(|block| self.entries.get(block));
        let kept =
            entries.map(|entry| KeptBlock { range: entry.range.clone(), evaluation: entry.evaluation }).collect();
        Session { latest, timed, kept }
    }
}

#[derive(Debug)]
struct KeptBlock {
    range: Range<usize>,
    evaluation: u32,
}

/// What a score hands on to the next evaluation. One that is not Tidal's keeps no blocks.
#[derive(Debug, Default)]
pub(crate) struct Session {
    pub latest: Mark,
    /// The evaluations that ask for the cycle of their launch.
    pub timed: Vec<u32>,
    kept: Vec<KeptBlock>,
}

impl Session {
    pub fn of_other(text: &str) -> Self {
        Self { latest: Mark::of_plain(text), ..Self::default() }
    }

    /// The text of the score that follows when `blocks` are evaluated. It ends with them, as they are given.
    pub fn continued(&self, text: &str, blocks: &str) -> String {
        let mut continued = String::new();
        let mut evaluation = 0;
        for block in &self.kept {
            if block.evaluation != evaluation {
                evaluation = block.evaluation;
                continued += &format!("{}\n\n", Mark { evaluation, ..self.latest });
            }
            continued += text.get(block.range.clone()).unwrap_or_default();
            continued += "\n\n";
        }
        let next = Mark { evaluation: self.latest.evaluation.saturating_add(1), ..self.latest };
        continued + &format!("{next}\n\n{blocks}")
    }
}
