//! Released items that newer ones have superseded. Programs that use them keep working, and nothing here does.

use std::ops::Range;

use crate::analysis::analyse;
use crate::language::Language;
use crate::pattern::{Inputs, Scratch};
use crate::score::Score;
use crate::temporal::{self, Moment, Now, Processes, Remark, Strike};
use crate::time::Time;

/// Whether [`compile`](crate::compile) takes this text for bare mini-notation, and not for code.
#[deprecated(note = "use `Language::of`")]
pub fn is_bare(text: &str) -> bool {
    Language::of(text) == Language::Notation
}

/// The bytes of each top-level form of a score, and of each `;` comment between them.
#[deprecated(note = "use `Analysis::forms`")]
pub fn comp_forms(text: &str) -> Vec<Range<usize>> {
    analyse(text).forms().to_vec()
}

/// Whether a temporal function or a process begins where this text does, given that a statement of a score does.
#[deprecated(note = "use `Analysis::part_at`, or the `part` of a `Token`")]
pub fn begins_temporal(text: &str) -> bool {
    temporal::begins_temporal(text)
}

impl Score {
    /// Makes `processes` this score's, from a cycle on or else at once.
    #[deprecated(note = "use `Driver::begin_stretch` or `Driver::launch`")]
    pub fn launch(&self, processes: &mut Processes, cycle: Option<Time>) {
        self.take_over(processes, cycle);
    }

    /// Runs all that is due by `now`. Call it on the first sample that reaches [`Processes::next`] in any measure.
    #[deprecated(note = "use `Driver::tick`")]
    pub fn tick(
        &self,
        processes: &mut Processes,
        now: &Now,
        inputs: &Inputs,
        scratch: &mut Scratch,
        remark: impl FnMut(Remark),
    ) {
        self.run_due(processes, now, inputs, scratch, remark);
    }
}

impl Processes {
    /// Forgets all state, so that the next launch starts from `init`.
    #[deprecated(note = "give a `Driver` a stretch with `Motion::Started`")]
    pub fn reset(&mut self) {
        self.forget();
    }

    /// The cycles have jumped. State runs on, and patterns are followed from their new place.
    #[deprecated(note = "give a `Driver` a stretch with `Motion::Recounted` or `Motion::Sought`")]
    pub fn jump(&mut self) {
        self.note_jump();
    }

    /// The song's position has jumped. Each performance catches up, as if it had played from the song's start.
    #[deprecated(note = "give a `Driver` a stretch with `Motion::Sought`")]
    pub fn seek(&mut self) {
        self.performances.get_mut().seek();
    }

    /// A note has come in, with a velocity up to 1.
    #[deprecated(note = "use `Stretch::strike`")]
    pub fn strike(&mut self, key: u8, velocity: f64) {
        self.note_strike(Strike { key, velocity });
    }

    /// Makes a tick due at once if an input has changed that the processes read.
    #[deprecated(note = "use `Stretch::inputs`")]
    pub fn follow(&mut self, inputs: &Inputs) {
        self.note_inputs(inputs);
    }

    /// Tells performances that every onset up to a cycle has been played. The song's beat is `first_beat` plus
    /// `cycle_beats` for each cycle: 0 and 4 until this says otherwise.
    #[deprecated(note = "use `Stretch::progress`")]
    pub fn pass(&mut self, cycle: f64, cycle_beats: f64, first_beat: f64) {
        self.performances.get_mut().pass(cycle, cycle_beats, first_beat);
    }

    /// Makes the performances that the next launch adds start at a later cycle.
    #[deprecated(note = "use `Takeover::PerformingFrom`")]
    pub fn defer(&mut self, cycle: Time) {
        self.performances.get_mut().defer(cycle);
    }

    /// The earliest time in each measure at which something is due. It is infinite where nothing is.
    #[deprecated(note = "use `Driver::next_tick`")]
    pub fn next(&self) -> Moment {
        self.next_tick()
    }

    /// Limits catching up to what a buffer of so many seconds has time for. Call it for each buffer, or never.
    #[deprecated(note = "use `Driver::begin_buffer`")]
    pub fn allow(&mut self, seconds: f64) {
        self.performances.get_mut().allow(seconds);
    }

    /// Uses what is left of a buffer's time on getting ready for a seek to a beat of the song.
    #[deprecated(note = "use `Driver::end_buffer`")]
    pub fn prepare(&mut self, beat: f64, inputs: &Inputs) {
        self.performances.get_mut().prepare(beat, inputs);
    }
}
