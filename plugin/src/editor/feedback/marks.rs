//! Errors and notices, moved to where they belong in the text as it is now.

use std::ops::Range;

use egui::Color32;
use rockpool_engine::Diagnostic;

use super::follow::Follower;
use crate::document::Sheet;
use crate::editor::action::Spot;
use crate::palette::Palette;
use crate::params::Controls;
use crate::samples::Remedy;
use crate::store::{Refused, Snapshot};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Notice,
    Plain,
}

impl From<rockpool_engine::Severity> for Severity {
    fn from(severity: rockpool_engine::Severity) -> Self {
        match severity {
            rockpool_engine::Severity::Error => Self::Error,
            rockpool_engine::Severity::Notice => Self::Notice,
            _ => Self::Plain,
        }
    }
}

impl Severity {
    pub fn colour(self, palette: &Palette) -> Color32 {
        match self {
            Self::Error => palette.error,
            Self::Notice => palette.notice,
            Self::Plain => palette.faint,
        }
    }
}

#[derive(Clone)]
pub struct Mark {
    pub severity: Severity,
    pub message: String,
    /// Bytes of the editor's text, unless they have been edited since.
    pub range: Option<Range<usize>>,
    /// Where a click on it leads, which may be in another text.
    pub spot: Option<Spot>,
    /// The value of Cycle that the mark advises, by its place.
    pub cycle: Option<usize>,
    /// What a button can do about it.
    pub remedy: Option<Remedy>,
}

/// The text on show, as the diagnostics of one scene need to know it.
#[derive(Clone, Copy)]
pub struct Shown<'a> {
    sheet: Sheet,
    scene: usize,
    /// Follows words into that text from the one that was compiled.
    follower: &'a Follower,
}

impl<'a> Shown<'a> {
    pub fn new(snapshot: &Snapshot, follower: &'a Follower) -> Self {
        Self { sheet: snapshot.sheet, scene: snapshot.scene, follower }
    }
}

impl Mark {
    pub fn placeless(severity: Severity, message: String) -> Self {
        Self { severity, message, range: None, spot: None, cycle: None, remedy: None }
    }

    /// For a diagnostic of a scene, or of its prelude.
    pub fn new(prefix: &str, diagnostic: &Diagnostic, shown: Shown) -> Self {
        let help = diagnostic.help.as_ref().map(|help| format!(" - {help}")).unwrap_or_default();
        let message = format!("{prefix}{}{help}", diagnostic.message);
        let severity = diagnostic.severity.into();
        let sheet = if diagnostic.is_in_prelude { Sheet::Prelude } else { Sheet::Scene(shown.scene) };
        if sheet == shown.sheet {
            let range = shown.follower.moved(&diagnostic.range);
            let spot = range.as_ref().map(|range| Spot { sheet, byte: range.start });
            return Self { range, spot, ..Self::placeless(severity, message) };
        }
        let name = if diagnostic.is_in_prelude { "Prelude".to_owned() } else { format!("Scene {}", shown.scene + 1) };
        let message = format!("{name}, line {}, column {}: {message}", diagnostic.line, diagnostic.column);
        Self { spot: Some(Spot { sheet, byte: diagnostic.range.start }), ..Self::placeless(severity, message) }
    }

    /// An error whose place has been edited since is out of date.
    pub fn of_error(refused: &Refused, snapshot: &Snapshot, follower: &mut Follower) -> Option<Self> {
        let mark = Self::new("", &refused.error, Shown::new(snapshot, follower.compare(&refused.text, &snapshot.text)));
        mark.spot.is_some().then_some(mark)
    }

    /// The message, after the line and the column that it has in this text.
    pub fn located(&self, text: &str) -> String {
        let Some(before) = self.range.as_ref().and_then(|range| text.get(..range.start)) else {
            return self.message.clone();
        };
        let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count());
        format!("Line {}, column {}: {}", before.matches('\n').count() + 1, column + 1, self.message)
    }
}

/// What there is to say about the last good score, which `follower` follows. The most urgent is first.
pub fn of_score(snapshot: &Snapshot, follower: &Follower) -> Vec<Mark> {
    let shown = Shown::new(snapshot, follower);
    let mut marks = if snapshot.sheet == Sheet::Prelude { of_prelude(snapshot, shown) } else { Vec::new() };
    for notice in &snapshot.plugin_notices {
        marks.push(Mark::placeless(Severity::Error, (*notice).to_owned()));
    }
    if let Some(fault) = &snapshot.fault {
        marks.push(Mark::new("not played: ", fault, shown));
    }
    for notice in &snapshot.samples.notices {
        let mark = match notice.in_score(&snapshot.score) {
            Some(placed) => Mark::new("", &placed, shown),
            // It is about another scene.
            None if notice.has_place() => continue,
            None => Mark::placeless(Severity::Notice, notice.message.clone()),
        };
        marks.push(Mark { remedy: notice.remedy.clone(), ..mark });
    }
    for notice in snapshot.shortfalls.iter().chain(snapshot.score.notices()) {
        // Beside the prelude, a scene's notices would only hide those of the text that is being edited.
        if snapshot.sheet == Sheet::Prelude && (!notice.is_in_prelude || snapshot.prelude.notices().contains(notice)) {
            continue;
        }
        let cycle = snapshot.score.advised_beats(notice).and_then(Controls::cycle_of);
        marks.push(Mark { cycle, ..Mark::new("", notice, shown) });
    }
    marks.sort_by_key(|mark| (mark.severity, mark.remedy.is_none(), mark.cycle.is_none()));
    marks
}

/// The prelude's own notices, and the error of each scene that does not compile after it.
fn of_prelude(snapshot: &Snapshot, shown: Shown) -> Vec<Mark> {
    let mut marks: Vec<_> = snapshot.prelude.notices().iter().map(|notice| Mark::new("", notice, shown)).collect();
    for (scene, refused) in snapshot.left_behind.iter().enumerate() {
        let Some(refused) = refused else { continue };
        let prefix = format!("scene {} keeps its earlier prelude: ", scene + 1);
        marks.push(Mark::new(&prefix, &refused.error, Shown { scene, ..shown }));
    }
    marks
}
