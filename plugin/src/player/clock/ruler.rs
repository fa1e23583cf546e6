//! Converts between cycles and samples, by way of beats and bars.

use rockpool_engine::Time;

use super::bars::Bars;
use super::pace::Pace;
use crate::player::{CycleLength, Grid, Launch, Place, Settings};

#[derive(Clone, Copy, Debug)]
pub struct Ruler {
    pub(super) pace: Pace,
    pub(super) bars: Bars,
    pub(super) cycle: CycleLength,
    /// The cycles by which the count is ahead of the song, and the beats that they had when they were added.
    pub(super) laps: f64,
    pub(super) lap_beats: f64,
    pub(super) swing: f64,
}

impl Ruler {
    /// Of a song that keeps one tempo and metre, with sample 0 at `beats`.
    pub fn steady(beats: f64, sample_beats: f64, bar_beats: f64, settings: &Settings) -> Self {
        let pace = Pace::new(beats, sample_beats);
        let bars = Bars::from_start(bar_beats);
        Self { pace, bars, cycle: settings.cycle, laps: 0.0, lap_beats: 0.0, swing: settings.swing }
    }

    /// The same, as if its tempo never changed again.
    pub fn held(self, sample_beats: f64) -> Self {
        Self { pace: self.pace.steady(sample_beats), ..self }
    }

    /// As [`Self::sample`] and [`Self::reach`], for beats that swing as the cycles do.
    pub fn beat_sample(&self, beats: f64) -> i64 {
        self.pace.sample(self.bent(beats, 0.5, self.offbeat()))
    }

    pub fn beat_reach(&self, sample: i64) -> f64 {
        self.bent(self.pace.reach(sample), self.offbeat(), 0.5)
    }

    /// The first sample at or after `cycle`, which is negative if that has passed.
    pub fn sample(&self, cycle: f64) -> i64 {
        self.pace.sample(self.beats(cycle))
    }

    /// The last cycle whose [`Self::sample`] is no later than `sample`.
    pub fn reach(&self, sample: i64) -> f64 {
        self.cycle_at(self.pace.reach(sample))
    }

    /// The first place after `cycle` where a score can be launched. Beats are counted from each bar line.
    pub fn boundary(&self, cycle: f64, launch: Launch) -> Time {
        let beats = self.straight_beats(cycle);
        let bar = self.bars.at(beats);
        let next_beat = bar.line + ((beats - bar.line).floor() + 1.0).min(bar.length);
        let next = if launch == Launch::Beat { self.straight_cycle(next_beat) } else { cycle.floor() + 1.0 };
        Time::from_f64(next).unwrap_or(Time::ZERO)
    }

    /// The cycle that falls where `old` had `cycle`.
    pub fn carry(&self, old: &Self, cycle: f64) -> f64 {
        self.straight_cycle(old.straight_beats(cycle))
    }

    pub(super) fn cycle_at(&self, beats: f64) -> f64 {
        self.straight_cycle(self.bent(beats, self.offbeat(), 0.5))
    }

    /// The cycle that is heard at sample 0.
    pub fn start(&self) -> f64 {
        self.cycle_at(self.pace.beats(0))
    }

    /// The cycle at sample 0, without swing.
    pub(super) fn now(&self) -> f64 {
        self.straight_cycle(self.pace.beats(0))
    }

    pub fn cycle_beats(&self) -> f64 {
        self.cycle.beats(self.bars.length)
    }

    /// The beat that cycle 0 would have if the metre had always been this one. It counts on through laps.
    pub fn first_beat(&self) -> f64 {
        const TICKS: f64 = 960.0;
        ((self.straight_beats(0.0) + self.lap_beats) * TICKS).round() / TICKS
    }

    pub(super) fn place(&self) -> Place {
        let bar = self.bars.at(self.pace.beats(0));
        let line = self.straight_cycle(bar.line);
        let beat = self.cycle_beats().recip();
        let grid = Grid { line, number: bar.number, bar: bar.length * beat, beat };
        Place { cycle: self.cycle_at(self.pace.beats(0)), grid }
    }

    fn beats(&self, cycle: f64) -> f64 {
        self.bent(self.straight_beats(cycle), 0.5, self.offbeat())
    }

    fn straight_cycle(&self, beats: f64) -> f64 {
        self.laps
            + match self.cycle {
                CycleLength::Beats(length) => beats / f64::from(length),
                CycleLength::Bars(length) => self.bars.count(beats) / f64::from(length),
            }
    }

    fn straight_beats(&self, cycle: f64) -> f64 {
        match self.cycle {
            CycleLength::Beats(length) => (cycle - self.laps) * f64::from(length),
            CycleLength::Bars(length) => self.bars.beats((cycle - self.laps) * f64::from(length)),
        }
    }

    /// How far into a beat its second eighth note comes.
    fn offbeat(&self) -> f64 {
        0.5 + self.swing / 4.0
    }

    /// Stretches each beat so that the point `from` in it comes at `to`. A bar's last half beat, as in 7/8, stays.
    fn bent(&self, beats: f64, from: f64, to: f64) -> f64 {
        let bar = self.bars.at(beats);
        let beat = (beats - bar.line).floor();
        let phase = (beats - bar.line).fract();
        if from == to || beat + 1.0 > bar.length {
            return beats;
        }
        let bent = if phase < from { phase * to / from } else { 1.0 - (1.0 - phase) * (1.0 - to) / (1.0 - from) };
        beats + (bent - phase)
    }
}
