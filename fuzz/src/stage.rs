//! Plays scores one after another, as live coding does.

use rockpool_engine::{
    Easel, Fault, Inputs, Moment, Now, Processes, Remark, Score, Scratch, Span, Time, WINDOWS_A_CYCLE,
};

use crate::{check, check_range};

/// Windows at the start, over a bar line, in a count-in, and far into a song. Each run of them begins with a jump.
const RUNS: [(i64, i64); 4] = [(0, 3), (95, 2), (-1, 2), (96 * 9 + 48, 2)];

/// The memory of a player, and what it has found.
pub struct Stage {
    scratch: Scratch,
    processes: Processes,
    easel: Easel,
    faults: Vec<Fault>,
}

impl Default for Stage {
    fn default() -> Self {
        let (processes, easel) = Default::default();
        Self { scratch: Scratch::live(), processes, easel, faults: Vec::with_capacity(64) }
    }
}

impl Stage {
    /// Does what the audio thread does. It does not allocate, but it may free a score that was dropped too soon.
    pub fn play(&mut self, score: &Score) {
        let Self { scratch, processes, faults, .. } = self;
        let mut inputs = Inputs::default();
        let mut note = |fault: Option<Fault>| faults.extend(fault.filter(|_| faults.len() < faults.capacity()));
        inputs.keys[60] = 1.0;
        score.launch(processes, None);
        for (first, count) in RUNS {
            processes.jump();
            processes.seek();
            for index in first..first + count {
                let window = Span::new(Time::new(index, WINDOWS_A_CYCLE), Time::new(index + 1, WINDOWS_A_CYCLE));
                let cycles = window.begin.to_f64();
                inputs.knobs[0] = Some(index.rem_euclid(3) as f64 / 2.0);
                processes.allow(0.02);
                processes.pass(cycles - 1e-5, 4.0, 0.0);
                processes.follow(&inputs);
                score.tick(processes, &now(cycles), &inputs, scratch, |remark| {
                    note(if let Remark::Fault(fault) = remark { Some(fault) } else { None });
                });
                for lane in 0..score.lanes().min(8) {
                    let answer = score.onsets(processes, lane, window, &inputs, scratch);
                    note(answer.fault());
                    for event in answer.events() {
                        assert!(event.has_onset(), "{}", score.text());
                        event.sources(|word| check_range(score.text(), &word));
                    }
                }
            }
        }
    }

    /// Does what the editor does after that.
    pub fn look(&mut self, score: &Score) {
        let Self { scratch, processes, easel, faults } = self;
        let inputs = Inputs::default();
        for lane in 0..score.lanes().min(8) {
            let answer = score.query_with(processes, lane, Span::new(Time::new(1, 3), Time::ONE), &inputs, scratch);
            faults.extend(answer.fault());
            for event in answer.events().take(8) {
                assert!(!format!("{:?}", event.value()).is_empty());
            }
        }
        if score.has_drawings() {
            faults.extend(score.draw(processes, Time::new(1, 3), &inputs, easel).err());
        }
        for standing in &score.standings(processes) {
            check_range(score.text(), &standing.range);
        }
        for fault in faults.drain(..) {
            check(score.text(), &score.explain(fault));
        }
    }
}

fn now(cycles: f64) -> Now {
    let at = Moment { seconds: 2.0 * cycles, beats: 4.0 * cycles, cycles };
    Now { at, passed: cycles - 1e-5, beats_per_second: 2.0, cycles_per_second: 0.5 }
}
