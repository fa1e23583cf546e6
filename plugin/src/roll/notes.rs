//! The notes of a roll, and how the pieces that windows cut them into are joined again.

use std::ops::Range;
use std::sync::Arc;

use egui::Color32;
use rockpool_engine::{ScoreId, Span, Time};

use crate::palette::Palette;
use crate::player::{Preview, Timed};
use crate::units::Cycles;

#[derive(Clone, Debug)]
pub struct Note {
    /// The place of the note's lane.
    pub lane: usize,
    pub whole: Span,
    /// In a fragment, the part is less than the whole.
    pub part: Span,
    /// The note has its onset, or that lies before all that was looked at.
    pub sounds: bool,
    pub preview: Preview,
    /// The colour that `color` gave the note.
    pub colour: Option<Color32>,
    /// The score that made the note.
    pub score: ScoreId,
    /// The bytes of the words that made the note, in that score.
    pub words: Arc<[Range<usize>]>,
    /// Likewise in its prelude.
    pub prelude_words: Arc<[Range<usize>]>,
}

impl Timed for Note {
    fn begin(&self) -> Time {
        self.part.begin
    }
}

impl Note {
    pub fn colour(&self, palette: &Palette) -> Color32 {
        self.colour.map_or(palette.lane(self.lane), |colour| palette.visible(colour))
    }

    /// Whether the note is heard at any time in these cycles.
    pub fn sounds_in(&self, cycles: Range<Cycles>) -> bool {
        self.sounds && Cycles::from(self.whole.begin) <= cycles.end && self.preview.end > cycles.start
    }

    fn is_continued_by(&self, piece: &Self) -> bool {
        let is_same_row = self.preview.name == piece.preview.name
            && (self.preview.name.is_some() || self.preview.pitch == piece.preview.pitch);
        is_same_row && self.lane == piece.lane && self.whole == piece.whole && self.part.end == piece.part.begin
    }
}

/// Takes the pieces of one window after another.
#[derive(Default)]
pub struct Joiner {
    notes: Vec<Note>,
    /// The places in `notes` of those that may go on.
    open: Vec<usize>,
    has_begun: bool,
}

impl Joiner {
    /// The pieces come in order of time.
    pub fn add(&mut self, window: Span, pieces: &[Note]) {
        for piece in pieces {
            if let Some(note) = self.continued_by(piece) {
                note.part.end = piece.part.end;
                if note.score != piece.score {
                    note.score = piece.score;
                    note.words = piece.words.clone();
                    note.prelude_words = piece.prelude_words.clone();
                }
            } else {
                let sounds = piece.sounds || (!self.has_begun && piece.part.begin == window.begin);
                self.open.push(self.notes.len());
                self.notes.push(Note { sounds, ..piece.clone() });
            }
        }
        self.open.retain(|index| {
            let Note { whole, part, .. } = &self.notes[*index];
            (window.end..whole.end).contains(&part.end)
        });
        self.has_begun = true;
    }

    fn continued_by(&mut self, piece: &Note) -> Option<&mut Note> {
        if piece.sounds {
            return None;
        }
        let index = self.open.iter().find(|index| self.notes[**index].is_continued_by(piece))?;
        self.notes.get_mut(*index)
    }

    pub fn len(&self) -> usize {
        self.notes.len()
    }

    pub fn finish(self) -> Vec<Note> {
        self.notes
    }
}
