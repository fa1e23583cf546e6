//! The geometry of one frame, and what the two kinds of picture share.

use glam::DVec2;

use super::term::{Colour, Degrees};
use crate::diagnostic::{Reason, reason};

pub(super) const TOO_FAR: Reason =
    reason("this drawing is too large to be shown", "look for a size that keeps growing");

/// Further out, the square of a distance would not fit an `f32`.
const FURTHEST: f64 = 1e12;

/// What a score's drawings show at one instant. Nothing is in it twice.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Figure {
    /// The turtle's lines. The turtle starts at the origin, facing along x.
    pub lines: Vec<Line>,
    /// The corners of the extruded surfaces. Where two meet at an edge, each has its own.
    pub vertices: Vec<Vertex>,
    /// Places in `vertices`, anticlockwise as seen from outside.
    pub triangles: Vec<[u32; 3]>,
}

/// A straight line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// The line's two ends, as x and y.
    pub ends: [[f64; 2]; 2],
    /// Red, green and blue, if it was given a colour.
    pub colour: Option<[u8; 3]>,
}

/// A point of a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vertex {
    /// Where the point is, as x, y and z.
    pub position: [f32; 3],
    /// The direction out of the surface, with a length of 1.
    pub normal: [f32; 3],
    /// Red, green and blue, if it was given a colour.
    pub colour: Option<[u8; 3]>,
}

/// The cosine and the sine of an angle. Right angles are exact, so that a square closes.
pub(super) fn direction(Degrees(degrees): Degrees) -> DVec2 {
    let quarters = (degrees / 90.0).round();
    let mut direction = DVec2::from_angle((degrees - 90.0 * quarters).to_radians());
    for _ in 0..quarters.rem_euclid(4.0) as u8 {
        direction = direction.perp();
    }
    direction
}

/// Numbers that differ only by the error of floats nearly always have the same key.
pub(super) fn key<const N: usize>(numbers: [f64; N]) -> Result<[i64; N], &'static Reason> {
    const KEYS_A_UNIT: f64 = 4e6;
    // No simple fraction lies on the edge between two keys.
    const EDGE: f64 = std::f64::consts::FRAC_1_PI;
    if numbers.iter().all(|number| number.abs() <= FURTHEST) {
        Ok(numbers.map(|number| (number * KEYS_A_UNIT + EDGE).floor() as i64))
    } else {
        Err(&TOO_FAR)
    }
}

/// What tells one line or piece of surface from another: the keys of its two ends in either order, and its colour.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Identity<K> {
    ends: [K; 2],
    colour: Colour,
}

impl<K: Ord + Copy> Identity<K> {
    pub fn new(a: K, b: K, colour: Colour) -> Self {
        Self { ends: [a.min(b), a.max(b)], colour }
    }
}
