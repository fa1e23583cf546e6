//! The effects of one voice.

mod distortion;
mod filter;
mod sway;

pub(super) use filter::{Svf, band_pass};

use super::Frame;
use super::moment::{Gate, Pace};
use crate::player::tone::Chain;
use distortion::{Coarse, Distorter, crush};
use filter::{Filtering, Formants};
use sway::{Phasing, Trembling};

pub(super) struct Effects {
    filters: [Option<Filtering>; 3],
    vowel: Option<Formants>,
    coarse: Option<Coarse>,
    /// The steps from silence to full scale.
    crush: Option<f32>,
    distorters: [Option<Distorter>; 2],
    tremolo: Option<Trembling>,
    phaser: Option<Phasing>,
}

impl Effects {
    /// A tremolo or a phaser takes its phase from the `onset`, in cycles, so that it runs on from note to note.
    pub fn new(chain: &Chain, onset: f64, pace: Pace) -> Self {
        Self {
            filters: chain.filters.map(|filter| filter.map(|filter| Filtering::new(filter, pace))),
            vowel: chain.vowel.map(|vowel| Formants::new(vowel, pace)),
            coarse: chain.coarse.map(Coarse::new),
            crush: chain.crush.map(|bits| (bits - 1.0).exp2()),
            distorters: chain.distortions.map(|distortion| distortion.map(|it| Distorter::new(it, pace))),
            tremolo: chain.tremolo.map(|tremolo| Trembling::new(tremolo, onset, pace)),
            phaser: chain.phaser.map(|phaser| Phasing::new(phaser, onset, pace)),
        }
    }

    /// Gets ready for one step of the grid.
    pub fn steer(&mut self, gate: Gate, pace: Pace) {
        for filter in self.filters.iter_mut().flatten() {
            filter.steer(gate, pace);
        }
        if let Some(tremolo) = &mut self.tremolo {
            tremolo.steer(pace);
        }
        if let Some(phaser) = &mut self.phaser {
            phaser.steer(pace);
        }
    }

    pub fn apply(&mut self, chunk: &mut [Frame]) {
        for filter in self.filters.iter_mut().flatten() {
            filter.apply(chunk);
        }
        each(chunk, self.vowel.as_mut(), Formants::next);
        each(chunk, self.coarse.as_mut(), Coarse::next);
        each(chunk, self.crush.as_mut(), |steps, frame| crush(frame, *steps));
        for distorter in &mut self.distorters {
            each(chunk, distorter.as_mut(), Distorter::next);
        }
        each(chunk, self.tremolo.as_mut(), Trembling::next);
        each(chunk, self.phaser.as_mut(), Phasing::next);
    }
}

fn each<T>(chunk: &mut [Frame], effect: Option<&mut T>, next: impl Fn(&mut T, Frame) -> Frame) {
    if let Some(effect) = effect {
        for frame in chunk.iter_mut() {
            *frame = next(effect, *frame);
        }
    }
}
