//! Paints a figure into pixels. It needs no graphics card, so a heavy scene holds up only the thread that paints it.

use egui::{Color32, ColorImage};
use glam::{Vec2, Vec3A, Vec4};
use rockpool_engine::Figure;

use super::{Lens, end_of};
use crate::limits::STAGE_SAMPLES;
use crate::threads::Switch;

/// Keeps its memory from frame to frame.
#[derive(Default)]
pub struct Raster {
    size: [usize; 2],
    /// Each sample's nearness, and its colour.
    samples: Vec<(f32, [u8; 4])>,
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

    /// `size` is in pixels, and `lens` and the `width` of lines are for samples. It gives up once `stop` is on.
    pub fn paint(
        &mut self,
        figure: &Figure,
        (lens, width): (&Lens, f32),
        (size, ground): ([usize; 2], Color32),
        stop: &Switch,
    ) -> ColorImage {
        self.size = size.map(|pixels| Self::FINENESS * pixels);
        self.samples.clear();
        self.samples.resize(self.size[0] * self.size[1], (f32::MIN, ground.to_array()));
        self.corners.clear();
        self.corners.extend(figure.vertices.iter().map(|it| Corner::new(lens.place(it.position.into()), lens.lit(it))));
        self.covered = 0;
        for triangle in figure.triangles.iter().take_while(|_| !stop.is_on()) {
            self.fill(triangle.map(|index| self.corners[index as usize]));
        }
        for line in figure.lines.iter().take_while(|_| !stop.is_on()) {
            self.stroke(line.ends.map(|end| lens.place(end_of(end))), lens.colour(line.colour), width);
        }
        self.pixels(size)
    }

    /// It is half its width longer at each end, so that corners are closed and the shortest line is a dot.
    fn stroke(&mut self, [from, to]: [Vec3A; 2], colour: Vec3A, width: f32) {
        let along = (to - from).truncate().normalize_or(Vec2::X) * width / 2.0;
        let corner = |end: Vec3A, by: Vec2| Corner::new(end + Vec3A::from(by.extend(0.0)), colour);
        let [a, b] = [corner(from, -along - along.perp()), corner(from, along.perp() - along)];
        let [c, d] = [corner(to, along + along.perp()), corner(to, along - along.perp())];
        self.fill([a, b, c]);
        self.fill([a, c, d]);
    }

    /// A sample belongs to the triangle that its middle lies in. Of two that are as near, the later one is seen.
    fn fill(&mut self, [a, b, c]: [Corner; 3]) {
        let [width, height] = self.size;
        let first_from = |edge: f32, count: usize| ((edge + 0.5) as usize).min(count);
        let mut points = [a.at, b.at, c.at];
        points.sort_unstable_by(|a, b| a.y.total_cmp(&b.y));
        let [top, middle, bottom] = points;
        let rows = first_from(top.y, height)..first_from(bottom.y, height);
        let area = (b.at - a.at).perp_dot(c.at - a.at);
        if rows.is_empty() || area == 0.0 || self.covered > STAGE_SAMPLES {
            return;
        }
        let to_b = (b.shade - a.shade) / area;
        let to_c = (c.shade - a.shade) / area;
        let across = to_b * (c.at.y - a.at.y) - to_c * (b.at.y - a.at.y);
        let down = to_c * (b.at.x - a.at.x) - to_b * (c.at.x - a.at.x);
        for row in rows {
            let y = row as f32 + 0.5;
            let edge = |from: Vec2, to: Vec2| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
            let ends = [edge(top, bottom), if y <= middle.y { edge(top, middle) } else { edge(middle, bottom) }];
            let [left, right] = [ends[0].min(ends[1]), ends[0].max(ends[1])].map(|x| first_from(x, width));
            let mut shade = a.shade + across * (left as f32 + 0.5 - a.at.x) + down * (y - a.at.y);
            self.covered += 8 + right - left;
            for sample in &mut self.samples[row * width..][left..right] {
                if shade.w >= sample.0 {
                    *sample = (shade.w, [shade.x as u8, shade.y as u8, shade.z as u8, u8::MAX]);
                }
                shade += across;
            }
        }
    }

    fn pixels(&self, size: [usize; 2]) -> ColorImage {
        let mut pixels = Vec::with_capacity(size[0] * size[1]);
        for rows in self.samples.chunks_exact(2 * self.size[0]) {
            let (upper, lower) = rows.split_at(self.size[0]);
            pixels.extend(upper.as_chunks().0.iter().zip(lower.as_chunks().0).map(|([a, b], [c, d])| {
                let mean =
                    |channel: usize| ([a, b, c, d].map(|it| u16::from(it.1[channel])).iter().sum::<u16>() / 4) as u8;
                Color32::from_rgb(mean(0), mean(1), mean(2))
            }));
        }
        ColorImage::new(size, pixels)
    }
}
