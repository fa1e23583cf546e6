//! Exact time, counted in cycles.

mod span;
mod text;

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_integer::Integer;
use num_rational::Ratio;

pub use span::Span;
pub use text::ParseTimeError;

/// Times saturate at this many cycles either side of zero.
const FURTHEST: i64 = 1 << 62;

/// Terms below this size are not reduced, since a gcd costs far more than the arithmetic. A float holds them exactly,
/// so no result depends on whether they were.
const REDUCE_FROM: i128 = 1 << 53;

/// A float is read as the simplest fraction that equals it, or else the nearest with a denominator up to this.
const FLOAT_DENOMINATOR: i64 = 10_000_000;

/// A rational number of cycles.
///
/// Arithmetic is exact while the result fits two 64-bit integers, and rounds or saturates past that. It never
/// overflows or panics: dividing by zero gives zero.
#[derive(Clone, Copy)]
pub struct Time(Ratio<i64>);

impl Time {
    /// The start of the first cycle.
    pub const ZERO: Self = Self(Ratio::new_raw(0, 1));
    /// One cycle.
    pub const ONE: Self = Self(Ratio::new_raw(1, 1));

    const fn whole(cycles: i64) -> Self {
        Self(Ratio::new_raw(cycles, 1))
    }

    /// `numerator / denominator` cycles.
    #[inline]
    pub fn new(numerator: i64, denominator: i64) -> Self {
        Self::of(numerator.into(), denominator.into())
    }

    /// The fraction that a float stands for, so `1.0 / 3.0` is exactly a third. `None` unless the float is finite.
    pub fn from_f64(value: f64) -> Option<Self> {
        if f64::from(value as i32) == value {
            return Some(Self::whole(value as i64));
        }
        if !value.is_finite() {
            return None;
        }
        Some(Self::convergent(value, 0.0, FLOAT_DENOMINATOR))
    }

    /// A simple fraction that is at most `tolerance` from a number.
    pub(crate) fn near(value: f64, tolerance: f64) -> Self {
        Self::convergent(value, tolerance, 1 << 40)
    }

    /// The first convergent of a number's continued fraction that is within `tolerance` of it, or else the last whose
    /// denominator is at most `largest_denominator`.
    fn convergent(value: f64, tolerance: f64, largest_denominator: i64) -> Self {
        let size = value.abs().min(FURTHEST as f64);
        let mut earlier = Convergent { numerator: 1, denominator: 0 };
        let mut best = Convergent { numerator: size as i64, denominator: 1 };
        let mut rest = size - best.numerator as f64;
        // The denominators grow at least as fast as Fibonacci's numbers, so this soon ends.
        while rest > 0.0 && (best.to_f64() - size).abs() > tolerance {
            let term = rest.recip().min(2.0 * largest_denominator as f64);
            let Some(next) = best.next(earlier, term as i64) else { break };
            if next.denominator > largest_denominator {
                break;
            }
            earlier = best;
            best = next;
            rest = term - (term as i64) as f64;
        }
        let numerator = if value < 0.0 { -best.numerator } else { best.numerator };
        Self::new(numerator, best.denominator)
    }

    /// The nearest float.
    #[inline]
    pub fn to_f64(self) -> f64 {
        *self.0.numer() as f64 / *self.0.denom() as f64
    }

    /// The number of the cycle that this time falls in.
    #[inline]
    pub fn cycle(self) -> i64 {
        self.0.numer().div_euclid(*self.0.denom())
    }

    /// The start of the cycle that this time falls in.
    #[inline]
    pub fn floor(self) -> Self {
        self.cycle().into()
    }

    /// How far into its cycle this time is: at least 0 and less than 1.
    #[inline]
    pub fn phase(self) -> Self {
        Self(Ratio::new_raw(self.0.numer().rem_euclid(*self.0.denom()), *self.0.denom()))
    }

    /// What is left when the whole cycles are taken away. It has the sign of this time.
    pub(crate) fn remainder(self) -> Self {
        if self < Self::ZERO { -(-self).phase() } else { self.phase() }
    }

    /// The shortest time that both fit into a whole number of times.
    pub(crate) fn lcm(self, other: Self) -> Self {
        if self == other {
            return self.max(-self);
        }
        let (numerator, denominator) = self.lowest_terms();
        let (other_numerator, other_denominator) = other.lowest_terms();
        let multiple =
            i128::from(numerator / numerator.gcd(&other_numerator)).abs() * i128::from(other_numerator).abs();
        Self::of(multiple, denominator.gcd(&other_denominator).into())
    }

    /// Whether arithmetic on this time needs a gcd of 128 bits, which takes many times as long as the rest of a step.
    #[inline]
    pub(crate) fn is_unwieldy(self) -> bool {
        (self.0.numer().unsigned_abs() | *self.0.denom() as u64) >= REDUCE_FROM as u64
    }

    pub(crate) fn lowest_terms(self) -> (i64, i64) {
        self.0.reduced().into_raw()
    }

    /// The numerator, with room to multiply it.
    #[inline]
    fn numerator(self) -> i128 {
        (*self.0.numer()).into()
    }

    /// The denominator, which is above zero, with room to multiply it.
    #[inline]
    fn denominator(self) -> i128 {
        (*self.0.denom()).into()
    }

    #[inline]
    fn of(numerator: i128, denominator: i128) -> Self {
        if (-REDUCE_FROM..REDUCE_FROM).contains(&numerator) && (1..REDUCE_FROM).contains(&denominator) {
            return Self(Ratio::new_raw(numerator as i64, denominator as i64));
        }
        Self::reduced(numerator, denominator)
    }

    #[cold]
    fn reduced(numerator: i128, denominator: i128) -> Self {
        if denominator == 0 {
            return Self::ZERO;
        }
        let numerator = numerator * denominator.signum();
        let denominator = denominator.abs();
        if let Some((numerator, denominator)) = narrow(numerator, denominator) {
            return Self(Ratio::new(numerator, denominator));
        }
        let common = numerator.gcd(&denominator);
        let numerator = numerator / common;
        let denominator = denominator / common;
        match narrow(numerator, denominator) {
            Some((numerator, denominator)) => Self(Ratio::new_raw(numerator, denominator)),
            None => Self::rounded(numerator, denominator),
        }
    }

    /// Rounds down to the finest binary fraction that leaves room for the whole cycles.
    fn rounded(numerator: i128, denominator: i128) -> Self {
        let (whole, rest) = numerator.div_mod_floor(&denominator);
        if whole.abs() >= FURTHEST.into() {
            return Self(Ratio::new_raw(FURTHEST * whole.signum() as i64, 1));
        }
        let bits = |value: i128| 128 - value.unsigned_abs().leading_zeros();
        let places = 61u32.saturating_sub(bits(whole));
        let excess = bits(denominator).saturating_sub(64);
        let fraction = ((rest >> excess) << places) / (denominator >> excess);
        Self::reduced((whole << places) + fraction, 1 << places)
    }
}

/// The value of a continued fraction that is cut off after some term.
#[derive(Clone, Copy)]
struct Convergent {
    numerator: i64,
    denominator: i64,
}

impl Convergent {
    fn to_f64(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }

    /// The convergent after `earlier` and this one, unless it overflows.
    fn next(self, earlier: Self, term: i64) -> Option<Self> {
        Some(Self {
            numerator: self.numerator.checked_mul(term)?.checked_add(earlier.numerator)?,
            denominator: self.denominator.checked_mul(term)?.checked_add(earlier.denominator)?,
        })
    }
}

/// A numerator and a denominator in 64 bits, if both fit.
fn narrow(numerator: i128, denominator: i128) -> Option<(i64, i64)> {
    let fits = numerator.abs() <= FURTHEST.into() && denominator <= FURTHEST.into();
    fits.then_some((numerator as i64, denominator as i64))
}

impl Default for Time {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Time {
    #[inline]
    fn from(cycles: i64) -> Self {
        Self::whole(cycles.clamp(-FURTHEST, FURTHEST))
    }
}

impl Add for Time {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        if self.denominator() == other.denominator() {
            return Self::of(self.numerator() + other.numerator(), self.denominator());
        }
        let numerator = self.numerator() * other.denominator() + other.numerator() * self.denominator();
        Self::of(numerator, self.denominator() * other.denominator())
    }
}

impl Neg for Time {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self(Ratio::new_raw(-self.0.numer(), *self.0.denom()))
    }
}

impl Sub for Time {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Time {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::of(self.numerator() * other.numerator(), self.denominator() * other.denominator())
    }
}

impl Div for Time {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        Self::of(self.numerator() * other.denominator(), self.denominator() * other.numerator())
    }
}

impl PartialEq for Time {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Time {}

impl Ord for Time {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.numerator() * other.denominator()).cmp(&(other.numerator() * self.denominator()))
    }
}

impl PartialOrd for Time {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
