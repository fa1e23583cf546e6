//! Makes cues of the events in a lane's answer, and reports what they will not get.

use rockpool_engine::{Answer, Event, Fault, Span};

use super::cue::Cue;
use super::grid::window_at;
use super::note::{Unplayable, has_named_pitch};
use super::reader::{ControlReader, Objections};
use super::settings::Output;
use super::sinks::{Listener, Sinks, Voices};
use super::subject::Subject;
use super::trail::{Likenesses, Trail};
use crate::limits::DENSE_NOTES;
use crate::units::Cycles;

pub(super) struct Cueing<'a> {
    subject: Subject<'a>,
    lane: usize,
    answer: &'a Answer<'a>,
    pub is_dense: bool,
    likenesses: Option<Likenesses>,
}

impl<'a> Cueing<'a> {
    pub fn new(subject: Subject<'a>, lane: usize, answer: &'a Answer<'a>) -> Self {
        let is_dense = answer.events().count() > DENSE_NOTES;
        let can_move = !is_dense && Trail::is_needed(answer.reads(), subject.settings.follow);
        Self { subject, lane, answer, is_dense, likenesses: can_move.then(|| Likenesses::of(answer)) }
    }

    /// The cue of the event at `index` in the answer.
    pub fn cue(
        &self,
        index: usize,
        event: &Event,
        whole: Span,
        sinks: &mut Sinks<impl Listener, impl Voices>,
    ) -> Result<Cue, Fault> {
        let Subject { score, keys, inputs, settings, .. } = self.subject;
        let objections = Objections::default();
        let reader = ControlReader::new(event.value(), &objections).with_curve_of(score);
        let mut cue = Cue::new(score, self.lane, event, whole, &reader)
            .map_err(|Unplayable { word, reason }| self.answer.blame(event, word, reason))?;
        let reads = self.answer.reads();
        if settings.unrouted_lane == Some(cue.place) {
            cue.output = Output::Both;
        }
        cue.is_dense = self.is_dense;
        cue.is_of_keys = reads.has_keys();
        if let Some(keys) = keys {
            cue.take_key(keys);
        }
        if let Some(note) = &mut cue.note {
            note.end = (note.end - Cycles(cue.early_end.0 * inputs.cycles_per_second)).max(cue.onset);
        }
        cue.nudge(&reader, inputs.cycles_per_second);
        if let Some(likeness) = self.likenesses.as_ref().and_then(|likenesses| likenesses.get(index)) {
            let mut named_pitch = None;
            if let Some(note) = &mut cue.note {
                named_pitch = if has_named_pitch(&reader) { note.tone.pitch() } else { None };
                note.tone.is_followed = true;
            }
            cue.trail = Some(Trail { window: window_at(whole.begin), reads, likeness, named_pitch });
        }
        if settings.mpe && cue.named_channel.is_some() && cue.output.has_midi() {
            reader.object("midichan", "is not used while MPE is on, since that gives each note a channel of its own");
        }
        let blame = |word: Option<&str>| self.answer.blame(event, word, "");
        for shortfall in cue.shortfalls(&reader, &*sinks.voices, blame) {
            sinks.listener.shortfall(score, shortfall);
        }
        Ok(cue)
    }
}
