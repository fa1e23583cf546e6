//! One wave at a phase, from fundsp's band-limited tables.

use std::sync::{Arc, LazyLock};

use fundsp::wavetable::{Wavetable, hammond_table, organ_table, saw_table, square_table, triangle_table};

use crate::player::Wave;
use crate::synth::vector::Signal;
use crate::units::{Hertz, SampleRate};

/// The tables have harmonics up to half of this rate.
pub(super) const TABLE_RATE: SampleRate<f32> = SampleRate(44_100.0);

struct WaveTable {
    wave: Wave,
    table: Arc<Wavetable>,
}

static TABLES: LazyLock<[WaveTable; 7]> = LazyLock::new(|| {
    [
        WaveTable { wave: Wave::Sawtooth, table: saw_table() },
        WaveTable { wave: Wave::Supersaw, table: saw_table() },
        WaveTable { wave: Wave::Pulse, table: saw_table() },
        WaveTable { wave: Wave::Square, table: square_table() },
        WaveTable { wave: Wave::Triangle, table: triangle_table() },
        WaveTable { wave: Wave::Drawbars, table: hammond_table() },
        WaveTable { wave: Wave::Pipes, table: organ_table() },
    ]
});

pub(super) fn prepare() {
    LazyLock::force(&TABLES);
}

#[derive(Clone, Copy)]
pub(super) struct PitchedWave {
    /// A sine has no table.
    table: Option<&'static Wavetable>,
    /// A pulse is a sawtooth less another, which is this far ahead.
    pub width: Option<f32>,
    /// The pitch whose harmonics are read.
    pub band: Hertz,
    /// The index of the table that was last read, where the next search starts.
    hint: usize,
    /// Whether two tables are blended, so that a change of band makes no step. That is twice the work of reading one.
    pub is_blended: bool,
}

impl PitchedWave {
    /// Gives `None` for a kind of noise.
    pub fn new(wave: Wave) -> Option<Self> {
        let table = TABLES.iter().find(|row| row.wave == wave).map(|row| &*row.table);
        if table.is_none() && wave != Wave::Sine {
            return None;
        }
        let width = if wave == Wave::Pulse { Some(0.5) } else { None };
        Some(Self { table, width, band: Hertz(20.0), hint: 0, is_blended: false })
    }

    pub fn at(&mut self, phases: Signal) -> Signal {
        let Some(table) = self.table else { return phases.sine() };
        self.hint = table.table_index(self.hint, self.band.0);
        let read = |phases: Signal| {
            if self.is_blended {
                phases.map(|phases| table.read_simd(self.hint, self.band.0, phases).0)
            } else {
                phases.map(|phases| table.at_simd(self.hint + 1, phases))
            }
        };
        match self.width {
            Some(width) => read(phases) - read((phases + width).wrapped()),
            None => read(phases),
        }
    }
}
