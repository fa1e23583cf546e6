//! Errors and notices, moved to where they belong in the text as it is now.

use std::ops::Range;

use egui::Color32;
use rockpool_engine::Diagnostic;

use super::theme;
use crate::store::Snapshot;

pub struct Mark {
    pub colour: Color32,
    pub message: String,
    /// Bytes of the editor's text, unless they have been edited since.
    pub range: Option<Range<usize>>,
}

/// The most urgent is first.
pub fn marks(snapshot: &Snapshot) -> Vec<Mark> {
    let mark = |colour, prefix: &str, diagnostic: &Diagnostic, about: &str| {
        let range = moved(diagnostic.range.clone(), about, &snapshot.text);
        let place = range.as_ref().map(|range| place(&snapshot.text, range.start)).unwrap_or_default();
        let help = diagnostic.help.as_ref().map(|help| format!(" - {help}")).unwrap_or_default();
        Mark { colour, message: format!("{place}{prefix}{}{help}", diagnostic.message), range }
    };
    let playing = snapshot.score.text();
    // An error is out of date once the text is back at the score that plays.
    let refused = snapshot.refused.iter().filter(|refused| snapshot.text != playing || refused.text == snapshot.text);
    let errors = refused.map(|refused| mark(theme::ERROR, "", &refused.error, &refused.text));
    let faults = snapshot.fault.iter().map(|fault| mark(theme::ERROR, "not played: ", fault, playing));
    let samples =
        snapshot.sample_notices.iter().map(|it| Mark { colour: theme::NOTICE, message: it.clone(), range: None });
    let notices = snapshot.unknown_sounds.iter().chain(snapshot.score.notices());
    errors.chain(faults).chain(samples).chain(notices.map(|it| mark(theme::NOTICE, "", it, playing))).collect()
}

fn place(text: &str, offset: usize) -> String {
    let before = &text[..offset];
    let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count());
    format!("Line {}, column {}: ", before.matches('\n').count() + 1, column + 1)
}

/// Where `range` of `old` is in `new`, if it lies wholly before or after what changed.
pub fn moved(range: Range<usize>, old: &str, new: &str) -> Option<Range<usize>> {
    let same = |(old, new): &(u8, u8)| old == new;
    let head = old.bytes().zip(new.bytes()).take_while(same).count();
    let tail = old.bytes().rev().zip(new.bytes().rev()).take_while(same).count();
    let moved = if range.end <= head {
        range
    } else if old.len().checked_sub(range.start)? <= tail {
        range.start + new.len() - old.len()..range.end + new.len() - old.len()
    } else {
        return None;
    };
    new.get(moved.clone()).map(|_| moved)
}
