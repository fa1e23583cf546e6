//! What each drum is made of, and how a bank and a variant change it.

use arrayvec::ArrayVec;

use crate::player::{Drum, Kit};

pub(super) const LAYERS: usize = 5;
pub(super) const VARIANTS: i64 = VARIED.len() as i64;

/// The seconds between the hands of a clap.
const BURST: f32 = 0.0105;

#[derive(Clone, Copy)]
pub(super) struct Band {
    pub hertz: f32,
    pub q: f32,
}

#[derive(Clone, Copy)]
pub(super) enum Exciter {
    /// It starts `sweep` times its pitch too high, and a third of that is left after `seconds`.
    Sine {
        hertz: f32,
        sweep: f32,
        seconds: f32,
    },
    Noise(Band),
    /// With its lowest pitch.
    Metal(f32, Band),
}

#[derive(Clone, Copy)]
pub(super) struct Layer {
    pub exciter: Exciter,
    level: f32,
    /// Seconds to rise, and then to fall by 60 dB.
    attack: f32,
    decay: f32,
    /// The short bursts that come first.
    bursts: f32,
}

const fn layer(exciter: Exciter, level: f32, decay: f32) -> Layer {
    Layer { exciter, level, attack: 0.0, decay, bursts: 0.0 }
}

const fn skin(hertz: f32, sweep: f32, seconds: f32, level: f32, decay: f32) -> Layer {
    layer(Exciter::Sine { hertz, sweep, seconds }, level, decay)
}

const fn ring(hertz: f32, level: f32, decay: f32) -> Layer {
    skin(hertz, 0.0, 1.0, level, decay)
}

const fn noise(hertz: f32, q: f32, level: f32, decay: f32) -> Layer {
    layer(Exciter::Noise(Band { hertz, q }), level, decay)
}

const fn metal(lowest: f32, hertz: f32, q: f32, level: f32, decay: f32) -> Layer {
    layer(Exciter::Metal(lowest, Band { hertz, q }), level, decay)
}

const fn tom(hertz: f32, decay: f32) -> [Layer; 4] {
    let overtone = skin(hertz * 1.59, 0.4, 0.04, 0.14, decay * 0.4);
    [
        skin(hertz, 0.5, 0.05, 0.42, decay),
        overtone,
        noise(hertz * 7.0, 0.8, 0.08, 0.09),
        noise(4000.0, 1.0, 0.05, 0.015),
    ]
}

#[rustfmt::skip]
const DRUMS: &[(Drum, &[Layer])] = &[
    (Drum::Kick, &[skin(50.0, 2.4, 0.022, 0.56, 0.55), skin(160.0, 5.0, 0.003, 0.14, 0.05), noise(3200.0, 0.8, 0.08, 0.02)]),
    (Drum::Snare, &[
        skin(182.0, 0.6, 0.008, 0.27, 0.22), skin(327.0, 0.4, 0.008, 0.12, 0.13),
        noise(2100.0, 0.8, 0.17, 0.25), noise(6500.0, 0.8, 0.2, 0.3),
    ]),
    (Drum::Rim, &[ring(470.0, 0.2, 0.07), skin(1680.0, 0.2, 0.002, 0.22, 0.045), noise(3800.0, 1.2, 0.17, 0.02)]),
    (Drum::Clap, &[
        Layer { bursts: 3.0, ..noise(1150.0, 1.8, 0.36, 0.2) }, Layer { bursts: 3.0, ..noise(2700.0, 1.2, 0.18, 0.16) },
        Layer { attack: 0.03, ..noise(1500.0, 1.0, 0.05, 0.5) },
    ]),
    (Drum::Hat, &[metal(410.0, 9000.0, 1.6, 0.21, 0.11), noise(11_000.0, 1.6, 0.2, 0.09)]),
    (Drum::OpenHat, &[metal(410.0, 8400.0, 1.6, 0.15, 0.75), noise(10_500.0, 1.6, 0.14, 0.6)]),
    (Drum::LowTom, &tom(84.0, 0.75)),
    (Drum::MidTom, &tom(122.0, 0.6)),
    (Drum::HighTom, &tom(172.0, 0.48)),
    (Drum::Crash, &[
        metal(290.0, 5200.0, 1.0, 0.07, 2.6), Layer { attack: 0.008, ..noise(7500.0, 1.0, 0.13, 2.2) },
        noise(2800.0, 1.0, 0.08, 0.9), metal(113.0, 1400.0, 1.0, 0.02, 1.6),
    ]),
    (Drum::Ride, &[
        metal(370.0, 6800.0, 1.4, 0.06, 2.4), noise(9500.0, 1.5, 0.03, 1.6), noise(7000.0, 1.2, 0.12, 0.05),
        ring(3420.0, 0.025, 1.4), ring(4930.0, 0.02, 1.1),
    ]),
    (Drum::Cowbell, &[
        ring(548.0, 0.14, 0.45), ring(822.0, 0.17, 0.38), ring(1660.0, 0.06, 0.2), ring(2480.0, 0.06, 0.14),
        noise(2400.0, 1.5, 0.07, 0.025),
    ]),
    (Drum::Shaker, &[Layer { attack: 0.014, ..noise(6200.0, 2.0, 0.15, 0.13) }, noise(9000.0, 2.0, 0.04, 0.03)]),
    (Drum::Tambourine, &[
        Layer { bursts: 2.0, ..metal(690.0, 7400.0, 3.5, 0.11, 0.34) }, Layer { bursts: 2.0, ..noise(10_500.0, 4.0, 0.1, 0.28) },
        ring(5150.0, 0.03, 0.25), noise(600.0, 1.0, 0.03, 0.04),
    ]),
    (Drum::Conga, &[skin(292.0, 0.15, 0.012, 0.36, 0.28), ring(445.0, 0.1, 0.12), noise(1900.0, 1.2, 0.1, 0.025)]),
    (Drum::Knock, &[skin(390.0, 0.3, 0.005, 0.26, 0.16), ring(1020.0, 0.08, 0.05), noise(2500.0, 1.0, 0.05, 0.015)]),
];

/// Factors on the pitch, sweep and decay of the sines, then on the pitch, level and decay of the rest.
#[derive(Clone, Copy)]
struct Tuning([f32; 3], [f32; 3]);

/// With a drive, and the steps of level of an early sampler.
#[rustfmt::skip]
const KITS: &[(Kit, Tuning, f32, Option<f32>)] = &[
    (Kit::Plain,    Tuning([1.00, 1.0, 1.00], [1.00, 1.00, 1.00]), 0.3, None),
    (Kit::Booming,  Tuning([0.97, 0.4, 1.80], [0.90, 0.70, 0.80]), 0.0, None),
    (Kit::Punchy,   Tuning([1.06, 1.5, 0.85], [1.08, 1.00, 1.20]), 0.8, None),
    (Kit::Gritty,   Tuning([1.14, 0.8, 0.55], [0.72, 1.15, 0.85]), 0.6, Some(48.0)),
    (Kit::Small,    Tuning([1.28, 0.3, 0.60], [1.15, 0.75, 0.65]), 0.0, None),
    (Kit::Swooping, Tuning([0.90, 2.8, 1.30], [0.65, 0.90, 1.30]), 0.4, None),
    (Kit::Studio,   Tuning([1.10, 0.7, 0.70], [0.85, 1.20, 1.25]), 0.2, None),
];

#[rustfmt::skip]
const VARIED: [Tuning; 8] = [
    Tuning([1.00, 1.0, 1.00], [1.00, 1.00, 1.00]),
    Tuning([1.15, 1.2, 0.70], [1.15, 1.05, 0.70]),
    Tuning([0.88, 0.8, 1.35], [0.82, 0.90, 1.35]),
    Tuning([1.30, 0.6, 0.85], [0.92, 1.20, 1.10]),
    Tuning([0.94, 1.7, 0.80], [1.25, 1.10, 0.85]),
    Tuning([1.07, 0.5, 1.60], [0.70, 0.80, 0.80]),
    Tuning([0.80, 1.3, 0.60], [1.08, 1.15, 1.60]),
    Tuning([1.45, 1.0, 0.50], [0.77, 1.00, 0.55]),
];

pub(super) struct Recipe {
    pub layers: ArrayVec<Layer, LAYERS>,
    pub drive: f32,
    pub grain: Option<f32>,
}

pub(super) fn recipe(drum: Drum, kit: Kit, variant: i64) -> Recipe {
    let layers = DRUMS.iter().filter(|(known, _)| *known == drum).flat_map(|(_, layers)| *layers);
    let kit = KITS.iter().find(|(known, ..)| *known == kit);
    let tunings = [kit.map(|(_, tuning, ..)| tuning), VARIED.get(variant.rem_euclid(VARIANTS) as usize)];
    let layers = layers.take(LAYERS).map(|layer| tunings.into_iter().flatten().fold(*layer, Layer::tuned)).collect();
    let (drive, grain) = kit.map_or((0.0, None), |&(_, _, drive, grain)| (drive, grain));
    Recipe { layers, drive, grain }
}

impl Layer {
    fn tuned(self, &Tuning([pitch, bend, ring], [brightness, level, wash]): &Tuning) -> Self {
        let moved = |band: Band| Band { hertz: band.hertz * brightness, ..band };
        let (exciter, level, decay) = match self.exciter {
            Exciter::Sine { hertz, sweep, seconds } => {
                (Exciter::Sine { hertz: hertz * pitch, sweep: sweep * bend, seconds }, 1.0, ring)
            }
            Exciter::Noise(band) => (Exciter::Noise(moved(band)), level, wash),
            Exciter::Metal(lowest, band) => (Exciter::Metal(lowest * pitch, moved(band)), level, wash),
        };
        Self { exciter, level: self.level * level, decay: self.decay * decay, ..self }
    }

    /// Until it is silent.
    pub fn seconds(&self) -> f32 {
        self.bursts * BURST + self.attack + self.decay
    }

    pub fn level_at(&self, time: f32) -> f32 {
        self.level
            * match time - self.bursts * BURST {
                ..0.0 => 0.8 * (-3.0 * (time / BURST).fract()).exp(),
                time if time < self.attack => 0.1 + 0.9 * time / self.attack,
                // It ends at zero, and not at -60 dB.
                time => (0.001f32.powf((time - self.attack) / self.decay) - 0.001).max(0.0),
            }
    }

    pub fn hertz_at(&self, time: f32) -> f32 {
        match self.exciter {
            Exciter::Sine { hertz, sweep, seconds } => hertz * (1.0 + sweep * (-(time / seconds).min(30.0)).exp()),
            Exciter::Metal(lowest, _) => lowest,
            Exciter::Noise(_) => 0.0,
        }
    }
}
