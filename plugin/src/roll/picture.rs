//! Lays a roll out as plain shapes.

use std::collections::HashSet;
use std::ops::Range;

use egui::{Color32, Pos2, Rangef, Rect, pos2};

use super::{Note, Rows};
use crate::palette::Palette;
use crate::player::Grid;

/// Points for the bar numbers at the top.
const RULER: f32 = 16.0;

/// Points: the depth of a torn edge, and the least room for a label and between two lines.
const TOOTH: f32 = 4.0;
const LEGIBLE: f32 = 8.5;

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Block(Rect, Color32),
    /// A part of a torn edge.
    Tooth([Pos2; 3], Color32),
    /// From the middle of its left end.
    Label(Pos2, String, Color32),
}

pub struct Picture<'a> {
    pub rect: Rect,
    /// What is shown to the right of the names.
    pub cycles: Range<f64>,
    pub grid: Grid,
    pub playhead: Option<f64>,
    pub notes: &'a [Note],
    pub rows: &'a Rows,
    pub palette: &'a Palette,
}

impl Picture<'_> {
    /// Points for the names on the left, and the size of a label's letters.
    pub const MARGIN: f32 = 56.0;
    pub const LETTERS: f32 = 10.5;

    /// From back to front. All colours are opaque.
    pub fn shapes(&self) -> Vec<Shape> {
        let mut shapes = vec![Shape::Block(self.rect, self.palette.water)];
        let names = self.draw_rows(&mut shapes);
        self.draw_bars(&mut shapes);
        let mut taken = HashSet::new();
        for note in self.notes {
            let begin = note.part.begin.to_f64();
            let end = note.part.end.to_f64().max(note.preview.end);
            let row =
                self.rows.of_note(note, self.area()).filter(|_| begin < self.cycles.end && end > self.cycles.start);
            if let Some(row) = row.filter(|row| taken.insert([self.x(begin), self.x(end), row.min].map(|at| at as i32)))
            {
                self.draw_note(note, row, &mut shapes);
            }
        }
        shapes.extend(self.playhead.map(|cycle| self.line(cycle, 1.5, self.rect.top(), self.palette.text)));
        shapes.push(Shape::Block(self.rect.with_max_x(self.rect.left() + Self::MARGIN), self.palette.water));
        shapes.extend(names);
        shapes
    }

    fn area(&self) -> Rangef {
        Rangef::new(self.rect.top() + RULER, self.rect.bottom() - 3.0)
    }

    fn scale(&self) -> f64 {
        f64::from(self.rect.width() - Self::MARGIN) / (self.cycles.end - self.cycles.start)
    }

    /// What lies far outside is put just outside.
    fn x(&self, cycle: f64) -> f32 {
        let x = self.rect.left() + Self::MARGIN + ((cycle - self.cycles.start) * self.scale()) as f32;
        x.clamp(self.rect.left(), self.rect.right() + Self::MARGIN)
    }

    fn faded(&self, colour: Color32, strength: f32) -> Color32 {
        self.palette.water.lerp_to_gamma(colour, strength)
    }

    fn line(&self, cycle: f64, width: f32, top: f32, colour: Color32) -> Shape {
        Shape::Block(
            Rect::from_x_y_ranges(Rangef::point(self.x(cycle)).expand(width / 2.0), top..=self.rect.bottom()),
            colour,
        )
    }

    /// Shades every other named row and every C, and gives their labels.
    fn draw_rows(&self, shapes: &mut Vec<Shape>) -> Vec<Shape> {
        let (low, high) = self.rows.keys().unwrap_or_default();
        let octaves = (0..=10).filter(|octave| (low + 1.0..high - 1.0).contains(&f64::from(12 * octave)));
        let octaves = octaves
            .filter_map(|it| Some((format!("c{}", it - 1), self.rows.of_pitch((12 * it).into(), self.area())?, true)));
        let named =
            self.rows.named(self.area()).zip(0..).map(|((name, row), place)| (name.to_owned(), row, place % 2 == 0));
        let mut labels = Vec::new();
        let mut last = f32::MAX;
        for (name, row, is_shaded) in named.chain(octaves) {
            shapes.extend(is_shaded.then(|| {
                Shape::Block(Rect::from_x_y_ranges(self.rect.x_range(), row), self.faded(self.palette.rock, 0.8))
            }));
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
        let has_room = |cycles: f64, points: f32| cycles * self.scale() >= points.into();
        let [first, last] = [self.cycles.start, self.cycles.end].map(|cycle| ((cycle - line) / bar).floor() as i64);
        for index in (first..=last).take_while(|_| has_room(bar, 2.0)) {
            let start = line + index as f64 * bar;
            let beats = (1..(bar / beat - 1e-6).ceil() as i32).filter(|_| has_room(beat, LEGIBLE));
            let beats = beats.map(|count| start + f64::from(count) * beat).filter(|cycle| self.cycles.contains(cycle));
            shapes
                .extend(beats.map(|cycle| self.line(cycle, 1.0, self.area().min, self.faded(self.palette.edge, 0.4))));
            if self.cycles.contains(&start) {
                shapes.push(self.line(start, 1.0, self.rect.top(), self.palette.edge));
                let place = pos2(self.x(start) + 5.0, self.rect.top() + RULER / 2.0);
                let name = number + index as f64 + 1.0;
                shapes.extend(has_room(bar, 30.0).then(|| Shape::Label(place, name.to_string(), self.palette.faint)));
            }
        }
    }

    /// Where a fragment lacks a part of its whole, its edge is torn. One that lacks the onset is silent, and faint.
    fn draw_note(&self, note: &Note, row: Rangef, shapes: &mut Vec<Shape>) {
        let begin = note.part.begin.to_f64();
        let cut = note.part.end.to_f64();
        let is_torn = [!note.sounds, note.part.end < note.whole.end && cut < note.preview.end && cut < self.cycles.end];
        let end = if note.part.end < note.whole.end { cut.min(note.preview.end) } else { note.preview.end };
        let end = if note.sounds { end } else { cut };
        let loudness = 0.5 + 0.35 * note.preview.velocity;
        let colour = match self.playhead {
            _ if !note.sounds => self.faded(note.colour(self.palette), 0.3),
            Some(now) if note.sounds_in(now..now) => note.colour(self.palette).lerp_to_gamma(self.palette.text, 0.35),
            Some(now) if begin < now => self.faded(note.colour(self.palette), 0.6 * loudness),
            _ => self.faded(note.colour(self.palette), loudness),
        };
        let left = self.x(begin) + 0.5;
        let right = (self.x(end) - 1.0).max(self.x(begin) + 1.5);
        if is_torn[1] && note.sounds {
            let tail = Rect::from_x_y_ranges(left..=self.x(note.preview.end), Rangef::point(row.center()).expand(0.5));
            shapes.push(Shape::Block(tail, colour));
        }
        let depth = is_torn.map(|is_torn| if is_torn { TOOTH.min((right - left) / 3.0) } else { 0.0 });
        shapes.push(Shape::Block(Rect::from_x_y_ranges(left + depth[0]..=right - depth[1], row), colour));
        let teeth = (row.span() / TOOTH).round().max(1.0);
        for (tip, inwards) in [(left, depth[0]), (right, -depth[1])].into_iter().filter(|(_, depth)| *depth != 0.0) {
            let y = |place: f32| row.min + row.span() * place / teeth;
            let tooth = |place: f32| {
                [
                    pos2(tip + 1.1 * inwards, y(place)),
                    pos2(tip, y(place + 0.5)),
                    pos2(tip + 1.1 * inwards, y(place + 1.0)),
                ]
            };
            shapes.extend((0..teeth as u8).map(|place| Shape::Tooth(tooth(place.into()), colour)));
        }
    }
}
