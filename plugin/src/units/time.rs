//! Time by the clock. The synth counts in `f32`, and everything else in `f64`.

use std::ops::{Add, Div, Mul, Sub};
use std::time::Duration;

#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Seconds<Float = f64>(pub Float);

impl<Float: Mul<Output = Float>> Mul<Float> for Seconds<Float> {
    type Output = Self;

    #[inline]
    fn mul(self, factor: Float) -> Self {
        Self(self.0 * factor)
    }
}

impl Seconds {
    pub const ZERO: Self = Self(0.0);

    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }
}

impl From<Duration> for Seconds {
    fn from(duration: Duration) -> Self {
        Self(duration.as_secs_f64())
    }
}

impl Add for Seconds {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Seconds {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Div for Seconds {
    type Output = f64;

    fn div(self, other: Self) -> f64 {
        self.0 / other.0
    }
}

/// Samples a second.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct SampleRate<Float = f64>(pub Float);

impl<Float: Mul<Output = Float>> SampleRate<Float> {
    /// The number of samples in a duration, not rounded.
    #[inline]
    pub fn samples_in(self, duration: Seconds<Float>) -> Float {
        duration.0 * self.0
    }
}

impl SampleRate {
    /// The rate that is assumed until a host names one.
    pub const USUAL: Self = Self(48_000.0);
}

impl SampleRate<f32> {
    #[inline]
    pub fn to_f64(self) -> SampleRate {
        SampleRate(f64::from(self.0))
    }
}
