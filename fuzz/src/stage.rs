//! Plays scores one after another, as live coding does.

use std::ops::Range;

use rockpool_engine::{
    Driver, Easel, Fault, Inputs, Moment, Motion, Now, Progress, Remark, Score, Scratch, Span, Stretch, Time,
    WINDOWS_A_CYCLE,
};

use crate::checks::{check_diagnostic, check_range};

/// Windows at the start, over a bar line, in a count-in, and far into a song. Each run of them begins with a seek.
const RUNS: [Range<i64>; 4] = [0..3, 95..97, -1..1, 912..914];

/// Each window is played as one buffer of this length.
const BUFFER_SECONDS: f64 = 0.02;

/// Further lanes and events would make a case slower, and show nothing new.
const MOST_LANES: usize = 8;
const MOST_EVENTS: usize = 8;

/// The room for faults is made beforehand, since playing must not allocate.
const MOST_FAULTS: usize = 64;

/// The memory of a player, and the faults that it has found.
pub struct Stage {
    scratch: Scratch,
    driver: Driver,
    easel: Easel,
    faults: Vec<Fault>,
}

impl Default for Stage {
    fn default() -> Self {
        Self {
            scratch: Scratch::live(),
            driver: Driver::new(),
            easel: Easel::default(),
            faults: Vec::with_capacity(MOST_FAULTS),
        }
    }
}

impl Stage {
    /// Does what the audio thread does, and counts the onsets. It does not allocate, but it may free a score that was
    /// dropped too soon.
    pub fn play(&mut self, score: &Score) -> usize {
        let mut onsets = 0;
        for run in RUNS {
            for index in run.clone() {
                let motion = if index == run.start { Motion::Sought } else { Motion::Continued };
                onsets += self.play_window(score, index, motion);
            }
        }
        onsets
    }

    fn play_window(&mut self, score: &Score, index: i64, motion: Motion) -> usize {
        let window = Span::new(Time::new(index, WINDOWS_A_CYCLE), Time::new(index + 1, WINDOWS_A_CYCLE));
        let now = now(window.begin.to_f64());
        let progress = Progress { passed: now.passed, cycle_beats: 4.0, first_beat: 0.0 };
        let mut inputs = Inputs::default();
        inputs.keys[60] = 1.0;
        inputs.knobs[0] = Some(index.rem_euclid(3) as f64 / 2.0);

        self.driver.begin_buffer(BUFFER_SECONDS);
        self.driver.begin_stretch(&Stretch::new(score, &inputs, progress, motion));
        self.driver.tick(score, &now, &inputs, &mut self.scratch, |remark| {
            if let Remark::Fault(fault) = remark {
                keep(&mut self.faults, fault);
            }
        });

        let mut onsets = 0;
        for lane in 0..score.lanes().min(MOST_LANES) {
            let answer = score.onsets(self.driver.processes(), lane, window, &inputs, &mut self.scratch);
            if let Some(fault) = answer.fault() {
                keep(&mut self.faults, fault);
            }
            for event in answer.events() {
                assert!(event.has_onset(), "{}", score.text());
                event.sources(|word| check_range(score.text(), &word));
                onsets += 1;
            }
        }
        onsets
    }

    /// Does what the editor does with a score that has been played.
    pub fn look(&mut self, score: &Score) {
        for lane in 0..score.lanes().min(MOST_LANES) {
            let first = self.read_lane(score, lane);
            let second = self.read_lane(score, lane);
            // A performance that is catching up gets further with each query.
            if let (Some(first), Some(second)) = (first, second)
                && !score.has_performances()
            {
                assert_eq!(first, second, "a query changed the next answer of {}", score.text());
            }
        }
        let processes = self.driver.processes();
        if score.has_drawings() {
            self.faults.extend(score.draw(processes, Time::new(1, 3), &Inputs::default(), &mut self.easel).err());
        }
        for standing in &score.standings(processes) {
            check_range(score.text(), &standing.range);
        }
        for fault in self.faults.drain(..) {
            check_diagnostic(score.text(), &score.explain(fault));
        }
    }

    /// The times and the values of a lane's first events, unless the lane has a fault.
    fn read_lane(&mut self, score: &Score, lane: usize) -> Option<Vec<String>> {
        let span = Span::new(Time::new(1, 3), Time::ONE);
        let answer = score.query_with(self.driver.processes(), lane, span, &Inputs::default(), &mut self.scratch);
        if let Some(fault) = answer.fault() {
            self.faults.push(fault);
            return None;
        }
        let mut events = Vec::new();
        for event in answer.events().take(MOST_EVENTS) {
            event.sources(|word| check_range(score.text(), &word));
            events.push(format!("{:?} {:?} {:?}", event.whole(), event.part(), event.value()));
        }
        Some(events)
    }
}

/// Keeps a fault if there is room for it.
fn keep(faults: &mut Vec<Fault>, fault: Fault) {
    if faults.len() < MOST_FAULTS {
        faults.push(fault);
    }
}

/// The sample at a cycle of a song at 120 BPM.
fn now(cycles: f64) -> Now {
    let at = Moment { seconds: 2.0 * cycles, beats: 4.0 * cycles, cycles };
    Now { at, passed: cycles - 1e-5, beats_per_second: 2.0, cycles_per_second: 0.5 }
}
