//! The rows of the text that are in view, and where a byte is among them.

use std::ops::Range;

use egui::epaint::text::{CharIndex, PlacedRow};
use egui::{Galley, Pos2, Rangef, Rect, Vec2};

pub struct Row<'a> {
    /// The row's bytes, without the line break.
    pub bytes: Range<usize>,
    /// The line's number from 1, unless this row continues the one above.
    pub number: Option<usize>,
    pub rect: Rect,
    placed: &'a PlacedRow,
}

pub struct Page<'a> {
    text: &'a str,
    pub rows: Vec<Row<'a>>,
}

impl<'a> Page<'a> {
    pub fn new(galley: &'a Galley, origin: Pos2, view: Rangef) -> Self {
        // A row's letters sit at its top, so a box round them is higher than the row.
        const LIFT: Vec2 = Vec2::new(0.0, -2.0);
        let text = galley.text();
        let mut rows = Vec::new();
        let mut skipped = 0;
        let mut lines = 0;
        let mut begins_line = true;
        let mut start = None;
        let after = |at: usize, letters: usize| {
            text[at..].char_indices().nth(letters).map_or(text.len(), |(offset, _)| at + offset)
        };
        for placed in &galley.rows {
            let rect = placed.rect().translate(origin.to_vec2() + LIFT);
            if begins_line {
                lines += 1;
            }
            if rect.top() > view.max {
                break;
            } else if rect.bottom() < view.min {
                skipped += placed.char_count_including_newline().0;
            } else {
                let first = start.unwrap_or_else(|| after(0, skipped));
                let bytes = first..after(first, placed.char_count_excluding_newline().0);
                start = Some(after(bytes.end, placed.ends_with_newline.into()));
                rows.push(Row { bytes, number: begins_line.then_some(lines), rect, placed });
            }
            begins_line = placed.ends_with_newline;
        }
        Self { text, rows }
    }

    pub fn bytes(&self) -> Range<usize> {
        match (self.rows.first(), self.rows.last()) {
            (Some(first), Some(last)) => first.bytes.start..last.bytes.end,
            _ => 0..0,
        }
    }

    /// A box for each row that the bytes are on. An empty range has one of no width.
    pub fn boxes(&self, bytes: &Range<usize>) -> impl Iterator<Item = (Rect, &Row<'a>)> + use<'_, 'a> {
        let Range { start, end } = *bytes;
        let touched = self
            .rows
            .iter()
            .filter(move |row| start <= row.bytes.end && (end > row.bytes.start || start == row.bytes.start));
        touched.map(move |row| {
            let x = |at: usize| {
                let before =
                    self.text.get(row.bytes.start..at.clamp(row.bytes.start, row.bytes.end)).unwrap_or_default();
                row.rect.left() + row.placed.x_offset(CharIndex(before.chars().count()))
            };
            (Rect::from_x_y_ranges(x(start)..=x(end), row.rect.y_range()), row)
        })
    }

    pub fn byte_at(&self, point: Pos2) -> Option<usize> {
        let row = self.rows.iter().find(|row| row.rect.contains(point))?;
        let column = row.placed.glyphs.iter().position(|glyph| row.rect.left() + glyph.max_x() > point.x)?;
        self.text[row.bytes.clone()].char_indices().nth(column).map(|(at, _)| row.bytes.start + at)
    }
}
