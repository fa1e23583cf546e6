//! The reverb: all-pass filters that thicken the sound, into sixteen delays that feed one another.
//!
//! fundsp's reverbs take their decay time when they are built, and here any note can change it.

mod matrix;

use std::f32::consts::TAU;

use crate::player::tone::Room;
use crate::synth::frame::{Frame, INAUDIBLE, SILENCE, add_scaled, peak, scaled};
use crate::units::{Decibels, Hertz, SampleRate, Seconds};
use matrix::LINES;

/// The length of each line in seconds. None is near a simple ratio to another.
#[rustfmt::skip]
const DELAYS: [f32; LINES] = [
    0.0211, 0.0719, 0.0307, 0.0557, 0.0839, 0.0251, 0.0619, 0.0397,
    0.0467, 0.0911, 0.0233, 0.0661, 0.0353, 0.0509, 0.0773, 0.0281,
];

/// The lengths in seconds of the all-pass filters on each side.
const DIFFUSERS: [[f32; 4]; 2] = [[0.00431, 0.00317, 0.01193, 0.00839], [0.00463, 0.00289, 0.01277, 0.00787]];
const DIFFUSION: f32 = 0.65;

/// The time in which a new setting is two thirds reached.
const CHANGE: Seconds<f32> = Seconds(0.01);

/// After this many times [`CHANGE`], a setting is as near as a float can come.
const CHANGES_TO_SETTLE: f32 = 16.0;

/// How long the reverb keeps running after the last audible sound.
const LINGER: Seconds<f32> = Seconds(0.25);

struct Line {
    samples: Vec<f32>,
    head: usize,
}

impl Line {
    fn new(length: Seconds<f32>, rate: SampleRate<f32>) -> Self {
        let odd_length = rate.samples_in(length) as usize | 1;
        Self { samples: vec![0.0; odd_length], head: 0 }
    }

    fn oldest(&self) -> f32 {
        self.samples.get(self.head).copied().unwrap_or_default()
    }

    fn push(&mut self, sample: f32) {
        if let Some(oldest) = self.samples.get_mut(self.head) {
            *oldest = sample;
        }
        self.head = if self.head + 1 == self.samples.len() { 0 } else { self.head + 1 };
    }

    fn all_pass(&mut self, input: f32) -> f32 {
        let oldest = self.oldest();
        let inner = input + DIFFUSION * oldest;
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
    /// A filter that passes the bass at `level`, and is lower by `drop` at `frequency`.
    fn new(level: f32, drop: Decibels, frequency: Hertz, rate: SampleRate<f32>) -> Self {
        let angle = f64::from(TAU * frequency.per_sample(rate).min(0.5));
        let ratio = (drop.power() - 1.0) / (2.0 * (1.0 - angle.cos()));
        let pole = (2.0 * ratio / (2.0 * ratio + 1.0 + (4.0 * ratio + 1.0).sqrt())) as f32;
        Self { gain: level * (1.0 - pole), pole }
    }

    fn approach(&mut self, target: Self, share: f32) {
        self.gain += share * (target.gain - self.gain);
        self.pole += share * (target.pole - self.pole);
    }
}

#[derive(Clone, Copy, Default)]
struct Losses {
    input: Loss,
    lines: [Loss; LINES],
}

pub(super) struct Reverb {
    diffusers: [[Line; 4]; 2],
    lines: [Line; LINES],
    room: Option<Room>,
    losses: Losses,
    /// The losses that `room` asks for.
    target: Losses,
    /// The samples for which `losses` still move towards `target`.
    settling_for: usize,
    /// What the input's loss filter gave last.
    filtered_input: Frame,
    /// What each line's loss filter gave last.
    filtered_lines: [f32; LINES],
    /// The samples for which the reverb keeps running unless there is more sound.
    running_for: usize,
    rate: SampleRate<f32>,
}

impl Reverb {
    pub fn new(rate: SampleRate<f32>) -> Self {
        let line = |length| Line::new(Seconds(length), rate);
        Self {
            diffusers: DIFFUSERS.map(|side| side.map(line)),
            lines: DELAYS.map(line),
            room: None,
            losses: Losses::default(),
            target: Losses::default(),
            settling_for: 0,
            filtered_input: SILENCE,
            filtered_lines: [0.0; _],
            running_for: 0,
            rate,
        }
    }

    pub fn restart(&mut self) {
        if self.is_idle() {
            return;
        }
        self.running_for = 0;
        for line in self.lines.iter_mut().chain(self.diffusers.as_flattened_mut()) {
            line.samples.fill(0.0);
        }
        self.filtered_input = SILENCE;
        self.filtered_lines = [0.0; _];
    }

    pub fn set(&mut self, room: Room) {
        // The level belongs to the voice that sends, so another level is not another room.
        let room = Room { level: 0.0, ..room };
        if self.room == Some(room) {
            return;
        }
        self.room = Some(room);

        let Seconds(decay) = room.decay;
        // By the end of the decay, the sound at `last_cutoff` has lost 3 dB more than the bass.
        self.target.lines = DELAYS.map(|delay| {
            let share = delay / decay;
            Loss::new(0.001f32.powf(share), Decibels(3.0 * share), room.last_cutoff, self.rate)
        });
        // A long decay holds more power, so it is sent less.
        let input_level = 0.4 * (decay + 0.3).powf(-0.4);
        self.target.input = Loss::new(input_level, Decibels(3.0), room.first_cutoff, self.rate);
        self.settling_for = self.rate.samples_in(CHANGE * CHANGES_TO_SETTLE) as usize + 1;
    }

    pub fn is_idle(&self) -> bool {
        self.running_for == 0
    }

    #[inline]
    pub fn next(&mut self, input: Frame) -> Frame {
        if self.is_idle() && input == SILENCE { input } else { self.process(input) }
    }

    fn process(&mut self, input: Frame) -> Frame {
        self.settle();
        let diffused = self.diffuse(input);

        let mut oldest = [0.0; LINES];
        for (oldest, line) in oldest.iter_mut().zip(&self.lines) {
            *oldest = line.oldest();
        }
        for ((filtered, loss), oldest) in self.filtered_lines.iter_mut().zip(&self.losses.lines).zip(oldest) {
            *filtered = loss.gain * oldest + loss.pole * *filtered;
        }
        // The lines take turns to be fed from the left and from the right.
        let mixed = matrix::hadamard(self.filtered_lines);
        for (pair, mixed) in self.lines.as_chunks_mut::<2>().0.iter_mut().zip(mixed.as_chunks().0) {
            for (line, sample) in pair.iter_mut().zip(add_scaled(*mixed, diffused, 1.0)) {
                line.push(sample);
            }
        }
        let output = matrix::to_stereo(&oldest);

        if peak(input).max(peak(output)) > INAUDIBLE || self.is_idle() {
            self.running_for = self.rate.samples_in(LINGER) as usize + 1;
        } else if self.running_for == 1 {
            self.restart();
        } else {
            self.running_for -= 1;
        }
        output
    }

    /// Moves the losses one sample towards their target, or all the way while the reverb is silent.
    #[inline]
    fn settle(&mut self) {
        if self.is_idle() {
            self.losses = self.target;
            self.settling_for = 0;
        } else if self.settling_for > 0 {
            let share = (1.0 / self.rate.samples_in(CHANGE)).min(1.0);
            self.losses.input.approach(self.target.input, share);
            for (loss, target) in self.losses.lines.iter_mut().zip(self.target.lines) {
                loss.approach(target, share);
            }
            self.settling_for -= 1;
        }
    }

    #[inline]
    fn diffuse(&mut self, input: Frame) -> Frame {
        let Loss { gain, pole } = self.losses.input;
        self.filtered_input = add_scaled(scaled(input, gain), self.filtered_input, pole);
        let mut diffused = self.filtered_input;
        for (sample, side) in diffused.iter_mut().zip(&mut self.diffusers) {
            for line in side {
                *sample = line.all_pass(*sample);
            }
        }
        diffused
    }
}
