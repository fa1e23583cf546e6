//! Finds the notes round the playhead, on a thread of its own. It shares nothing with the player but the score, which
//! never changes, and a copy of the state of its processes and performances.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use rockpool_engine::{Inputs, Score, ScoreId, Span, Time};

use crate::player::{Leg, Settings, Steady, window};
use crate::roll::{Finding, Joiner, Note, Rows, Survey};
use crate::store::LatestForecast;
use crate::threads::Switch;

#[derive(Clone)]
pub struct Plan {
    pub windows: Range<i64>,
    pub score: Arc<Score>,
    /// The score that waits for its launch.
    pub next: Option<(Time, Arc<Score>)>,
    pub inputs: Inputs,
    pub settings: Settings,
    /// How playing would start, if the clock is stopped and a score has state.
    pub standing: Option<Steady>,
}

impl PartialEq for Plan {
    fn eq(&self, other: &Self) -> bool {
        let scores = |plan: &Self| (plan.score.id(), plan.next.as_ref().map(|(at, next)| (*at, next.id())));
        (&self.windows, scores(self), &self.inputs, &self.settings, self.standing)
            == (&other.windows, scores(other), &other.inputs, &other.settings, other.standing)
    }
}

/// Whether what it plays depends on what it has played.
pub fn has_state(score: &Score) -> bool {
    score.has_processes() || score.has_performances()
}

impl Plan {
    pub fn has_state(&self) -> bool {
        has_state(&self.score) || self.next.as_ref().is_some_and(|(_, next)| has_state(next))
    }

    fn parts(&self, window: Span) -> impl Iterator<Item = (Span, &Arc<Score>)> {
        let (launch, next) = self
            .next
            .as_ref()
            .map_or((window.end, &self.score), |(at, next)| ((*at).clamp(window.begin, window.end), next));
        [(Span::new(window.begin, launch), &self.score), (Span::new(launch, window.end), next)]
            .into_iter()
            .filter(|(it, _)| it.begin < it.end)
    }
}

#[derive(Default)]
pub struct Report {
    pub notes: Vec<Note>,
    pub rows: Rows,
}

/// A window, and all that decided what was found in it.
struct Seen {
    finding: Finding,
    parts: Vec<(Span, ScoreId)>,
    plan: Arc<(Inputs, Settings)>,
}

impl Seen {
    fn holds_for(&self, window: Span, plan: &Plan) -> bool {
        let own = self.parts.iter().copied();
        own.eq(plan.parts(window).map(|(span, score)| (span, score.id())))
            && self.plan.1 == plan.settings
            && !self.finding.reads.differ(&self.plan.0, &plan.inputs)
    }
}

pub struct Scout {
    survey: Survey,
    latest: LatestForecast,
    seen: BTreeMap<i64, Seen>,
    rows: Rows,
    /// The score that the rows were begun for, and whether another one's notes were in sight.
    begun: (Option<ScoreId>, bool),
}

impl Scout {
    pub fn new(latest: LatestForecast) -> Self {
        Self { survey: Survey::new(), latest, seen: BTreeMap::new(), rows: Rows::default(), begun: (None, false) }
    }

    /// The windows before `played` stay as they were heard.
    pub fn report(&mut self, plan: &Plan, played: i64, stop: &Switch) -> Report {
        // Processes are run afresh from where they are, since all that they have heard may bear on what is ahead.
        let holds = |index: i64, seen: &Seen| !plan.has_state() && seen.holds_for(window(index), plan);
        self.seen.retain(|index, seen| plan.windows.contains(index) && (*index < played || holds(*index, seen)));
        match plan.standing {
            Some(steady) => self.survey.forecast.start(steady, &plan.settings),
            None if plan.has_state() => self.latest.copy_to(&mut self.survey.forecast),
            None => {}
        }
        let shared = Arc::new((plan.inputs, plan.settings));
        let mut joiner = Joiner::default();
        for index in plan.windows.clone().take_while(|_| !stop.is_on()) {
            let seen = self.seen.entry(index).or_insert_with(|| {
                let mut finding = Finding::default();
                let mut parts = Vec::new();
                for (span, score) in plan.parts(window(index)) {
                    let launch = plan.next.as_ref().map(|(at, _)| *at).filter(|at| *at > span.begin);
                    self.survey.look(Leg { score, span, launch, inputs: &plan.inputs }, &plan.settings, &mut finding);
                    parts.push((span, score.id()));
                }
                Seen { finding, parts, plan: shared.clone() }
            });
            joiner.add(window(index), &seen.finding.pieces);
        }
        let newest = plan.next.as_ref().map_or(&plan.score, |(_, next)| next);
        let notes = joiner.finish();
        let is_mixed = notes.iter().any(|note| note.score != newest.id());
        if self.begun.0 != Some(newest.id()) || self.begun.1 != is_mixed {
            self.begun = (Some(newest.id()), is_mixed);
            self.rows = Rows::default();
        }
        self.rows.include(&notes);
        Report { notes, rows: self.rows.clone() }
    }
}
