//! Time as a voice sees it.

use crate::units::{Hertz, SampleRate};

/// The frames that are mixed at a time.
pub(super) const BLOCK: usize = 128;

/// The samples in one step of the grid, which is the time between two updates of a voice's pitch, filters and the
/// like: 0.7 ms at 48 kHz.
pub(super) const GRID: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Timing {
    pub rate: SampleRate<f32>,
    pub cycles_per_second: f64,
}

impl Timing {
    /// Just under the highest frequency that the samples can carry.
    pub fn highest_frequency(self) -> Hertz {
        Hertz(0.49 * self.rate.0)
    }
}

/// How far a note has come, in samples.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gate {
    pub age: u64,
    /// The age at which the note ended.
    pub released_at: Option<u64>,
}

impl Gate {
    pub fn after(self, samples: usize) -> Self {
        Self { age: self.age + samples as u64, ..self }
    }

    /// The samples since the current step of the grid began.
    pub fn offset_in_step(self) -> usize {
        self.age as usize % GRID
    }
}
