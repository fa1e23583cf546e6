//! Comps, played in a player's windows. No query, launch or seek may allocate or free.

mod chance;
mod errors;
mod language;
mod limits;
mod live;
mod patterns;
mod seeking;

use nice_assert_no_alloc::assert_no_alloc;
use rockpool_engine::{Diagnostic, Inputs, Processes, Score, Scratch, Span, Standing, Time, Value};

use crate::support::{score, time};

/// One beat of degree 0.
const TAP: &str = "(define (tap) (literal 1 '((0 1 0 1 1))))\n";

/// In this scale a degree is a semitone.
const CHROMATIC: &str = "120 'chromatic";

#[derive(Clone, Debug, PartialEq)]
struct Note {
    lane: usize,
    /// In beats.
    begin: Time,
    end: Time,
    key: f64,
    velocity: f64,
    channel: f64,
    words: Vec<String>,
}

struct Rig {
    /// The last one plays.
    scores: Vec<Score>,
    processes: Processes,
    inputs: Inputs,
    scratch: Scratch,
    /// In cycles.
    now: Time,
    fault: Option<Diagnostic>,
    is_behind: bool,
}

impl Rig {
    fn new(text: &str) -> Self {
        let (scores, processes, inputs, now, fault, is_behind) = Default::default();
        let mut rig = Self { scores, processes, inputs, scratch: Scratch::live(), now, fault, is_behind };
        rig.evaluate(text);
        rig
    }

    fn with_tap(text: &str) -> Self {
        Self::new(&format!("{TAP}{text}"))
    }

    fn score(&self) -> &Score {
        self.scores.last().unwrap()
    }

    fn evaluate(&mut self, text: &str) -> &mut Self {
        let score = score(text);
        assert_no_alloc(|| score.launch(&mut self.processes, Some(self.now)));
        self.scores.push(score);
        self.fault = None;
        self
    }

    fn seek(&mut self, beat: i64) -> &mut Self {
        assert_no_alloc(|| self.processes.seek());
        self.now = Time::new(beat, 4);
        self
    }

    /// The notes that start from now until a beat.
    fn until(&mut self, beat: &str) -> Vec<Note> {
        let score = self.scores.last().unwrap();
        let end = time(beat) / 4.into();
        let mut notes = Vec::new();
        while self.now < end {
            let index = (self.now * 96.into()).cycle();
            let window = Span::new(Time::new(index, 96), Time::new(index + 1, 96));
            let wanted = self.now..window.end.min(end);
            self.processes.pass(self.now.to_f64() - 1e-6, 4.0, 0.0);
            for lane in 0..score.lanes() {
                let scratch = &mut self.scratch;
                let answer = assert_no_alloc(|| score.query_with(&self.processes, lane, window, &self.inputs, scratch));
                self.fault = self.fault.take().or(answer.fault().map(|fault| score.explain(fault)));
                self.is_behind = answer.reads().differ(&self.inputs, &self.inputs);
                for event in answer.events().filter(|it| it.has_onset() && wanted.contains(&it.part().begin)) {
                    let Value::Controls(controls) = event.value() else { panic!("{:?}", event.value()) };
                    let [key, velocity, channel] = ["note", "velocity", "midichan"]
                        .map(|name| if let Some(Value::Number(number)) = controls.get(name) { number } else { -1.0 });
                    let whole = event.whole().unwrap();
                    let mut words = Vec::new();
                    event.sources(|word| words.push(score.text()[word].to_owned()));
                    let begin = whole.begin * 4.into();
                    let end = whole.end * 4.into();
                    notes.push(Note { lane, begin, end, key, velocity: (velocity * 127.0).round(), channel, words });
                }
            }
            self.now = wanted.end;
        }
        notes.sort_by(|a, b| a.begin.cmp(&b.begin).then(a.key.total_cmp(&b.key)));
        notes
    }

    fn told(&mut self, beat: &str, tell: impl Fn(&Note) -> String) -> String {
        self.until(beat).iter().map(tell).collect::<Vec<_>>().join(" ")
    }

    fn keys(&mut self, beat: &str) -> String {
        self.told(beat, |note| note.key.to_string())
    }

    /// Each as `key@beat`.
    fn timed(&mut self, beat: &str) -> String {
        self.told(beat, |note| format!("{}@{}", note.key, note.begin))
    }

    fn standing(&self) -> Standing {
        self.score().standings(&self.processes).remove(0)
    }
}

/// The first beats of a comp, in semitones from 60, as `degree@begin..end`.
#[track_caller]
fn played(comp: &str) -> String {
    let mut rig = Rig::with_tap(&format!("(perform {comp} {CHROMATIC})"));
    let told = rig.told("16", |note| format!("{}@{}..{}", note.key - 60.0, note.begin, note.end));
    assert_eq!(rig.fault, None, "{comp}");
    told
}
