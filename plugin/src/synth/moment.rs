//! Time as a voice sees it.

/// The samples between two updates of a voice's pitch, filters and the like: 0.7 ms at 48 kHz.
pub(super) const GRID: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    /// Samples a second.
    pub rate: f32,
    pub cycles_per_second: f64,
}

impl Pace {
    /// Just under the highest frequency that the samples can carry.
    pub fn highest(self) -> f32 {
        0.49 * self.rate
    }
}

/// How far a note has come, in samples.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gate {
    pub age: u64,
    pub released_at: Option<u64>,
}

impl Gate {
    pub fn after(self, samples: usize) -> Self {
        Self { age: self.age + samples as u64, ..self }
    }
}

/// A value that moves in a straight line from one point of the grid to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ramp {
    value: f32,
    step: f32,
}

impl Ramp {
    pub fn new(from: f32, to: f32) -> Self {
        Self { value: from, step: (to - from) / GRID as f32 }
    }

    pub fn next(&mut self) -> f32 {
        let value = self.value;
        self.value += self.step;
        value
    }
}
