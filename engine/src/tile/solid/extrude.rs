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

/// It gives a direction to a piece that has none.
const NUDGE: Vec3A = Vec3A::new(0.0, 0.0, 1e-12);

type Key = [i64; 9];

/// Keeps its memory from frame to frame.
#[derive(Debug, Default)]
pub(crate) struct Extruder {
    /// The cosine and the sine of each corner of a circle, once for each axis.
    corners: Vec<[Vec3A; 2]>,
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

    fn at(&self, [cos, sin]: [Vec3A; 2]) -> Vec3A {
        self.centre + cos * self.x + sin * self.y
    }
}

fn unit(direction: Vec3A) -> Vec3A {
    direction * direction.length_squared().max(f32::MIN_POSITIVE).sqrt().recip()
}

impl Extruder {
    /// Adds the surfaces of a set, for a pen that starts empty. Its circles have so many sides. Says how many
    /// moves that took.
    pub fn extrude(
        &mut self,
        sheet: &mut Sheet<Stance, Ring>,
        set: Set,
        sides: usize,
        figure: &mut Figure,
    ) -> Result<usize, &'static Reason> {
        let corner = |side: usize| direction(360.0 * side as f64 / sides as f64);
        self.corners.clear();
        self.corners.extend((0..sides).map(corner).map(|it: DVec2| it.as_vec2().to_array().map(Vec3A::splat)));
        self.seen.clear();
        self.last = None;
        sheet.read(set, |Stance { frame, pen }, &Ring { radius, colour }| {
            let Pen::Circle(from) = pen else { return Ok(()) };
            let from = Rim::new(from)?;
            let to = Rim::new(&Ellipse::of(radius).after(frame))?;
            let is_void = from.key == to.key || (from.is_point() && to.is_point());
            if !is_void && self.seen.insert(pair(from.key, to.key, colour)) {
                self.join([from, to], frame.matrix3.determinant() < 0.0, colour, figure);
            }
            if figure.triangles.len() > TRIANGLES { Err(&TOO_FINE) } else { Ok(()) }
        })
    }

    fn join(&mut self, [from, to]: [Rim; 2], is_mirrored: bool, colour: Colour, figure: &mut Figure) {
        // The way round crossed with the way along, multiplied out so that little is left to do for each side.
        let [x, y] = [from.x + to.x, from.y + to.y].map(|axis| if is_mirrored { -axis } else { axis });
        let ahead = to.centre - from.centre;
        let wider = to.x - from.x;
        let taller = to.y - from.y;
        let terms = [y.cross(ahead), ahead.cross(x), y.cross(wider), taller.cross(x), y.cross(taller) - x.cross(wider)];
        // At this size no square of a length overflows, and none that matters is lost beside the nudge.
        let size = terms.iter().fold(f32::MIN_POSITIVE, |size, term| size.max(term.abs().max_element()));
        let [c, s, cc, ss, cs] = terms.map(|term| term / size);
        let normal = |&[cos, sin]: &[Vec3A; 2]| unit((c + cc * cos + cs * sin) * cos + (s + ss * sin) * sin + NUDGE);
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

        let sides = self.corners.len() as u32;
        let first = first as u32;
        let second = second as u32;
        let quads = (0..sides).map(|side| {
            let next = if side + 1 == sides { 0 } else { side + 1 };
            let (side, next) = if is_mirrored { (next, side) } else { (side, next) };
            [first + side, first + next, second + next, second + side]
        });
        if !from.is_point() {
            figure.triangles.extend(quads.clone().map(|[a, b, c, _]| [a, b, c]));
        }
        if !to.is_point() {
            figure.triangles.extend(quads.map(|[a, _, c, d]| [a, c, d]));
        }
    }

    /// Makes the last piece's end serve this one too, unless there is an edge between them.
    fn blend(&self, end: &mut [Vertex]) -> bool {
        let is_smooth = end.iter().zip(&self.normals).all(|(old, new)| Vec3A::from(old.normal).dot(*new) > SMOOTH);
        for (old, new) in end.iter_mut().zip(&self.normals).filter(|_| is_smooth) {
            old.normal = unit(Vec3A::from(old.normal) + *new).into();
        }
        is_smooth
    }

    /// Gives the place of its first vertex.
    fn add(&self, rim: &Rim, colour: Colour, figure: &mut Figure) -> usize {
        let vertex = |(corner, normal): (&[Vec3A; 2], &Vec3A)| Vertex {
            position: rim.at(*corner).into(),
            normal: (*normal).into(),
            colour,
        };
        figure.vertices.extend(self.corners.iter().zip(&self.normals).map(vertex));
        figure.vertices.len() - self.corners.len()
    }
}
