//! Finds the words of an older text in the text as it is now.

use std::ops::Range;
use std::time::{Duration, Instant};

use rockpool_engine::{Language, analyse};
use similar::{Algorithm, DiffOp, capture_diff_slices_deadline};

/// After this long, what has not been matched counts as new.
const PATIENCE: Duration = Duration::from_millis(20);

/// Cuts a text into the pieces that are matched.
type Splitter = fn(&str) -> Vec<&str>;

/// A byte of the old text, and one of the new.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Place {
    old: usize,
    new: usize,
}

/// Bytes that are the same in both texts.
struct Run {
    start: Place,
    length: usize,
}

impl Run {
    fn end(&self) -> Place {
        Place { old: self.start.old + self.length, new: self.start.new + self.length }
    }
}

#[derive(Default)]
pub struct Follower {
    old: String,
    new: String,
    runs: Vec<Run>,
}

pub fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '$')
}

fn lines(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').collect()
}

/// Whole words, so that `c4` is not found in `c45`, and single signs.
fn words(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while let Some(first) = text.chars().next() {
        let length = text.find(|letter| !is_word_letter(letter)).unwrap_or(text.len());
        let (word, rest) = text.split_at(length.max(first.len_utf8()));
        words.push(word);
        text = rest;
    }
    words
}

/// The bytes that two texts share at their starts and at their ends. For equal ones it is twice their length.
fn common_ends(old: &str, new: &str) -> usize {
    let starts = old.bytes().zip(new.bytes()).take_while(|(old, new)| old == new).count();
    starts + old.bytes().rev().zip(new.bytes().rev()).take_while(|(old, new)| old == new).count()
}

impl Follower {
    /// Follows from one text to another. That is only worked out again if either has changed.
    pub fn compare(&mut self, old: &str, new: &str) -> &Self {
        if self.old != old || self.new != new {
            *self = Self { old: old.to_owned(), new: new.to_owned(), runs: Vec::new() };
            let deadline = Instant::now() + PATIENCE;
            if old != new && Language::of(old) == Language::Tidal {
                self.add_blocks(old, new, deadline);
            } else {
                self.add(old, new, Place::default(), &[lines, words], deadline);
            }
        }
        self
    }

    /// The blocks of a performance are in the order of their evaluation, so each is looked for among all the new ones.
    fn add_blocks(&mut self, old: &str, new: &str, deadline: Instant) {
        let mut analysis = analyse(new);
        analysis.lean_to_tidal(true);
        let candidates = analysis.blocks();
        for block in analyse(old).blocks() {
            let text = &old[block.clone()];
            let likeness = |candidate: &&Range<usize>| common_ends(text, &new[(*candidate).clone()]);
            if let Some(best) = candidates.iter().max_by_key(likeness).filter(|best| 2 * likeness(best) > text.len()) {
                self.add(
                    text,
                    &new[best.clone()],
                    Place { old: block.start, new: best.start },
                    &[lines, words],
                    deadline,
                );
            }
        }
    }

    /// Matches the pieces that the first splitter makes, and leaves what has changed to the others.
    fn add(&mut self, old: &str, new: &str, mut at: Place, splitters: &[Splitter], deadline: Instant) {
        let Some((split, finer)) = splitters.split_first() else { return };
        let old_pieces = split(old);
        let new_pieces = split(new);
        for operation in capture_diff_slices_deadline(Algorithm::Myers, &old_pieces, &new_pieces, Some(deadline)) {
            let old_part = old_pieces[operation.old_range()].concat();
            let new_part = new_pieces[operation.new_range()].concat();
            match operation {
                DiffOp::Equal { .. } => self.runs.push(Run { start: at, length: old_part.len() }),
                DiffOp::Replace { .. } => self.add(&old_part, &new_part, at, finer, deadline),
                DiffOp::Delete { .. } | DiffOp::Insert { .. } => {}
            }
            at.old += old_part.len();
            at.new += new_part.len();
        }
    }

    /// Where a range of the old text is, if its first and its last letter are still there.
    pub fn moved(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let end = if range.end == 0 { 0 } else { self.moved_byte(range.end - 1)? + 1 };
        let start = if range.is_empty() { end } else { self.moved_byte(range.start)? };
        self.new.get(start..end).is_some().then_some(start..end)
    }

    fn moved_byte(&self, old: usize) -> Option<usize> {
        let run = self.runs.get(self.runs.partition_point(|run| run.end().old <= old))?;
        Some(run.start.new + old.checked_sub(run.start.old)?)
    }

    /// What is new in the new text. Where something was only taken out, the range is empty.
    pub fn changes(&self) -> impl Iterator<Item = Range<usize>> {
        let ends = [Place::default()].into_iter().chain(self.runs.iter().map(Run::end));
        let starts = self.runs.iter().map(|run| run.start).chain([Place { old: self.old.len(), new: self.new.len() }]);
        ends.zip(starts).filter(|(end, next)| end != next).map(|(end, next)| end.new..next.new)
    }
}
