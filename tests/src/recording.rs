//! What a plugin put out.

use std::ops::Range;

use crate::watch::{Call, Thread, Watch};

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

impl Recording {
    pub(crate) fn add_audio(&mut self, outputs: &[[&mut [f32]; 2]]) {
        let kept = [&mut self.left, &mut self.right].into_iter().chain(self.others.iter_mut().flatten());
        for (kept, channel) in kept.zip(outputs.iter().flatten()) {
            kept.extend_from_slice(channel);
        }
    }
}

/// An event that a plugin has sent.
pub(crate) enum Output {
    /// A note-off has no velocity.
    Note {
        channel: u8,
        key: u8,
        velocity: Option<f64>,
    },
    Tuning {
        channel: u8,
        key: u8,
        semitones: f64,
    },
    Midi([u8; 3]),
    Gesture(Call),
    Other,
}

/// The output event queue of one buffer.
pub(crate) struct Queue<'a> {
    recording: &'a mut Recording,
    pub watch: &'a Watch,
    /// The buffer's samples.
    samples: Range<usize>,
    /// The sample of the last event.
    reached: usize,
    /// How many more events it takes.
    pub room: usize,
}

impl<'a> Queue<'a> {
    pub fn new(recording: &'a mut Recording, watch: &'a Watch, samples: Range<usize>, room: usize) -> Self {
        Self { recording, watch, reached: samples.start, samples, room }
    }

    /// Returns whether there was room.
    pub fn push(&mut self, offset: u32, event: Output) -> bool {
        self.watch.check_thread("an output queue", Thread::Audio);
        let Some(room) = self.room.checked_sub(1) else { return false };
        self.room = room;
        let sample = self.samples.start + offset as usize;
        if !(self.reached..self.samples.end).contains(&sample) {
            let Self { reached, samples, .. } = self;
            self.watch.breach(format!("an event at {sample} is out of order: it follows {reached}, in {samples:?}"));
        }
        self.reached = sample;
        let Recording { notes, messages, .. } = self.recording;
        match event {
            Output::Note { channel, key, velocity } => {
                notes.push(NoteEvent { sample, channel, key, velocity, tuning: None });
            }
            Output::Tuning { channel, key, semitones } => {
                let is_tuned = |note: &&mut NoteEvent| (note.sample, note.channel, note.key) == (sample, channel, key);
                if let Some(note) = notes.last_mut().filter(is_tuned) {
                    note.tuning = Some(semitones);
                }
            }
            Output::Midi(bytes) => messages.push((sample, notes.len(), bytes)),
            Output::Gesture(call) => self.watch.record(call),
            Output::Other => {}
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::watch::on_audio_thread;

    #[test]
    fn an_event_before_the_last_or_after_the_buffer_fails() {
        for (offsets, passes) in [([0, 5, 5], true), ([0, 5, 4], false), ([0, 5, 64], false)] {
            let mut recording = Recording::default();
            let watch = Watch::new();
            let mut queue = Queue::new(&mut recording, &watch, 100..164, 10);
            on_audio_thread(|| offsets.map(|offset| queue.push(offset, Output::Other)));
            assert_eq!(watch.verdict().is_ok(), passes, "{offsets:?}");
        }
    }
}
