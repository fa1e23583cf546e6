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

    /// How far it is into a step of the grid.
    pub fn place(self) -> usize {
        self.age as usize % GRID
    }
}
