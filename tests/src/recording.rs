//! What a plugin put out.

use clack_host::events::event_types::NoteExpressionType;
use clack_host::events::io::{OutputEventBuffer, TryPushError};
use clack_host::events::spaces::CoreEventSpace;
use clack_host::events::{Pckn, UnknownEvent};

/// A note-on or a note-off.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NoteEvent {
    /// Counted from the first sample that the host processed.
    pub sample: usize,
    /// From 0 to 15.
    pub channel: u8,
    /// From 0 to 127.
    pub key: u8,
    /// From 0 to 1. A note-off has none.
    pub velocity: Option<f64>,
    /// The semitones by which a note expression on the same sample tuned it.
    pub tuning: Option<f64>,
}

/// Everything since the plugin was loaded.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recording {
    /// The left channel.
    pub left: Vec<f32>,
    /// The right channel.
    pub right: Vec<f32>,
    /// Both channels of each output after the first.
    pub others: Vec<[Vec<f32>; 2]>,
    /// In the order that they were sent.
    pub notes: Vec<NoteEvent>,
    /// The other MIDI messages, each with its sample and the number of `notes` that came before it.
    pub messages: Vec<(usize, usize, [u8; 3])>,
}

/// The output event queue of one buffer.
pub(crate) struct Queue<'a> {
    pub recording: &'a mut Recording,
    pub start: usize,
    /// How many more events it takes.
    pub room: usize,
}

impl OutputEventBuffer for Queue<'_> {
    fn try_push(&mut self, event: &UnknownEvent) -> Result<(), TryPushError> {
        self.room = self.room.checked_sub(1).ok_or(TryPushError::new())?;
        let (Recording { notes, messages, .. }, sample) =
            (&mut *self.recording, self.start + event.header().time() as usize);
        let note = |address: Pckn, velocity| {
            let (channel, key) = (address.raw_channel() as u8, address.raw_key() as u8);
            NoteEvent { sample, channel, key, velocity, tuning: None }
        };
        match event.as_core_event() {
            Some(CoreEventSpace::NoteOn(on)) => notes.push(note(on.pckn(), Some(on.velocity()))),
            Some(CoreEventSpace::NoteOff(off)) => notes.push(note(off.pckn(), None)),
            Some(CoreEventSpace::Midi(midi)) => messages.push((sample, notes.len(), midi.data())),
            Some(CoreEventSpace::NoteExpression(tuning))
                if tuning.expression_type() == Some(NoteExpressionType::Tuning) =>
            {
                let tuned = notes.last_mut().filter(|last| **last == note(tuning.pckn(), last.velocity));
                tuned.into_iter().for_each(|note| note.tuning = Some(tuning.value()));
            }
            _ => {}
        }
        Ok(())
    }
}
