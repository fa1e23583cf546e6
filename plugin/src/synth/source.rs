//! Where a voice's sound comes from.

mod bend;
mod drum;
mod oscillator;
mod partials;
mod playhead;
mod sampler;
mod sinc;
mod waves;

pub(super) use bend::Bender;
pub(super) use drum::Hit;
pub(super) use oscillator::Oscillator;
pub(super) use partials::{Bar, Partials, Spectrum, Strings};
pub(super) use sampler::Sampler;

use super::moment::{Gate, Pace};
use super::vector::Frames;
use crate::samples::Shelf;

/// Builds the tables that all instances share.
pub(super) fn prepare() {
    waves::prepare();
    sinc::prepare();
}

#[expect(clippy::large_enum_variant, reason = "a box would be allocated on the audio thread")]
pub(super) enum Source {
    Oscillator(Oscillator),
    Partials(Partials),
    Drum(Hit),
    Sample(Sampler),
}

impl Source {
    /// Gets ready for one step of the grid. `pitch` is a factor on the frequency.
    pub fn steer(&mut self, pitch: f32, gate: Gate, pace: Pace, shelf: &mut Shelf) {
        match self {
            Self::Oscillator(oscillator) => oscillator.steer(pitch, gate, pace),
            Self::Partials(partials) => partials.steer(pitch),
            Self::Drum(hit) => hit.steer(pitch, pace),
            Self::Sample(sampler) => sampler.steer(pitch, gate, pace, shelf),
        }
    }

    /// Overwrites `frames` with that step.
    pub fn render(&mut self, frames: &mut Frames) {
        match self {
            Self::Oscillator(oscillator) => oscillator.render(frames),
            Self::Partials(partials) => partials.render(frames),
            Self::Drum(hit) => hit.render(frames),
            Self::Sample(sampler) => sampler.render(frames),
        }
    }

    /// Until it ends by itself. That is infinite where it is not known.
    pub fn samples_left(&self) -> f64 {
        match self {
            Self::Partials(partials) if partials.has_died() => 0.0,
            Self::Oscillator(_) | Self::Partials(_) => f64::INFINITY,
            Self::Drum(hit) => hit.samples_left(),
            Self::Sample(sampler) => sampler.samples_left(),
        }
    }
}
