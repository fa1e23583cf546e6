//! All that the editor reads from a store for one frame.

use std::sync::Arc;

use rockpool_engine::{Definition, Diagnostic, Language, Score};

use super::Store;
use super::compiled::{Compiled, Refused};
use crate::document::Sheet;
use crate::link::{Findings, Reading, Status};
use crate::player::{Position, SCENES};
use crate::samples::{Report, Sources};

const FAILED: &str = "Rockpool failed while playing, and has ended its notes; please report it. Evaluate to play again";

const LANES_MIXED: &str = "More than 16 pairs of a lane and an orbit sound at once, so one output has all of an orbit. \
                           Give each lane fewer orbits";

/// A scene as the editor shows it.
pub struct Snapshot {
    pub scene: usize,
    /// Whose text is on show: the scene's, or the prelude's.
    pub sheet: Sheet,
    /// The editor's text of the sheet.
    pub text: String,
    /// The last good prelude, as a score with no lanes.
    pub prelude: Arc<Score>,
    pub definitions: Arc<[Definition]>,
    /// The scene's last good score.
    pub score: Arc<Score>,
    /// The sheet's last text that was evaluated, if it did not compile.
    pub refused: Option<Arc<Refused>>,
    /// Something in `score` could not be played.
    pub fault: Option<Diagnostic>,
    /// What went wrong with the plugin itself, or with the state that it loaded.
    pub plugin_notices: Vec<&'static str>,
    /// Sounds that `score` has asked for and has not got.
    pub shortfalls: Vec<Diagnostic>,
    /// No work of the user's has been loaded.
    pub is_new: bool,
    pub sources: Sources,
    pub samples: Report,
    /// `score` is playing, or would be if the clock ran.
    pub launched: bool,
    pub position: Position,
    /// The score that `position` names, which may have been replaced already, or be another scene's.
    pub playing: Option<Arc<Score>>,
    pub reading: Reading,
    /// Which sheets have any text.
    pub filled: [bool; Sheet::COUNT],
    /// The error of each scene that does not compile after the prelude, and plays on after an earlier one.
    pub left_behind: [Option<Arc<Refused>>; SCENES],
    pub names: [String; SCENES],
    /// Samples share a MIDI key, as they did in the first release.
    pub shares_sample_key: bool,
}

impl Snapshot {
    /// The sheet's last good text.
    pub fn evaluated(&self) -> &str {
        match self.sheet {
            Sheet::Scene(_) => self.score.text(),
            Sheet::Prelude => self.prelude.prelude(),
        }
    }

    pub fn is_edited(&self) -> bool {
        self.text != self.evaluated() && !self.is_performing()
    }

    /// The language of the editor's text.
    pub fn language(&self) -> Language {
        if self.is_performing() { Language::Tidal } else { Language::of(&self.text) }
    }

    /// A Tidal score is running, whose text is the blocks that were evaluated and not the editor's.
    pub fn is_performing(&self) -> bool {
        self.sheet != Sheet::Prelude
            && self.score.language() == Language::Tidal
            && Language::of(&self.text) != Language::Strudel
    }
}

impl Store {
    pub fn snapshot(&self, scene: usize) -> Snapshot {
        self.snapshot_showing(Sheet::Scene(scene), scene)
    }

    /// `scene` is the one whose lanes and knobs are shown beside the sheet.
    pub fn snapshot_showing(&self, sheet: Sheet, scene: usize) -> Snapshot {
        let mut state = self.state();
        state.outbox.take_back();
        let Status { launched, position, findings, mixes_lanes } = *state.status.read();
        let reading = *state.readings.read();
        let Compiled { score, sent, refused } = &state.compiled[scene];
        let launched = launched >= *sent && position.scene == scene;
        let findings = if launched { findings } else { Findings::default() };
        let mut plugin_notices = Vec::new();
        if self.remote.has_failed.is_on() {
            plugin_notices.push(FAILED);
        }
        if mixes_lanes {
            plugin_notices.push(LANES_MIXED);
        }
        if let Some(notice) = state.load_notice {
            plugin_notices.push(notice);
        }
        Snapshot {
            scene,
            sheet,
            text: state.document.editor_text(sheet).to_owned(),
            prelude: state.prelude.compiled.score.clone(),
            definitions: state.prelude.definitions.clone(),
            score: score.clone(),
            refused: if sheet == Sheet::Prelude { state.prelude.compiled.refused.clone() } else { refused.clone() },
            fault: findings.fault.map(|fault| score.explain(fault)),
            plugin_notices,
            shortfalls: findings.shortfalls().map(|shortfall| shortfall.explain(score)).collect(),
            is_new: state.is_new,
            sources: state.document.sources(),
            samples: state.samples.report(),
            launched,
            position,
            playing: position.score.and_then(|id| state.outbox.find(id)),
            reading,
            filled: Sheet::ALL.map(|sheet| !state.document.editor_text(sheet).is_empty()),
            left_behind: std::array::from_fn(|scene| {
                state.document.scene(scene).last_prelude.as_ref().and(state.compiled[scene].refused.clone())
            }),
            names: std::array::from_fn(|scene| state.document.scene(scene).name().to_owned()),
            shares_sample_key: state.document.shares_sample_key(),
        }
    }
}
