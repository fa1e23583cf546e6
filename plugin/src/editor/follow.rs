//! Finds the words of an older text in the text as it is now.

use std::ops::Range;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffOp, capture_diff_slices_deadline};

use super::syntax::is_name_letter;

/// After this long, what has not been matched counts as new.
const PATIENCE: Duration = Duration::from_millis(20);

/// Bytes that are the same in both texts.
struct Run {
    old: usize,
    new: usize,
    length: usize,
}

#[derive(Default)]
pub struct Follower {
    old: String,
    new: String,
    runs: Vec<Run>,
}

fn lines(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').collect()
}

/// Whole words, so that `c4` is not found in `c45`, and single signs.
fn words(mut text: &str) -> Vec<&str> {
    let next = || {
        let length =
            text.find(|letter| !is_name_letter(letter)).unwrap_or(text.len()).max(text.chars().next()?.len_utf8());
        let word;
        (word, text) = text.split_at(length);
        Some(word)
    };
    std::iter::from_fn(next).collect()
}

impl Follower {
    /// It is only worked out again if a text has changed.
    pub fn compare(&mut self, old: &str, new: &str) -> &Self {
        if self.old != old || self.new != new {
            *self = Self { old: old.to_owned(), new: new.to_owned(), runs: Vec::new() };
            self.add([old, new], [0, 0], &[lines, words], Instant::now() + PATIENCE);
        }
        self
    }

    /// Matches the pieces that the first splitter makes, and leaves what has changed to the others.
    fn add(&mut self, texts: [&str; 2], mut at: [usize; 2], splitters: &[fn(&str) -> Vec<&str>], deadline: Instant) {
        let Some((split, finer)) = splitters.split_first() else { return };
        let [old, new] = texts.map(split);
        let mut rest = texts;
        for operation in capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(deadline)) {
            let lengths =
                [&old[operation.old_range()], &new[operation.new_range()]].map(|it| it.iter().map(|it| it.len()).sum());
            let halves = [0, 1].map(|side| rest[side].split_at(lengths[side]));
            match operation {
                DiffOp::Equal { .. } => self.runs.push(Run { old: at[0], new: at[1], length: lengths[0] }),
                DiffOp::Replace { .. } => self.add(halves.map(|(head, _)| head), at, finer, deadline),
                _ => {}
            }
            rest = halves.map(|(_, tail)| tail);
            at = [0, 1].map(|side| at[side] + lengths[side]);
        }
    }

    /// Where a range of the old text is, if its first and its last letter are still there.
    pub fn moved(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let byte = |old: usize| {
            let run = self.runs.get(self.runs.partition_point(|run| run.old + run.length <= old))?;
            Some(run.new + old.checked_sub(run.old)?)
        };
        let end = range.end.checked_sub(1).map_or(Some(0), |last| Some(byte(last)? + 1))?;
        let moved = if range.is_empty() { end } else { byte(range.start)? }..end;
        self.new.get(moved.clone()).map(|_| moved)
    }

    /// What is new in the new text. Where something was only taken out, the range is empty.
    pub fn changes(&self) -> impl Iterator<Item = Range<usize>> {
        let ends = [[0, 0]].into_iter().chain(self.runs.iter().map(|run| [run.old + run.length, run.new + run.length]));
        let starts = self.runs.iter().map(|run| [run.old, run.new]).chain([[self.old.len(), self.new.len()]]);
        ends.zip(starts).filter(|(end, start)| end != start).map(|(end, start)| end[1]..start[1])
    }
}
