//! Joins successive pens by triangles: a span from a point, a tube between two circles, or a cospan to a point.

use glam::Vec3A;
use hashbrown::HashSet;

use super::{Ellipse, Pen, Ring, Stance};
use crate::diagnostic::{Reason, overrun};
use crate::limits::TRIANGLES;
use crate::tile::figure::{Figure, Identity, Vertex, direction, key};
use crate::tile::sheet::{Set, Sheet};
use crate::tile::term::{Colour, Degrees};

const TOO_FINE: Reason =
    overrun("this has more than 2,000,000 triangles", "give `draw` fewer sides, as in `draw(x, 8)`");

/// The cosine of the widest bend between two pieces that is shaded as smooth.
const SMOOTH: f32 = 0.75;

/// Added to every normal, so that a piece that has no direction gets one.
const NUDGE: Vec3A = Vec3A::new(0.0, 0.0, 1e-12);

type Key = [i64; 9];

/// The cosine and the sine of one corner of a circle, once for each axis.
#[derive(Clone, Copy, Debug)]
struct Corner {
    cos: Vec3A,
    sin: Vec3A,
}

/// The circle that a piece ended with. The next piece may share its vertices.
#[derive(Clone, Copy, Debug)]
struct End {
    key: Key,
    colour: Colour,
    first_vertex: usize,
}

/// Makes the triangles of a frame. It keeps its memory from one frame to the next.
#[derive(Debug, Default)]
pub(crate) struct Extruder {
    corners: Vec<Corner>,
    /// The normal at each corner of the piece that is being made.
    normals: Vec<Vec3A>,
    seen: HashSet<Identity<Key>>,
    last: Option<End>,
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

    fn at(&self, Corner { cos, sin }: Corner) -> Vec3A {
        self.centre + cos * self.x + sin * self.y
    }
}

fn unit(direction: Vec3A) -> Vec3A {
    direction * direction.length_squared().max(f32::MIN_POSITIVE).sqrt().recip()
}

impl Extruder {
    /// Adds the surfaces of a set, for a pen that starts empty. Its circles have so many sides. Returns how many
    /// moves that took.
    pub fn extrude(
        &mut self,
        sheet: &mut Sheet<Stance, Ring>,
        set: Set,
        sides: usize,
        figure: &mut Figure,
    ) -> Result<usize, &'static Reason> {
        self.corners.clear();
        for side in 0..sides {
            let way = direction(Degrees(360.0 * side as f64 / sides as f64)).as_vec2();
            self.corners.push(Corner { cos: Vec3A::splat(way.x), sin: Vec3A::splat(way.y) });
        }
        self.seen.clear();
        self.last = None;
        sheet.read(set, |Stance { frame, pen }, &Ring { radius, colour }| {
            let Pen::Circle(from) = pen else { return Ok(()) };
            let from = Rim::new(from)?;
            let to = Rim::new(&Ellipse::of(radius).after(frame))?;
            let is_void = from.key == to.key || (from.is_point() && to.is_point());
            if !is_void && self.seen.insert(Identity::new(from.key, to.key, colour)) {
                let is_mirrored = frame.matrix3.determinant() < 0.0;
                self.join(&from, &to, is_mirrored, colour, figure);
            }
            if figure.triangles.len() > TRIANGLES { Err(&TOO_FINE) } else { Ok(()) }
        })
    }

    /// Works out the normals of the piece between two rims.
    #[inline]
    fn find_normals(&mut self, from: &Rim, to: &Rim, is_mirrored: bool) {
        // The way round crossed with the way along, multiplied out so that little is left to do for each side.
        let oriented = |axis: Vec3A| if is_mirrored { -axis } else { axis };
        let x = oriented(from.x + to.x);
        let y = oriented(from.y + to.y);
        let ahead = to.centre - from.centre;
        let wider = to.x - from.x;
        let taller = to.y - from.y;
        let terms = [y.cross(ahead), ahead.cross(x), y.cross(wider), taller.cross(x), y.cross(taller) - x.cross(wider)];
        // At this size no square of a length overflows, and none that matters is lost beside the nudge.
        let size = terms.iter().fold(f32::MIN_POSITIVE, |size, term| size.max(term.abs().max_element()));
        let [by_cos, by_sin, by_cos_cos, by_sin_sin, by_cos_sin] = terms.map(|term| term / size);
        let normal = |&Corner { cos, sin }: &Corner| {
            unit((by_cos + by_cos_cos * cos + by_cos_sin * sin) * cos + (by_sin + by_sin_sin * sin) * sin + NUDGE)
        };
        self.normals.clear();
        self.normals.extend(self.corners.iter().map(normal));
    }

    /// The first vertex of the rim that a piece starts from. The last piece's end serves, if the two join smoothly.
    #[inline]
    fn start_at(&self, rim: &Rim, colour: Colour, figure: &mut Figure) -> usize {
        if let Some(last) = &self.last
            && last.key == rim.key
            && last.colour == colour
            && !rim.is_point()
        {
            let end = figure.vertices.get_mut(last.first_vertex..).unwrap_or_default();
            if self.is_smooth_with(end) {
                self.blend_into(end);
                return last.first_vertex;
            }
        }
        self.add(rim, colour, figure)
    }

    fn join(&mut self, from: &Rim, to: &Rim, is_mirrored: bool, colour: Colour, figure: &mut Figure) {
        self.find_normals(from, to, is_mirrored);
        let first = self.start_at(from, colour, figure) as u32;
        let first_vertex = self.add(to, colour, figure);
        self.last = Some(End { key: to.key, colour, first_vertex });
        let second = first_vertex as u32;
        let sides = self.corners.len() as u32;
        let quads = (0..sides).map(|side| {
            let next = if side + 1 == sides { 0 } else { side + 1 };
            let (side, next) = if is_mirrored { (next, side) } else { (side, next) };
            [first + side, first + next, second + next, second + side]
        });
        if !from.is_point() {
            figure.triangles.extend(quads.clone().map(|[start, beside, opposite, _]| [start, beside, opposite]));
        }
        if !to.is_point() {
            figure.triangles.extend(quads.map(|[start, _, opposite, ahead]| [start, opposite, ahead]));
        }
    }

    /// Whether there is no edge between the last piece's end and the piece that is being made.
    fn is_smooth_with(&self, end: &[Vertex]) -> bool {
        end.iter().zip(&self.normals).all(|(old, new)| Vec3A::from(old.normal).dot(*new) > SMOOTH)
    }

    /// Turns the normals of the last piece's end half way to those of the piece that is being made.
    fn blend_into(&self, end: &mut [Vertex]) {
        for (old, new) in end.iter_mut().zip(&self.normals) {
            old.normal = unit(Vec3A::from(old.normal) + *new).into();
        }
    }

    /// Adds the vertices of a rim, and returns the place of the first.
    fn add(&self, rim: &Rim, colour: Colour, figure: &mut Figure) -> usize {
        let vertex = |(corner, normal): (&Corner, &Vec3A)| Vertex {
            position: rim.at(*corner).into(),
            normal: (*normal).into(),
            colour,
        };
        figure.vertices.extend(self.corners.iter().zip(&self.normals).map(vertex));
        figure.vertices.len() - self.corners.len()
    }
}
