//! Arithmetic. Every number is a fraction, so lengths add up exactly.

use super::Call;
use crate::comp::cell::{Cell, Ref};
use crate::comp::trouble::{Done, KNOB, UNREAL, ZERO};
use crate::time::Time;

/// With fewer than two arguments, `neutral` comes before them: `(- 3)` is `(- 0 3)`.
pub(super) fn fold(call: &mut Call, neutral: Option<Time>, combine: fn(Time, Time) -> Done<Time>) -> Done<Ref> {
    let count = call.arguments.len();
    call.context.spend(count)?;
    let (first, from) = match neutral.filter(|_| count < 2) {
        Some(neutral) => (neutral, 0),
        None => (call.number(0)?, 1),
    };
    let result = (from..count).try_fold(first, |result, index| combine(result, call.number(index)?))?;
    call.space.add(Cell::Number(result))
}

pub(super) fn unary(call: &mut Call, change: fn(Time) -> Time) -> Done<Ref> {
    call.space.add(Cell::Number(change(call.number(0)?)))
}

pub(super) fn test(call: &mut Call, holds: fn(Time) -> bool) -> Done<Ref> {
    call.number(0).map(holds).map(Ref::truth)
}

pub(super) fn compare(call: &mut Call, holds: fn(&Time, &Time) -> bool) -> Done<Ref> {
    let mut pairs = 1..call.arguments.len();
    pairs.try_fold(true, |all, index| Ok(holds(&call.number(index - 1)?, &call.number(index)?) && all)).map(Ref::truth)
}

pub(super) fn divide(a: Time, b: Time) -> Done<Time> {
    if b == Time::ZERO { Err(&ZERO) } else { Ok(a / b) }
}

pub(super) fn quotient(a: Time, b: Time) -> Done<Time> {
    divide(a, b).map(|exact| exact - exact.remainder())
}

/// A half goes to the even number, as in Scheme.
pub(super) fn round(a: Time) -> Time {
    let up = a + Time::new(1, 2);
    if up == up.floor() && up.cycle() % 2 != 0 { a.floor() } else { up.floor() }
}

/// Exact for a small whole exponent.
pub(super) fn power(base: Time, exponent: Time) -> Done<Time> {
    const EXACT: u64 = 16;
    let count = exponent.cycle().unsigned_abs();
    if exponent != exponent.floor() || count > EXACT {
        return Time::from_f64(base.to_f64().powf(exponent.to_f64())).ok_or(&UNREAL);
    }
    let product = (0..count).fold(Time::ONE, |product, _| product * base);
    if exponent < Time::ZERO { divide(Time::ONE, product) } else { Ok(product) }
}

pub(super) fn knob(call: &mut Call) -> Done<Ref> {
    // A host keeps a knob as an `f32`, which would turn two thirds into a shift that drifts.
    const GRAIN: f64 = f32::EPSILON as f64;
    let number = call.number(0)?;
    let index = usize::try_from(number.cycle() - 1).ok().filter(|_| number == number.floor());
    let (index, position) = index.and_then(|index| Some((index, *call.context.knobs.get(index)?))).ok_or(&KNOB)?;
    call.context.knobs_read |= 1 << index;
    let position = Time::near(position, GRAIN);
    let value = match call.arguments.len() {
        1 => position,
        2 => return Err(&KNOB),
        _ => call.number(1)? + position * (call.number(2)? - call.number(1)?),
    };
    call.space.add(Cell::Number(value))
}
