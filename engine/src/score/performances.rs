//! What a player needs to know of a score's performances, and has to tell them.

use std::sync::Arc;

use super::Score;
use crate::comp::Standing;
use crate::pattern::Inputs;
use crate::temporal::Processes;
use crate::time::Time;

impl Score {
    /// Whether it performs any comp. Only [`Self::query_with`] can give those notes.
    pub fn has_performances(&self) -> bool {
        self.book.is_some()
    }

    /// Whether any [`Processes`] still holds its definitions, which a performance can do long after the next launch.
    /// Keep the score until none does, or they will be freed on the thread that plays.
    pub fn is_held(&self) -> bool {
        self.book.as_ref().is_some_and(|book| Arc::strong_count(book) > 1)
    }

    /// Where each of its performances is, if it is the score that `processes` play. This allocates.
    pub fn standings(&self, processes: &Processes) -> Vec<Standing> {
        let own = processes.performances.try_borrow().ok().filter(|it| it.plays(self.book.as_ref()));
        let standings = own.into_iter().flat_map(|performances| performances.standings());
        standings.map(|it| Standing { range: self.source.written_range(it.range), ..it }).collect()
    }
}

impl Processes {
    /// The song's position has jumped. Each performance catches up, as if it had played from the song's start.
    pub fn seek(&mut self) {
        self.performances.get_mut().seek();
    }

    /// Tells performances that every onset up to a cycle has been played, which is where a launch or a changed input
    /// takes hold. The song's beat is `first_beat` plus `cycle_beats` for each cycle: 0 and 4 until this says otherwise.
    pub fn pass(&mut self, cycle: f64, cycle_beats: f64, first_beat: f64) {
        self.performances.get_mut().pass(cycle, cycle_beats, first_beat);
    }

    /// Makes the performances that the next launch adds start at a later cycle.
    pub fn defer(&mut self, cycle: Time) {
        self.performances.get_mut().defer(cycle);
    }

    /// Limits catching up to what a buffer of so many seconds has time for. Call it for each buffer, or never: there is
    /// no limit at first, nor after an infinite one. A performance that is behind is silent, and its [`Reads`](crate::Reads) differ.
    pub fn allow(&mut self, seconds: f64) {
        self.performances.get_mut().allow(seconds);
    }

    /// Uses what is left of that on getting ready for a seek to a beat of the song.
    pub fn prepare(&mut self, beat: f64, inputs: &Inputs) {
        self.performances.get_mut().prepare(beat, inputs);
    }
}
