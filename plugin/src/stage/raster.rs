//! Paints a figure into pixels. With no graphics card involved, a heavy scene holds up only its own thread.

use egui::{Color32, ColorImage};
use glam::{Vec2, Vec3A, Vec4};
use rockpool_engine::Figure;

use super::{Lens, end_of};
use crate::limits::STAGE_SAMPLES;
use crate::threads::Switch;

/// What a figure is painted on.
#[derive(Clone, Copy, PartialEq)]
pub struct Canvas {
    /// The width and the height, in pixels.
    pub size: [usize; 2],
    /// The width of a line, in pixels.
    pub line_width: f32,
    pub background: Color32,
}

#[derive(Clone, Copy)]
struct Sample {
    nearness: f32,
    colour: [u8; 4],
}

/// Paints figures, and keeps its memory from frame to frame.
#[derive(Default)]
pub struct Raster {
    /// The width and the height, in samples.
    size: [usize; 2],
    samples: Vec<Sample>,
    corners: Vec<Corner>,
    /// The samples that this frame has gone over.
    covered: usize,
}

#[derive(Clone, Copy)]
struct Corner {
    at: Vec2,
    /// Red, green, blue and nearness.
    shade: Vec4,
}

impl Corner {
    fn new(place: Vec3A, colour: Vec3A) -> Self {
        Self { at: place.truncate(), shade: colour.extend(place.z) }
    }
}

impl Raster {
    /// Samples along each side of a pixel.
    pub const FINENESS: usize = 2;

    /// The `lens` is for samples, not pixels. Painting is given up once `stop` is on.
    pub fn paint(&mut self, figure: &Figure, lens: &Lens, canvas: Canvas, stop: &Switch) -> ColorImage {
        let Canvas { size, line_width, background } = canvas;
        let width = Self::FINENESS as f32 * line_width;
        self.size = size.map(|pixels| Self::FINENESS * pixels);
        self.samples.clear();
        self.samples.resize(self.size[0] * self.size[1], Sample { nearness: f32::MIN, colour: background.to_array() });
        self.corners.clear();
        self.corners.extend(
            figure.vertices.iter().map(|vertex| Corner::new(lens.place(vertex.position.into()), lens.lit(vertex))),
        );
        self.covered = 0;
        for triangle in figure.triangles.iter().take_while(|_| !stop.is_on()) {
            self.fill(triangle.map(|index| self.corners[index as usize]));
        }
        for line in figure.lines.iter().take_while(|_| !stop.is_on()) {
            self.stroke(line.ends.map(|end| lens.place(end_of(end))), lens.colour(line.colour), width);
        }
        self.pixels(size)
    }

    /// A line is half its width longer at each end, so that corners are closed and the shortest line is a dot.
    fn stroke(&mut self, [from, to]: [Vec3A; 2], colour: Vec3A, width: f32) {
        let along = (to - from).truncate().normalize_or(Vec2::X) * width / 2.0;
        let corner = |end: Vec3A, by: Vec2| Corner::new(end + Vec3A::from(by.extend(0.0)), colour);
        let from_right = corner(from, -along - along.perp());
        let from_left = corner(from, along.perp() - along);
        let to_left = corner(to, along + along.perp());
        let to_right = corner(to, along - along.perp());
        self.fill([from_right, from_left, to_left]);
        self.fill([from_right, to_left, to_right]);
    }

    /// A sample belongs to the triangle that its middle lies in. Of two that are as near, the later one is seen.
    fn fill(&mut self, [first, second, third]: [Corner; 3]) {
        let [width, height] = self.size;
        let sample_from = |edge: f32, count: usize| ((edge + 0.5) as usize).min(count);
        let mut points = [first.at, second.at, third.at];
        points.sort_unstable_by(|a, b| a.y.total_cmp(&b.y));
        let [top, middle, bottom] = points;
        let rows = sample_from(top.y, height)..sample_from(bottom.y, height);
        let area = (second.at - first.at).perp_dot(third.at - first.at);
        if rows.is_empty() || area == 0.0 || self.covered > STAGE_SAMPLES {
            return;
        }
        let to_second = (second.shade - first.shade) / area;
        let to_third = (third.shade - first.shade) / area;
        let across = to_second * (third.at.y - first.at.y) - to_third * (second.at.y - first.at.y);
        let down = to_third * (second.at.x - first.at.x) - to_second * (third.at.x - first.at.x);
        for row in rows {
            let y = row as f32 + 0.5;
            let edge = |from: Vec2, to: Vec2| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
            let long_side = edge(top, bottom);
            let short_side = if y <= middle.y { edge(top, middle) } else { edge(middle, bottom) };
            let left = sample_from(long_side.min(short_side), width);
            let right = sample_from(long_side.max(short_side), width);
            let mut shade = first.shade + across * (left as f32 + 0.5 - first.at.x) + down * (y - first.at.y);
            self.covered += 8 + right - left;
            for sample in &mut self.samples[row * width..][left..right] {
                if shade.w >= sample.nearness {
                    *sample =
                        Sample { nearness: shade.w, colour: [shade.x as u8, shade.y as u8, shade.z as u8, u8::MAX] };
                }
                shade += across;
            }
        }
    }

    fn pixels(&self, size: [usize; 2]) -> ColorImage {
        let mut pixels = Vec::with_capacity(size[0] * size[1]);
        for rows in self.samples.chunks_exact(2 * self.size[0]) {
            let (upper, lower) = rows.split_at(self.size[0]);
            let blocks = upper.as_chunks::<2>().0.iter().zip(lower.as_chunks::<2>().0);
            pixels.extend(blocks.map(|(upper, lower)| mean_colour([upper[0], upper[1], lower[0], lower[1]])));
        }
        ColorImage::new(size, pixels)
    }
}

fn mean_colour(samples: [Sample; 4]) -> Color32 {
    let mean = |channel: usize| (samples.iter().map(|sample| u16::from(sample.colour[channel])).sum::<u16>() / 4) as u8;
    Color32::from_rgb(mean(0), mean(1), mean(2))
}
