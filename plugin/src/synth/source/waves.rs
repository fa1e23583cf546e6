//! One wave at a phase, from fundsp's band-limited tables, or one kind of noise.

use std::f32::consts::TAU;
use std::sync::{Arc, LazyLock};

use fundsp::math::hash1;
use fundsp::prelude32::{An, Noise, Pinkpass, noise, pinkpass};
use fundsp::wavetable::{Wavetable, hammond_table, organ_table, saw_table, square_table, triangle_table};

use crate::player::Wave;
use crate::synth::vector::Signal;

/// The tables have harmonics up to half of this rate.
pub(super) const TABLE_RATE: f32 = 44_100.0;

static TABLES: LazyLock<[(Wave, Arc<Wavetable>); 7]> = LazyLock::new(|| {
    [
        (Wave::Sawtooth, saw_table()),
        (Wave::Supersaw, saw_table()),
        (Wave::Pulse, saw_table()),
        (Wave::Square, square_table()),
        (Wave::Triangle, triangle_table()),
        (Wave::Drawbars, hammond_table()),
        (Wave::Pipes, organ_table()),
    ]
});

pub(super) fn prepare() {
    LazyLock::force(&TABLES);
}

/// A wave that has a pitch.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// A sine has none.
    table: Option<&'static Wavetable>,
    /// A pulse is a sawtooth less another, which is this far ahead.
    pub width: Option<f32>,
    /// The pitch whose harmonics are read, and where that was in the table.
    pub band: f32,
    hint: usize,
    /// Two tables are blended, so that a change of band makes no step. That is twice the work of reading one.
    pub is_blended: bool,
}

impl Shape {
    pub fn new(wave: Wave) -> Option<Self> {
        let table = TABLES.iter().find(|(known, _)| *known == wave).map(|(_, table)| &**table);
        let width = (wave == Wave::Pulse).then_some(0.5);
        (table.is_some() || wave == Wave::Sine).then_some(Self { table, width, band: 20.0, hint: 0, is_blended: false })
    }

    pub fn at(&mut self, phases: Signal) -> Signal {
        let Some(table) = self.table else { return phases.sine() };
        self.hint = table.table_index(self.hint, self.band);
        let read = |phases: Signal| match self.is_blended {
            true => phases.map(|phases| table.read_simd(self.hint, self.band, phases).0),
            false => phases.map(|phases| table.at_simd(self.hint + 1, phases)),
        };
        self.width.map_or_else(|| read(phases), |width| read(phases) - read((phases + width).wrapped()))
    }
}

pub(super) struct Hiss {
    white: An<Noise>,
    pink: An<Pinkpass<f32>>,
    brown: f32,
    /// The share of `brown` that is lost in a sample, and the chance of a crackle in one.
    leak: f32,
    chance: f32,
}

impl Hiss {
    pub fn new(seed: u64, density: f32, rate: f32) -> Self {
        let white = noise().seed(hash1(seed));
        let leak = (TAU * 80.0 / rate).min(1.0);
        let chance = density * 480.0 / rate;
        Self { white, pink: pinkpass(), brown: 0.0, leak, chance }
    }

    pub fn step(&mut self, wave: Wave) -> Signal {
        Signal::from_fn(|_| self.next(wave))
    }

    /// Anything but a noise gives white noise.
    #[inline]
    pub fn next(&mut self, wave: Wave) -> f32 {
        let white = self.white.get_mono();
        match wave {
            Wave::Pink => 1.6 * self.pink.filter_mono(white),
            Wave::Brown => {
                self.brown += self.leak * (white - self.brown);
                self.brown * (0.5 / self.leak).sqrt()
            }
            Wave::Crackle if white.abs() >= self.chance => 0.0,
            Wave::Crackle => self.white.get_mono(),
            _ => white,
        }
    }
}
