//! What a player tells the editor about where it is.

use rockpool_engine::Score;

use super::CycleLength;

/// What is playing at the end of a buffer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    pub scene: usize,
    pub score: ScoreId,
    /// There is none while the clock is stopped.
    pub place: Option<Place>,
    /// The cycle at which other scores take over, if they wait.
    pub launch: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// As the score counts it, so it swings.
    pub cycle: f64,
    pub grid: Grid,
}

/// The song's bars, in cycles.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    /// One bar line, and the number from 0 of the bar that starts there.
    pub line: f64,
    pub number: f64,
    /// The length of a bar and of a beat.
    pub bar: f64,
    pub beat: f64,
}

impl Grid {
    /// Of a song that keeps one metre.
    pub fn steady(cycle: CycleLength, bar_beats: f64) -> Self {
        let beat = cycle.beats(bar_beats).recip();
        Self { line: 0.0, number: 0.0, bar: bar_beats * beat, beat }
    }
}

/// Tells a score from all others that are in memory, without keeping it there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ScoreId(usize);

impl ScoreId {
    pub fn of(score: &Score) -> Self {
        Self(std::ptr::from_ref(score).addr())
    }
}
