//! What a host says about time.

use crate::limits::{BAR_BEATS, FURTHEST_BEAT, SHORTEST_LOOP, TEMPO};
use crate::units::{Beats, Bpm, Seconds};

/// The report that comes with a buffer. Any of it may be missing or nonsense.
#[derive(Clone, Copy, Debug, Default)]
pub struct Transport {
    pub playing: bool,
    /// The song position.
    pub beats: Option<Beats>,
    /// The song position, by the clock.
    pub seconds: Option<Seconds>,
    pub tempo: Option<Bpm>,
    /// The length of a bar.
    pub bar_beats: Option<Beats>,
    /// The lower number of the time signature.
    pub bar_unit: Option<i32>,
    /// Where this bar began.
    pub bar_start: Option<Beats>,
    /// The number of this bar, from 0.
    pub bar_number: Option<f64>,
    /// The host's loop, if that is on.
    pub looped: Option<Loop>,
    /// The buffer may be a later piece of one that was split for automation. If so, the position and the bar are not
    /// the host's word, but were worked out from its last report.
    pub split: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Loop {
    pub start: Beats,
    pub end: Beats,
}

impl Loop {
    pub fn length(self) -> Beats {
        self.end - self.start
    }
}

impl Transport {
    /// Leaves out what cannot be true.
    pub fn credible(self) -> Self {
        let is_position = |position: &Beats| position.abs() <= FURTHEST_BEAT;
        let is_loop =
            |looped: &Loop| is_position(&looped.start) && is_position(&looped.end) && looped.length() >= SHORTEST_LOOP;
        let tempo = self.tempo.filter(|tempo| TEMPO.contains(tempo));
        // The position of a later piece was carried forward with the tempo, and is no better than that.
        let is_carried_wrongly = self.split && tempo.is_none() && self.tempo.is_some_and(|tempo| tempo.0.is_normal());
        Self {
            beats: if is_carried_wrongly { None } else { self.beats.filter(is_position) },
            seconds: self.seconds.filter(|seconds| seconds.0.abs() <= FURTHEST_BEAT.0),
            tempo,
            bar_beats: self.bar_beats.filter(|beats| BAR_BEATS.contains(beats)),
            bar_start: self.bar_start.filter(is_position),
            looped: self.looped.filter(is_loop),
            ..self
        }
    }
}
