//! Vibrato and the pitch envelope.

use std::f64::consts::TAU;

use crate::player::tone::{Bend, Vibrato};
use crate::synth::envelope::Adsr;
use crate::synth::moment::{GRID, Gate, Pace};

pub(in crate::synth) struct Bender {
    vibrato: Option<Vibrato>,
    envelope: Option<Adsr>,
    depth: f32,
    anchor: f32,
    /// Samples for the vibrato to reach its depth.
    swell: f32,
    rate: f32,
}

impl Bender {
    pub fn new(bend: &Bend, swell: f32, Pace { rate, .. }: Pace) -> Option<Self> {
        let Bend { vibrato, depth, anchor, .. } = *bend;
        let envelope = bend.envelope.map(|envelope| Adsr::new(envelope, rate).curved(bend.is_exponential));
        (vibrato.is_some() || envelope.is_some()).then_some(Self {
            vibrato,
            envelope,
            depth,
            anchor,
            swell: swell * rate,
            rate,
        })
    }

    /// For the step of the grid that begins now.
    pub fn semitones(&self, gate: Gate) -> f32 {
        let gate = gate.after(GRID / 2);
        let swept = self.envelope.map_or(0.0, |envelope| self.depth * (envelope.level(gate) - self.anchor));
        swept + self.vibrato.map_or(0.0, |it| swayed(it, gate, self.rate) * (gate.age as f32 / self.swell).min(1.0))
    }
}

pub(super) fn swayed(vibrato: Vibrato, gate: Gate, rate: f32) -> f32 {
    vibrato.depth * (TAU * gate.age as f64 * f64::from(vibrato.rate / rate)).sin() as f32
}
