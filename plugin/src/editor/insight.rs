//! What is worked out about the text while the window is open: its errors, its changes and its sounding words.

use super::checker::Checker;
use super::follow::Follower;
use super::marks::{self, Mark, Severity};
use super::stage::Stage;
use super::standings::Standings;
use super::text::Decor;
use super::timeline::Timeline;
use super::traces::Traces;
use crate::palette::Palette;
use crate::store::{Snapshot, Store};

/// It has up to three threads, which end with it.
pub struct Insight {
    pub timeline: Timeline,
    pub traces: Traces,
    pub standings: Standings,
    pub stage: Stage,
    pub decor: Decor,
    checker: Checker,
    /// From the score that was evaluated last, from the one that plays, and from the text that has an error.
    followers: [Follower; 3],
}

impl Insight {
    pub fn new(store: &Store) -> Self {
        Self {
            timeline: Timeline::new(store.forecast.clone()),
            traces: Traces::default(),
            standings: Standings::new(store.forecast.clone()),
            stage: Stage::new(store.forecast.clone()),
            decor: Decor::default(),
            checker: Checker::new(),
            followers: Default::default(),
        }
    }

    /// `idle` is the seconds since the last key, unless a word is still being chosen.
    pub fn study(&mut self, scene: usize, snapshot: &Snapshot, idle: Option<f64>, palette: &Palette) {
        let [evaluated, playing, checked] = &mut self.followers;
        let text = snapshot.text.as_str();
        let found = self.checker.check(scene, Some(text).filter(|text| *text != snapshot.score.text()), idle);
        let refused = snapshot.refused.as_deref().filter(|refused| refused.text == text).or(found);
        let error = refused.and_then(|refused| Mark::of_error(refused, text, checked));
        let evaluated = evaluated.compare(snapshot.score.text(), text);
        let undrawn =
            self.stage.fault(&snapshot.score).map(|it| Mark::new(Severity::Error, "not drawn: ", it, evaluated));
        let heard = snapshot.playing.as_ref().filter(|_| snapshot.position.scene == scene);
        self.decor = Decor {
            marks: error.into_iter().chain(undrawn).chain(marks::of_score(snapshot, evaluated)).collect(),
            lights: heard
                .map(|it| self.timeline.lights(it, playing.compare(it.text(), text), palette))
                .unwrap_or_default(),
            changes: evaluated.changes().collect(),
        };
    }

    /// An answer is still to come.
    pub fn is_busy(&self) -> bool {
        self.checker.is_busy() || self.timeline.is_busy() || self.stage.is_busy()
    }
}
