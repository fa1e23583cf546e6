//! Joins successive pens by triangles: a span from a point, a tube between two circles, or a cospan to a point.

use glam::{DVec2, Vec3A};
use hashbrown::HashSet;

use super::{Ellipse, Pen, Ring, Stance};
use crate::diagnostic::{Reason, reason};
use crate::limits::TRIANGLES;
use crate::tile::figure::{Figure, Vertex, direction, key, pair};
use crate::tile::sheet::{Set, Sheet};
use crate::tile::term::Colour;

const TOO_FINE: Reason =
    reason("this has more than 2,000,000 triangles", "give `draw` fewer sides, as in `draw(x, 8)`");

/// The cosine of the widest bend between two pieces that is shaded as smooth.
const SMOOTH: f32 = 0.75;

type Key = [i64; 9];

/// Keeps its memory from frame to frame.
#[derive(Debug, Default)]
pub(crate) struct Extruder {
    /// The corners of a circle of radius 1.
    corners: Vec<[f32; 2]>,
    normals: Vec<Vec3A>,
    seen: HashSet<(Key, Key, Colour)>,
    /// The circle that the last piece ended with, and its first vertex.
    last: Option<(Key, Colour, usize)>,
}

/// An [`Ellipse`], as it is drawn.
#[derive(Clone, Copy)]
struct Rim {
    centre: Vec3A,
    x: Vec3A,
    y: Vec3A,
    key: Key,
}

impl Rim {
    fn new(Ellipse { centre, x, y }: &Ellipse) -> Result<Self, &'static Reason> {
        let key = key([x.x, x.y, x.z, y.x, y.y, y.z, centre.x, centre.y, centre.z])?;
        Ok(Self { centre: centre.as_vec3a(), x: x.as_vec3a(), y: y.as_vec3a(), key })
    }

    fn is_point(&self) -> bool {
        self.key.starts_with(&[0; 6])
    }

    fn at(&self, [cos, sin]: [f32; 2]) -> Vec3A {
        self.centre + cos * self.x + sin * self.y
    }
}

impl Extruder {
    /// Adds the surfaces of a set, for a pen that starts empty. Its circles have so many sides.
    pub fn extrude(
        &mut self,
        sheet: &mut Sheet<Stance, Ring>,
        set: Set,
        sides: usize,
        figure: &mut Figure,
    ) -> Result<(), &'static Reason> {
        let corner = |side: usize| direction(360.0 * side as f64 / sides as f64);
        self.corners.clear();
        self.corners.extend((0..sides).map(corner).map(|it: DVec2| it.as_vec2().to_array()));
        self.seen.clear();
        self.last = None;
        sheet.read(set, |Stance { frame, pen }, &Ring { radius, colour }| {
            let Pen::Circle(from) = pen else { return Ok(()) };
            let (from, to) = (Rim::new(from)?, Rim::new(&Ellipse::of(radius).after(frame))?);
            let is_void = from.key == to.key || (from.is_point() && to.is_point());
            if !is_void && self.seen.insert(pair(from.key, to.key, colour)) {
                self.join([from, to], frame.matrix3.determinant() < 0.0, colour, figure);
            }
            if figure.triangles.len() > TRIANGLES { Err(&TOO_FINE) } else { Ok(()) }
        })
    }

    fn join(&mut self, [from, to]: [Rim; 2], is_mirrored: bool, colour: Colour, figure: &mut Figure) {
        let (x, y, sign) = (from.x + to.x, from.y + to.y, if is_mirrored { -1.0 } else { 1.0 });
        let normal = |&[cos, sin]: &[f32; 2]| {
            let (round, along) = (cos * y - sin * x, to.at([cos, sin]) - from.at([cos, sin]));
            (sign * round).cross(along).normalize_or(Vec3A::Z)
        };
        self.normals.clear();
        self.normals.extend(self.corners.iter().map(normal));

        let shared = self.last.filter(|last| (last.0, last.1) == (from.key, colour) && !from.is_point());
        let first = match shared.filter(|(.., start)| self.blend(figure.vertices.get_mut(*start..).unwrap_or_default()))
        {
            Some((.., start)) => start,
            None => self.add(&from, colour, figure),
        };
        let second = self.add(&to, colour, figure);
        self.last = Some((to.key, colour, second));

        let (sides, first, second) = (self.corners.len() as u32, first as u32, second as u32);
        let edges = (0..sides).map(|side| (side, if side + 1 == sides { 0 } else { side + 1 }));
        let edges = edges.map(|(side, next)| if is_mirrored { (next, side) } else { (side, next) });
        if !from.is_point() {
            figure.triangles.extend(edges.clone().map(|(side, next)| [first + side, first + next, second + next]));
        }
        if !to.is_point() {
            figure.triangles.extend(edges.map(|(side, next)| [first + side, second + next, second + side]));
        }
    }

    /// Makes the last piece's end serve this one too, unless there is an edge between them.
    fn blend(&self, end: &mut [Vertex]) -> bool {
        let is_smooth = end.iter().zip(&self.normals).all(|(old, new)| Vec3A::from(old.normal).dot(*new) > SMOOTH);
        for (old, new) in end.iter_mut().zip(&self.normals).filter(|_| is_smooth) {
            old.normal = (Vec3A::from(old.normal) + *new).normalize().into();
        }
        is_smooth
    }

    /// Gives the place of its first vertex.
    fn add(&self, rim: &Rim, colour: Colour, figure: &mut Figure) -> usize {
        let vertex = |(corner, normal): (&[f32; 2], &Vec3A)| Vertex {
            position: rim.at(*corner).into(),
            normal: (*normal).into(),
            colour,
        };
        figure.vertices.extend(self.corners.iter().zip(&self.normals).map(vertex));
        figure.vertices.len() - self.corners.len()
    }
}
