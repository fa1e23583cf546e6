//! Temporal functions, on a clock of one sample a millisecond at 120 BPM. No tick or launch may allocate.

mod errors;
mod language;
mod running;

use std::fmt::Write;

use nice_assert_no_alloc::assert_no_alloc;
use rockpool_engine::{Fault, Inputs, Moment, Now, Processes, Remark, Score, Scratch, Span, Time};

use crate::support::{describe, score};

struct Rig {
    score: Score,
    processes: Processes,
    inputs: Inputs,
    scratch: Scratch,
    millisecond: i64,
    /// Each line with its time, as `text@milliseconds|`.
    printed: String,
    fault: Option<Fault>,
}

impl Rig {
    fn new(text: &str) -> Self {
        let processes = Processes::new();
        let inputs = Inputs::default();
        let scratch = Scratch::live();
        let printed = String::with_capacity(1 << 20);
        let mut rig =
            Self { score: Score::default(), processes, inputs, scratch, millisecond: 0, printed, fault: None };
        rig.evaluate(text);
        rig
    }

    fn evaluate(&mut self, text: &str) {
        self.score = score(text);
        assert_no_alloc(|| self.score.launch(&mut self.processes, None));
    }

    fn run(&mut self, milliseconds: i64) -> &mut Self {
        let Self { score, processes, inputs, scratch, printed, fault, .. } = self;
        for time in self.millisecond..self.millisecond + milliseconds {
            let seconds = time as f64 / 1000.0;
            let beats = time as f64 / 500.0 + 1e-9;
            processes.follow(inputs);
            let at = Moment { seconds, beats, cycles: beats / 4.0 };
            let next = processes.next();
            if next.seconds <= at.seconds || next.beats <= at.beats || next.cycles <= at.cycles {
                let now = Now { at, passed: at.cycles - 0.0005, beats_per_second: 2.0, cycles_per_second: 0.5 };
                let remark = |remark: Remark| match remark {
                    Remark::Printed { text, .. } => write!(printed, "{text}@{time}|").unwrap(),
                    Remark::Fault(found) => *fault = Some(found),
                };
                assert_no_alloc(|| score.tick(processes, &now, inputs, scratch, remark));
            }
        }
        self.millisecond += milliseconds;
        self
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
        self.processes.value(self.score.bound().find(|bound| bound.name == name).unwrap().index)
    }

    /// The first lane's onsets in the first cycle, as things are now.
    fn onsets(&mut self) -> String {
        let span = Span::new(Time::ZERO, Time::ONE);
        let answer = self.score.query_with(&self.processes, 0, span, &self.inputs, &mut self.scratch);
        let onsets = answer.events().filter(|event| event.has_onset());
        let told =
            onsets.map(|it| format!("{}@{}..{}", describe(it.value()), it.part().begin, it.whole().unwrap().end));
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
