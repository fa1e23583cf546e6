//! The effects of one voice.

mod distortion;
mod filter;
mod formants;
mod ladder;
mod phaser;
mod tremolo;

use super::frame::Frame;
use super::timing::{Gate, Timing};
use crate::player::tone::Chain;
use crate::units::Cycles;
use distortion::{BitCrusher, Distorter, Downsampler};
use filter::SweptFilter;
use formants::Formants;
use phaser::PhaserEffect;
use tremolo::TremoloEffect;

pub(super) struct Effects {
    filters: [Option<SweptFilter>; 3],
    vowel: Option<Formants>,
    coarse: Option<Downsampler>,
    crush: Option<BitCrusher>,
    distorters: [Option<Distorter>; 2],
    tremolo: Option<TremoloEffect>,
    phaser: Option<PhaserEffect>,
}

impl Effects {
    /// A tremolo or a phaser takes its phase from the `onset`, so that it runs on from note to note.
    pub fn new(chain: &Chain, onset: Cycles, timing: Timing) -> Self {
        Self {
            filters: chain.filters.map(|filter| filter.map(|settings| SweptFilter::new(settings, timing))),
            vowel: chain.vowel.map(|vowel| Formants::new(vowel, timing)),
            coarse: chain.coarse.map(Downsampler::new),
            crush: chain.crush.map(BitCrusher::new),
            distorters: chain.distortions.map(|distortion| distortion.map(|settings| Distorter::new(settings, timing))),
            tremolo: chain.tremolo.map(|tremolo| TremoloEffect::new(tremolo, onset, timing)),
            phaser: chain.phaser.map(|phaser| PhaserEffect::new(phaser, onset, timing)),
        }
    }

    /// Updates whatever moves, once for each step of the grid.
    pub fn begin_step(&mut self, gate: Gate, timing: Timing) {
        for filter in self.filters.iter_mut().flatten() {
            filter.begin_step(gate, timing);
        }
        if let Some(tremolo) = &mut self.tremolo {
            tremolo.begin_step(timing);
        }
        if let Some(phaser) = &mut self.phaser {
            phaser.begin_step(timing);
        }
    }

    pub fn apply(&mut self, chunk: &mut [Frame]) {
        for filter in self.filters.iter_mut().flatten() {
            filter.apply(chunk);
        }
        apply_if_set(chunk, self.vowel.as_mut(), Formants::next);
        apply_if_set(chunk, self.coarse.as_mut(), Downsampler::next);
        apply_if_set(chunk, self.crush.as_mut(), BitCrusher::next);
        for distorter in &mut self.distorters {
            apply_if_set(chunk, distorter.as_mut(), Distorter::next);
        }
        apply_if_set(chunk, self.tremolo.as_mut(), TremoloEffect::next);
        apply_if_set(chunk, self.phaser.as_mut(), PhaserEffect::next);
    }
}

fn apply_if_set<T>(chunk: &mut [Frame], effect: Option<&mut T>, next: impl Fn(&mut T, Frame) -> Frame) {
    if let Some(effect) = effect {
        for frame in chunk {
            *frame = next(effect, *frame);
        }
    }
}
