//! The notes of a roll, and how the pieces that windows cut them into are joined again.

use std::ops::Range;
use std::sync::Arc;

use egui::Color32;
use rockpool_engine::Span;

use crate::palette::Palette;
use crate::player::{Preview, ScoreId};

#[derive(Clone, Debug)]
pub struct Note {
    pub lane: usize,
    pub whole: Span,
    /// Less than the whole in a fragment.
    pub part: Span,
    /// It has its onset, or that lies before all that was looked at.
    pub sounds: bool,
    pub preview: Preview,
    /// From `color`.
    pub colour: Option<Color32>,
    /// The words of this score made it.
    pub score: ScoreId,
    pub words: Arc<[Range<usize>]>,
}

impl Note {
    pub fn colour(&self, palette: &Palette) -> Color32 {
        self.colour.map_or(palette.lane(self.lane), |colour| palette.visible(colour))
    }

    /// Whether it is heard at any time in these cycles.
    pub fn sounds_in(&self, cycles: Range<f64>) -> bool {
        self.sounds && self.whole.begin.to_f64() <= cycles.end && self.preview.end > cycles.start
    }

    fn is_continued_by(&self, piece: &Self) -> bool {
        let row = |note: &Self| (note.preview.name.is_none()).then_some(note.preview.pitch);
        (self.lane, self.whole, self.part.end) == (piece.lane, piece.whole, piece.part.begin)
            && (row(self), &self.preview.name) == (row(piece), &piece.preview.name)
    }
}

/// Takes the pieces of one window after another.
#[derive(Default)]
pub struct Joiner {
    notes: Vec<Note>,
    /// The notes that may go on.
    open: Vec<usize>,
    has_begun: bool,
}

impl Joiner {
    /// The pieces come in order of time.
    pub fn add(&mut self, window: Span, pieces: &[Note]) {
        for piece in pieces {
            let continued =
                self.open.iter().take_while(|_| !piece.sounds).find(|note| self.notes[**note].is_continued_by(piece));
            if let Some(note) = continued.map(|note| &mut self.notes[*note]) {
                note.part.end = piece.part.end;
                if note.score != piece.score {
                    note.score = piece.score;
                    note.words = piece.words.clone();
                }
            } else {
                let sounds = piece.sounds || (!self.has_begun && piece.part.begin == window.begin);
                self.open.push(self.notes.len());
                self.notes.push(Note { sounds, ..piece.clone() });
            }
        }
        self.open.retain(|note| (window.end..self.notes[*note].whole.end).contains(&self.notes[*note].part.end));
        self.has_begun = true;
    }

    pub fn len(&self) -> usize {
        self.notes.len()
    }

    pub fn finish(self) -> Vec<Note> {
        self.notes
    }
}
