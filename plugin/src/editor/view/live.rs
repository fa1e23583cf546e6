//! The parts of the view that exist only while the window is open: the monitors, and the feedback on the text.

use std::ops::Range;

use rockpool_engine::Score;

use crate::document::Sheet;
use crate::editor::bars::lanes::Routes;
use crate::editor::feedback::checker::{Checker, Typing};
use crate::editor::feedback::follow::Follower;
use crate::editor::feedback::marks::{self, Mark, Shown};
use crate::editor::monitors::Moment;
use crate::editor::monitors::stage::Stage;
use crate::editor::monitors::standings::Standings;
use crate::editor::monitors::timeline::Timeline;
use crate::editor::monitors::traces::Traces;
use crate::editor::text::{Buffer, Decor};
use crate::palette::Palette;
use crate::player::Settings;
use crate::store::{Snapshot, Store};
use crate::units::Seconds;

/// These parts have up to four threads, which end when the parts are dropped.
pub struct LiveParts {
    pub timeline: Timeline,
    pub traces: Traces,
    pub standings: Standings,
    pub stage: Stage,
    pub routes: Routes,
    pub decor: Decor,
    checker: Checker,
    /// Follows words into the present text from the score that was evaluated last.
    from_evaluated: Follower,
    /// Follows words from the score that plays.
    from_playing: Follower,
    /// Follows words from the text that has an error.
    from_refused: Follower,
}

impl LiveParts {
    pub fn new(store: &Store) -> Self {
        Self {
            timeline: Timeline::new(store.forecast.clone()),
            traces: Traces::default(),
            standings: Standings::new(store.forecast.clone()),
            stage: Stage::new(store.forecast.clone()),
            routes: Routes::new(),
            decor: Decor::default(),
            checker: Checker::new(),
            from_evaluated: Follower::default(),
            from_playing: Follower::default(),
            from_refused: Follower::default(),
        }
    }

    /// Brings the monitors up to this frame.
    pub fn update(&mut self, time: Seconds, snapshot: &Snapshot, store: &Store, settings: Settings) -> Moment {
        self.traces.update(time, snapshot);
        self.standings.update(time, snapshot);
        self.routes.update(snapshot, store);
        self.timeline.update(time, snapshot, store.score(settings.scene), settings)
    }

    /// Works out the errors, the changes and the sounding words of the text on show.
    pub fn decorate(&mut self, snapshot: &Snapshot, buffer: &Buffer, typing: Typing, palette: &Palette) {
        let blocks = if snapshot.sheet == Sheet::Prelude { None } else { buffer.blocks_at_cursor() };
        let text = snapshot.text.as_str();
        let checked = self.checker.check(snapshot, blocks, typing);
        let refused = match snapshot.refused.as_deref() {
            Some(refused) if refused.text == text => Some(refused),
            _ => checked,
        };
        let mut marks = Vec::new();
        if let Some(refused) = refused
            && let Some(error) = Mark::of_error(refused, snapshot, &mut self.from_refused)
        {
            marks.push(error);
        }
        let evaluated = self.from_evaluated.compare(snapshot.evaluated(), text);
        if let Some(fault) = self.stage.fault(&snapshot.score) {
            marks.push(Mark::new("not drawn: ", fault, Shown::new(snapshot, evaluated)));
        }
        marks.extend(marks::of_score(snapshot, evaluated));
        let lights = match (&snapshot.playing, snapshot.sheet) {
            (Some(heard), Sheet::Prelude) => {
                self.timeline.lights(heard, Sheet::Prelude, self.from_playing.compare(heard.prelude(), text), palette)
            }
            (Some(heard), sheet @ Sheet::Scene(scene)) if snapshot.position.scene == scene => {
                self.timeline.lights(heard, sheet, self.from_playing.compare(heard.text(), text), palette)
            }
            _ => Vec::new(),
        };

        self.decor = if snapshot.is_performing() {
            Decor { marks, lights, changes: Vec::new(), playing: playing_statements(&snapshot.score, evaluated) }
        } else {
            Decor { marks, lights, changes: evaluated.changes().collect(), playing: Vec::new() }
        };
    }

    /// Whether a worker's answer is still to come.
    pub fn is_busy(&self) -> bool {
        self.checker.is_busy() || self.timeline.is_busy() || self.stage.is_busy() || self.routes.is_busy()
    }
}

/// Where the statement of each lane is now. Of one whose end has been edited, only the start is known.
fn playing_statements(score: &Score, follower: &Follower) -> Vec<Range<usize>> {
    let moved =
        |range: Range<usize>| follower.moved(&range).or_else(|| follower.moved(&(range.start..range.start + 1)));
    (0..score.lanes()).filter_map(|lane| score.lane_range(lane)).filter_map(moved).collect()
}
