//! Temporal functions, on a clock of one sample a millisecond at 120 BPM. No tick or launch may allocate.

mod errors;
mod language;
mod running;

use std::fmt::Write;

use nice_assert_no_alloc::assert_no_alloc;
use rockpool_engine::{Driver, Fault, Inputs, Moment, Motion, Now, Remark, Score, Scratch, Stretch, Strike, Takeover};

use crate::support::{describe, progress, score, span};

struct Rig {
    score: Score,
    driver: Driver,
    inputs: Inputs,
    scratch: Scratch,
    /// The first millisecond that has not been run.
    millisecond: i64,
    /// How the next millisecond follows from the last.
    motion: Motion,
    /// The note that comes in with the next millisecond.
    strike: Option<Strike>,
    /// Each line with its time, as `text@milliseconds|`.
    printed: String,
    fault: Option<Fault>,
}

impl Rig {
    fn new(text: &str) -> Self {
        let mut rig = Self {
            score: Score::default(),
            driver: Driver::new(),
            inputs: Inputs::default(),
            scratch: Scratch::live(),
            millisecond: 0,
            motion: Motion::Continued,
            strike: None,
            printed: String::with_capacity(1 << 20),
            fault: None,
        };
        rig.evaluate(text);
        rig
    }

    fn evaluate(&mut self, text: &str) {
        self.score = score(text);
        assert_no_alloc(|| self.driver.launch(&self.score, Takeover::AtOnce));
    }

    fn run(&mut self, milliseconds: i64) -> &mut Self {
        for _ in 0..milliseconds {
            assert_no_alloc(|| self.run_millisecond());
            self.millisecond += 1;
        }
        self
    }

    fn run_millisecond(&mut self) {
        let millisecond = self.millisecond;
        let beats = millisecond as f64 / 500.0 + 1e-9;
        let at = Moment { seconds: millisecond as f64 / 1000.0, beats, cycles: beats / 4.0 };
        let now = Now { at, passed: at.cycles - 0.0005, beats_per_second: 2.0, cycles_per_second: 0.5 };

        let mut stretch = Stretch::new(&self.score, &self.inputs, progress(now.passed), self.motion);
        stretch.strike = self.strike.take();
        self.driver.begin_stretch(&stretch);
        self.motion = Motion::Continued;

        let next = self.driver.next_tick();
        if next.seconds <= at.seconds || next.beats <= at.beats || next.cycles <= at.cycles {
            self.driver.tick(&self.score, &now, &self.inputs, &mut self.scratch, |remark| match remark {
                Remark::Printed { text, .. } => write!(self.printed, "{text}@{millisecond}|").unwrap(),
                Remark::Fault(fault) => self.fault = Some(fault),
            });
        }
    }

    /// What was printed since the last call, with its times.
    fn timed(&mut self) -> String {
        self.printed.drain(..).collect::<String>().trim_end_matches('|').replace('|', ", ")
    }

    fn lines(&mut self) -> String {
        let lines: String = self.printed.drain(..).collect();
        lines.split_terminator('|').map(|line| line.rsplit_once('@').unwrap().0).collect::<Vec<_>>().join(", ")
    }

    fn value(&self, name: &str) -> f64 {
        self.driver.processes().value(self.score.bound().find(|bound| bound.name == name).unwrap().index)
    }

    /// The first lane's onsets in the first cycle, as things are now.
    fn onsets(&mut self) -> String {
        let answer = self.score.query_with(self.driver.processes(), 0, span(0, 1), &self.inputs, &mut self.scratch);
        let onsets = answer.events().filter(|event| event.has_onset());
        let told = onsets
            .map(|event| format!("{}@{}..{}", describe(event.value()), event.part().begin, event.whole().unwrap().end));
        told.collect::<Vec<_>>().join(" ")
    }
}

fn printed(text: &str, milliseconds: i64) -> String {
    Rig::new(text).run(milliseconds).lines()
}

fn timed(text: &str, milliseconds: i64) -> String {
    Rig::new(text).run(milliseconds).timed()
}

/// Each value of an expression, given some definitions.
fn outputs(definitions: &str, expression: &str, milliseconds: i64) -> String {
    printed(&format!("{definitions}\nprocess: {{ print({expression}) }}"), milliseconds).replace(", ", " ")
}
