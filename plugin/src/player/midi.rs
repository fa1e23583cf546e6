//! The MIDI messages that a player sends and receives. Channels are from 0 to 15, and other numbers from 0 to 127.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub channel: u8,
    pub number: u8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Midi {
    /// With a velocity from 1/127 to 1.
    On(Key, f32),
    Off(Key),
    /// The semitones by which the note that has just started lies above its key.
    Tuning(Key, f32),
    Channel(u8, Message),
}

/// A message for a whole channel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Message {
    Program(u8),
    /// A controller and its value, from 0 to 1.
    Control(u8, f32),
    /// From -1 to 1.
    Bend(f32),
    /// From 0 to 1.
    Pressure(f32),
}

/// From a keyboard or a clip. Its values have not been checked. `None` stands for every channel or key.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Incoming {
    On { channel: Option<u8>, key: u8, velocity: f32 },
    Off { channel: Option<u8>, key: Option<u8> },
    Channel(u8, Message),
}

pub(super) const CHANNELS: usize = 16;

/// The controllers of the pedals that keep notes sounding after their note-off.
pub(super) const SUSTAIN: u8 = 64;
pub(super) const SOSTENUTO: u8 = 66;
pub(super) const HOLD_2: u8 = 69;

pub(super) const ALL_SOUND_OFF: u8 = 120;
pub(super) const RESET_CONTROLLERS: u8 = 121;
pub(super) const ALL_NOTES_OFF: u8 = 123;

/// Whether a pedal with this value is down.
pub(super) fn is_down(value: f32) -> bool {
    value >= 0.5
}
