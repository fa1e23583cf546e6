//! The three band-pass filters that make a vowel.

use crate::player::tone::Vowel;
use crate::synth::frame::{Frame, SILENCE, add_scaled};
use crate::synth::svf::{Svf, band_pass, tunable};
use crate::synth::timing::Timing;
use crate::units::Hertz;

struct Band {
    width: Hertz,
    level: f32,
}

/// The signs of the levels alternate, so that the bands do not cancel between their peaks.
const BANDS: [Band; 3] = [
    Band { width: Hertz(70.0), level: 4.2 },
    Band { width: Hertz(95.0), level: -3.8 },
    Band { width: Hertz(140.0), level: 2.2 },
];

pub(super) struct Formants {
    filters: [Svf; BANDS.len()],
}

impl Formants {
    pub fn new(vowel: Vowel, timing: Timing) -> Self {
        let mut filters = [Svf::default(); _];
        for ((filter, band), centre) in filters.iter_mut().zip(&BANDS).zip(vowel.formants) {
            let width = band.width * vowel.widening;
            filter.set(band_pass(tunable(centre, timing), centre.0 / width.0, timing));
        }
        Self { filters }
    }

    pub fn next(&mut self, input: Frame) -> Frame {
        let mut sum = SILENCE;
        for (filter, band) in self.filters.iter_mut().zip(&BANDS) {
            sum = add_scaled(sum, filter.next(input), band.level);
        }
        sum
    }
}
