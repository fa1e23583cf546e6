//! Tidal's random numbers, which are a pure function of time. At a Seed of 0 they are Tidal's own.

use crate::pattern::{Function, Machine, Node, Outcome, Pattern, Side, Value};
use crate::time::Time;

/// Each number is a fraction of this.
const RANGE: i64 = 1 << 29;

/// The numbers repeat after this many cycles.
const PERIOD: f64 = 300.0;

/// Marsaglia's xorshift, with the shifts that are usual for 32 bits, on 64.
fn scrambled(mut bits: i64) -> i64 {
    bits ^= bits << 13;
    bits ^= bits >> 17;
    bits ^ (bits << 5)
}

/// The endless run of numbers from 0 up to 1 that belongs to a time.
pub(super) fn draws_at(machine: &Machine, cycles: f64) -> impl Iterator<Item = f64> + Clone + use<> {
    let offset = i64::from(machine.inputs.seed.wrapping_mul(0x9E37_79B9) >> 3);
    let start = ((cycles / PERIOD).fract() * RANGE as f64) as i64 + offset;
    let states = std::iter::successors(Some(scrambled(start)), |state| Some(scrambled(*state)));
    states.map(|state| state.rem_euclid(RANGE) as f64 / RANGE as f64)
}

pub(super) fn draw_at(machine: &Machine, cycles: f64) -> f64 {
    if cycles == 0.0 && machine.inputs.seed == 0 { 0.5 } else { draws_at(machine, cycles).next().unwrap_or_default() }
}

pub(super) fn rand(machine: &mut Machine) -> Outcome<Pattern> {
    machine.node(Node::Signal(|machine, span| draw_at(machine, span.begin.to_f64())))
}

/// The random signal of the `?` or `|` that comes after so many others in its string.
pub(super) fn rand_number(machine: &mut Machine, earlier: i64) -> Outcome<Pattern> {
    let rand = rand(machine)?;
    machine.late(Time::new(-earlier, 10_000), rand)
}

/// Which of the events a draw keeps.
#[derive(Clone, Copy)]
pub(super) enum Kept {
    Above,
    Below,
}

/// The events at whose onset `chance` is on one side of `amount`. A tie counts as above.
pub(super) fn sifted(
    machine: &mut Machine,
    kept: Kept,
    chance: Pattern,
    amount: f64,
    all: Pattern,
) -> Outcome<Pattern> {
    let keep = Function::indexed(kept as usize, Value::Number(amount), |machine, function, both| {
        let is_above = both.number(machine, 1)? >= machine.number(function.captured)?;
        Ok(if is_above == (function.index() == Kept::Above as usize) { both.get(machine, 0) } else { Value::Dropped })
    });
    machine.apply(Side::Left, all, chance, keep)
}
