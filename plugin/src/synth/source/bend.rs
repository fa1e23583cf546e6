//! Vibrato and the pitch envelope.

use crate::player::tone::{Bend, Vibrato};
use crate::synth::envelope::Adsr;
use crate::synth::lfo;
use crate::synth::timing::{GRID, Gate};
use crate::units::{SampleRate, Seconds, Semitones};

pub(in crate::synth) struct PitchBend {
    vibrato: Option<Vibrato>,
    envelope: Option<Adsr>,
    depth: Semitones,
    anchor: f32,
    /// The samples that the vibrato takes to reach its depth.
    swell: f32,
    rate: SampleRate<f32>,
}

impl PitchBend {
    /// Gives `None` if nothing bends the pitch.
    pub fn new(bend: &Bend, swell: Seconds<f32>, rate: SampleRate<f32>) -> Option<Self> {
        let Bend { vibrato, envelope, depth, anchor, curve } = *bend;
        if vibrato.is_none() && envelope.is_none() {
            return None;
        }
        let envelope = envelope.map(|envelope| Adsr::new(envelope, rate).with_curve(curve));
        Some(Self { vibrato, envelope, depth, anchor, swell: rate.samples_in(swell), rate })
    }

    /// The bend in the middle of the step of the grid that begins at `gate`.
    pub fn for_step(&self, gate: Gate) -> Semitones {
        let gate = gate.after(GRID / 2);
        let mut bend = Semitones(0.0);
        if let Some(envelope) = &self.envelope {
            bend = self.depth * (envelope.level(gate) - self.anchor);
        }
        if let Some(vibrato) = self.vibrato {
            let swelled = (gate.age as f32 / self.swell).min(1.0);
            bend = bend + vibrato.depth * lfo::sine(vibrato.rate, gate, self.rate) * swelled;
        }
        bend
    }
}
