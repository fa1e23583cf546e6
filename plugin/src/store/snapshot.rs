//! All that the editor reads from a store for one frame.

use std::sync::{Arc, Weak};

use rockpool_engine::{Diagnostic, Score};

use super::link::Status;
use super::{Compiled, Findings, Reading, Refused, Store};
use crate::player::{Position, SCENES, ScoreId};

const FAILED: &str = "Rockpool failed while playing, and has ended its notes; please report it. Evaluate to play again";

/// A scene as the editor shows it.
pub struct Snapshot {
    pub text: String,
    /// The last good one.
    pub score: Arc<Score>,
    /// From the last evaluation.
    pub refused: Option<Arc<Refused>>,
    /// Something in `score` could not be played.
    pub fault: Option<Diagnostic>,
    /// What went wrong with the plugin itself, or with the state that it loaded.
    pub troubles: Vec<&'static str>,
    /// Sounds that it has played and that do not exist.
    pub unknown_sounds: Vec<Diagnostic>,
    pub sample_folders: Vec<String>,
    pub sample_names: Arc<[String]>,
    /// Folders and files that could not be read.
    pub sample_notices: Vec<String>,
    /// `score` is playing, or would be if the clock ran.
    pub launched: bool,
    pub position: Position,
    /// The score that `position` names. It may have been replaced already, or be another scene's.
    pub playing: Option<Arc<Score>>,
    pub reading: Reading,
    /// Which scenes have any text.
    pub filled: [bool; SCENES],
}

impl Store {
    pub fn snapshot(&self, scene: usize) -> Snapshot {
        let mut state = self.state();
        state.take_back();
        let Status { launched, position, findings } = *state.reports.read();
        let reading = *state.readings.read();
        let Compiled { score, sent, refused } = &state.compiled[scene];
        let launched = launched >= *sent && position.scene == scene;
        let findings = if launched { findings } else { Findings::default() };
        Snapshot {
            text: state.document.scene(scene).editor_text().to_owned(),
            score: score.clone(),
            refused: refused.clone(),
            fault: findings.fault.map(|fault| score.explain(fault)),
            troubles: self.remote.has_failed.is_on().then_some(FAILED).into_iter().chain(state.load_notice).collect(),
            unknown_sounds: findings.sounds.iter().flatten().map(|sound| sound.explain(score)).collect(),
            sample_folders: state.document.sample_folders.clone(),
            sample_names: state.samples.names(),
            sample_notices: state.samples.notices(),
            launched,
            position,
            playing: state.abroad.iter().filter_map(Weak::upgrade).find(|score| ScoreId::of(score) == position.score),
            reading,
            filled: std::array::from_fn(|scene| !state.document.scene(scene).editor_text().is_empty()),
        }
    }

    /// The last good score of a scene.
    pub fn score(&self, scene: usize) -> Arc<Score> {
        self.state().compiled[scene].score.clone()
    }
}
