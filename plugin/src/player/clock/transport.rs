//! What a host says about time.

use crate::limits::{BAR_BEATS, FURTHEST_BEAT, SHORTEST_LOOP, TEMPO};

/// The report that comes with a buffer. Any of it may be missing or nonsense. Beats are quarter notes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Transport {
    pub playing: bool,
    /// The song position.
    pub beats: Option<f64>,
    pub seconds: Option<f64>,
    /// Beats a minute.
    pub tempo: Option<f64>,
    /// Beats in a bar.
    pub bar_beats: Option<f64>,
    /// The lower number of the time signature.
    pub bar_unit: Option<i32>,
    /// The beat on which this bar began, and its number from 0.
    pub bar_start: Option<f64>,
    pub bar_number: Option<f64>,
    /// The beats at which the loop starts and ends, if it is on.
    pub looped: Option<(f64, f64)>,
    /// The buffer may be a later piece of one that was split for automation. If so, the position and the bar are not
    /// the host's word, but were worked out from its last report.
    pub split: bool,
}

impl Transport {
    /// Leaves out what cannot be true.
    pub fn credible(self) -> Self {
        let is_position = |position: &f64| position.abs() <= FURTHEST_BEAT;
        let is_loop =
            |(start, end): &(f64, f64)| is_position(start) && is_position(end) && end - start >= SHORTEST_LOOP;
        let tempo = self.tempo.filter(|tempo| TEMPO.contains(tempo));
        let is_carried_wrongly = self.split && tempo.is_none() && self.tempo.is_some_and(f64::is_normal);
        Self {
            beats: self.beats.filter(|beats| is_position(beats) && !is_carried_wrongly),
            seconds: self.seconds.filter(is_position),
            tempo,
            bar_beats: self.bar_beats.filter(|beats| BAR_BEATS.contains(beats)),
            bar_start: self.bar_start.filter(is_position),
            looped: self.looped.filter(is_loop),
            ..self
        }
    }
}
