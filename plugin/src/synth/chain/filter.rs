//! A note's filter, and the envelope that sweeps it.

use fundsp::svf::SvfCoefs;

use super::ladder::Ladder;
use crate::player::tone::{Envelope, Filter, Pass, Slope, Sweep};
use crate::synth::envelope::Adsr;
use crate::synth::frame::Frame;
use crate::synth::svf::{Svf, band_pass, tunable};
use crate::synth::timing::{GRID, Gate, Timing};
use crate::units::{Decibels, Hertz, Octaves};

pub(super) struct SweptFilter {
    settings: Filter,
    envelope: Option<Adsr>,
    tuned_to: Option<Hertz>,
    first_stage: Svf,
    /// Only a slope of four poles uses this stage.
    second_stage: Svf,
    ladder: Ladder,
}

impl SweptFilter {
    pub fn new(settings: Filter, timing: Timing) -> Self {
        let envelope = settings.sweep.map(|sweep| Adsr::new(in_octaves(sweep), timing.rate));
        Self {
            settings,
            envelope,
            tuned_to: None,
            first_stage: Svf::default(),
            second_stage: Svf::default(),
            ladder: Ladder::default(),
        }
    }

    pub fn begin_step(&mut self, gate: Gate, timing: Timing) {
        let shift = self.shift_at(gate.after(GRID / 2));
        let frequency = tunable(self.settings.frequency * shift.ratio(), timing);
        if self.tuned_to != Some(frequency) {
            self.tuned_to = Some(frequency);
            self.tune(frequency, timing);
        }
    }

    /// How far the envelope has moved the filter from its written frequency.
    fn shift_at(&self, gate: Gate) -> Octaves {
        let (Some(sweep), Some(envelope)) = (&self.settings.sweep, &self.envelope) else { return Octaves(0.0) };
        let Octaves(range) = sweep.range;
        let level = envelope.level(gate);
        let height = if range < 0.0 { 1.0 - level } else { level };
        Octaves(range.abs() * (height - sweep.anchor))
    }

    fn tune(&mut self, frequency: Hertz, timing: Timing) {
        let resonance = self.settings.resonance;
        match self.settings.slope {
            Slope::TwoPole => self.first_stage.set(self.coefficients(frequency, Decibels(resonance), timing)),
            Slope::FourPole => {
                // The two stages share the peak.
                let coefficients = self.coefficients(frequency, Decibels(resonance / 2.0), timing);
                self.first_stage.set(coefficients.clone());
                self.second_stage.set(coefficients);
            }
            Slope::Ladder { .. } => self.ladder.tune(frequency, resonance, timing.rate),
        }
    }

    fn coefficients(&self, frequency: Hertz, peak: Decibels, timing: Timing) -> SvfCoefs<f32> {
        let Filter { pass, resonance, .. } = self.settings;
        match pass {
            Pass::Low => SvfCoefs::lowpass(timing.rate.0, frequency.0, peak.amplitude()),
            Pass::High => SvfCoefs::highpass(timing.rate.0, frequency.0, peak.amplitude()),
            Pass::Band => band_pass(frequency, resonance.max(0.05), timing),
            Pass::Bell { gain } => SvfCoefs::bell(timing.rate.0, frequency.0, resonance, gain),
        }
    }

    pub fn apply(&mut self, chunk: &mut [Frame]) {
        match self.settings.slope {
            Slope::TwoPole => {
                for frame in chunk {
                    *frame = self.first_stage.next(*frame);
                }
            }
            Slope::FourPole => {
                for frame in chunk {
                    *frame = self.second_stage.next(self.first_stage.next(*frame));
                }
            }
            Slope::Ladder { drive } => {
                for frame in chunk {
                    *frame = self.ladder.next(*frame, drive);
                }
            }
        }
    }
}

/// A filter's envelope moves evenly in octaves, but its sustained level is a share of the range in hertz.
fn in_octaves(Sweep { envelope, range, .. }: Sweep) -> Envelope {
    if range.0.abs() < 0.01 {
        return envelope;
    }
    let sustained_ratio = 1.0 + envelope.sustain * (range.ratio() - 1.0);
    let sustain = sustained_ratio.log2() / range.0;
    Envelope { sustain: sustain.clamp(0.0, 1.0), ..envelope }
}
