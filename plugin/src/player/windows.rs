//! Pulls cues from a score, one window of a fixed grid at a time.
//!
//! A window is queried when a buffer first reaches it. So between buffers, the only cues that wait are those of one
//! window, and querying that window again is all that a moved knob, a tick or a new score needs.

use arrayvec::ArrayVec;
use rockpool_engine::{Inputs, Processes, Reads, Score, Scratch, Span, Time};

use super::cue::Cue;
use super::reader::Unplayable;
use super::sounding::Sinks;
use super::{Listener, SWITCHED_LANES, Settings, UnknownSound, Voices};
use crate::limits::{DENSE_NOTES, LIVE_NOTES, SPARE_NOTES, WINDOW_NOTES, WINDOWS_A_CYCLE};

/// The window that holds `time`.
pub fn window_at(time: Time) -> Span {
    window((time * WINDOWS_A_CYCLE.into()).cycle())
}

pub fn window(index: i64) -> Span {
    Span::new(Time::new(index, WINDOWS_A_CYCLE), Time::new(index.saturating_add(1), WINDOWS_A_CYCLE))
}

/// Lanes are queried again one by one, but those from this number on together.
const GROUPS: usize = u64::BITS as usize;

fn group(lane: usize) -> usize {
    lane.min(GROUPS - 1)
}

/// What a query is made of.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub score: &'a Score,
    pub processes: &'a Processes,
    pub inputs: &'a Inputs,
    pub settings: &'a Settings,
}

pub(super) struct Windows {
    /// The cues of `taken` that have not started, each with the order it was found in. The first is last.
    waiting: Vec<(usize, Cue)>,
    /// The last window that was queried, or the part of it after a launch.
    taken: Span,
    /// What that query was made with, and what it read.
    inputs: Inputs,
    lanes: [bool; SWITCHED_LANES],
    reads: ArrayVec<Reads, GROUPS>,
    /// A bit for each group of lanes that might now come out differently.
    stale: u64,
}

impl Windows {
    pub fn new() -> Self {
        let waiting = Vec::with_capacity(WINDOW_NOTES + SPARE_NOTES);
        let inputs = Inputs::default();
        Self { waiting, taken: window(0), inputs, lanes: [true; _], reads: ArrayVec::new(), stale: 0 }
    }

    /// Starts over in the window that holds `cycle`.
    pub fn seek(&mut self, cycle: f64) {
        self.rewind(window((cycle * WINDOWS_A_CYCLE as f64).floor() as i64).begin);
    }

    /// Forgets what was found from `time` on, or in the whole of the last window.
    pub fn forget(&mut self, time: Option<Time>) {
        self.rewind(time.map_or(self.taken.begin, |time| time.max(self.taken.begin)));
    }

    /// Forgets what might come out differently with these.
    pub fn refresh(&mut self, inputs: &Inputs, settings: &Settings) {
        if self.lanes != settings.lanes {
            self.forget(None);
        }
        self.stale |= self.groups(|reads| reads.differ(&self.inputs, inputs));
    }

    /// The same after a tick.
    pub fn refresh_names(&mut self, processes: &Processes) {
        self.stale |= self.groups(|reads| processes.changed(reads));
    }

    fn groups(&self, is_stale: impl Fn(&Reads) -> bool) -> u64 {
        self.reads.iter().enumerate().fold(0, |groups, (group, reads)| groups | (u64::from(is_stale(reads)) << group))
    }

    /// Whether [`Self::take`] must come before anything else.
    pub fn is_stale(&self) -> bool {
        self.stale != 0
    }

    /// The first cue that waits, if `is_due` holds for its onset.
    pub fn pop(&mut self, is_due: impl Fn(f64) -> bool) -> Option<Cue> {
        self.waiting.pop_if(|(_, cue)| is_due(cue.onset)).map(|(_, cue)| cue)
    }

    /// Where the next window begins, unless cues are still waiting.
    pub fn next_begin(&self) -> Option<f64> {
        self.waiting.is_empty().then(|| self.taken.end.to_f64())
    }

    /// Queries the stale lanes again, or else the next window, and keeps the cues whose onset is after `passed`.
    pub fn take(
        &mut self,
        Subject { score, processes, inputs, settings }: Subject,
        passed: f64,
        scratch: &mut Scratch,
        Sinks { listener, voices, is_offline, .. }: &mut Sinks<impl Listener, impl Voices>,
    ) {
        if !self.is_stale() {
            self.taken = Span::new(self.taken.end, window_at(self.taken.end).end);
            self.stale = u64::MAX;
            self.reads = (0..score.lanes().min(GROUPS)).map(|_| Reads::default()).collect();
        }
        let taken = self.taken;
        let window = window_at(self.taken.begin);
        let stale = std::mem::take(&mut self.stale);
        self.inputs = *inputs;
        self.lanes = settings.lanes;
        let is_stale = |lane: usize| (stale >> group(lane)) & 1 == 1;
        let is_ahead = |whole: &Span| (taken.begin..taken.end).contains(&whole.begin) && whole.begin.to_f64() > passed;
        self.waiting.retain(|(_, cue)| !is_stale(cue.lane));

        for lane in (0..score.lanes()).filter(|lane| is_stale(*lane) && settings.plays_lane(*lane)) {
            let answer = score.onsets(processes, lane, window, inputs, scratch);
            let count = answer.events().count();
            let most = if *is_offline { WINDOW_NOTES } else { LIVE_NOTES };
            let mut fault = answer.fault();
            let is_dense = count > DENSE_NOTES;
            // There is no time to read a dense lane again for each move of a knob.
            let reads = self.reads.get_mut(group(lane)).filter(|_| *is_offline || !is_dense);
            if let Some(reads) = reads {
                *reads |= answer.reads();
            }
            let room = WINDOW_NOTES + if is_dense { 0 } else { SPARE_NOTES };
            for (index, event) in answer.events().enumerate() {
                let Some(whole) = event.whole().filter(is_ahead) else { continue };
                if self.waiting.len() >= room || index >= most {
                    fault = Some(answer.blame(&event, None, "too many notes start at once, and some are left out"));
                    break;
                }
                match Cue::new(score, lane, whole, event.value()) {
                    Ok(cue) => {
                        if let Some(name) = cue.unknown_sound(event.value(), &**voices) {
                            listener
                                .unknown_sound(score, UnknownSound::new(&name, answer.blame(&event, Some(&name), "")));
                        }
                        self.waiting.push((self.waiting.len(), Cue { is_dense, ..cue }));
                    }
                    Err(Unplayable(word, reason)) => fault = fault.or_else(|| Some(answer.blame(&event, word, reason))),
                }
            }
            if let Some(fault) = fault {
                listener.fault(score, fault);
            }
        }
        // A stable sort would allocate.
        self.waiting.sort_unstable_by(|(a_order, a), (b_order, b)| {
            b.onset.total_cmp(&a.onset).then((b.lane, b_order).cmp(&(a.lane, a_order)))
        });
    }

    fn rewind(&mut self, to: Time) {
        self.waiting.clear();
        self.reads.clear();
        self.taken = Span::new(to, to);
        self.stale = 0;
    }
}
