//! A wave or a stack of them, with frequency modulation and noise.

use std::f32::consts::TAU;

use fundsp::math::rnd1;

use super::noise::NoiseSource;
use super::waves::{PitchedWave, TABLE_RATE};
use crate::limits::STACKED_WAVES;
use crate::player::Wave;
use crate::player::tone::{Modulation, Stack, Timbre};
use crate::synth::envelope::Adsr;
use crate::synth::frame::{Frame, SILENCE};
use crate::synth::lfo;
use crate::synth::timing::{GRID, Gate, Timing};
use crate::synth::vector::{Frames, PhaseAdvance, Ramp, Signal};
use crate::units::Hertz;

pub(in crate::synth) struct Oscillator {
    wave: Wave,
    /// `None` if `wave` is a kind of noise.
    pitched: Option<PitchedWave>,
    timbre: Timbre,
    frequency: Hertz,
    /// `None` while the pitch is too high to be played.
    turns_per_sample: Option<f32>,
    members: [Member; STACKED_WAVES],
    modulator: Option<Modulator>,
    noise: NoiseSource,
}

/// One wave of a stack.
#[derive(Clone, Copy, Default)]
struct Member {
    phase: f32,
    /// A factor on the oscillator's frequency.
    tuning: f32,
    gains: Frame,
}

impl Member {
    fn new(index: usize, stack: Stack, seed: u64) -> Self {
        let last = (stack.count - 1) as f32;
        // From -1 for the lowest member to 1 for the highest.
        let position = (2.0 * index as f32 - last) / last.max(1.0);
        // At even distances the members would all beat in step.
        let exponent = if position < 0.0 { 1.35 } else { 1.15 };
        let offset = position.abs().powf(exponent).copysign(position) / 2.0;

        // The members take turns to lean left and right, but for one that is left over.
        let is_left_over = index == stack.count / 2 * 2;
        let lean = if is_left_over {
            0.0
        } else if index.is_multiple_of(2) {
            stack.spread
        } else {
            -stack.spread
        };
        let gain = |power: f32| (power / stack.count as f32).sqrt();
        Self {
            phase: if stack.count == 1 { 0.0 } else { rnd1(seed.wrapping_add(index as u64)) as f32 },
            tuning: (stack.detune * offset).ratio(),
            gains: [gain(1.0 + lean), gain(1.0 - lean)],
        }
    }
}

impl Oscillator {
    pub fn new(wave: Wave, timbre: &Timbre, frequency: Hertz, seed: u64, timing: Timing) -> Self {
        let mut members = [Member::default(); STACKED_WAVES];
        for (index, member) in members.iter_mut().enumerate().take(timbre.stack.count) {
            *member = Member::new(index, timbre.stack, seed);
        }
        Self {
            wave,
            pitched: PitchedWave::new(wave),
            timbre: *timbre,
            frequency,
            turns_per_sample: None,
            members,
            modulator: timbre.modulation.map(|modulation| Modulator::new(modulation, timing)),
            noise: NoiseSource::new(seed, timbre.density, timing.rate),
        }
    }

    pub fn begin_step(&mut self, pitch: f32, gate: Gate, timing: Timing) {
        let frequency = self.frequency * pitch;
        let is_playable = frequency < timing.highest_frequency();
        self.turns_per_sample = is_playable.then_some(frequency.per_sample(timing.rate));
        let mut deviation = 0.0;
        if let Some(modulator) = &mut self.modulator {
            modulator.begin_step(frequency, gate, timing);
            deviation = modulator.deviation();
        }

        let Some(pitched) = &mut self.pitched else { return };
        let highest = frequency * (1.0 + deviation) * (self.timbre.stack.detune * 0.5).ratio();
        let full_band = alias_free_band(highest, timing);
        // The tables for about 1.3 times a pitch are read.
        let dulled_band = Hertz(TABLE_RATE.0 / 2.0 / 1.3 / (self.timbre.harmonics + 0.5));
        pitched.band = full_band.max(dulled_band);
        pitched.is_blended |= pitch != 1.0 || deviation > 0.0 || dulled_band > full_band;

        if let Some(width) = &mut pitched.width {
            let shift = match self.timbre.width_sweep {
                Some(sweep) => sweep.depth * lfo::sine(sweep.rate, gate, timing.rate),
                None => 0.0,
            };
            // At 0 or 1 a pulse would vanish.
            *width = (self.timbre.width + shift).clamp(0.02, 0.98);
        }
    }

    pub fn render(&mut self, frames: &mut Frames) {
        let Some(pitched) = &mut self.pitched else {
            let noise = self.noise.next_step(self.wave);
            noise.interleave(noise, frames);
            return;
        };
        let Some(turns) = self.turns_per_sample else {
            frames.fill(SILENCE);
            return;
        };
        let advance = match &mut self.modulator {
            Some(modulator) => PhaseAdvance::sum_of(modulator.extra_turns(turns, &mut self.noise) + turns),
            None => PhaseAdvance::ramp(Ramp::flat(turns)),
        };
        let mut left = Signal::default();
        let mut right = Signal::default();
        for member in self.members.iter_mut().take(self.timbre.stack.count) {
            let wave = pitched.at(advance.phases(&mut member.phase, member.tuning));
            let [to_left, to_right] = member.gains;
            left = left + wave * to_left;
            right = right + wave * to_right;
        }
        if self.timbre.noise > 0.0 {
            let noise = self.noise.next_step(self.timbre.noise_kind) * self.timbre.noise;
            let wave_share = 1.0 - self.timbre.noise;
            left = left * wave_share + noise;
            right = right * wave_share + noise;
        }
        left.interleave(right, frames);
    }
}

/// The pitch to read the tables at, so that no harmonic passes half of the sample rate.
fn alias_free_band(frequency: Hertz, timing: Timing) -> Hertz {
    frequency * (TABLE_RATE.0 / timing.rate.0).max(1.0)
}

struct Modulator {
    settings: Modulation,
    /// `None` if the modulator is a kind of noise.
    pitched: Option<PitchedWave>,
    envelope: Option<Adsr>,
    index: Ramp,
    phase: f32,
    /// The turns by which a sine has shifted the carrier.
    shift: f32,
}

impl Modulator {
    fn new(settings: Modulation, timing: Timing) -> Self {
        let envelope = settings.envelope.map(|envelope| Adsr::new(envelope, timing.rate).with_curve(settings.curve));
        Self {
            settings,
            pitched: PitchedWave::new(settings.wave),
            envelope,
            index: Ramp::default(),
            phase: 0.0,
            shift: 0.0,
        }
    }

    fn begin_step(&mut self, carrier: Hertz, gate: Gate, timing: Timing) {
        let Modulation { index, ratio, .. } = self.settings;
        self.index = match &self.envelope {
            Some(envelope) => Ramp { from: index * envelope.level(gate), to: index * envelope.level(gate.after(GRID)) },
            None => Ramp::flat(index),
        };
        if let Some(pitched) = &mut self.pitched {
            pitched.band = alias_free_band(carrier * ratio.abs(), timing);
            pitched.is_blended = true;
        }
    }

    /// The share by which the carrier's frequency can rise in this step.
    fn deviation(&self) -> f32 {
        let index = self.index.from.abs().max(self.index.to.abs());
        (index * self.settings.ratio).abs()
    }

    /// The turns to add in each sample to a carrier that makes `carrier_turns` in one.
    fn extra_turns(&mut self, carrier_turns: f32, noise: &mut NoiseSource) -> Signal {
        let turns = carrier_turns * self.settings.ratio;
        let phases = PhaseAdvance::ramp(Ramp::flat(turns)).phases(&mut self.phase, 1.0);
        let wave = match &mut self.pitched {
            Some(pitched) => pitched.at(phases),
            None => noise.next_step(self.settings.wave),
        };
        let modulation = wave * Signal::ramp(self.index);
        if self.settings.wave != Wave::Sine {
            return modulation * turns;
        }
        // With a sine, shifting the phase sounds the same, and a changing index leaves no offset behind.
        (modulation * TAU.recip()).map_in_order(|shift| {
            let change = shift - self.shift;
            self.shift = shift;
            change
        })
    }
}
