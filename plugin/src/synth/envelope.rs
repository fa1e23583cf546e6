//! Attack, decay, sustain and release. fundsp's own is sampled every few milliseconds, and so is not exact.

use fundsp::F32x;

use super::moment::Gate;
use super::vector::Signal;
use crate::player::tone::Envelope;

/// An exponential curve takes this for zero.
const FLOOR: f32 = 0.001;

#[derive(Clone, Copy, Debug)]
pub(super) struct Adsr {
    /// Lengths in samples.
    attack: f32,
    decay: f32,
    release: f32,
    sustain: f32,
    is_exponential: bool,
}

impl Adsr {
    pub fn new(envelope: Envelope, rate: f32) -> Self {
        let [attack, decay, release] = [envelope.attack, envelope.decay, envelope.release].map(|time| time * rate);
        Self { attack, decay, release, sustain: envelope.sustain, is_exponential: false }
    }

    pub fn curved(self, is_exponential: bool) -> Self {
        Self { is_exponential, ..self }
    }

    /// From 0 to 1.
    pub fn level(&self, gate: Gate) -> f32 {
        match gate.released_at {
            Some(at) => self.between(self.held(at), 0.0, (gate.age - at) as f32 / self.release),
            None => self.held(gate.age),
        }
    }

    /// For a straight one: the level at the end of each sample, in the step of the grid that `gate` is in.
    pub fn levels(&self, gate: Gate) -> Signal {
        let first = gate.age - gate.place() as u64 + 1;
        let share = |samples: F32x, of: f32| (samples / of).fast_min(F32x::ONE);
        if let Some(at) = gate.released_at {
            let since = first.wrapping_sub(at) as i64 as f32;
            let held = self.held(at);
            return (Signal::count() + since).map(|since| held - held * share(since, self.release));
        }
        (Signal::count() + first as f32).map(|age| {
            let decayed = 1.0 + (self.sustain - 1.0) * share(age - self.attack, self.decay);
            age.simd_lt(F32x::splat(self.attack)).select(age / self.attack, decayed)
        })
    }

    /// Whether the level will stay at zero.
    pub fn is_over(&self, gate: Gate) -> bool {
        let has_decayed =
            self.sustain == 0.0 && gate.released_at.unwrap_or(gate.age) as f32 >= self.attack + self.decay;
        has_decayed || gate.released_at.is_some_and(|at| (gate.age - at) as f32 >= self.release)
    }

    fn held(&self, age: u64) -> f32 {
        match age as f32 {
            age if age < self.attack => self.between(0.0, 1.0, age / self.attack),
            age => self.between(1.0, self.sustain, (age - self.attack) / self.decay),
        }
    }

    fn between(&self, from: f32, to: f32, share: f32) -> f32 {
        match share {
            1.0.. => to,
            _ if self.is_exponential => from.max(FLOOR) * (to.max(FLOOR) / from.max(FLOOR)).powf(share),
            _ => from + (to - from) * share,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::synth::moment::GRID;

    #[test]
    fn a_step_has_the_level_of_each_of_its_samples() {
        for attack in [0.0, 0.0105] {
            let envelope = Adsr::new(Envelope::new(attack, 0.02, 0.6, 0.03), 4000.0);
            for (age, released_at) in (0..400).flat_map(|age| [None, Some(20), Some(150)].map(|at| (age, at))) {
                let gate = Gate { age, released_at: released_at.filter(|at| *at <= age) };
                let level = envelope.levels(gate).samples()[age as usize % GRID];
                assert!((level - envelope.level(gate.after(1))).abs() < 1e-6, "{gate:?}");
            }
        }
    }
}
