//! Converts between beats and samples. Both are counted from an anchor, so that no error adds up.

use crate::units::{Beats, Samples};

/// CLAP's positions are whole multiples of this.
const CLAP_RESOLUTION: Beats = Beats(1.0 / (1u64 << 31) as f64);

/// How far a position near `beats` may be off though nobody rounded it.
pub fn slack(beats: Beats) -> Beats {
    CLAP_RESOLUTION * 2.0 + beats.abs() * (4.0 * f64::EPSILON)
}

#[derive(Clone, Copy, Debug)]
pub struct Pace {
    anchor: Beats,
    /// From the anchor to sample 0.
    elapsed: Samples,
    /// The length of a sample at the anchor.
    sample_beats: Beats,
    /// How much longer each sample is than the one before it, while the tempo rises.
    ramp: Beats,
}

impl Pace {
    /// A steady pace, with sample 0 at `position`.
    pub fn new(position: Beats, sample_beats: Beats) -> Self {
        Self::ramping(position, sample_beats, Beats::ZERO)
    }

    pub fn ramping(position: Beats, sample_beats: Beats, ramp: Beats) -> Self {
        Self { anchor: position, elapsed: Samples::ZERO, sample_beats, ramp }
    }

    /// Goes on from sample 0 at a steady tempo.
    pub fn steady(self, sample_beats: Beats) -> Self {
        let is_unchanged = self.sample_beats == sample_beats && self.ramp == Beats::ZERO;
        if is_unchanged { self } else { Self::new(self.start(), sample_beats) }
    }

    pub fn moved_by(self, distance: Beats) -> Self {
        Self { anchor: self.anchor + distance, ..self }
    }

    pub fn after(self, frames: usize) -> Self {
        Self { elapsed: self.elapsed + frames.into(), ..self }
    }

    /// The position of sample 0.
    pub fn start(&self) -> Beats {
        self.beats(Samples::ZERO)
    }

    /// The last position that falls before sample 0.
    pub fn passed(&self) -> Beats {
        self.reach(Samples(-1))
    }

    /// The last position whose [`Self::sample`] is no later than `sample`.
    pub fn reach(&self, sample: Samples) -> Beats {
        let beats = self.beats(sample);
        beats + self.slack(beats)
    }

    /// The first sample at or after a position.
    pub fn sample(&self, position: Beats) -> Samples {
        let Beats(distance) = position - self.anchor - self.slack(position);
        let Beats(speed) = self.sample_beats;
        let speed_there = (speed * speed + 2.0 * self.ramp.0 * distance).max(0.0).sqrt();
        let from_anchor = (2.0 * distance / (speed + speed_there)).ceil();
        Samples(from_anchor as i64) - self.elapsed
    }

    fn beats(&self, sample: Samples) -> Beats {
        let samples = (self.elapsed + sample).to_f64();
        self.anchor + (self.sample_beats + self.ramp * samples / 2.0) * samples
    }

    /// Without this, the error of a float would make a note that is exactly on a sample one sample late.
    fn slack(&self, position: Beats) -> Beats {
        slack(position.abs() + self.anchor.abs())
    }
}
