//! Short ways to compile a score, start it, query it and compare what it plays.

use rockpool_engine::{Diagnostic, DiagnosticKind, Event, Inputs, Score, Scratch, Span, Time, Value, compile};
use rockpool_engine::{Driver, Moment, Motion, Now, Progress, Remark, Stretch};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Found {
    pub whole: Option<Span>,
    pub part: Span,
    pub value: String,
}

impl Found {
    pub fn of(event: &Event) -> Self {
        Self { whole: event.whole(), part: event.part(), value: describe(event.value()) }
    }

    pub fn has_onset(&self) -> bool {
        self.whole.is_some_and(|whole| whole.begin == self.part.begin)
    }
}

/// An event that starts in the span that was asked for.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Onset {
    pub whole: Span,
    pub value: String,
}

pub fn time(text: &str) -> Time {
    text.parse().unwrap()
}

pub fn span(begin: i64, end: i64) -> Span {
    Span::new(begin.into(), end.into())
}

pub fn score(text: &str) -> Score {
    compile(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Compiles a text that may well be refused. The compiler itself must not fail.
#[track_caller]
pub fn attempt(text: &str) -> Result<Score, Diagnostic> {
    let outcome = compile(text);
    if let Err(error) = &outcome {
        assert_ne!(error.kind, DiagnosticKind::CompilerFailure, "{text}");
        assert!(text.get(error.range.clone()).is_some() && error.line >= 1 && error.column >= 1, "{text}: {error:?}");
    }
    outcome
}

#[track_caller]
pub fn error(text: &str) -> Diagnostic {
    attempt(text).map(drop).expect_err(text)
}

/// Where a song in 4/4 stands when every onset up to a cycle has been played.
pub fn progress(passed: f64) -> Progress {
    Progress { passed, cycle_beats: 4.0, first_beat: 0.0 }
}

/// The first sample of a song at 120 BPM.
pub const FIRST_SAMPLE: Now = Now {
    at: Moment { seconds: 0.0, beats: 0.0, cycles: 0.0 },
    passed: -1e-5,
    beats_per_second: 2.0,
    cycles_per_second: 0.5,
};

/// A driver that has started a score, and has ticked on its first sample with no fault.
pub fn started(score: &Score, inputs: &Inputs) -> Driver {
    let mut driver = Driver::new();
    driver.begin_stretch(&Stretch::new(score, inputs, progress(FIRST_SAMPLE.passed), Motion::Started(None)));
    driver.tick(score, &FIRST_SAMPLE, inputs, &mut Scratch::offline(), |remark| {
        if let Remark::Fault(fault) = remark {
            panic!("{}: {}", score.text(), score.explain(fault));
        }
    });
    driver
}

pub fn describe(value: Value) -> String {
    match value {
        Value::Bool(truth) => truth.to_string(),
        Value::Number(number) => ((number * 1e4).round() / 1e4 + 0.0).to_string(),
        Value::Text(text) => text.to_owned(),
        Value::List(list) => list.iter().map(describe).collect::<Vec<_>>().join(":"),
        Value::Controls(controls) => {
            let mut fields: Vec<_> = controls.iter().map(|(key, value)| format!("{key}={}", describe(value))).collect();
            fields.sort();
            format!("{{{}}}", fields.join(","))
        }
        _ => "?".to_owned(),
    }
}

pub fn query_with(score: &Score, span: Span, inputs: &Inputs) -> Vec<Found> {
    let mut scratch = Scratch::offline();
    let mut found = Vec::new();
    for lane in 0..score.lanes() {
        let answer = score.query(lane, span, inputs, &mut scratch);
        assert_eq!(answer.fault().map(|fault| score.explain(fault)), None, "{}", score.text());
        found.extend(answer.events().map(|event| Found::of(&event)));
    }
    found.sort();
    found
}

pub fn query(score: &Score, span: Span) -> Vec<Found> {
    query_with(score, span, &Inputs::default())
}

pub fn onsets(score: &Score, span: Span) -> Vec<Onset> {
    let found = query(score, span).into_iter().filter(Found::has_onset);
    let mut onsets: Vec<_> = found.map(|event| Onset { whole: event.whole.unwrap(), value: event.value }).collect();
    onsets.sort();
    onsets
}

/// The events that start in the first cycles, each as `value@begin..end`.
pub fn timeline(text: &str, cycles: i64) -> String {
    let events = onsets(&score(text), span(0, cycles)).into_iter();
    events.map(|Onset { whole, value }| format!("{value}@{}..{}", whole.begin, whole.end)).collect::<Vec<_>>().join(" ")
}

/// The values that start in the first cycles, in order.
pub fn values(text: &str, cycles: i64) -> String {
    onsets(&score(text), span(0, cycles)).into_iter().map(|onset| onset.value).collect::<Vec<_>>().join(" ")
}

/// The two scores have the same onsets, and are not silent. For silence there is [`assert_silent`].
#[track_caller]
pub fn assert_same(left: &str, right: &str) {
    let left_events = onsets(&score(left), span(-6, 12));
    let right_events = onsets(&score(right), span(-6, 12));
    assert_eq!(left_events, right_events, "{left} against {right}");
    assert!(!left_events.is_empty(), "{left} and {right} are both silent");
}

#[track_caller]
pub fn assert_silent(text: &str) {
    assert_eq!(onsets(&score(text), span(-6, 12)), [], "{text}");
}

#[track_caller]
pub fn assert_all_same(pairs: &[(&str, &str)]) {
    for (left, right) in pairs {
        assert_same(left, right);
    }
}

/// Each score gives these values in its first cycle.
#[track_caller]
pub fn assert_all_values(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(values(text, 1), *expected, "{text}");
    }
}

/// What an expression gives after some statements, as JSON.
pub fn json_of(statements: &str, expression: &str) -> String {
    values(&format!("{statements};\npure(JSON.stringify({expression}))"), 1)
}

/// The text that each notice points at, and its message.
pub fn notices(score: &Score) -> Vec<(&str, &str)> {
    let text_of = |notice: &Diagnostic| if notice.is_in_prelude { score.prelude() } else { score.text() };
    score.notices().iter().map(|notice| (&text_of(notice)[notice.range.clone()], notice.message.as_str())).collect()
}
