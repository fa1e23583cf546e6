//! The reverb: all-pass filters that thicken the sound, into sixteen delays that feed one another.
//!
//! fundsp's reverbs take their decay time when they are built, and here any note can change it.

use std::f32::consts::TAU;

use fundsp::wide::f32x4;

use super::SILENT;
use crate::player::tone::Room;
use crate::synth::{Frame, added, size};

const LINES: usize = 16;

/// In seconds. None is near a simple ratio to another.
#[rustfmt::skip]
const DELAYS: [f32; LINES] = [
    0.0211, 0.0719, 0.0307, 0.0557, 0.0839, 0.0251, 0.0619, 0.0397,
    0.0467, 0.0911, 0.0233, 0.0661, 0.0353, 0.0509, 0.0773, 0.0281,
];
const DIFFUSERS: [[f32; 4]; 2] = [[0.00431, 0.00317, 0.01193, 0.00839], [0.00463, 0.00289, 0.01277, 0.00787]];
const DIFFUSION: f32 = 0.65;

/// The seconds in which a new setting is two thirds reached.
const CHANGE: f32 = 0.01;

/// After so many of those it is as near as a float can come.
const SETTLED: f32 = 16.0;

/// Each side hears all the lines, with signs that make the two unrelated: two rows of Hadamard's matrix.
const HEARD: [[f32; LINES]; 2] = [signs(11), signs(13)];

const fn signs(row: usize) -> [f32; LINES] {
    let mut signs = [1.0; LINES];
    let mut line = 0;
    while let Some((_, [sign, ..])) = signs.split_at_mut_checked(line) {
        *sign -= ((row & line).count_ones() % 2 * 2) as f32;
        line += 1;
    }
    signs
}

struct Line {
    samples: Vec<f32>,
    place: usize,
}

impl Line {
    fn new(seconds: f32, rate: f32) -> Self {
        Self { samples: vec![0.0; (seconds * rate) as usize | 1], place: 0 }
    }

    fn oldest(&self) -> f32 {
        self.samples.get(self.place).copied().unwrap_or_default()
    }

    fn push(&mut self, sample: f32) {
        if let Some(place) = self.samples.get_mut(self.place) {
            *place = sample;
        }
        self.place = if self.place + 1 == self.samples.len() { 0 } else { self.place + 1 };
    }

    fn all_pass(&mut self, input: f32) -> f32 {
        let oldest = self.oldest();
        let inner = input + DIFFUSION * self.oldest();
        self.push(inner);
        oldest - DIFFUSION * inner
    }
}

/// A low-pass filter of one pole gives `gain` of its input, and `pole` of what it gave before.
#[derive(Clone, Copy, Default)]
struct Loss {
    gain: f32,
    pole: f32,
}

impl Loss {
    /// It has a `level`, and is so many `decibels` lower still at `hertz`.
    fn new(level: f32, decibels: f32, hertz: f32, rate: f32) -> Self {
        let angle = f64::from(TAU * (hertz / rate).min(0.5));
        let ratio = (10f64.powf(f64::from(decibels) / 10.0) - 1.0) / (2.0 * (1.0 - angle.cos()));
        let pole = (2.0 * ratio / (2.0 * ratio + 1.0 + (4.0 * ratio + 1.0).sqrt())) as f32;
        Self { gain: level * (1.0 - pole), pole }
    }

    fn approach(&mut self, wanted: Self, share: f32) {
        (self.gain, self.pole) =
            (self.gain + share * (wanted.gain - self.gain), self.pole + share * (wanted.pole - self.pole));
    }
}

/// The loss of the input, and that of each line.
type Losses = (Loss, [Loss; LINES]);

pub(super) struct Reverb {
    diffusers: [[Line; 4]; 2],
    lines: [Line; LINES],
    losses: Losses,
    wanted: Losses,
    /// Samples for which those still move.
    unsettled: usize,
    room: Option<Room>,
    /// What those filters gave last.
    dulled: (Frame, [f32; LINES]),
    /// Samples for which it stays at work unless there is more sound.
    awake: usize,
    rate: f32,
}

impl Reverb {
    pub fn new(rate: f32) -> Self {
        let diffusers = DIFFUSERS.map(|side| side.map(|seconds| Line::new(seconds, rate)));
        let lines = DELAYS.map(|seconds| Line::new(seconds, rate));
        let (losses, wanted, dulled) = Default::default();
        Self { diffusers, lines, losses, wanted, unsettled: 0, room: None, dulled, awake: 0, rate }
    }

    pub fn restart(&mut self) {
        if std::mem::take(&mut self.awake) > 0 {
            for line in self.lines.iter_mut().chain(self.diffusers.as_flattened_mut()) {
                line.samples.fill(0.0);
            }
            self.dulled = Default::default();
        }
    }

    pub fn set(&mut self, room: Room) {
        let room = Room { level: 0.0, ..room };
        if self.room.replace(room) == Some(room) {
            return;
        }
        // By the end of its decay, the sound at `dim` has lost 3 dB more than the bass.
        let lines = DELAYS.map(|delay| {
            let share = delay / room.seconds;
            Loss::new(0.001f32.powf(share), 3.0 * share, room.dim, self.rate)
        });
        // A long decay holds more power, so it is sent less.
        self.wanted = (Loss::new(0.4 * (room.seconds + 0.3).powf(-0.4), 3.0, room.bright, self.rate), lines);
        self.unsettled = (SETTLED * CHANGE * self.rate) as usize + 1;
    }

    pub fn is_idle(&self) -> bool {
        self.awake == 0
    }

    #[inline]
    pub fn next(&mut self, input: Frame) -> Frame {
        if self.is_idle() && input == [0.0; 2] { input } else { self.work(input) }
    }

    fn work(&mut self, input: Frame) -> Frame {
        if self.is_idle() {
            self.losses = self.wanted;
            self.unsettled = 0;
        }
        let (entry, losses) = &mut self.losses;
        let (entered, dulled) = &mut self.dulled;
        if let Some(left) = self.unsettled.checked_sub(1) {
            let share = (1.0 / (CHANGE * self.rate)).min(1.0);
            entry.approach(self.wanted.0, share);
            for (loss, wanted) in losses.iter_mut().zip(self.wanted.1) {
                loss.approach(wanted, share);
            }
            self.unsettled = left;
        }

        *entered = added(input.map(|sample| sample * entry.gain), *entered, entry.pole);
        let mut thick = *entered;
        for (sample, side) in thick.iter_mut().zip(&mut self.diffusers) {
            *sample = side.iter_mut().fold(*sample, |sample, line| line.all_pass(sample));
        }
        let mut oldest = [0.0; LINES];
        for (oldest, line) in oldest.iter_mut().zip(&self.lines) {
            *oldest = line.oldest();
        }
        for ((dulled, loss), oldest) in dulled.iter_mut().zip(losses).zip(oldest) {
            *dulled = loss.gain * oldest + loss.pole * *dulled;
        }
        for (lines, mixed) in self.lines.as_chunks_mut::<2>().0.iter_mut().zip(hadamard(*dulled).as_chunks().0) {
            for (line, sample) in lines.iter_mut().zip(added(*mixed, thick, 1.0)) {
                line.push(sample);
            }
        }
        let [left, right] = [0.5 * dot(&oldest, &HEARD[0]), 0.5 * dot(&oldest, &HEARD[1])];

        if size(input).max(size([left, right])) > SILENT || self.is_idle() {
            self.awake = (0.25 * self.rate) as usize + 1;
        } else if self.awake == 1 {
            self.restart();
        } else {
            self.awake -= 1;
        }
        [left, right]
    }
}

fn quads(values: &[f32; LINES]) -> [f32x4; 4] {
    let mut quads = [f32x4::ZERO; 4];
    for (quad, values) in quads.iter_mut().zip(values.as_chunks().0) {
        *quad = f32x4::from_array(*values);
    }
    quads
}

fn dot(first: &[f32; LINES], second: &[f32; LINES]) -> f32 {
    let [a, b, c, d] = quads(first);
    let [e, f, g, h] = quads(second);
    ((a * e + b * f) + (c * g + d * h)).reduce_add()
}

/// Mixes each with every other, and keeps their power: as a square of four by four, first the rows, then the columns.
fn hadamard(mut values: [f32; LINES]) -> [f32; LINES] {
    let mix = |[a, b, c, d]: [f32x4; 4]| {
        let [a, b, c, d] = [(a + b) * 0.5, (a - b) * 0.5, (c + d) * 0.5, (c - d) * 0.5];
        f32x4::transpose([a + c, b + d, a - c, b - d])
    };
    let mixed = mix(mix(quads(&values)));
    for (values, quad) in values.as_chunks_mut().0.iter_mut().zip(mixed) {
        *values = quad.to_array();
    }
    values
}
