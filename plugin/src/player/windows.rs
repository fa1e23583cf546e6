//! Pulls cues from a score, one window of a fixed grid at a time.
//!
//! A window is queried when a buffer first reaches it. So between buffers, the only cues that wait are those of one
//! window, and querying that window again is all that a moved knob, a tick or a new score needs.

use std::cmp::Ordering;

use arrayvec::ArrayVec;
use rockpool_engine::{Answer, Fault, Inputs, Processes, Reads, SWITCHES, Scratch, Span, Time};

use super::cue::Cue;
use super::cueing::Cueing;
use super::grid::{window, window_at, window_index};
use super::settings::{Follow, Settings};
use super::sinks::{Listener, Sinks, Voices};
use super::subject::Subject;
use crate::limits::{LIVE_NOTES, SPARE_NOTES, WINDOW_NOTES};
use crate::units::Cycles;

/// Lanes are queried again one by one, but those from this number on together.
const GROUPS: usize = u64::BITS as usize;

fn group(lane: usize) -> usize {
    lane.min(GROUPS - 1)
}

/// A cue that has not started. The cue itself is large, and stays where it was put.
#[derive(Clone, Copy)]
struct Waiting {
    onset: Cycles,
    lane: usize,
    /// The place among the cues as they were found, which decides between two on one onset.
    order: usize,
    /// The place of the cue in [`Windows::cues`].
    slot: usize,
}

impl Waiting {
    /// Cues start in the order of their onsets, then of their lanes, and then as they were found.
    fn cmp_start(&self, other: &Self) -> Ordering {
        let by_onset = self.onset.total_cmp(other.onset);
        by_onset.then(self.lane.cmp(&other.lane)).then(self.order.cmp(&other.order))
    }
}

pub(super) struct Windows {
    /// The cues of `taken` that have not started, the earliest last.
    waiting: Vec<Waiting>,
    cues: Vec<Option<Cue>>,
    /// The slots of `cues` that are empty.
    free: Vec<usize>,
    /// The last window that was queried, or the part of it after a launch.
    taken: Span,
    /// The inputs and the settings that the last query was made with.
    inputs: Inputs,
    lanes: [bool; SWITCHES],
    soloed: [bool; SWITCHES],
    follow: Follow,
    /// What each group of lanes read in the last query.
    reads: ArrayVec<Reads, GROUPS>,
    /// A bit for each group of lanes that might now come out differently.
    stale: u64,
    /// A bit for each group of lanes that has ever read the held keys.
    keyed: u64,
}

impl Windows {
    pub fn new() -> Self {
        const ROOM: usize = WINDOW_NOTES + SPARE_NOTES;
        Self {
            waiting: Vec::with_capacity(ROOM),
            cues: Vec::with_capacity(ROOM),
            free: Vec::with_capacity(ROOM),
            taken: window(0),
            inputs: Inputs::default(),
            lanes: [true; _],
            soloed: [false; _],
            follow: Follow::SoundingNotes,
            reads: ArrayVec::new(),
            stale: 0,
            keyed: 0,
        }
    }

    /// Starts over in the window that holds `cycle`.
    pub fn seek(&mut self, cycle: Cycles) {
        self.rewind(window(window_index(cycle)).begin);
    }

    /// Forgets what was found from `time` on, or in the whole of the last window.
    pub fn forget(&mut self, time: Option<Time>) {
        self.rewind(time.map_or(self.taken.begin, |time| time.max(self.taken.begin)));
    }

    /// Forgets what might come out differently with these inputs and settings.
    pub fn refresh(&mut self, inputs: &Inputs, settings: &Settings) {
        if self.lanes != settings.lanes || self.soloed != settings.soloed || self.follow != settings.follow {
            self.forget(None);
        }
        self.stale |= self.groups(|reads| reads.differ(&self.inputs, inputs));
    }

    /// Forgets what might come out differently after a tick.
    pub fn refresh_names(&mut self, processes: &Processes) {
        self.stale |= self.groups(|reads| processes.changed(reads));
    }

    /// A bit for each group of lanes that `is_stale`.
    fn groups(&self, is_stale: impl Fn(&Reads) -> bool) -> u64 {
        let mut groups = 0;
        for (group, reads) in self.reads.iter().enumerate() {
            if is_stale(reads) {
                groups |= 1 << group;
            }
        }
        groups
    }

    /// Whether the lane at this index has read the held keys, in this score or an earlier one.
    pub fn has_read_keys(&self, lane: usize) -> bool {
        (self.keyed >> group(lane)) & 1 == 1
    }

    /// Whether [`Self::take`] must come before anything else.
    pub fn is_stale(&self) -> bool {
        self.stale != 0
    }

    /// The first cue that waits, if `is_due` holds for its onset.
    pub fn pop(&mut self, is_due: impl Fn(Cycles) -> bool) -> Option<Cue> {
        let first = self.waiting.pop_if(|first| is_due(first.onset))?;
        self.free.push(first.slot);
        self.cues.get_mut(first.slot)?.take()
    }

    /// The onset of the first cue that waits. It is infinite if none does.
    pub fn next_onset(&self) -> Cycles {
        self.waiting.last().map_or(Cycles::INFINITY, |first| first.onset)
    }

    /// Where the next window begins, unless cues are still waiting.
    pub fn next_begin(&self) -> Option<Cycles> {
        if self.waiting.is_empty() { Some(self.taken.end.into()) } else { None }
    }

    /// Queries the stale lanes again, or else the next window, and keeps the cues whose onset is after `passed`.
    pub fn take(
        &mut self,
        subject: Subject,
        passed: Cycles,
        scratch: &mut Scratch,
        sinks: &mut Sinks<impl Listener, impl Voices>,
    ) {
        let Subject { score, processes, inputs, settings, .. } = subject;
        if !self.is_stale() {
            self.taken = Span::new(self.taken.end, window_at(self.taken.end).end);
            self.stale = u64::MAX;
            self.reads = (0..score.lanes().min(GROUPS)).map(|_| Reads::default()).collect();
        }
        self.inputs = *inputs;
        self.lanes = settings.lanes;
        self.soloed = settings.soloed;
        self.follow = settings.follow;
        let stale = std::mem::take(&mut self.stale);
        let is_stale = |lane: usize| (stale >> group(lane)) & 1 == 1;
        self.free.extend(self.waiting.extract_if(.., |waiting| is_stale(waiting.lane)).map(|waiting| waiting.slot));

        let window = window_at(self.taken.begin);
        let lanes = if settings.end.is_some_and(|end| end <= self.taken.begin) { 0 } else { score.lanes() };
        for lane in (0..lanes).filter(|lane| is_stale(*lane) && settings.plays(score.lane_place(*lane))) {
            let answer = score.onsets(processes, lane, window, inputs, scratch);
            if let Some(fault) = self.keep_cues(subject, lane, &answer, passed, sinks) {
                sinks.listener.fault(score, fault);
            }
        }
        // A stable sort would allocate.
        self.waiting.sort_unstable_by(|a, b| b.cmp_start(a));
    }

    /// Keeps the cues of one lane's answer that are still ahead. Gives the reason if something will not be played.
    fn keep_cues(
        &mut self,
        subject: Subject,
        lane: usize,
        answer: &Answer,
        passed: Cycles,
        sinks: &mut Sinks<impl Listener, impl Voices>,
    ) -> Option<Fault> {
        let cueing = Cueing::new(subject, lane, answer);
        // There is no time to read a dense lane again for each move of a knob.
        if (sinks.is_offline || !cueing.is_dense)
            && let Some(reads) = self.reads.get_mut(group(lane))
        {
            *reads |= answer.reads();
            self.keyed |= u64::from(answer.reads().has_keys()) << group(lane);
        }
        let mut fault = answer.fault();
        if subject.is_behind && answer.reads().has_names() {
            return None;
        }
        let room = if cueing.is_dense { WINDOW_NOTES } else { WINDOW_NOTES + SPARE_NOTES };
        let most_read = if sinks.is_offline { WINDOW_NOTES } else { LIVE_NOTES };
        let taken = self.taken.begin..subject.settings.end.map_or(self.taken.end, |end| end.min(self.taken.end));
        let is_ahead = |whole: &Span| taken.contains(&whole.begin) && Cycles::from(whole.begin) > passed;
        for (index, event) in answer.events().enumerate() {
            let Some(whole) = event.whole().filter(is_ahead) else { continue };
            if self.waiting.len() >= room || index >= most_read {
                return Some(answer.blame(&event, None, "too many notes start at once, and some are left out"));
            }
            match cueing.cue(index, &event, whole, sinks) {
                Ok(cue) => self.add(cue),
                Err(unplayable) => fault = fault.or(Some(unplayable)),
            }
        }
        fault
    }

    fn add(&mut self, cue: Cue) {
        let slot = self.free.pop().unwrap_or(self.cues.len());
        self.waiting.push(Waiting { onset: cue.onset, lane: cue.lane, order: self.waiting.len(), slot });
        match self.cues.get_mut(slot) {
            Some(place) => *place = Some(cue),
            None => self.cues.push(Some(cue)),
        }
    }

    fn rewind(&mut self, to: Time) {
        self.waiting.clear();
        self.cues.clear();
        self.free.clear();
        self.reads.clear();
        self.taken = Span::new(to, to);
        self.stale = 0;
    }
}
