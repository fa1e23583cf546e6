//! Works out what happened between two reports that differ in tempo.

use super::pace::{Pace, slack};
use crate::units::Beats;

/// Tempo changes are nearly always placed on a sixteenth note.
const SIXTEENTH: Beats = Beats(0.25);

/// A run of samples at whose end a host reported a new tempo.
pub struct TempoChange {
    /// The position at the start of the run.
    pub from: Beats,
    pub samples: f64,
    /// The length of a sample at the old tempo.
    pub old_sample_beats: Beats,
    /// The length of a sample at the new tempo.
    pub sample_beats: Beats,
    /// The [`Self::ramp`] of the run before this one.
    pub old_ramp: Beats,
}

impl TempoChange {
    /// The likeliest exact position that a rounded report `fits`.
    pub fn explain(&self, fits: impl Fn(Beats) -> bool) -> Option<Beats> {
        if self.old_ramp == Beats::ZERO
            && let Some(position) = self.stepped_on_sixteenth()
            && fits(position)
        {
            return Some(position);
        }
        [self.ramped(), self.stepped()].into_iter().find(|position| fits(*position))
    }

    /// How much longer each sample was than the one before, or 0 if `position` looks more like a step at the end.
    pub fn ramp(&self, position: Beats) -> Beats {
        // Over a few samples the two look alike, and what held before is taken to go on.
        let bias = if self.old_ramp == Beats::ZERO { -slack(position) } else { slack(position) };
        let is_ramp = (position - self.ramped()).abs() < (position - self.stepped()).abs() + bias * 2.0;
        if is_ramp { (self.sample_beats - self.old_sample_beats) / self.samples } else { Beats::ZERO }
    }

    /// The pace of the next `frames` samples. No host's slope reaches a plugin, so two like ramps in a row stand
    /// for one.
    pub fn pace(&self, position: Beats, frames: usize) -> Pace {
        let ramp = self.ramp(position);
        let is_like_the_last = (ramp - self.old_ramp).abs() < ramp.abs() / 4.0;
        let is_gentle = ramp.abs() * (frames as f64) < self.sample_beats / 4.0;
        Pace::ramping(position, self.sample_beats, if is_like_the_last && is_gentle { ramp } else { Beats::ZERO })
    }

    /// The position if the old tempo held to the end.
    pub fn stepped(&self) -> Beats {
        self.from + self.old_sample_beats * self.samples
    }

    /// The position if the tempo changed on the last sixteenth note of the run, if the run has one.
    fn stepped_on_sixteenth(&self) -> Option<Beats> {
        let stepped = self.stepped();
        let sixteenth = SIXTEENTH * ((stepped + slack(stepped)) / SIXTEENTH).floor();
        let rest = (stepped - sixteenth) * self.sample_beats.0 / self.old_sample_beats.0;
        (sixteenth > self.from).then_some(sixteenth + rest)
    }

    /// The position if the tempo moved evenly all through the run.
    fn ramped(&self) -> Beats {
        self.from + (self.old_sample_beats + self.sample_beats) * self.samples / 2.0
    }
}
