//! Lays a roll out as plain shapes.

use std::collections::HashSet;
use std::ops::Range;

use egui::{Color32, Pos2, Rangef, Rect, pos2};

use super::notes::Note;
use super::rows::{PitchRange, Rows};
use crate::palette::Palette;
use crate::player::Grid;
use crate::units::Cycles;

/// Points for the bar numbers at the top.
const RULER: f32 = 16.0;

/// The depth of a torn edge, in points.
const TOOTH: f32 = 4.0;

/// The least room for a label and between two lines, in points.
const LEGIBLE: f32 = 8.5;

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Block(Rect, Color32),
    /// A part of a torn edge.
    Tooth([Pos2; 3], Color32),
    /// A text, placed by the middle of its left end.
    Label(Pos2, String, Color32),
}

struct LabelledRow {
    name: String,
    row: Rangef,
    is_shaded: bool,
}

pub struct Picture<'a> {
    pub rect: Rect,
    /// What is shown to the right of the names.
    pub cycles: Range<Cycles>,
    pub grid: Grid,
    pub playhead: Option<Cycles>,
    pub notes: &'a [Note],
    pub rows: &'a Rows,
    pub palette: &'a Palette,
}

impl Picture<'_> {
    /// Points for the names on the left.
    pub const MARGIN: f32 = 56.0;
    /// The size of a label's letters.
    pub const LETTERS: f32 = 10.5;

    /// The shapes, from back to front. All colours are opaque.
    pub fn shapes(&self) -> Vec<Shape> {
        let mut shapes = vec![Shape::Block(self.rect, self.palette.background)];
        let names = self.draw_rows(&mut shapes);
        self.draw_bars(&mut shapes);
        let mut taken = HashSet::new();
        for note in self.notes {
            let begin = Cycles::from(note.part.begin);
            let end = Cycles::from(note.part.end).max(note.preview.end);
            if begin >= self.cycles.end || end <= self.cycles.start {
                continue;
            }
            let Some(row) = self.rows.of_note(note, self.area()) else { continue };
            // Notes that would cover the same pixels are drawn once.
            let pixels = [self.x(begin), self.x(end), row.min].map(|at| at as i32);
            if taken.insert(pixels) {
                self.draw_note(note, row, &mut shapes);
            }
        }
        if let Some(cycle) = self.playhead {
            shapes.push(self.line(cycle, 1.5, self.rect.top(), self.palette.text));
        }
        shapes.push(Shape::Block(self.rect.with_max_x(self.rect.left() + Self::MARGIN), self.palette.background));
        shapes.extend(names);
        shapes
    }

    fn area(&self) -> Rangef {
        Rangef::new(self.rect.top() + RULER, self.rect.bottom() - 3.0)
    }

    /// Points for a cycle.
    fn scale(&self) -> f64 {
        f64::from(self.rect.width() - Self::MARGIN) / (self.cycles.end - self.cycles.start).0
    }

    /// What lies far outside is put just outside.
    fn x(&self, cycle: Cycles) -> f32 {
        let x = self.rect.left() + Self::MARGIN + ((cycle - self.cycles.start).0 * self.scale()) as f32;
        x.clamp(self.rect.left(), self.rect.right() + Self::MARGIN)
    }

    fn faded(&self, colour: Color32, strength: f32) -> Color32 {
        self.palette.background.lerp_to_gamma(colour, strength)
    }

    fn line(&self, cycle: Cycles, width: f32, top: f32, colour: Color32) -> Shape {
        Shape::Block(
            Rect::from_x_y_ranges(Rangef::point(self.x(cycle)).expand(width / 2.0), top..=self.rect.bottom()),
            colour,
        )
    }

    /// Shades every other named row and every C, and gives their labels.
    fn draw_rows(&self, shapes: &mut Vec<Shape>) -> Vec<Shape> {
        let PitchRange { low, high } = self.rows.keys().unwrap_or_default();
        let mut rows = Vec::new();
        for (place, (name, row)) in self.rows.named(self.area()).enumerate() {
            rows.push(LabelledRow { name: name.to_owned(), row, is_shaded: place % 2 == 0 });
        }
        for octave in -1..=9 {
            let key = f64::from(12 * (octave + 1));
            if (low + 1.0..high - 1.0).contains(&key)
                && let Some(row) = self.rows.of_pitch(key, self.area())
            {
                rows.push(LabelledRow { name: format!("c{octave}"), row, is_shaded: true });
            }
        }
        let mut labels = Vec::new();
        let mut last = f32::MAX;
        for LabelledRow { name, row, is_shaded } in rows {
            if is_shaded {
                let shade = self.faded(self.palette.panel, 0.8);
                shapes.push(Shape::Block(Rect::from_x_y_ranges(self.rect.x_range(), row), shade));
            }
            if last - row.center() >= LEGIBLE {
                let name = name.strip_prefix("gm_").unwrap_or(&name).chars().take(7).collect();
                labels.push(Shape::Label(pos2(self.rect.left() + 10.0, row.center()), name, self.palette.faint));
                last = row.center();
            }
        }
        labels
    }

    fn draw_bars(&self, shapes: &mut Vec<Shape>) {
        let Grid { line, number, bar, beat } = self.grid;
        let has_room = |length: Cycles, points: f32| length.0 * self.scale() >= points.into();
        if !has_room(bar, 2.0) {
            return;
        }
        let bar_at = |cycle: Cycles| ((cycle - line) / bar).floor() as i64;
        let beats_drawn = if has_room(beat, LEGIBLE) { (bar / beat - 1e-6).ceil() as i32 } else { 0 };
        for index in bar_at(self.cycles.start)..=bar_at(self.cycles.end) {
            let start = line + bar * index as f64;
            let beats = (1..beats_drawn).map(|count| start + beat * f64::from(count));
            for cycle in beats.filter(|cycle| self.cycles.contains(cycle)) {
                shapes.push(self.line(cycle, 1.0, self.area().min, self.faded(self.palette.outline, 0.4)));
            }
            if !self.cycles.contains(&start) {
                continue;
            }
            shapes.push(self.line(start, 1.0, self.rect.top(), self.palette.outline));
            if has_room(bar, 30.0) {
                let place = pos2(self.x(start) + 5.0, self.rect.top() + RULER / 2.0);
                let name = number + index as f64 + 1.0;
                shapes.push(Shape::Label(place, name.to_string(), self.palette.faint));
            }
        }
    }

    fn note_colour(&self, note: &Note) -> Color32 {
        let own = note.colour(self.palette);
        let loudness = 0.5 + 0.35 * note.preview.velocity;
        match self.playhead {
            _ if !note.sounds => self.faded(own, 0.3),
            Some(now) if note.sounds_in(now..now) => own.lerp_to_gamma(self.palette.text, 0.35),
            Some(now) if Cycles::from(note.part.begin) < now => self.faded(own, 0.6 * loudness),
            _ => self.faded(own, loudness),
        }
    }

    /// Where a fragment lacks a part of its whole, its edge is torn. One that lacks the onset is silent, and faint.
    fn draw_note(&self, note: &Note, row: Rangef, shapes: &mut Vec<Shape>) {
        let begin = Cycles::from(note.part.begin);
        let cut = Cycles::from(note.part.end);
        let lacks_end = note.part.end < note.whole.end;
        let is_end_torn = lacks_end && cut < note.preview.end && cut < self.cycles.end;
        let end = match (note.sounds, lacks_end) {
            (false, _) => cut,
            (true, true) => cut.min(note.preview.end),
            (true, false) => note.preview.end,
        };
        let colour = self.note_colour(note);
        let left = self.x(begin) + 0.5;
        let right = (self.x(end) - 1.0).max(self.x(begin) + 1.5);
        if is_end_torn && note.sounds {
            let tail = Rect::from_x_y_ranges(left..=self.x(note.preview.end), Rangef::point(row.center()).expand(0.5));
            shapes.push(Shape::Block(tail, colour));
        }
        let depth = TOOTH.min((right - left) / 3.0);
        let left_depth = if note.sounds { 0.0 } else { depth };
        let right_depth = if is_end_torn { depth } else { 0.0 };
        shapes.push(Shape::Block(Rect::from_x_y_ranges(left + left_depth..=right - right_depth, row), colour));
        if !note.sounds {
            shapes.extend(torn_edge(left, depth, row, colour));
        }
        if is_end_torn {
            shapes.extend(torn_edge(right, -depth, row, colour));
        }
    }
}

/// Teeth down a row, with their tips at `tip` and their roots so many points to the right.
fn torn_edge(tip: f32, depth: f32, row: Rangef, colour: Color32) -> impl Iterator<Item = Shape> {
    let teeth = (row.span() / TOOTH).round().max(1.0);
    let root = tip + 1.1 * depth;
    let y = move |place: f32| row.min + row.span() * place / teeth;
    let corners = move |place: f32| [pos2(root, y(place)), pos2(tip, y(place + 0.5)), pos2(root, y(place + 1.0))];
    (0..teeth as u8).map(move |place| Shape::Tooth(corners(place.into()), colour))
}
