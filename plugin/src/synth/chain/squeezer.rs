//! SuperDirt's `squiz`: plays each wave faster, and is silent until the next.

use crate::synth::frame::Frame;

/// The samples that a squeezed wave can have. A longer one is cut in two.
const ROOM: usize = 192;

/// What is stored for a level of 1, which leaves room for louder ones.
const UNIT: f32 = 8192.0;

/// It writes the present wave over the last one, which it reads sooner. The result is mono, and one wave late.
pub(super) struct Squeezer {
    wave: [i16; ROOM],
    /// The length of the last wave, once squeezed.
    length: usize,
    /// The samples since the present wave began.
    age: usize,
    share: f32,
    was_negative: bool,
}

impl Squeezer {
    pub fn new(factor: f32) -> Self {
        Self { wave: [0; ROOM], length: 0, age: 0, share: factor.recip(), was_negative: false }
    }

    pub fn next(&mut self, [left, right]: Frame) -> Frame {
        let sample = left.midpoint(right);
        let mut place = (self.age as f32 * self.share) as usize;
        if (self.was_negative && sample >= 0.0) || place >= ROOM {
            self.length = place.min(ROOM);
            self.age = 0;
            place = 0;
        }
        self.was_negative = sample < 0.0;
        let stored = if self.age < self.length { self.wave.get(self.age).copied() } else { None };
        let output = f32::from(stored.unwrap_or_default()) / UNIT;
        if let Some(slot) = self.wave.get_mut(place) {
            *slot = (sample * UNIT) as i16;
        }
        self.age += 1;
        [output; 2]
    }
}
