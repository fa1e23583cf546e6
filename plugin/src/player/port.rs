//! The MIDI output, with a record of the keys that are down and of what else is held, so that each comes to rest again.
//!
//! Note-ons are held back until all else on their sample has been sent, so offs and channel messages come first.

mod holds;

use super::midi::{CHANNELS, Key, Message, Midi};
use super::sinks::Listener;
use holds::Holds;

const NUMBERS: usize = 128;

/// A note that is nearer to its key than this, in semitones, is sent without a tuning.
const IN_TUNE: f32 = 0.001;

#[derive(Clone, Copy, Default)]
struct KeyState {
    /// The notes on this key that have not ended.
    notes: u16,
    /// A note-on for this key is being held back.
    is_pending: bool,
    /// A note-on has been delivered, and no note-off since.
    is_down: bool,
}

impl KeyState {
    /// Sends a note-off if the key is down. Returns whether the key is then up.
    fn lift(&mut self, key: Key, offset: usize, listener: &mut impl Listener) -> bool {
        if self.is_down {
            let is_delivered = listener.midi(offset, Midi::Off(key));
            self.is_down = !is_delivered;
        }
        !self.is_down
    }
}

pub(super) struct NoteOn {
    pub key: Key,
    pub velocity: f32,
    /// The semitones by which the note lies above its key.
    pub tuning: f32,
}

pub(super) struct Port {
    states: Vec<KeyState>,
    /// The note-ons that are held back, at most one for each key, and their offset.
    note_ons: Vec<NoteOn>,
    offset: usize,
    holds: Holds,
    /// The host refused a note-off.
    owes_note_off: bool,
}

impl Default for Port {
    fn default() -> Self {
        let states = vec![KeyState::default(); CHANNELS * NUMBERS];
        let note_ons = Vec::with_capacity(CHANNELS * NUMBERS);
        Self { states, note_ons, offset: 0, holds: Holds::default(), owes_note_off: false }
    }
}

impl Port {
    /// A key that is down is struck again, and two notes that start on the same sample are one.
    pub fn press(&mut self, note_on: NoteOn, offset: usize, listener: &mut impl Listener) {
        self.reach(offset, listener);
        let Some(state) = self.states.get_mut(place(note_on.key)) else { return };
        state.notes += 1;
        if !state.is_pending && state.lift(note_on.key, offset, listener) {
            state.is_pending = true;
            self.note_ons.push(note_on);
        }
    }

    /// The key comes up when the last of its notes ends.
    pub fn release(&mut self, key: Key, offset: usize, listener: &mut impl Listener) {
        self.reach(offset, listener);
        if self.states.get(place(key)).is_some_and(|state| state.is_pending && state.notes == 1) {
            self.flush(listener);
        }
        let Some(state) = self.states.get_mut(place(key)) else { return };
        state.notes = state.notes.saturating_sub(1);
        if state.notes == 0 && !state.lift(key, offset, listener) {
            self.owes_note_off = true;
        }
    }

    /// Sends the note-ons that are held back. This must be called before a buffer ends.
    pub fn flush(&mut self, listener: &mut impl Listener) {
        for NoteOn { key, velocity, tuning } in self.note_ons.drain(..) {
            let Some(state) = self.states.get_mut(place(key)) else { continue };
            state.is_pending = false;
            state.is_down = listener.midi(self.offset, Midi::On(key, velocity));
            if state.is_down && tuning.abs() >= IN_TUNE {
                listener.midi(self.offset, Midi::Tuning(key, tuning));
            }
        }
    }

    pub fn send(&mut self, channel: u8, message: Message, lane: usize, offset: usize, listener: &mut impl Listener) {
        self.reach(offset, listener);
        let is_delivered = listener.midi(offset, Midi::Channel(channel, message));
        self.holds.record(channel, message, lane, is_delivered);
    }

    /// Lifts the pedals, centres the wheels and releases the pressure that these lanes have left.
    pub fn rest_holds(&mut self, of_lane: impl Fn(usize) -> bool, offset: usize, listener: &mut impl Listener) {
        self.reach(offset, listener);
        self.holds.rest(of_lane, offset, listener);
    }

    /// Sends the note-offs that were refused, at the start of a buffer.
    pub fn retry(&mut self, listener: &mut impl Listener) {
        if self.owes_note_off {
            self.lift_unheld(0, listener);
        }
    }

    /// Forgets every note, and lifts what is down. Only the record of what has been delivered is trusted.
    pub fn let_go(&mut self, offset: usize, listener: &mut impl Listener) {
        self.note_ons.clear();
        for state in &mut self.states {
            *state = KeyState { is_down: state.is_down, ..KeyState::default() };
        }
        self.lift_unheld(offset, listener);
        self.rest_holds(|_| true, offset, listener);
    }

    fn lift_unheld(&mut self, offset: usize, listener: &mut impl Listener) {
        self.owes_note_off = false;
        for (index, state) in self.states.iter_mut().enumerate().filter(|(_, state)| state.notes == 0) {
            let key = Key { channel: (index / NUMBERS) as u8, number: (index % NUMBERS) as u8 };
            self.owes_note_off |= !state.lift(key, offset, listener);
        }
    }

    /// Moves on to an offset, and sends what was held back on the last.
    fn reach(&mut self, offset: usize, listener: &mut impl Listener) {
        if offset != self.offset {
            self.flush(listener);
            self.offset = offset;
        }
    }
}

fn place(key: Key) -> usize {
    usize::from(key.channel) * NUMBERS + usize::from(key.number)
}
