//! Comps, played in a player's windows. No query, launch or seek may allocate or free.

mod chance;
mod errors;
mod language;
mod limits;
mod live;
mod patterns;
mod seeking;

use nice_assert_no_alloc::assert_no_alloc;
use rockpool_engine::{
    Diagnostic, Driver, Event, Inputs, Motion, Score, Scratch, Span, Standing, Stretch, Takeover, Time, Value,
};

use crate::support::{progress, score, time};

/// One beat of degree 0.
const TAP: &str = "(define (tap) (literal 1 '((0 1 0 1 1))))\n";

/// In this scale a degree is a semitone.
const CHROMATIC: &str = "120 'chromatic";

#[derive(Clone, Debug, PartialEq)]
struct Note {
    lane: usize,
    begin_beat: Time,
    end_beat: Time,
    key: f64,
    /// MIDI's, up to 127.
    velocity: f64,
    channel: f64,
    /// The words of the score that light up for the note.
    words: Vec<String>,
}

impl Note {
    /// A control that is missing, or is no number, reads as -1.
    fn of(event: &Event, lane: usize, score: &Score) -> Self {
        let Value::Controls(controls) = event.value() else { panic!("{:?}", event.value()) };
        let control = |name| if let Some(Value::Number(number)) = controls.get(name) { number } else { -1.0 };
        let whole = event.whole().unwrap();
        let mut words = Vec::new();
        event.sources(|word| words.push(score.text()[word].to_owned()));
        Self {
            lane,
            begin_beat: whole.begin * 4.into(),
            end_beat: whole.end * 4.into(),
            key: control("note"),
            velocity: (control("velocity") * 127.0).round(),
            channel: control("midichan"),
            words,
        }
    }
}

struct Rig {
    /// Every score that has been evaluated. The last one plays.
    scores: Vec<Score>,
    driver: Driver,
    inputs: Inputs,
    scratch: Scratch,
    /// The first cycle that has not been played.
    cycle: Time,
    /// The first fault since the last evaluation.
    fault: Option<Diagnostic>,
    /// Whether the last lane was still catching up in the last window.
    is_behind: bool,
}

impl Rig {
    fn new(text: &str) -> Self {
        let mut rig = Self {
            scores: Vec::new(),
            driver: Driver::new(),
            inputs: Inputs::default(),
            scratch: Scratch::live(),
            cycle: Time::ZERO,
            fault: None,
            is_behind: false,
        };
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
        assert_no_alloc(|| self.driver.launch(&score, Takeover::At(self.cycle)));
        self.scores.push(score);
        self.fault = None;
        self
    }

    fn begin_stretch(&mut self, motion: Motion) {
        let score = self.scores.last().unwrap();
        let stretch = Stretch::new(score, &self.inputs, progress(self.cycle.to_f64() - 1e-6), motion);
        assert_no_alloc(|| self.driver.begin_stretch(&stretch));
    }

    fn seek(&mut self, beat: i64) -> &mut Self {
        self.cycle = Time::new(beat, 4);
        self.begin_stretch(Motion::Sought);
        self
    }

    /// The notes that start from now until a beat.
    fn until(&mut self, beat: &str) -> Vec<Note> {
        let end = time(beat) / 4.into();
        let mut notes = Vec::new();
        while self.cycle < end {
            self.begin_stretch(Motion::Continued);
            let score = self.scores.last().unwrap();
            let processes = self.driver.processes();
            let index = (self.cycle * 96.into()).cycle();
            let window = Span::new(Time::new(index, 96), Time::new(index + 1, 96));
            let wanted = self.cycle..window.end.min(end);
            for lane in 0..score.lanes() {
                let scratch = &mut self.scratch;
                let answer = assert_no_alloc(|| score.query_with(processes, lane, window, &self.inputs, scratch));
                if self.fault.is_none() {
                    self.fault = answer.fault().map(|fault| score.explain(fault));
                }
                self.is_behind = answer.reads().differ(&self.inputs, &self.inputs);
                let onsets = answer.events().filter(|event| event.has_onset() && wanted.contains(&event.part().begin));
                notes.extend(onsets.map(|event| Note::of(&event, lane, score)));
            }
            self.cycle = wanted.end;
        }
        notes.sort_by(|a, b| a.begin_beat.cmp(&b.begin_beat).then(a.key.total_cmp(&b.key)));
        notes
    }

    fn told(&mut self, beat: &str, tell: impl Fn(&Note) -> String) -> String {
        self.until(beat).iter().map(tell).collect::<Vec<_>>().join(" ")
    }

    fn keys(&mut self, beat: &str) -> String {
        self.told(beat, |note| note.key.to_string())
    }

    /// The notes until a beat, each as `key@beat`.
    fn timed(&mut self, beat: &str) -> String {
        self.told(beat, |note| format!("{}@{}", note.key, note.begin_beat))
    }

    fn standing(&self) -> Standing {
        self.score().standings(self.driver.processes()).remove(0)
    }
}

/// The first beats of a comp, in semitones from 60, as `degree@begin..end`.
#[track_caller]
fn played(comp: &str) -> String {
    let mut rig = Rig::with_tap(&format!("(perform {comp} {CHROMATIC})"));
    let told = rig.told("16", |note| format!("{}@{}..{}", note.key - 60.0, note.begin_beat, note.end_beat));
    assert_eq!(rig.fault, None, "{comp}");
    told
}
