//! The tempo of a rendering, which may change at any beat.

use crate::units::{Beats, Bpm, SampleRate, Seconds};

/// A stretch of one tempo.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    pub beat: Beats,
    time: Seconds,
    pub tempo: Bpm,
}

impl Stretch {
    /// The sample at which it begins, with its fraction.
    fn sample(&self, rate: SampleRate) -> f64 {
        self.time.0 * rate.0
    }

    /// The first whole sample that it has.
    fn first_sample(&self, rate: SampleRate) -> u64 {
        whole_sample(self.sample(rate))
    }
}

/// The first whole sample at or after a place between samples.
pub(super) fn whole_sample(sample: f64) -> u64 {
    const FLOAT_ERROR: f64 = 1e-5;
    (sample - FLOAT_ERROR).ceil() as u64
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tempos {
    first: Stretch,
    /// In order of time.
    changes: Vec<Stretch>,
}

impl Tempos {
    pub fn steady(tempo: Bpm) -> Self {
        Self { first: Stretch { beat: Beats::ZERO, time: Seconds::ZERO, tempo }, changes: Vec::new() }
    }

    /// Sets the tempo from a beat on, which is no earlier than the last that was set.
    pub fn change(&mut self, beat: Beats, tempo: Bpm) {
        let last = self.changes.last_mut().unwrap_or(&mut self.first);
        if beat <= last.beat {
            last.tempo = tempo;
        } else if tempo != last.tempo {
            let time = Seconds(last.time.0 + (beat - last.beat) / last.tempo.beats_per_second());
            self.changes.push(Stretch { beat, time, tempo });
        }
    }

    pub fn first(&self) -> Bpm {
        self.first.tempo
    }

    pub fn changes(&self) -> &[Stretch] {
        &self.changes
    }

    fn last_where(&self, has_begun: impl Fn(&Stretch) -> bool) -> &Stretch {
        self.changes[..self.changes.partition_point(has_begun)].last().unwrap_or(&self.first)
    }

    pub fn at(&self, sample: u64, rate: SampleRate) -> Bpm {
        self.last_where(|stretch| stretch.first_sample(rate) <= sample).tempo
    }

    pub fn beat_at(&self, sample: u64, rate: SampleRate) -> Beats {
        let stretch = self.last_where(|stretch| stretch.first_sample(rate) <= sample);
        stretch.beat + stretch.tempo.sample_beats(rate) * (sample as f64 - stretch.sample(rate))
    }

    /// Where a beat falls, in samples with their fraction.
    pub fn sample_of(&self, beat: Beats, rate: SampleRate) -> f64 {
        let stretch = self.last_where(|stretch| stretch.beat <= beat);
        stretch.sample(rate) + (beat - stretch.beat) / stretch.tempo.sample_beats(rate)
    }

    /// The first sample after this one that has another tempo.
    pub fn next_change(&self, sample: u64, rate: SampleRate) -> Option<u64> {
        let begun = self.changes.partition_point(|stretch| stretch.first_sample(rate) <= sample);
        self.changes.get(begun).map(|stretch| stretch.first_sample(rate))
    }
}
