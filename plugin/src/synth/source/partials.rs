//! What is struck or plucked: sines that each die away at a rate of their own.

use std::f32::consts::{PI, TAU};

use arrayvec::ArrayVec;
use fundsp::{F32x, SIMD_N};

use crate::synth::moment::Pace;
use crate::synth::vector::{Frames, tanh};

const PARTIALS: usize = 64;

/// The lowest harmonics of a doubled string, which are heard to beat.
const DOUBLED: usize = 12;

/// The pitch at which a spectrum has the times that it states. Lower notes ring for longer.
const MIDDLE_C: f32 = 261.6;

/// The natural logarithm of 60 dB.
const SIXTY_DECIBELS: f32 = 6.908;

/// Partials below this level are dropped.
const FLOOR: f32 = 1e-4;

/// A partial's ratio to the pitch, its level, and the seconds in which it falls by 60 dB.
#[derive(Clone, Copy)]
pub(in crate::synth) struct Bar(pub f32, pub f32, pub f32);

#[derive(Clone, Copy)]
pub(in crate::synth) struct Strings {
    /// Where it is struck, as a share of its length.
    pub place: f32,
    /// Harmonic `n` is at `n` to the minus this.
    pub slope: f32,
    /// The hertz above which the hammer or finger excites little, and above which partials die quickly.
    pub bright: f32,
    pub damped: f32,
    pub seconds: f32,
    /// How much sharper each harmonic is than the last.
    pub stiffness: f32,
    /// The cents between the two strings of a note. With 0 there is one.
    pub doubling: f32,
}

#[derive(Clone, Copy)]
pub(in crate::synth) enum Spectrum {
    Strings(Strings),
    Bars(&'static [Bar]),
}

impl Strings {
    fn partials(&self, hertz: f32, force: f32) -> impl Iterator<Item = Bar> {
        let height = hertz / MIDDLE_C;
        let stiffness = self.stiffness * height.max(0.3);
        let bright = self.bright * force * height.powf(0.4);
        (1..=PARTIALS)
            .flat_map(move |harmonic| {
                let n = harmonic as f32;
                let ratio = n * ((1.0 + stiffness * n * n) / (1.0 + stiffness)).sqrt();
                let level =
                    (PI * n * self.place).sin() / n.powf(self.slope) / (1.0 + (ratio * hertz / bright).powi(4)).sqrt();
                let seconds = self.seconds / (1.0 + ((ratio - 1.0) * hertz / self.damped).powf(1.5));
                let single = Bar(ratio, level, seconds);
                if self.doubling == 0.0 || harmonic > DOUBLED {
                    return [Some(single), None];
                }
                // One string sounds first and the other lasts, which makes the two slopes of a piano's decay.
                let sharp = ratio * (self.doubling / 1200.0).exp2();
                [Some(Bar(sharp, level * 0.65, seconds / 4.0)), Some(Bar(ratio, level * 0.35, seconds))]
            })
            .flatten()
    }
}

/// Eight partials, each a point that spirals in towards zero.
#[derive(Clone, Copy)]
struct Group {
    point: [F32x; 2],
    turn: [F32x; 2],
    /// For each sample at the written pitch: the radians, and the share that is kept.
    angle: F32x,
    kept: F32x,
}

pub(in crate::synth) struct Partials {
    /// The lowest first, so that the last dies first.
    groups: ArrayVec<Group, { PARTIALS / SIMD_N }>,
    pitch: f32,
    /// Into an amplifier, if above 0.
    drive: f32,
}

impl Partials {
    pub fn new(spectrum: &Spectrum, drive: f32, hertz: f32, force: f32, pace: Pace) -> Self {
        let is_heard = |Bar(ratio, ..): &Bar| ratio * hertz < pace.highest().min(18_000.0);
        let bars: ArrayVec<Bar, PARTIALS> = match spectrum {
            Spectrum::Strings(strings) => strings.partials(hertz, force).take(PARTIALS).take_while(is_heard).collect(),
            Spectrum::Bars(bars) => {
                let struck =
                    |&Bar(ratio, level, seconds): &Bar| Bar(ratio, level * ratio.powf((force - 1.0) / 2.0), seconds);
                bars.iter().map(struck).filter(is_heard).take(PARTIALS).collect()
            }
        };
        // Every note has the same power, however many partials it has.
        let scale = bars.iter().map(|Bar(_, level, _)| level * level).sum::<f32>().max(1e-12).sqrt().recip();
        let samples = pace.rate * (MIDDLE_C / hertz).sqrt().min(2.0);
        let group = |bars: &[Bar]| {
            let each = |of: &dyn Fn(&Bar) -> f32| {
                F32x::from(std::array::from_fn::<_, SIMD_N, _>(|lane| bars.get(lane).map_or(0.0, of)))
            };
            Group {
                point: [each(&|Bar(_, level, _)| level * scale), F32x::ZERO],
                turn: [F32x::ZERO; 2],
                angle: each(&|Bar(ratio, ..)| TAU * ratio * hertz / pace.rate),
                // Rounding must not let a partial grow.
                kept: each(&|Bar(.., seconds)| {
                    (-SIXTY_DECIBELS / (seconds * samples)).exp().min(1.0 - 4.0 * f32::EPSILON)
                }),
            }
        };
        Self { groups: bars.chunks(SIMD_N).map(group).collect(), pitch: f32::NAN, drive }
    }

    pub fn steer(&mut self, pitch: f32) {
        let floor = FLOOR / (1.0 + self.drive);
        if self.groups.last().is_some_and(|Group { point: [x, y], .. }| (x.abs() + y.abs()).reduce_add() < floor) {
            self.groups.pop();
        }
        if std::mem::replace(&mut self.pitch, pitch) != pitch {
            for group in &mut self.groups {
                // One that is bent past half of the sample rate dies there, and so does not fold back.
                let (sin, cos) = (group.angle * pitch).min(F32x::splat(PI)).sin_cos();
                let fade = (F32x::splat(PI) - group.angle * pitch).max(F32x::ZERO).min(F32x::splat(0.01)) + 0.99;
                group.turn = [cos, sin].map(|part| part * group.kept * fade.min(F32x::ONE));
            }
        }
    }

    pub fn render(&mut self, frames: &mut Frames) {
        for frame in frames {
            let mut sum = F32x::ZERO;
            for Group { point: [x, y], turn: [cos, sin], .. } in &mut self.groups {
                sum += *y;
                (*x, *y) = (*x * *cos - *y * *sin, *x * *sin + *y * *cos);
            }
            let sum = sum.reduce_add();
            *frame = [if self.drive > 0.0 { tanh(sum * self.drive) } else { sum }; 2];
        }
    }

    pub fn has_died(&self) -> bool {
        self.groups.is_empty()
    }
}
