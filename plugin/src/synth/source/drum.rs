//! Plays a drum's layers. Their levels and pitches depend only on the place in the drum, so it can be cut up, looped
//! and reversed like a sample.

use arrayvec::ArrayVec;
use fundsp::F32x;

use super::playhead::Playhead;
use super::waves::Hiss;
use crate::player::tone::Tone;
use crate::player::{Drum, Kit, Wave};
use crate::synth::chain::{Svf, band_pass};
use crate::synth::kit::{self, Exciter, LAYERS, Layer, Recipe};
use crate::synth::moment::{GRID, Pace};
use crate::synth::vector::{Frames, Signal, Travel};

/// The pitches of a cymbal's six square waves. No two share a harmonic.
const METAL: [f32; 6] = [1.0, 1.347, 1.563, 1.931, 2.477, 2.843];

/// A layer under this level is left out.
const SILENT: f32 = 1e-6;

struct Part {
    layer: Layer,
    /// At this point of the grid and the next: the level, and the turns in a sample.
    level: [f32; 2],
    step: [f32; 2],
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
        let seconds = layers.iter().map(Layer::seconds).fold(0.0, f32::max);
        let rate = f64::from(pace.rate);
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
            *step = [from / pace.rate, to / pace.rate];
            let scale = match layer.exciter {
                Exciter::Sine { .. } => f32::from(from.max(to) < pace.highest()),
                Exciter::Noise(band) | Exciter::Metal(_, band) => {
                    let hertz = (band.hertz * speed).min(0.45 * pace.rate).max(5.0);
                    if has_changed {
                        for filter in filters.iter_mut() {
                            filter.set(band_pass(hertz, band.q, pace));
                        }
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
            *level = times.map(|time| scale * layer.level_at(time));
        }
    }

    pub fn render(&mut self, frames: &mut Frames) {
        let mut noises = [[0.0; GRID]; LAYERS];
        for index in 0..GRID {
            let noisy =
                noises.iter_mut().zip(&self.parts).filter(|(_, it)| matches!(it.layer.exciter, Exciter::Noise(_)));
            for sample in noisy.filter_map(|(noise, _)| noise.get_mut(index)) {
                *sample = self.hiss.next(Wave::White);
            }
        }
        let heard =
            self.parts.iter_mut().zip(&noises).filter(|(part, _)| part.level.iter().any(|level| level.abs() > SILENT));
        let sum = heard.fold(Signal::default(), |sum, (part, noise)| sum + part.sound(noise));
        let shaped = sum.map(|sum| {
            let pushed = sum * (2.0 * self.drive);
            let driven = sum * (1.0 + self.drive) / (1.0 + pushed * pushed).sqrt();
            // The steps follow the level, so a tail does not end in a buzz.
            self.grain.map_or(driven, |steps| {
                let root = (driven.abs().sqrt() * steps).round() / steps;
                (root * root).copysign(driven)
            })
        });
        let sound = shaped * self.playhead.fades();
        sound.beside(sound, frames);
    }

    pub fn samples_left(&self) -> f64 {
        self.playhead.samples_left()
    }
}

impl Part {
    fn sound(&mut self, noise: &[f32; GRID]) -> Signal {
        let [from, to] = self.level;
        let [step, next_step] = self.step;
        let travel = Travel::ramp(step, next_step);
        let mono = |[left, _]: [f32; 2]| left;
        let sound = match (self.layer.exciter, &mut self.phases, &mut self.filters) {
            (Exciter::Sine { .. }, [phase, ..], _) => travel.phases(phase, 1.0).sine(),
            (Exciter::Noise(_), _, [filter, _]) => Signal::from(noise).in_turn(|noise| mono(filter.next([noise; 2]))),
            (Exciter::Metal(..), phases, [first, second]) => {
                let mut squares = [Signal::default(); METAL.len()];
                for ((square, phase), ratio) in squares.iter_mut().zip(phases).zip(METAL) {
                    *square = travel.phases(phase, ratio).map(|phase| F32x::ONE.copysign(0.5 - phase));
                }
                // The product of two has many more partials than their sum.
                let [a, b, c, d, e, f] = squares;
                (a * d + b * e + c * f).in_turn(|metal| mono(second.next(first.next([metal; 2]))))
            }
        };
        sound * Signal::ramp(from, to)
    }
}
