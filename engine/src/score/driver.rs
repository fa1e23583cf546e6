//! Runs the state of score after score: its temporal processes and the performances of its comps.
//!
//! The calls that move that state on only work in one order. This module is the only place that knows the order.

use super::{Score, ScoreId};
use crate::pattern::{Inputs, Scratch};
use crate::temporal::{Moment, Now, Processes, Remark, Strike};
use crate::tidal::Session;
use crate::time::Time;

/// Where the song stands as a [`Stretch`] begins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    /// Every onset up to this cycle has been played. A launch or a changed input takes hold after it.
    pub passed: f64,
    /// The beats in a cycle.
    pub cycle_beats: f64,
    /// The song's beat at cycle 0.
    pub first_beat: f64,
}

/// How a [`Stretch`] follows from the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Motion {
    /// Playing starts, and all state starts afresh: at once, or else when this cycle comes.
    Started(Option<Time>),
    /// The cycles go on.
    Continued,
    /// The cycles are counted anew. All state runs on, and patterns are followed from their new place.
    Recounted,
    /// The song is somewhere else. Processes run on, and each performance catches up as if it had played from the
    /// song's start.
    Sought,
}

/// When a score takes over from the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Takeover {
    /// With the first onset that has not been played.
    AtOnce,
    /// At once, but the performances that it adds start at this cycle.
    PerformingFrom(Time),
    /// At this cycle.
    At(Time),
}

/// A part of a buffer in which time runs on and no input changes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Stretch<'a> {
    /// The score that plays as the stretch begins.
    pub score: &'a Score,
    /// The knobs, keys and controllers.
    pub inputs: &'a Inputs,
    /// Where the song stands.
    pub progress: Progress,
    /// How the song got there.
    pub motion: Motion,
    /// When `score` takes over, if another was playing.
    pub takeover: Takeover,
    /// The note that has come in since the last stretch.
    pub strike: Option<Strike>,
}

impl<'a> Stretch<'a> {
    /// A stretch in which a new score takes over at once, and no note has come in.
    pub fn new(score: &'a Score, inputs: &'a Inputs, progress: Progress, motion: Motion) -> Self {
        Self { score, inputs, progress, motion, takeover: Takeover::AtOnce, strike: None }
    }
}

/// Keeps [`Processes`] in step with a song. Only [`Self::new`] allocates.
///
/// Tell it of each stretch with [`Self::begin_stretch`], and [`Self::tick`] on the first sample that reaches
/// [`Self::next_tick`] in any measure, before that sample's events are queried. A player that has a deadline also calls
/// [`Self::begin_buffer`] and [`Self::end_buffer`].
///
/// ```
/// use rockpool_engine::{Driver, Inputs, Moment, Motion, Now, Progress, Scratch, Stretch, compile};
///
/// let score = compile("process: { depth = 2 + 3 }")?;
/// let inputs = Inputs::default();
/// let mut driver = Driver::new();
/// let progress = Progress { passed: -1e-5, cycle_beats: 4.0, first_beat: 0.0 };
/// driver.begin_stretch(&Stretch::new(&score, &inputs, progress, Motion::Started(None)));
///
/// let at = Moment { seconds: 0.0, beats: 0.0, cycles: 0.0 };
/// assert!(driver.next_tick().cycles <= at.cycles);
/// let now = Now { at, passed: progress.passed, beats_per_second: 2.0, cycles_per_second: 0.5 };
/// driver.tick(&score, &now, &inputs, &mut Scratch::live(), |_| ());
/// assert_eq!(driver.processes().value(0), 5.0);
/// # Ok::<(), rockpool_engine::Diagnostic>(())
/// ```
#[derive(Debug, Default)]
pub struct Driver {
    processes: Processes,
    /// The score that was launched last.
    score: Option<ScoreId>,
}

impl Driver {
    /// Takes a few megabytes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Becomes a copy of another, which goes on as that one would.
    pub fn copy_from(&mut self, other: &Self) {
        self.processes.copy_from(&other.processes);
        self.score = other.score;
    }

    /// The state as it is now, for queries and drawings.
    pub fn processes(&self) -> &Processes {
        &self.processes
    }

    /// Whether this is the score that was launched last.
    pub fn plays(&self, score: &Score) -> bool {
        self.score == Some(score.id)
    }

    /// Limits the catching up of performances to what a buffer of so many seconds has time for. There is no limit at
    /// first, nor after an infinite buffer. A performance that is behind is silent, and its [`Reads`](crate::Reads)
    /// differ.
    pub fn begin_buffer(&mut self, seconds: f64) {
        self.processes.performances.get_mut().allow(seconds);
    }

    /// Spends the time that the buffer has left on getting ready for a seek to a beat of the song.
    pub fn end_buffer(&mut self, likely_beat: f64, inputs: &Inputs) {
        self.processes.performances.get_mut().prepare(likely_beat, inputs);
    }

    /// Takes in all that has changed since the last stretch.
    pub fn begin_stretch(&mut self, stretch: &Stretch) {
        // A launch takes hold where the song stands, so that comes first.
        let Progress { passed, cycle_beats, first_beat } = stretch.progress;
        self.processes.performances.get_mut().pass(passed, cycle_beats, first_beat);
        self.processes.bound.launches.passed = passed;
        if !self.plays(stretch.score) {
            self.launch(stretch.score, stretch.takeover);
        }
        // A seek comes after the launch, so that it is the new definitions that play from the song's start.
        if stretch.motion == Motion::Sought {
            self.processes.performances.get_mut().seek();
        }
        if stretch.motion != Motion::Continued {
            self.processes.note_jump();
        }
        self.processes.note_inputs(stretch.inputs);
        if let Motion::Started(cycle) = stretch.motion {
            self.processes.forget();
            self.launch(stretch.score, cycle.map_or(Takeover::AtOnce, Takeover::At));
        }
        // Starting would forget the note, and only the new score knows whether it has a process to hear it.
        if let Some(strike) = stretch.strike {
            self.processes.note_strike(strike);
        }
    }

    /// Changes the score inside a stretch, or while the clock stands. An instance goes on as it was if the last score
    /// bound the same name to the same function, and a performance if the last score had the same statement.
    pub fn launch(&mut self, score: &Score, takeover: Takeover) {
        let cycle = match takeover {
            Takeover::AtOnce => None,
            Takeover::PerformingFrom(cycle) => {
                self.processes.performances.get_mut().defer(cycle);
                None
            }
            Takeover::At(cycle) => Some(cycle),
        };
        score.take_over(&mut self.processes, cycle);
        self.score = Some(score.id);
    }

    /// The earliest time in each measure at which a tick is due. It is infinite where none is.
    pub fn next_tick(&self) -> Moment {
        self.processes.next_tick()
    }

    /// Runs all that is due by `now`, in the score that plays. With a [`Scratch::live`], this never allocates.
    pub fn tick(
        &mut self,
        score: &Score,
        now: &Now,
        inputs: &Inputs,
        scratch: &mut Scratch,
        remark: impl FnMut(Remark),
    ) {
        score.run_due(&mut self.processes, now, inputs, scratch, remark);
    }
}

impl Score {
    pub(crate) fn take_over(&self, processes: &mut Processes, cycle: Option<Time>) {
        processes.performances.get_mut().launch(self.book.as_ref(), cycle);
        processes.launch(&self.program, cycle);
        let Session { latest, timed, .. } = &self.session;
        processes.bound.launches.take_over(latest.performance, latest.evaluation, timed, cycle);
    }

    pub(crate) fn run_due(
        &self,
        processes: &mut Processes,
        now: &Now,
        inputs: &Inputs,
        scratch: &mut Scratch,
        mut remark: impl FnMut(Remark),
    ) {
        scratch.rations.serve(self.id.0);
        processes.tick(&self.program, &self.arena, now, inputs, scratch, &mut remark);
    }
}
