//! Finds the sample on which a score's processes are next due, and tells them the time.

use rockpool_engine::{Inputs, Moment, Now, Processes, Remark, Score, Scratch, Time};

use super::ScoreId;
use super::clock::Ruler;

pub(super) struct Ticker {
    pub processes: Processes,
    count: Count,
}

#[derive(Clone, Copy, Default)]
struct Count {
    /// The last that was launched since the start.
    score: Option<ScoreId>,
    sample_rate: f64,
    /// Samples from the start to the ruler's sample 0.
    elapsed: i64,
    /// Of the ruler's samples, the first that has had no tick.
    earliest: i64,
    /// The whole beats by which the processes are ahead of the song, so that they run on through loops.
    laps: f64,
    /// The beat that they had reached by the end of the last stretch.
    beats: Option<f64>,
    /// Nothing before this cycle is of the score that was launched last.
    launched: Option<f64>,
}

impl Ticker {
    pub fn new() -> Self {
        Self { processes: Processes::new(), count: Count::default() }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.processes.copy_from(&other.processes);
        self.count = other.count;
    }

    pub fn start(&mut self, sample_rate: f64) {
        self.processes.reset();
        self.count = Count { sample_rate, ..Count::default() };
    }

    pub fn score(&self) -> Option<ScoreId> {
        self.count.score
    }

    pub fn launch(&mut self, score: &Score, cycle: Option<Time>) {
        score.launch(&mut self.processes, cycle);
        self.count.score = Some(ScoreId::of(score));
        self.count.launched = cycle.map(Time::to_f64);
    }

    /// Every onset up to this cycle has been played.
    pub fn pass(&mut self, cycle: f64, ruler: &Ruler) {
        self.processes.pass(cycle, ruler.cycle_beats(), ruler.first_beat());
    }

    /// Gets ready for a stretch.
    pub fn begin(&mut self, ruler: &Ruler, has_jumped: bool, inputs: &Inputs) {
        self.count.laps = self.count.beats.map_or(0.0, |beats| (beats - ruler.beat_reach(0)).round());
        if has_jumped {
            self.processes.jump();
        }
        self.processes.follow(inputs);
    }

    pub fn end(&mut self, ruler: &Ruler, frames: usize) {
        let Count { elapsed, laps, .. } = self.count;
        let beats = Some(ruler.beat_reach(frames as i64) + laps);
        self.count = Count { elapsed: elapsed + frames as i64, earliest: 0, beats, launched: None, ..self.count };
    }

    /// The sample of the next tick.
    pub fn due(&self, ruler: &Ruler) -> i64 {
        let Moment { seconds, beats, cycles } = self.processes.next();
        let Count { sample_rate, elapsed, laps, earliest, .. } = self.count;
        // An infinite time is cast to the last sample or the first.
        let sample = |time: f64, of: &dyn Fn(f64) -> i64| if time.is_finite() { of(time) } else { time as i64 };
        sample(seconds, &|seconds| ((seconds * sample_rate).ceil() as i64).saturating_sub(elapsed))
            .min(sample(beats, &|beats| ruler.beat_sample(beats - laps)))
            .min(sample(cycles, &|cycles| ruler.sample(cycles)))
            .max(earliest)
    }

    /// `passed` is the cycle up to which every onset has been played.
    pub fn tick(
        &mut self,
        score: &Score,
        (ruler, sample): (&Ruler, i64),
        passed: f64,
        inputs: &Inputs,
        scratch: &mut Scratch,
        remark: impl FnMut(Remark),
    ) {
        let Count { sample_rate, elapsed, laps, launched, .. } = self.count;
        let seconds = elapsed.saturating_add(sample) as f64 / sample_rate;
        let now = Now {
            at: Moment { seconds, beats: ruler.beat_reach(sample) + laps, cycles: ruler.reach(sample) },
            passed: launched.map_or(passed, |cycle| passed.max(cycle.next_down())),
            beats_per_second: inputs.cycles_per_second * ruler.cycle_beats(),
            cycles_per_second: inputs.cycles_per_second,
        };
        score.tick(&mut self.processes, &now, inputs, scratch, remark);
        self.count.earliest = sample.saturating_add(1);
    }
}
