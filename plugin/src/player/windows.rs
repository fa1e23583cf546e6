//! Pulls cues from a score, one window of a fixed grid at a time.
//!
//! A window is queried when a buffer first reaches it. So between buffers, the only cues that wait are those of one
//! window, and querying that window again is all that a moved knob or a new score needs.

use rockpool_engine::{Inputs, Reads, Score, Scratch, Span, Time};

use super::cue::Cue;
use super::reader::Unplayable;
use super::sounding::Sinks;
use super::{Listener, SWITCHED_LANES, Settings, UnknownSound, Voices};
use crate::limits::{WINDOW_NOTES, WINDOWS_A_CYCLE};

/// The window that holds `time`.
pub fn window_at(time: Time) -> Span {
    window((time * WINDOWS_A_CYCLE.into()).cycle())
}

pub fn window(index: i64) -> Span {
    Span::new(Time::new(index, WINDOWS_A_CYCLE), Time::new(index.saturating_add(1), WINDOWS_A_CYCLE))
}

pub(super) struct Windows {
    scratch: Scratch,
    /// The cues of `taken` that have not started, each with the order it was found in. The first is last.
    waiting: Vec<(usize, Cue)>,
    /// The last window that was queried, or the part of it after a launch.
    taken: Span,
    /// What that query was made with, and what it read.
    inputs: Inputs,
    lanes: [bool; SWITCHED_LANES],
    reads: Reads,
}

impl Windows {
    pub fn new() -> Self {
        let (scratch, waiting) = (Scratch::live(), Vec::with_capacity(WINDOW_NOTES));
        Self {
            scratch,
            waiting,
            taken: window(0),
            inputs: Inputs::default(),
            lanes: [true; _],
            reads: Reads::default(),
        }
    }

    /// Starts over in the window that holds `cycle`.
    pub fn seek(&mut self, cycle: f64) {
        self.rewind(window((cycle * WINDOWS_A_CYCLE as f64).floor() as i64).begin);
    }

    /// Forgets what was found from `time` on, or in the whole of the last window.
    pub fn forget(&mut self, time: Option<Time>) {
        self.rewind(time.map_or(self.taken.begin, |time| time.max(self.taken.begin)));
    }

    /// Forgets the last window if it might now come out differently.
    pub fn refresh(&mut self, inputs: &Inputs, settings: &Settings) {
        if self.lanes != settings.lanes || self.reads.differ(&self.inputs, inputs) {
            self.forget(None);
        }
    }

    /// The first cue that waits, if `is_due` holds for its onset.
    pub fn pop(&mut self, is_due: impl Fn(f64) -> bool) -> Option<Cue> {
        self.waiting.pop_if(|(_, cue)| is_due(cue.onset)).map(|(_, cue)| cue)
    }

    /// Where the next window begins, unless cues are still waiting.
    pub fn next_begin(&self) -> Option<f64> {
        self.waiting.is_empty().then(|| self.taken.end.to_f64())
    }

    /// Queries the next window, and keeps the cues whose onset is after `passed`.
    pub fn take(
        &mut self,
        score: &Score,
        passed: f64,
        inputs: &Inputs,
        settings: &Settings,
        Sinks { listener, voices, .. }: &mut Sinks<impl Listener, impl Voices>,
    ) {
        let window = window_at(self.taken.end);
        let taken = Span::new(self.taken.end, window.end);
        (self.taken, self.inputs, self.lanes, self.reads) = (taken, *inputs, settings.lanes, Reads::default());
        let is_ahead = |whole: &Span| (taken.begin..taken.end).contains(&whole.begin) && whole.begin.to_f64() > passed;

        for lane in (0..score.lanes()).filter(|lane| settings.plays_lane(*lane)) {
            let answer = score.query(lane, window, inputs, &mut self.scratch);
            self.reads |= answer.reads();
            let mut fault = answer.fault();
            for event in answer.events().filter(|event| event.has_onset()) {
                let Some(whole) = event.whole().filter(is_ahead) else { continue };
                if self.waiting.len() == WINDOW_NOTES {
                    fault = Some(answer.blame(&event, None, "too many notes start at once, and some are left out"));
                    break;
                }
                match Cue::new(score, lane, whole, event.value()) {
                    Ok(cue) => {
                        if let Some(name) = cue.unknown_sound(event.value(), &**voices) {
                            listener
                                .unknown_sound(score, UnknownSound::new(&name, answer.blame(&event, Some(&name), "")));
                        }
                        self.waiting.push((self.waiting.len(), cue));
                    }
                    Err(Unplayable(word, reason)) => fault = fault.or_else(|| Some(answer.blame(&event, word, reason))),
                }
            }
            if let Some(fault) = fault {
                listener.fault(score, fault);
            }
        }
        // A stable sort would allocate.
        self.waiting
            .sort_unstable_by(|(a_order, a), (b_order, b)| b.onset.total_cmp(&a.onset).then(b_order.cmp(a_order)));
    }

    fn rewind(&mut self, to: Time) {
        self.waiting.clear();
        self.taken = Span::new(to, to);
    }
}
