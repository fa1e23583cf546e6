//! How a score is played for a file: at a steady metre, from cycle 0.

use rockpool_engine::Time;

use super::tempos::{Tempos, whole_sample};
use crate::limits::LONGEST_TAIL;
use crate::player::{Settings, Steady};
use crate::units::{Beats, Cycles, SampleRate, Seconds};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeSignature {
    /// The upper number.
    pub count: u8,
    /// The lower number, which is a power of two.
    pub unit: u8,
}

impl TimeSignature {
    pub const COMMON: Self = Self { count: 4, unit: 4 };
}

/// For how long the sound goes on after the last cycle, with no new notes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tail {
    For(Seconds),
    UntilSilence,
}

impl Tail {
    pub const NONE: Self = Self::For(Seconds::ZERO);
}

#[derive(Clone, Debug, PartialEq)]
pub struct RenderSettings {
    pub cycles: Time,
    pub tail: Tail,
    pub tempos: Tempos,
    pub metre: TimeSignature,
    /// Samples a second. A file's rate is a whole number.
    pub rate: u32,
    /// Samples in a buffer.
    pub block: usize,
    pub player: Settings,
}

impl RenderSettings {
    pub fn sample_rate(&self) -> SampleRate {
        SampleRate(self.rate.into())
    }

    pub fn bar_beats(&self) -> Beats {
        Beats::of_bar(self.metre.count.into(), self.metre.unit.into())
    }

    pub fn cycle_beats(&self) -> Beats {
        self.player.cycle.beats(self.bar_beats())
    }

    pub fn beat_at(&self, sample: u64) -> Beats {
        self.tempos.beat_at(sample, self.sample_rate())
    }

    /// The transport at the first tempo.
    pub fn steady(&self) -> Steady {
        Steady {
            cycle: Cycles::ZERO,
            tempo: self.tempos.first(),
            bar_beats: self.bar_beats(),
            sample_rate: self.sample_rate(),
        }
    }

    /// The samples that come before the end of the last cycle.
    pub fn frames(&self) -> u64 {
        let length = Cycles::from(self.cycles).to_beats(self.cycle_beats());
        whole_sample(self.tempos.sample_of(length, self.sample_rate()))
    }

    /// The samples that a file of sound can have, with its tail.
    pub fn most_frames(&self) -> u64 {
        let tail = if let Tail::For(length) = self.tail { length } else { LONGEST_TAIL };
        self.frames().saturating_add(self.sample_rate().samples_in(tail).round() as u64)
    }

    pub fn duration(&self) -> Seconds {
        Seconds(self.frames() as f64 / f64::from(self.rate))
    }
}
