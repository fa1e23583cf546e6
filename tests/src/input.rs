//! What is sent to a plugin besides the transport.

/// An event for the plugin.
#[derive(Clone, Copy, Debug)]
pub enum Input {
    /// A parameter's id and its value.
    Value(u32, f64),
    /// A parameter's id and what is added to its value. Only CLAP has it.
    Modulation(u32, f64),
    /// A note-on on the first channel: the key and the velocity.
    NoteOn(u8, f64),
    /// A note-off, for one key of the first channel or else for every key.
    NoteOff(Option<u8>),
    /// A MIDI message.
    Midi([u8; 3]),
}
