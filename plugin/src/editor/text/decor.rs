//! What is drawn round the letters: line numbers, lights, brackets and marks.

use std::ops::Range;

use egui::text::TextWrapping;
use egui::{Align2, Color32, FontId, Painter, Rangef, Rect, Shape, Stroke, StrokeKind, pos2, vec2};
use rockpool_engine::Brackets;

use super::buffer::Buffer;
use super::page::Page;
use crate::editor::feedback::marks::{Mark, Severity};
use crate::editor::theme;
use crate::palette::Palette;

/// Points to the left of the text.
pub const GUTTER: f32 = 54.0;

const SMALL: FontId = FontId::monospace(12.0);

/// A word of the text that is sounding.
#[derive(Clone, Debug)]
pub struct Light {
    pub word: Range<usize>,
    pub colour: Color32,
    /// From 1 at the note's onset down to 0.
    pub strength: f32,
}

/// What is drawn round the text as it is now.
#[derive(Default)]
pub struct Decor {
    pub marks: Vec<Mark>,
    pub lights: Vec<Light>,
    /// What differs from the score that was evaluated last.
    pub changes: Vec<Range<usize>>,
    /// The statements of a Tidal text that are playing.
    pub playing: Vec<Range<usize>>,
}

pub struct Decorator<'a> {
    pub painter: &'a Painter,
    pub page: &'a Page<'a>,
    pub across: Rangef,
    pub palette: &'a Palette,
}

impl Decorator<'_> {
    /// What goes under the letters.
    pub fn ground(&self, decor: &Decor, buffer: &Buffer, has_focus: bool) -> Shape {
        let Self { page, palette, .. } = self;
        let cursor = buffer.selection.head;
        let mut shapes = Vec::new();
        if has_focus && buffer.selection.range().is_empty() {
            let band = |row: Rect| Rect::from_x_y_ranges(self.across, row.y_range());
            shapes.extend(
                page.boxes(&buffer.line(cursor)).map(|(row, _)| Shape::rect_filled(band(row), 0.0, palette.panel)),
            );
            if let Some(Brackets { own, partner }) = buffer.analysis().brackets_at(cursor) {
                let fill = if partner.is_some() { palette.sign } else { palette.error }.gamma_multiply(0.3);
                let boxes = partner.into_iter().chain([own]).flat_map(|at| page.boxes(&(at..at + 1)));
                shapes.extend(boxes.map(|(rect, _)| Shape::rect_filled(rect.shrink2(vec2(0.0, 1.0)), 2.0, fill)));
            }
        }
        for Light { word, colour, strength } in &decor.lights {
            let outline = Stroke::new(1.0, colour.gamma_multiply(0.4 + 0.6 * strength));
            for (rect, _) in page.boxes(word).filter(|(rect, _)| rect.width() > 0.0) {
                let rect = rect.expand2(vec2(1.5, -1.5)).translate(vec2(0.0, 1.0));
                shapes.push(Shape::rect_filled(rect, 3.0, colour.gamma_multiply(0.1 + 0.25 * strength)));
                shapes.push(Shape::rect_stroke(rect, 3.0, outline, StrokeKind::Inside));
            }
        }
        Shape::Vec(shapes)
    }

    pub fn gutter(&self, decor: &Decor, cursor: usize) {
        let left = self.across.min;
        for (row, number) in self.page.rows.iter().filter_map(|row| Some((row, row.number?))) {
            let is_own = (row.bytes.start..=row.bytes.end).contains(&cursor);
            let colour = self.palette.faint.gamma_multiply(if is_own { 1.0 } else { 0.55 });
            self.painter.text(
                pos2(left + GUTTER - 17.0, row.rect.center().y + 1.5),
                Align2::RIGHT_CENTER,
                number,
                SMALL,
                colour,
            );
        }
        for (ranges, colour) in [(&decor.changes, self.palette.notice), (&decor.playing, self.palette.accent)] {
            for (rect, _) in ranges.iter().flat_map(|range| self.page.boxes(range)) {
                self.painter.vline(left + GUTTER - 9.0, rect.y_range(), Stroke::new(2.0, colour));
            }
        }
    }

    /// Underlines every mark, and writes the first error beside its line.
    pub fn marks(&self, marks: &[Mark]) {
        for (index, mark) in marks.iter().enumerate() {
            let Some(range) = &mark.range else { continue };
            let colour = mark.severity.colour(self.palette);
            for (rect, _) in self.page.boxes(range) {
                let left = rect.left();
                let right = rect.right().max(rect.left() + 8.0);
                let y = rect.bottom() - 1.5;
                if mark.severity == Severity::Error {
                    let wave = (0..=((right - left) / 2.5) as u16)
                        .map(|step| pos2(left + 2.5 * f32::from(step), y + f32::from(step % 2) * 2.0 - 1.0));
                    self.painter.add(Shape::line(wave.collect(), (1.3, colour)));
                } else {
                    self.painter.extend(Shape::dotted_line(
                        &[pos2(left, y), pos2(right, y)],
                        colour.gamma_multiply(0.8),
                        4.0,
                        0.8,
                    ));
                }
            }
            if index == 0
                && mark.severity == Severity::Error
                && let Some((rect, row)) = self.page.boxes(range).last()
            {
                self.beside(rect, row.rect, &mark.message, colour);
            }
        }
    }

    /// Writes a message after the row's end, or under the place if there is no room there.
    fn beside(&self, place: Rect, row: Rect, message: &str, colour: Color32) {
        const ROOM: f32 = 200.0;
        let right = self.across.max - 18.0;
        let after = row.right() + 24.0;
        let is_below = right - after < ROOM;
        let mut job = theme::styled(message, colour);
        job.wrap = TextWrapping::truncate_at_width(right - if is_below { row.left() } else { after });
        let galley = self.painter.layout_job(job);
        let start = if is_below {
            pos2(place.left().min(right - galley.size().x), row.center().y + row.height())
        } else {
            pos2(after, row.center().y)
        };
        let rect = Align2::LEFT_CENTER.anchor_size(start, galley.size());
        self.painter.rect_filled(
            rect.expand2(vec2(7.0, 2.0)),
            4.0,
            self.palette.background.lerp_to_gamma(colour, 0.14),
        );
        self.painter.galley(rect.min, galley, colour);
    }
}
