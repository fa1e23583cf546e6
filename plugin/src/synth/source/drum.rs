//! Plays a drum's layers. Their levels and pitches depend only on the place in the drum, so it can be cut up, looped
//! and reversed like a sample.

use std::f32::consts::TAU;

use arrayvec::ArrayVec;

use super::playhead::Playhead;
use super::waves::{Hiss, wrapped};
use crate::player::tone::Tone;
use crate::player::{Drum, Kit, Wave};
use crate::synth::Frame;
use crate::synth::chain::{Svf, band_pass};
use crate::synth::kit::{self, Exciter, LAYERS, Layer, Recipe};
use crate::synth::moment::{GRID, Pace, Ramp};

/// The pitches of a cymbal's six square waves. No two share a harmonic.
const METAL: [f32; 6] = [1.0, 1.347, 1.563, 1.931, 2.477, 2.843];

struct Part {
    layer: Layer,
    level: Ramp,
    /// Turns in a sample.
    step: Ramp,
    phases: [f32; METAL.len()],
    /// Metal goes through both, or its lowest partials would hum.
    filters: [Svf; 2],
}

pub(in crate::synth) struct Hit {
    parts: ArrayVec<Part, LAYERS>,
    playhead: Playhead,
    speed: f32,
    drive: f32,
    /// The steps of level that an early sampler had.
    grain: Option<f32>,
    hiss: Hiss,
}

impl Hit {
    pub fn new(drum: Drum, kit: Kit, tone: &Tone, pace: Pace) -> Option<Self> {
        let Recipe { layers, drive, grain } = kit::recipe(drum, kit, tone.variant);
        let (seconds, rate) = (layers.iter().map(Layer::seconds).fold(0.0, f32::max), f64::from(pace.rate));
        let playhead = Playhead::new(&tone.playback, tone.transposition(), f64::from(seconds) * rate, rate, pace)?;
        let (level, step) = Default::default();
        let parts =
            layers.into_iter().map(|layer| Part { layer, level, step, phases: [0.0; _], filters: Default::default() });
        // Every hit of a variant is the same, as a sample's would be.
        let hiss = Hiss::new((tone.variant.rem_euclid(kit::VARIANTS) * 128 + drum as i64) as u64, 0.0, pace.rate);
        Some(Self { parts: parts.collect(), playhead, speed: f32::NAN, drive, grain, hiss })
    }

    pub fn steer(&mut self, pitch: f32, pace: Pace) {
        let speed = self.playhead.steer(pitch, pace) as f32;
        let has_changed = std::mem::replace(&mut self.speed, speed) != speed;
        let times = [0, GRID].map(|ahead| self.playhead.ahead(ahead).max(0.0) as f32 / pace.rate);
        for Part { layer, level, step, filters, .. } in &mut self.parts {
            let [from, to] = times.map(|time| layer.hertz_at(time) * speed);
            *step = Ramp::new(from / pace.rate, to / pace.rate);
            let scale = match layer.exciter {
                Exciter::Sine { .. } => f32::from(from.max(to) < pace.highest()),
                Exciter::Noise(band) | Exciter::Metal(_, band) => {
                    let hertz = (band.hertz * speed).min(0.45 * pace.rate).max(5.0);
                    if has_changed {
                        filters.iter_mut().for_each(|filter| filter.set(band_pass(hertz, band.q, pace)));
                    }
                    // A band is about as loud at any width, speed and sample rate.
                    let spread = if let Exciter::Metal(lowest, _) = layer.exciter {
                        band.hertz / lowest / 2.0
                    } else {
                        pace.rate / hertz
                    };
                    (spread * band.q).sqrt() / 2.0
                }
            };
            let [from, to] = times.map(|time| scale * layer.level_at(time));
            *level = Ramp::new(from, to);
        }
    }

    pub fn render(&mut self, chunk: &mut [Frame]) {
        for frame in chunk {
            let sum: f32 = self.parts.iter_mut().map(|part| part.next(&mut self.hiss)).sum();
            let driven = sum * (1.0 + self.drive) / (1.0 + (2.0 * self.drive * sum).powi(2)).sqrt();
            // The steps follow the level, so a tail does not end in a buzz.
            let sample = self
                .grain
                .map_or(driven, |steps| ((driven.abs().sqrt() * steps).round() / steps).powi(2).copysign(driven));
            *frame = [sample * self.playhead.next().1; 2];
        }
    }

    pub fn samples_left(&self) -> f64 {
        self.playhead.samples_left()
    }
}

impl Part {
    fn next(&mut self, hiss: &mut Hiss) -> f32 {
        let (level, step) = (self.level.next(), self.step.next());
        let [filtered, _] = match (self.layer.exciter, &mut self.phases, &mut self.filters) {
            (Exciter::Sine { .. }, [phase, ..], _) => {
                [(TAU * std::mem::replace(phase, wrapped(*phase + step))).sin(); 2]
            }
            (Exciter::Noise(_), _, [filter, _]) => filter.next([hiss.next(Wave::White); 2]),
            (Exciter::Metal(..), phases, [first, second]) => {
                phases.iter_mut().zip(METAL).for_each(|(phase, ratio)| *phase = wrapped(*phase + step * ratio));
                // The product of two has many more partials than their sum.
                let [a, b, c, d, e, f] = phases.map(|phase| if phase < 0.5 { 1.0 } else { -1.0 });
                second.next(first.next([a * d + b * e + c * f; 2]))
            }
        };
        level * filtered
    }
}
