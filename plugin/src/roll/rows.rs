//! Where each note lies from top to bottom: pitches above, and a named row for each drum below.

use egui::Rangef;

use super::Note;
use crate::limits::NAMED_ROWS;

/// Heights of a named row, in points.
const SNUG: f32 = 13.0;
const ROOMY: f32 = 22.0;

/// The fewest semitones that the pitches are spread over.
const OCTAVE: f64 = 12.0;

/// It only ever grows, so that the picture holds still as notes come and go.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    /// From the bottom, by their MIDI keys.
    names: Vec<(i32, String)>,
    pitches: Option<(f64, f64)>,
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
                    self.pitches =
                        Some(self.pitches.map_or((pitch, pitch), |(low, high)| (low.min(pitch), high.max(pitch))));
                }
                Some(name) if self.names.len() < NAMED_ROWS && self.names.iter().all(|(_, known)| known != name) => {
                    self.names.push((pitch as i32, name.clone()));
                    self.names.sort();
                }
                Some(_) => {}
            }
        }
    }

    /// The height at which nothing is cramped.
    pub fn height(&self) -> f32 {
        ROOMY * self.names.len() as f32 + self.keys().map_or(0.0, |(low, high)| 8.0 * (high - low) as f32)
    }

    /// Each name with its row, in a picture of this height.
    pub fn named(&self, area: Rangef) -> impl Iterator<Item = (&str, Rangef)> {
        let (share, most) = if self.pitches.is_some() { (0.5, SNUG.max(area.span() / 14.0)) } else { (1.0, f32::MAX) };
        let height = (share * area.span() / self.names.len() as f32).min(most).min(ROOMY);
        let row = move |place: u8| {
            Rangef::new(area.max - height * f32::from(place + 1), area.max - height * f32::from(place))
        };
        self.names.iter().zip(0..).map(move |((_, name), place)| (name.as_str(), row(place)))
    }

    /// The edges of the pitches that are shown.
    pub fn keys(&self) -> Option<(f64, f64)> {
        let (low, high) = self.pitches?;
        let margin = ((OCTAVE - (high - low)) / 2.0).max(1.5);
        Some((low - margin, high + margin))
    }

    pub fn of_pitch(&self, pitch: f64, area: Rangef) -> Option<Rangef> {
        let (low, high) = self.keys()?;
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
