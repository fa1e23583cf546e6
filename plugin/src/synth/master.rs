//! What is done to the whole of an output: its volume, and the limiter.

use super::{BLOCK, Frame, scaled, size};

/// The seconds in which the volume gets to a new setting. Any faster would click.
const GLIDE: f32 = 0.005;

/// The output is untouched up to this level, and bends from there towards the ceiling.
const KNEE: f32 = 0.9;
const CEILING: f32 = 0.995;

/// The seconds for which a peak is held, which is a whole wave of the lowest note, and in which it then falls to a third.
const HOLD: f32 = 0.03;
const RECOVERY: f32 = 0.1;

pub(super) struct Volume {
    now: f32,
    setting: f32,
    /// How far it moves in a sample.
    step: f32,
    rate: f32,
}

impl Volume {
    pub fn new(rate: f32) -> Self {
        Self { now: 1.0, setting: 1.0, step: 0.0, rate }
    }

    pub fn set(&mut self, setting: f32, at_once: bool) {
        if setting != self.setting {
            self.now = if at_once { setting } else { self.now };
            (self.setting, self.step) = (setting, (setting - self.now).abs() / (GLIDE * self.rate));
        }
    }

    pub fn is_steady(&self) -> bool {
        self.now == self.setting
    }

    /// The volume at each of the next frames.
    pub fn next(&mut self, frames: usize) -> [f32; BLOCK] {
        let mut gains = [self.now; BLOCK];
        let gliding = if self.is_steady() { 0 } else { frames };
        for gain in gains.iter_mut().take(gliding) {
            self.now = self.setting.max(self.now - self.step).min(self.now + self.step);
            *gain = self.now;
        }
        gains
    }
}

/// It rounds off a peak as that rises, and then keeps the gain that this took, so a loud passage is turned down and
/// not distorted. fundsp's limiter looks ahead, which would make every note late.
#[derive(Clone, Copy)]
pub(super) struct Limiter {
    peak: f32,
    /// Samples since the peak was last reached.
    age: f32,
    hold: f32,
    recovery: f32,
}

impl Limiter {
    pub fn new(rate: f32) -> Self {
        Self { peak: KNEE, age: 0.0, hold: HOLD * rate, recovery: (-1.0 / (RECOVERY * rate)).exp() }
    }

    pub fn is_at_rest(&self) -> bool {
        self.peak == KNEE
    }

    pub fn next(&mut self, frame: Frame) -> Frame {
        let frame = frame.map(|sample| if sample.is_finite() { sample } else { 0.0 });
        if self.is_at_rest() && size(frame) <= KNEE {
            return frame;
        }
        let kept = if self.age < self.hold { self.peak } else { KNEE.max(self.peak * self.recovery) };
        (self.peak, self.age) = if size(frame) >= kept { (size(frame), 0.0) } else { (kept, self.age + 1.0) };
        let room = CEILING - KNEE;
        scaled(frame, (KNEE + room * ((self.peak - KNEE) / room).tanh()) / self.peak)
    }
}
