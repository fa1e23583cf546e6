//! Where each note lies from top to bottom: pitches above, and a named row for each drum below.

use egui::Rangef;

use super::notes::Note;
use crate::limits::NAMED_ROWS;

/// The least and the most height of a named row, in points.
const SNUG: f32 = 13.0;
const ROOMY: f32 = 22.0;

/// The fewest semitones that the pitches are spread over.
const OCTAVE: f64 = 12.0;

/// The lowest and the highest of some pitches, as MIDI keys.
#[derive(Clone, Copy, Debug, Default)]
pub struct PitchRange {
    pub low: f64,
    pub high: f64,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct NamedRow {
    key: i32,
    name: String,
}

/// Rows are only ever added, so that the picture holds still as notes come and go.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    /// From the bottom, in order of their MIDI keys.
    names: Vec<NamedRow>,
    pitches: Option<PitchRange>,
}

fn drawn(pitch: f64) -> f64 {
    pitch.clamp(0.0, 127.0)
}

impl Rows {
    pub fn include(&mut self, notes: &[Note]) {
        for preview in notes.iter().map(|note| &note.preview) {
            let pitch = drawn(preview.pitch);
            match &preview.name {
                None => {
                    let pitch_range = self.pitches.get_or_insert(PitchRange { low: pitch, high: pitch });
                    pitch_range.low = pitch_range.low.min(pitch);
                    pitch_range.high = pitch_range.high.max(pitch);
                }
                Some(name) if self.names.len() < NAMED_ROWS && self.names.iter().all(|row| row.name != *name) => {
                    self.names.push(NamedRow { key: pitch as i32, name: name.clone() });
                    self.names.sort();
                }
                Some(_) => {}
            }
        }
    }

    /// The height at which nothing is cramped.
    pub fn height(&self) -> f32 {
        ROOMY * self.names.len() as f32 + self.keys().map_or(0.0, |PitchRange { low, high }| 8.0 * (high - low) as f32)
    }

    /// Each name with its row, in a picture of this height.
    pub fn named(&self, area: Rangef) -> impl Iterator<Item = (&str, Rangef)> {
        let count = self.names.len() as f32;
        // Where there are pitches too, they keep at least half of the picture.
        let fitting = if self.pitches.is_some() {
            (0.5 * area.span() / count).min(SNUG.max(area.span() / 14.0))
        } else {
            area.span() / count
        };
        let height = fitting.min(ROOMY);
        let row = move |place: u8| {
            Rangef::new(area.max - height * f32::from(place + 1), area.max - height * f32::from(place))
        };
        self.names.iter().zip(0..).map(move |(named, place)| (named.name.as_str(), row(place)))
    }

    /// The edges of the pitches that are shown.
    pub fn keys(&self) -> Option<PitchRange> {
        let PitchRange { low, high } = self.pitches?;
        let margin = ((OCTAVE - (high - low)) / 2.0).max(1.5);
        Some(PitchRange { low: low - margin, high: high + margin })
    }

    pub fn of_pitch(&self, pitch: f64, area: Rangef) -> Option<Rangef> {
        let PitchRange { low, high } = self.keys()?;
        let bottom = self.named(area).last().map_or(area.max, |(_, row)| row.min);
        let semitone = (bottom - area.min) / (high - low) as f32;
        Some(Rangef::point(bottom - semitone * (drawn(pitch) - low) as f32).expand(semitone.max(4.0) / 2.0))
    }

    pub fn of_note(&self, note: &Note, area: Rangef) -> Option<Rangef> {
        match &note.preview.name {
            Some(name) => {
                self.named(area).find(|(known, _)| known == name).map(|(_, row)| row.shrink(row.span() / 8.0))
            }
            None => self.of_pitch(note.preview.pitch, area),
        }
    }
}
