//! How a player tells processes the time.

use crate::time::Time;

/// A time in each of the measures that something can be due in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    /// The seconds since any start. They never jump.
    pub seconds: f64,
    /// The beats. They may jump by half a beat at most, so that a whole number is one of the song's beats.
    pub beats: f64,
    /// The cycles, as the score counts them.
    pub cycles: f64,
}

impl Moment {
    /// Later than any sample.
    pub(super) const NEVER: Self = Self { seconds: f64::INFINITY, beats: f64::INFINITY, cycles: f64::INFINITY };

    /// Earlier than any sample.
    pub(super) const AT_ONCE: Self =
        Self { seconds: f64::NEG_INFINITY, beats: f64::NEG_INFINITY, cycles: f64::NEG_INFINITY };
}

/// One sample. All that is due by then is one instant.
#[derive(Clone, Copy, Debug)]
pub struct Now {
    /// The sample's own time in seconds, and the latest beat and cycle that still fall on it.
    pub at: Moment,
    /// Every onset up to this cycle has been played.
    pub passed: f64,
    /// The tempo.
    pub beats_per_second: f64,
    /// The tempo, in cycles.
    pub cycles_per_second: f64,
}

impl Now {
    /// The time of a cycle in all measures. The cycle is this sample's, or a little earlier.
    pub(super) fn moment(&self, cycles: f64) -> Moment {
        let seconds_ago = (self.at.cycles - cycles) / self.cycles_per_second;
        let seconds = self.at.seconds - seconds_ago;
        let beats = self.at.beats - seconds_ago * self.beats_per_second;
        Moment { seconds, beats, cycles }
    }

    /// The simplest fraction that is `cycle` but for the error of floats, and that will be played on this sample.
    pub(super) fn onset(&self, cycle: f64) -> Time {
        const NOISE_CYCLES: f64 = 2e-9;
        const LEEWAY_CYCLES: f64 = 1e-6;
        let exact = Time::near(cycle, NOISE_CYCLES);
        if exact.to_f64() > self.passed && exact.to_f64() <= self.at.cycles {
            return exact;
        }
        let latest = if self.at.cycles > self.passed { self.at.cycles } else { self.passed + LEEWAY_CYCLES };
        let room = (latest - self.passed).min(LEEWAY_CYCLES);
        Time::near(latest - room / 2.0, room / 4.0)
    }
}
