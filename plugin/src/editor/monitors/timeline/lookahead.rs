//! Finds the notes round the playhead, on a thread of its own. That shares nothing with the player but the score, which
//! never changes, and a copy of the state of its processes and performances.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use rockpool_engine::{Inputs, Score, ScoreId, Span, Time};

use crate::player::{Leg, Settings, Steady, window};
use crate::roll::{Finding, Joiner, Note, Rows, Survey};
use crate::store::LatestForecast;
use crate::threads::Switch;

/// A score that waits for its launch.
#[derive(Clone)]
pub struct Next {
    pub launch: Time,
    pub score: Arc<Score>,
}

/// The part of a window in which one score plays.
struct Part<'a> {
    span: Span,
    score: &'a Score,
}

/// What is to be looked at.
#[derive(Clone)]
pub struct Plan {
    pub windows: Range<i64>,
    pub score: Arc<Score>,
    pub next: Option<Next>,
    pub inputs: Inputs,
    pub settings: Settings,
    /// How playing would start, if the clock is stopped and a score has state.
    pub start: Option<Steady>,
}

impl PartialEq for Plan {
    fn eq(&self, other: &Self) -> bool {
        let next = |plan: &Self| plan.next.as_ref().map(|next| (next.launch, next.score.id()));
        self.windows == other.windows
            && self.score.id() == other.score.id()
            && next(self) == next(other)
            && self.inputs == other.inputs
            && self.settings == other.settings
            && self.start == other.start
    }
}

/// Whether what a score plays depends on what it has played.
pub fn has_state(score: &Score) -> bool {
    score.has_processes() || score.has_performances()
}

impl Plan {
    pub fn has_state(&self) -> bool {
        has_state(&self.score) || self.next.as_ref().is_some_and(|next| has_state(&next.score))
    }

    /// The score that plays last.
    fn newest(&self) -> &Score {
        self.next.as_ref().map_or(&self.score, |next| &next.score)
    }

    fn parts(&self, window: Span) -> impl Iterator<Item = Part<'_>> {
        let launch = self.next.as_ref().map_or(window.end, |next| next.launch.clamp(window.begin, window.end));
        let before = Part { span: Span::new(window.begin, launch), score: &self.score };
        let after = Part { span: Span::new(launch, window.end), score: self.newest() };
        [before, after].into_iter().filter(|part| part.span.begin < part.span.end)
    }
}

#[derive(Default)]
pub struct Report {
    pub notes: Vec<Note>,
    pub rows: Rows,
}

/// What a plan plays its scores with.
struct Conditions {
    inputs: Inputs,
    settings: Settings,
}

/// A window, and all that decided what was found in it.
struct Seen {
    finding: Finding,
    parts: Vec<(Span, ScoreId)>,
    conditions: Arc<Conditions>,
}

impl Seen {
    fn new(window: Span, plan: &Plan, conditions: &Arc<Conditions>, survey: &mut Survey) -> Self {
        let mut finding = Finding::default();
        let mut parts = Vec::new();
        for Part { span, score } in plan.parts(window) {
            let launch = match &plan.next {
                Some(next) if next.launch > span.begin => Some(next.launch),
                _ => None,
            };
            survey.look(Leg { score, span, launch, inputs: &plan.inputs }, &plan.settings, &mut finding);
            parts.push((span, score.id()));
        }
        Self { finding, parts, conditions: conditions.clone() }
    }

    fn holds_for(&self, window: Span, plan: &Plan) -> bool {
        let own = self.parts.iter().copied();
        own.eq(plan.parts(window).map(|part| (part.span, part.score.id())))
            && self.conditions.settings == plan.settings
            && !self.finding.reads.differ(&self.conditions.inputs, &plan.inputs)
    }
}

pub struct Lookahead {
    survey: Survey,
    latest: LatestForecast,
    seen: BTreeMap<i64, Seen>,
    rows: Rows,
    /// The score that the rows were begun for.
    rows_score: Option<ScoreId>,
    /// Another score's notes were in sight when the rows were begun.
    are_rows_mixed: bool,
}

impl Lookahead {
    pub fn new(latest: LatestForecast) -> Self {
        Self {
            survey: Survey::new(),
            latest,
            seen: BTreeMap::new(),
            rows: Rows::default(),
            rows_score: None,
            are_rows_mixed: false,
        }
    }

    /// The windows before `played` stay as they were heard.
    pub fn report(&mut self, plan: &Plan, played: i64, stop: &Switch) -> Report {
        // Processes are run afresh from where they are, since all that they have heard may bear on what is ahead.
        let holds = |index: i64, seen: &Seen| !plan.has_state() && seen.holds_for(window(index), plan);
        self.seen.retain(|index, seen| plan.windows.contains(index) && (*index < played || holds(*index, seen)));
        match plan.start {
            Some(steady) => self.survey.forecast.start(steady, &plan.settings),
            None if plan.has_state() => self.latest.copy_to(&mut self.survey.forecast),
            None => {}
        }
        let conditions = Arc::new(Conditions { inputs: plan.inputs, settings: plan.settings });
        let mut joiner = Joiner::default();
        for index in plan.windows.clone().take_while(|_| !stop.is_on()) {
            let seen =
                self.seen.entry(index).or_insert_with(|| Seen::new(window(index), plan, &conditions, &mut self.survey));
            joiner.add(window(index), &seen.finding.pieces);
        }
        let newest = plan.newest();
        let notes = joiner.finish();
        let is_mixed = notes.iter().any(|note| note.score != newest.id());
        if self.rows_score != Some(newest.id()) || self.are_rows_mixed != is_mixed {
            self.rows_score = Some(newest.id());
            self.are_rows_mixed = is_mixed;
            self.rows = Rows::default();
        }
        self.rows.include(&notes);
        Report { notes, rows: self.rows.clone() }
    }
}
