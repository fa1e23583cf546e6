//! Tells a host's rounding from a real difference between its position and the count of samples.

use super::pace::slack;

/// Ardour reports whole ticks of this many a beat, and Qtractor every second one.
const TICKS_A_BEAT: f64 = 1920.0;

/// The steps, in ticks, that a host may round to: from 96 to 1920 a beat.
const STEPS: [u8; 6] = [20, 10, 5, 4, 2, 1];

/// What the reports since the last jump have shown.
#[derive(Clone, Copy, Debug)]
pub struct Rounding {
    /// The largest step of which every report was a multiple, or 0 once one lay between ticks.
    step: u8,
    /// A report has differed from the count.
    seen: bool,
    /// One was ahead of it, so the host does not just round down.
    upwards: bool,
    /// What the last report lost if it was kept in an `f32`, in beats.
    blur: f64,
}

impl Rounding {
    pub const UNKNOWN: Self = Self { step: 20, seen: false, upwards: false, blur: 0.0 };

    pub fn hear(&mut self, beats: f64) {
        self.blur = if f64::from(beats as f32) == beats { beats.abs() * f64::from(f32::EPSILON) } else { 0.0 };
        let fits = |step: &u8| {
            let step = f64::from(*step) / TICKS_A_BEAT;
            (beats - (beats / step).round() * step).abs() <= self.blur + 1e-3 / TICKS_A_BEAT
        };
        let known = self.step;
        self.step = STEPS.into_iter().filter(|step| known > 0 && known.is_multiple_of(*step)).find(fits).unwrap_or(0);
    }

    /// How much of `error`, the last report less the count, is not explained by rounding. `speed` is beats a sample.
    pub fn excess(&self, error: f64, position: f64, speed: f64) -> f64 {
        let step = f64::from(self.step) / TICKS_A_BEAT;
        let margin = self.margin(position, speed);
        let below = if self.upwards { step / 2.0 } else { step } + margin;
        let above = step / 2.0 + margin;
        match error {
            _ if (-below..=above).contains(&error) => 0.0,
            _ if self.step == 0 && self.blur == 0.0 => error,
            // Moving no further than the report demands closes in on the true position.
            _ if error > 0.0 => error - above,
            _ => error + below,
        }
    }

    /// Learns from an `error` that was put down to rounding.
    pub fn forgive(&mut self, error: f64, position: f64, speed: f64) {
        let margin = self.margin(position, speed);
        self.seen |= error.abs() > margin;
        // A count that began at a loop's start can be a whole sample behind.
        self.upwards |= error > margin + speed;
    }

    /// The beats by which a report may be off, if the host has been seen to round.
    pub fn doubt(&self) -> Option<f64> {
        (self.seen && self.step > 0).then(|| f64::from(self.step) / TICKS_A_BEAT + self.blur)
    }

    pub fn blur(&self) -> f64 {
        self.blur
    }

    /// The position at which a buffer of `frames` starts after a jump, as exactly as it can be known.
    pub fn sharpened(&self, beats: f64, from_seconds: Option<f64>, frames: usize, speed: f64) -> f64 {
        let ticks_off = |guess: f64| ((guess - beats).abs() - self.blur) * TICKS_A_BEAT;
        // Seconds are right until the song's first change of tempo.
        let from_seconds = from_seconds.filter(|guess| self.step > 0 && ticks_off(*guess) <= 2.0);
        // A pre-roll buffer is cut where the song starts. But a position on a coarse step was more likely meant.
        let pre_roll = -(frames as f64) * speed;
        let pre_roll = (beats < 0.0 && (1..10).contains(&self.step) && ticks_off(pre_roll) <= 0.5).then_some(pre_roll);
        // A guess that was made from whole samples is no better than the report unless it differs by one.
        from_seconds.or(pre_roll).filter(|guess| (guess - beats).abs() >= speed).unwrap_or(beats)
    }

    /// A host that counts ticks starts on a whole sample, which may be half of one from the tick.
    fn margin(&self, position: f64, speed: f64) -> f64 {
        self.blur + if self.step > 0 { speed / 2.0 } else { 2.0 * slack(position) }
    }
}
