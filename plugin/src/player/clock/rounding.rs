//! Tells a host's rounding from a real difference between its position and the count of samples.

use super::pace::slack;
use crate::units::Beats;

/// Ardour reports whole ticks of this many a beat, and Qtractor every second one.
const TICKS_A_BEAT: f64 = 1920.0;

/// The steps, in ticks, that a host may round to: from 96 to 1920 a beat.
const STEPS: [u8; 6] = [20, 10, 5, 4, 2, 1];

fn ticks(count: u8) -> Beats {
    Beats(f64::from(count) / TICKS_A_BEAT)
}

/// What the reports since the last jump have shown.
#[derive(Clone, Copy, Debug)]
pub struct Rounding {
    /// The largest step, in ticks, of which every report was a multiple. There is none once one lay between ticks.
    step: Option<u8>,
    /// A report has differed from the count.
    has_differed: bool,
    /// A report has been ahead of the count, so the host does not just round down.
    rounds_up: bool,
    /// What the last report lost if it was kept in an `f32`.
    blur: Beats,
}

impl Rounding {
    pub const UNKNOWN: Self = Self { step: Some(20), has_differed: false, rounds_up: false, blur: Beats::ZERO };

    pub fn hear(&mut self, reported: Beats) {
        let fits_f32 = f64::from(reported.0 as f32) == reported.0;
        self.blur = if fits_f32 { reported.abs() * f64::from(f32::EPSILON) } else { Beats::ZERO };
        let Some(known) = self.step else { return };
        let is_multiple_of = |step: Beats| {
            let nearest = step * (reported / step).round();
            (reported - nearest).abs() <= self.blur + Beats(1e-3 / TICKS_A_BEAT)
        };
        self.step = STEPS.into_iter().find(|step| known.is_multiple_of(*step) && is_multiple_of(ticks(*step)));
    }

    /// How much of `error`, the last report less the count, is not explained by rounding.
    pub fn excess(&self, error: Beats, position: Beats, sample_beats: Beats) -> Beats {
        let step = self.step.map_or(Beats::ZERO, ticks);
        let margin = self.margin(position, sample_beats);
        let below = margin + if self.rounds_up { step / 2.0 } else { step };
        let above = margin + step / 2.0;
        if (-below..=above).contains(&error) {
            return Beats::ZERO;
        }
        if self.step.is_none() && self.blur == Beats::ZERO {
            return error;
        }
        // Moving no further than the report demands closes in on the true position.
        if error > Beats::ZERO { error - above } else { error + below }
    }

    /// Learns from an `error` that was put down to rounding.
    pub fn forgive(&mut self, error: Beats, position: Beats, sample_beats: Beats) {
        let margin = self.margin(position, sample_beats);
        self.has_differed |= error.abs() > margin;
        // A count that began at a loop's start can be a whole sample behind.
        self.rounds_up |= error > margin + sample_beats;
    }

    /// How far a report may be off, if the host has been seen to round.
    pub fn doubt(&self) -> Option<Beats> {
        let step = self.step?;
        self.has_differed.then(|| ticks(step) + self.blur)
    }

    pub fn blur(&self) -> Beats {
        self.blur
    }

    /// The position at which a buffer of `frames` starts after a jump, as exactly as it can be known.
    pub fn sharpened(&self, reported: Beats, from_seconds: Option<Beats>, frames: usize, sample_beats: Beats) -> Beats {
        const COARSE_STEP: u8 = 10;
        let Some(step) = self.step else { return reported };
        let ticks_off = |guess: Beats| ((guess - reported).abs() - self.blur).0 * TICKS_A_BEAT;
        let pre_roll = sample_beats * -(frames as f64);
        let guess = match from_seconds {
            // Seconds are right until the song's first change of tempo.
            Some(guess) if ticks_off(guess) <= 2.0 => guess,
            // A pre-roll buffer is cut where the song starts. But a position on a coarse step was more likely meant.
            _ if reported < Beats::ZERO && step < COARSE_STEP && ticks_off(pre_roll) <= 0.5 => pre_roll,
            _ => return reported,
        };
        // A guess that was made from whole samples is no better than the report unless it differs by one.
        if (guess - reported).abs() >= sample_beats { guess } else { reported }
    }

    /// A host that counts ticks starts on a whole sample, which may be half of one from the tick.
    fn margin(&self, position: Beats, sample_beats: Beats) -> Beats {
        self.blur + if self.step.is_some() { sample_beats / 2.0 } else { slack(position) * 2.0 }
    }
}
