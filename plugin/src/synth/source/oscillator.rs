//! A wave or a stack of them, with frequency modulation and noise.

use std::f32::consts::TAU;

use fundsp::math::rnd1;

use super::bend::swayed;
use super::waves::{Hiss, Shape, TABLE_RATE};
use crate::limits::STACKED_WAVES;
use crate::player::Wave;
use crate::player::tone::{Modulation, Timbre};
use crate::synth::Frame;
use crate::synth::envelope::Adsr;
use crate::synth::moment::{GRID, Gate, Pace};
use crate::synth::vector::{Frames, Signal, Travel};

pub(in crate::synth) struct Oscillator {
    wave: Wave,
    /// A noise has none.
    shape: Option<Shape>,
    timbre: Timbre,
    hertz: f32,
    /// Turns in a sample. There are none while the pitch is too high to be played.
    step: Option<f32>,
    members: [Member; STACKED_WAVES],
    modulator: Option<Modulator>,
    hiss: Hiss,
}

/// One wave of a stack.
#[derive(Clone, Copy, Default)]
struct Member {
    phase: f32,
    tuning: f32,
    gains: Frame,
}

impl Oscillator {
    pub fn new(wave: Wave, timbre: &Timbre, hertz: f32, seed: u64, pace: Pace) -> Self {
        let stack = timbre.stack;
        let mut members = [Member::default(); STACKED_WAVES];
        for (index, member) in members.iter_mut().enumerate().take(stack.count) {
            let last = (stack.count - 1) as f32;
            let even = (2.0 * index as f32 - last) / last.max(1.0);
            // At even distances they would all beat in step.
            let offset = even.abs().powf(if even < 0.0 { 1.35 } else { 1.15 }).copysign(even) / 2.0;
            // They take turns to lean left and right, but for one that is left over.
            let lean = if index == stack.count / 2 * 2 { 0.0 } else { stack.spread * (1.0 - (index % 2 * 2) as f32) };
            *member = Member {
                phase: if stack.count == 1 { 0.0 } else { rnd1(seed.wrapping_add(index as u64)) as f32 },
                tuning: (offset * stack.detune / 12.0).exp2(),
                gains: [1.0 + lean, 1.0 - lean].map(|power| (power / stack.count as f32).sqrt()),
            };
        }
        let modulator = timbre.modulation.map(|modulation| Modulator::new(modulation, pace));
        let hiss = Hiss::new(seed, timbre.density, pace.rate);
        Self { wave, shape: Shape::new(wave), timbre: *timbre, hertz, step: None, members, modulator, hiss }
    }

    pub fn steer(&mut self, pitch: f32, gate: Gate, pace: Pace) {
        let hertz = self.hertz * pitch;
        self.step = (hertz < pace.highest()).then_some(hertz / pace.rate);
        let excess = self.modulator.as_mut().map_or(0.0, |modulator| modulator.steer(hertz, gate, pace));
        let Some(shape) = &mut self.shape else { return };
        let highest = hertz * (1.0 + excess) * (self.timbre.stack.detune / 24.0).exp2();
        // The tables for about 1.3 times a pitch are read.
        let own = band(highest, pace);
        let dulled = TABLE_RATE / 2.0 / 1.3 / (self.timbre.harmonics + 0.5);
        shape.band = own.max(dulled);
        shape.is_blended |= pitch != 1.0 || excess > 0.0 || dulled > own;
        let sway = self.timbre.width_sway.map_or(0.0, |sway| swayed(sway, gate, pace.rate));
        // At 0 or 1 a pulse would vanish.
        shape.width = shape.width.map(|_| (self.timbre.width + sway).clamp(0.02, 0.98));
    }

    pub fn render(&mut self, frames: &mut Frames) {
        let (Some(shape), Some(step)) = (&mut self.shape, self.step) else {
            let sound = if self.shape.is_none() { self.hiss.step(self.wave) } else { Signal::default() };
            return sound.beside(sound, frames);
        };
        let travel = match &mut self.modulator {
            Some(modulator) => Travel::by(modulator.turns(step, &mut self.hiss) + step),
            None => Travel::ramp(step, step),
        };
        let mut left = Signal::default();
        let mut right = Signal::default();
        for Member { phase, tuning, gains: [to_left, to_right] } in
            self.members.iter_mut().take(self.timbre.stack.count)
        {
            let wave = shape.at(travel.phases(phase, *tuning));
            left = left + wave * *to_left;
            right = right + wave * *to_right;
        }
        if self.timbre.noise > 0.0 {
            let noise = self.hiss.step(self.timbre.noise_kind) * self.timbre.noise;
            [left, right] = [left, right].map(|side| side * (1.0 - self.timbre.noise) + noise);
        }
        left.beside(right, frames);
    }
}

/// The pitch to read the tables at, so that no harmonic passes half of the sample rate.
fn band(hertz: f32, pace: Pace) -> f32 {
    hertz * (TABLE_RATE / pace.rate).max(1.0)
}

struct Modulator {
    settings: Modulation,
    shape: Option<Shape>,
    envelope: Option<Adsr>,
    /// At this point of the grid and the next.
    index: [f32; 2],
    phase: f32,
    /// The turns by which a sine has shifted the carrier.
    shift: f32,
}

impl Modulator {
    fn new(settings: Modulation, pace: Pace) -> Self {
        let envelope = settings.envelope.map(|envelope| Adsr::new(envelope, pace.rate).curved(settings.is_exponential));
        Self { settings, shape: Shape::new(settings.wave), envelope, index: [0.0; 2], phase: 0.0, shift: 0.0 }
    }

    /// Gives the share by which the carrier's frequency can rise.
    fn steer(&mut self, hertz: f32, gate: Gate, pace: Pace) -> f32 {
        let Modulation { index, ratio, .. } = self.settings;
        let [from, to] = [gate, gate.after(GRID)].map(|gate| index * self.envelope.map_or(1.0, |it| it.level(gate)));
        self.index = [from, to];
        if let Some(shape) = &mut self.shape {
            shape.band = band(hertz * ratio.abs(), pace);
            shape.is_blended = true;
        }
        (from.abs().max(to.abs()) * ratio).abs()
    }

    /// The turns to add to the carrier's `step`.
    fn turns(&mut self, step: f32, hiss: &mut Hiss) -> Signal {
        let step = step * self.settings.ratio;
        let wave = self.settings.wave;
        let [from, to] = self.index;
        let phases = Travel::ramp(step, step).phases(&mut self.phase, 1.0);
        let sound =
            self.shape.as_mut().map_or_else(|| hiss.step(wave), |shape| shape.at(phases)) * Signal::ramp(from, to);
        if wave != Wave::Sine {
            return sound * step;
        }
        // With a sine, shifting the phase sounds the same, and a changing index leaves no offset behind.
        (sound * TAU.recip()).in_turn(|shift| shift - std::mem::replace(&mut self.shift, shift))
    }
}
