//! Arithmetic. Every number is a fraction, so lengths add up exactly.

use super::Call;
use crate::comp::cell::{Cell, Ref};
use crate::comp::failure::{BAD_KNOB, DIVISION_BY_ZERO, Fallible, NO_REAL_RESULT};
use crate::time::Time;

/// With fewer than two arguments, `neutral` comes before them: `(- 3)` is `(- 0 3)`.
pub(super) fn fold(call: &mut Call, neutral: Option<Time>, combine: fn(Time, Time) -> Fallible<Time>) -> Fallible<Ref> {
    let count = call.arguments.len();
    call.context.spend(count)?;
    let mut indices = 0..count;
    let mut result = match neutral {
        Some(neutral) if count < 2 => neutral,
        _ => call.number(indices.next().unwrap_or_default())?,
    };
    for index in indices {
        result = combine(result, call.number(index)?)?;
    }
    call.space.add(Cell::Number(result))
}

pub(super) fn unary(call: &mut Call, change: fn(Time) -> Time) -> Fallible<Ref> {
    call.space.add(Cell::Number(change(call.number(0)?)))
}

pub(super) fn test(call: &mut Call, holds: fn(Time) -> bool) -> Fallible<Ref> {
    call.number(0).map(holds).map(Ref::truth)
}

pub(super) fn compare(call: &mut Call, holds: fn(&Time, &Time) -> bool) -> Fallible<Ref> {
    // A pair that fails does not end the loop, so that a later argument which is no number is still an error.
    let mut all_hold = true;
    for index in 1..call.arguments.len() {
        all_hold &= holds(&call.number(index - 1)?, &call.number(index)?);
    }
    Ok(Ref::truth(all_hold))
}

pub(super) fn divide(a: Time, b: Time) -> Fallible<Time> {
    if b == Time::ZERO { Err(&DIVISION_BY_ZERO) } else { Ok(a / b) }
}

pub(super) fn quotient(a: Time, b: Time) -> Fallible<Time> {
    divide(a, b).map(|exact| exact - exact.remainder())
}

/// A half goes to the even number, as in Scheme.
pub(super) fn round(a: Time) -> Time {
    let up = a + Time::new(1, 2);
    if up == up.floor() && up.cycle() % 2 != 0 { a.floor() } else { up.floor() }
}

/// Exact for a small whole exponent.
pub(super) fn power(base: Time, exponent: Time) -> Fallible<Time> {
    const LARGEST_EXACT_EXPONENT: u64 = 16;
    let count = exponent.cycle().unsigned_abs();
    if exponent != exponent.floor() || count > LARGEST_EXACT_EXPONENT {
        return Time::from_f64(base.to_f64().powf(exponent.to_f64())).ok_or(&NO_REAL_RESULT);
    }
    let product = (0..count).fold(Time::ONE, |product, _| product * base);
    if exponent < Time::ZERO { divide(Time::ONE, product) } else { Ok(product) }
}

pub(super) fn knob(call: &mut Call) -> Fallible<Ref> {
    // A host keeps a knob as an `f32`, which would turn two thirds into a shift that drifts.
    const PRECISION: f64 = f32::EPSILON as f64;
    let number = call.number(0)?;
    if number != number.floor() {
        return Err(&BAD_KNOB);
    }
    let Ok(index) = usize::try_from(number.cycle() - 1) else { return Err(&BAD_KNOB) };
    let position = *call.context.knobs.get(index).ok_or(&BAD_KNOB)?;
    call.context.knobs_read |= 1 << index;
    let position = Time::near(position, PRECISION);
    let value = match call.arguments.len() {
        1 => position,
        2 => return Err(&BAD_KNOB),
        _ => {
            let low = call.number(1)?;
            let high = call.number(2)?;
            low + position * (high - low)
        }
    };
    call.space.add(Cell::Number(value))
}
