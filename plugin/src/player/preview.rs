//! What a player would make of an event, for drawing it.

use rockpool_engine::{Score, Span, Value};

use super::Settings;
use super::cue::Cue;
use super::note::pitch_and_sound;
use super::reader::Reader;
use crate::limits::NAME_LETTERS;

#[derive(Clone, Debug, PartialEq)]
pub struct Preview {
    /// In cycles.
    pub end: f64,
    /// As a MIDI key.
    pub pitch: f64,
    /// That of a drum, or of anything else that was given no pitch.
    pub name: Option<String>,
    /// From 0 to 1.
    pub velocity: f32,
}

impl Preview {
    /// `None` for an event that would not be played. This allocates.
    pub fn new(score: &Score, lane: usize, whole: Span, value: Value, settings: &Settings) -> Option<Self> {
        let cue = Cue::new(score, lane, whole, value).ok()?;
        let Some(note) = cue.note else {
            let name = Some("MIDI".to_owned());
            return cue.messages.iter().any(Option::is_some).then(|| Self {
                end: whole.end.to_f64(),
                pitch: 128.0,
                name,
                velocity: 1.0,
            });
        };
        let (given, sound) = pitch_and_sound(&Reader::new(value)).ok()?;
        let name = sound
            .filter(|_| note.is_drum || given.is_none())
            .map(|sound| sound.chars().take(NAME_LETTERS).flat_map(char::to_lowercase).collect());
        let pitch = if name.is_some() { note.pitch } else { note.transposed(settings.transpose).pitch };
        cue.is_kept(settings).then_some(Self { end: note.end, pitch, name, velocity: note.velocity })
    }
}
