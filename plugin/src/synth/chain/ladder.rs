//! A low-pass filter of four poles in a saturating loop.
//!
//! fundsp has one too, but its level changes by 5 dB as its frequency moves.

use std::f32::consts::PI;

use crate::synth::frame::{Frame, SILENCE, add_scaled, scaled};
use crate::synth::vector::tanh;
use crate::units::{Hertz, SampleRate};

/// At a feedback of 4 the filter would ring for ever.
const MAX_FEEDBACK: f32 = 3.9;

#[derive(Clone, Copy, Default)]
pub(super) struct Ladder {
    gain: f32,
    feedback: f32,
    poles: [Frame; 4],
}

impl Ladder {
    pub fn tune(&mut self, cutoff: Hertz, resonance: f32, rate: SampleRate<f32>) {
        let tangent = (cutoff * PI).per_sample(rate).tan();
        self.gain = tangent / (1.0 + tangent);
        self.feedback = (resonance * 0.13).min(MAX_FEEDBACK);
    }

    #[inline]
    pub fn next(&mut self, input: Frame, drive: f32) -> Frame {
        let Self { gain, feedback, .. } = *self;
        // What the poles would give with no input. The feedback is solved from that, so it has no delay.
        let mut stored = SILENCE;
        for pole in &self.poles {
            stored = add_scaled(scaled(stored, gain), *pole, 1.0 - gain);
        }
        let fed_back = add_scaled(scaled(input, drive), stored, -feedback);
        let solved = scaled(fed_back, 1.0 / (1.0 + feedback * gain.powi(4)));

        let mut signal = solved.map(tanh);
        for pole in &mut self.poles {
            let change = add_scaled(signal, *pole, -1.0);
            signal = add_scaled(*pole, change, gain);
            *pole = add_scaled(signal, change, gain);
        }
        // This makes up for the default drive, and for most of the bass that resonance takes.
        let make_up = (1.0 + 0.6 * feedback) / (2.0 * drive).sqrt().min(5.0);
        scaled(signal, make_up)
    }
}
