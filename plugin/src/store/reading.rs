//! What the audio thread measures while an editor is open.

#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::indexing_slicing))]

use std::time::Instant;

use rockpool_engine::{BOUND_NAMES, Inputs};

use crate::instrument::Instrument;
use crate::player::Transport;
use crate::synth::Output;

/// Seconds in which a level falls to a third, slowly enough for a display to catch each peak.
const FALL: f64 = 0.25;

/// Seconds over which the load is averaged.
const AVERAGE: f64 = 0.5;

/// Of each name that the playing score's processes bind.
#[derive(Clone, Copy, Debug)]
pub struct Values(pub [f64; BOUND_NAMES]);

impl Default for Values {
    fn default() -> Self {
        Self([0.0; _])
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    /// The peak on the left and on the right, of all outputs. 1 is full scale.
    pub levels: [f32; 2],
    /// The share of the time that processing takes.
    pub load: f64,
    pub inputs: Inputs,
    pub values: Values,
    pub transport: Transport,
    pub sample_rate: Option<f64>,
    /// When the last buffer was done, and its seconds.
    buffer: Option<(Instant, f64)>,
}

impl Reading {
    pub(super) fn take(
        &mut self,
        began: Instant,
        instrument: &Instrument,
        transport: Transport,
        outputs: &[Output],
        frames: usize,
    ) {
        let now = Instant::now();
        let seconds = frames as f64 / instrument.sample_rate();
        for (side, level) in self.levels.iter_mut().enumerate() {
            let samples = outputs.iter().filter_map(|output| output.get(side)?.get(..frames)).flatten();
            *level = samples.fold(*level * (-seconds / FALL).exp() as f32, |peak, sample| peak.max(sample.abs()));
        }
        self.load += ((now - began).as_secs_f64() - self.load * seconds) / AVERAGE.max(seconds);
        self.inputs = *instrument.player().inputs();
        self.transport = transport.credible();
        self.values.0 = std::array::from_fn(|index| instrument.player().processes().value(index));
        self.sample_rate = Some(instrument.sample_rate());
        self.buffer = Some((now, seconds));
    }

    /// The cycles of the last buffer that are still to be heard. Without this a display would move in jerks.
    pub fn unheard(&self) -> f64 {
        let seconds = self.buffer.map_or(0.0, |(done, seconds)| seconds - done.elapsed().as_secs_f64());
        seconds.max(0.0) * self.inputs.cycles_per_second
    }
}
