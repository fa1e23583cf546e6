//! Where a low-frequency oscillator (LFO) is at a given time.

use std::f64::consts::TAU;

use super::timing::{Gate, Timing};
use crate::player::tone::LfoRate;
use crate::units::{Cycles, Hertz, SampleRate};

pub(super) fn turns_per_second(rate: LfoRate, timing: Timing) -> f64 {
    match rate {
        LfoRate::Fixed(frequency) => frequency.0.into(),
        LfoRate::PerCycle(turns) => f64::from(turns) * timing.cycles_per_second,
    }
}

/// The phase, from 0 to 1, of an LFO that began with cycle 0.
pub(super) fn phase_at(Cycles(cycle): Cycles, rate: LfoRate, timing: Timing) -> f64 {
    let seconds = cycle / timing.cycles_per_second;
    (seconds * turns_per_second(rate, timing)).rem_euclid(1.0)
}

/// The value, from -1 to 1, of a sine that began with the note.
pub(super) fn sine(frequency: Hertz, gate: Gate, rate: SampleRate<f32>) -> f32 {
    (TAU * gate.age as f64 * f64::from(frequency.per_sample(rate))).sin() as f32
}
