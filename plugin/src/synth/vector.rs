//! One step of the grid, worked out eight samples at a time.
//!
//! A step is always rendered whole, so its vectors fall on the same samples at any buffer size.

use std::f32::consts::TAU;
use std::ops::{Add, Mul, Sub};

use fundsp::{F32x, SIMD_N};

use super::Frame;
use super::moment::GRID;

/// A step of stereo sound.
pub(super) type Frames = [Frame; GRID];

/// A number for each sample of a step.
#[derive(Clone, Copy, Default)]
pub(super) struct Signal([F32x; GRID / SIMD_N]);

impl Signal {
    /// From 0, at each sample one more.
    #[inline]
    pub fn count() -> Self {
        Self::from_fn(|index| index as f32)
    }

    /// A straight line from this point of the grid to the next.
    #[inline]
    pub fn ramp(from: f32, to: f32) -> Self {
        Self::count() * ((to - from) / GRID as f32) + from
    }

    #[inline]
    pub fn from_fn(mut sample: impl FnMut(usize) -> f32) -> Self {
        Self(std::array::from_fn(|vector| F32x::from_array(std::array::from_fn(|lane| sample(vector * SIMD_N + lane)))))
    }

    #[inline]
    pub fn samples(&self) -> [f32; GRID] {
        let mut samples = [0.0; GRID];
        for (chunk, vector) in samples.as_chunks_mut().0.iter_mut().zip(&self.0) {
            *chunk = vector.to_array();
        }
        samples
    }

    #[inline]
    pub fn map(mut self, mut change: impl FnMut(F32x) -> F32x) -> Self {
        for vector in &mut self.0 {
            *vector = change(*vector);
        }
        self
    }

    #[inline]
    fn zip(mut self, other: Self, with: impl Fn(F32x, F32x) -> F32x) -> Self {
        for (own, other) in self.0.iter_mut().zip(other.0) {
            *own = with(*own, other);
        }
        self
    }

    /// For what depends on the sample before.
    #[inline]
    pub fn in_turn(self, mut change: impl FnMut(f32) -> f32) -> Self {
        let mut samples = self.samples().into_iter();
        Self::from_fn(|_| change(samples.next().unwrap_or_default()))
    }

    /// The sine of so many turns.
    #[inline]
    pub fn sine(self) -> Self {
        self.map(|turns| (turns * TAU).sin())
    }

    /// The fraction of each turn: from 0 to 1 whatever comes in, since the tables trust it.
    #[inline]
    pub fn wrapped(self) -> Self {
        self.map(|turns| {
            let fraction = turns - F32x::from_i32x8(turns.fast_trunc_int());
            (fraction + (fraction.simd_lt(F32x::ZERO) & F32x::ONE)).fast_max(F32x::ZERO).fast_min(F32x::ONE)
        })
    }

    #[inline]
    pub fn beside(self, right: Self, frames: &mut Frames) {
        let both = self.samples().into_iter().zip(right.samples());
        for (frame, (left, right)) in frames.iter_mut().zip(both) {
            *frame = [left, right];
        }
    }
}

impl From<f32> for Signal {
    #[inline]
    fn from(number: f32) -> Self {
        Self([F32x::splat(number); _])
    }
}

impl From<&[f32; GRID]> for Signal {
    #[inline]
    fn from(samples: &[f32; GRID]) -> Self {
        Self::from_fn(|index| samples.get(index).copied().unwrap_or_default())
    }
}

impl<T: Into<Self>> Add<T> for Signal {
    type Output = Self;
    #[inline]
    fn add(self, other: T) -> Self {
        self.zip(other.into(), F32x::add)
    }
}

impl<T: Into<Self>> Sub<T> for Signal {
    type Output = Self;
    #[inline]
    fn sub(self, other: T) -> Self {
        self.zip(other.into(), F32x::sub)
    }
}

impl<T: Into<Self>> Mul<T> for Signal {
    type Output = Self;
    #[inline]
    fn mul(self, other: T) -> Self {
        self.zip(other.into(), F32x::mul)
    }
}

/// The turns that a wave makes in a step: up to each sample, and in all.
#[derive(Clone, Copy)]
pub(super) struct Travel(Signal, f32);

impl Travel {
    /// The turns of a sample go evenly from one number to another.
    #[inline]
    pub fn ramp(from: f32, to: f32) -> Self {
        let count = Signal::count();
        let growth = (to - from) / GRID as f32 / 2.0;
        let all = GRID as f32;
        Self(count * ((count - 1.0) * growth + from), all * ((all - 1.0) * growth + from))
    }

    /// With the turns of each sample.
    pub fn by(steps: Signal) -> Self {
        let mut sum = 0.0;
        let before = steps.in_turn(|step| {
            let next = sum + step;
            std::mem::replace(&mut sum, next)
        });
        Self(before, sum)
    }

    /// Moves on a wave that is `ratio` times as high, and gives its phase at each sample.
    #[inline]
    pub fn phases(&self, phase: &mut f32, ratio: f32) -> Signal {
        let turns = *phase + self.1 * ratio;
        // `floor` is a slow call on a plain x86 processor.
        let next = Some(turns - (turns as i32) as f32).filter(|next| next.abs() < 1.0).unwrap_or(0.0);
        (self.0 * ratio + std::mem::replace(phase, next)).wrapped()
    }
}

/// Within 0.0001 of the true one, with no call: Padé's approximant of order 7 over 6, up to where it is 1.
#[inline]
pub(super) fn tanh(number: f32) -> f32 {
    let number = number.clamp(-4.97, 4.97);
    let square = number * number;
    number * (135_135.0 + square * (17_325.0 + square * (378.0 + square)))
        / (135_135.0 + square * (62_370.0 + square * (3150.0 + square * 28.0)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_tanh_is_close_and_never_passes_one() {
        for number in (-10_000..=10_000).map(|it| it as f32 / 500.0) {
            assert!((tanh(number) - number.tanh()).abs() <= 1e-4 && tanh(number).abs() <= 1.0, "{number}");
        }
    }

    #[test]
    fn a_phase_is_from_zero_to_one_whatever_the_turns() {
        for (turns, fraction) in [(0.25, 0.25), (7.5, 0.5), (-0.25, 0.75), (-3.0, 0.0)] {
            assert_eq!(Signal::from(turns).wrapped().samples(), [fraction; GRID]);
        }
        for turns in [f32::NAN, f32::INFINITY, -1e30, 3e9] {
            let mut phase = 0.5;
            let phases = Travel::by(turns.into()).phases(&mut phase, 1.0).samples();
            assert!(phases.iter().all(|phase| (0.0..=1.0).contains(phase)) && phase.abs() < 1.0, "{turns}");
        }
    }

    #[test]
    fn a_ramp_travels_as_far_as_its_steps_add_up_to() {
        let Travel(closed, all) = Travel::ramp(0.01, 0.3);
        let Travel(added, sum) = Travel::by(Signal::ramp(0.01, 0.3));
        assert!((closed - added).samples().iter().all(|error| error.abs() < 1e-5) && (all - sum).abs() < 1e-5);
    }
}
