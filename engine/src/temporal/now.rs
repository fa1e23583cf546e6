//! How a player tells processes the time.

use crate::time::Time;

/// A time in each of the measures that something can be due in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    /// From any start. They never jump.
    pub seconds: f64,
    /// They may jump by half a beat at most, so that a whole number is one of the song's beats.
    pub beats: f64,
    /// As the score counts them.
    pub cycles: f64,
}

impl Moment {
    pub(super) const fn all(time: f64) -> Self {
        Self { seconds: time, beats: time, cycles: time }
    }
}

/// One sample. All that is due by then is one instant.
#[derive(Clone, Copy, Debug)]
pub struct Now {
    /// Its own time in seconds, and the latest beat and cycle that still fall on it.
    pub at: Moment,
    /// Every onset up to this cycle has been played.
    pub passed: f64,
    /// The tempo.
    pub beats_per_second: f64,
    /// The same, in cycles.
    pub cycles_per_second: f64,
}

impl Now {
    /// The same time in all measures. It is this sample's or a little earlier.
    pub(super) fn moment(&self, cycles: f64) -> Moment {
        let ago = (self.at.cycles - cycles) / self.cycles_per_second;
        Moment { seconds: self.at.seconds - ago, beats: self.at.beats - ago * self.beats_per_second, cycles }
    }

    /// The simplest fraction that is `cycle` but for the error of floats, and that will be played on this sample.
    pub(super) fn onset(&self, cycle: f64) -> Time {
        const NOISE: f64 = 2e-9;
        const LEEWAY: f64 = 1e-6;
        let exact = Time::near(cycle, NOISE);
        if exact.to_f64() > self.passed && exact.to_f64() <= self.at.cycles {
            return exact;
        }
        let latest = if self.at.cycles > self.passed { self.at.cycles } else { self.passed + LEEWAY };
        let room = (latest - self.passed).min(LEEWAY);
        Time::near(latest - room / 2.0, room / 4.0)
    }
}
