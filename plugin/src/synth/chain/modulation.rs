//! Ring modulation, and the frequency shift that is one sideband of it.

use std::f32::consts::TAU;

use super::Start;
use crate::player::tone::Ring;
use crate::synth::frame::Frame;
use crate::units::{Hertz, SampleRate};

pub(super) struct RingModulator {
    amount: f32,
    /// In turns, as are its step and that step's growth.
    phase: f32,
    step: f32,
    growth: f32,
    samples_to_grow: u32,
}

impl RingModulator {
    pub fn new(ring: &Ring, start: &Start) -> Self {
        let rate = start.timing.rate.0;
        let length = start.length.max(1.0);
        let growth = ring.rise.0 / rate / length;
        Self { amount: ring.amount, phase: 0.0, step: ring.frequency.0 / rate, growth, samples_to_grow: length as u32 }
    }

    pub fn next(&mut self, input: Frame) -> Frame {
        let level = 1.0 + self.amount * ((TAU * self.phase).cos() - 1.0);
        self.phase = (self.phase + self.step).fract();
        if self.samples_to_grow > 0 {
            self.samples_to_grow -= 1;
            self.step += self.growth;
        }
        input.map(|sample| sample * level)
    }
}

/// Olli Niemitalo's two chains of all-pass filters. Once the first is delayed by a sample, they are a quarter of a turn
/// apart over nearly all frequencies.
const POLES: [[f32; 4]; 2] =
    [[0.692_387_8, 0.936_065_4, 0.988_229_5, 0.998_748_8], [0.402_192_1, 0.856_171_1, 0.972_291, 0.995_288_5]];

/// The last two samples that went into one filter and came out of it, the newer first.
#[derive(Clone, Copy, Default)]
struct AllPass {
    inputs: [f32; 2],
    outputs: [f32; 2],
}

type Chain = [AllPass; 4];

fn through(chain: &mut Chain, poles: [f32; 4], input: f32) -> f32 {
    chain.iter_mut().zip(poles).fold(input, |input, (AllPass { inputs, outputs }, pole)| {
        let output = pole * pole * (input + outputs[1]) - inputs[1];
        *inputs = [input, inputs[0]];
        *outputs = [output, outputs[0]];
        output
    })
}

pub(super) struct FrequencyShifter {
    /// Both chains, for each channel.
    chains: [[Chain; 2]; 2],
    phase: f32,
    step: f32,
}

impl FrequencyShifter {
    pub fn new(shift: Hertz, rate: SampleRate<f32>) -> Self {
        Self { chains: Default::default(), phase: 0.0, step: shift.0 / rate.0 }
    }

    pub fn next(&mut self, input: Frame) -> Frame {
        let (sine, cosine) = (TAU * self.phase).sin_cos();
        self.phase = (self.phase + self.step).fract();
        let mut output = input;
        for (sample, [behind, ahead]) in output.iter_mut().zip(&mut self.chains) {
            let delayed = behind[3].outputs[0];
            through(behind, POLES[0], *sample);
            *sample = delayed * cosine + through(ahead, POLES[1], *sample) * sine;
        }
        output
    }
}
