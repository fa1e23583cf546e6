//! Extrusion as a medium: affine moves in space, and pens between which a surface is stretched.
//!
//! A circle lies round the z axis, so that is the way ahead.

mod extrude;

use glam::{DAffine3, DMat3, DVec3};

use super::algebra::Move;
use super::figure::direction;
use super::term::{Atom, Colour, Degrees, Media};
use super::timed::{Medium, Setting};
pub(crate) use extrude::Extruder;

pub(crate) struct Solid;

/// A move in space, and what it does to the pen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stance {
    pub(super) frame: DAffine3,
    pub(super) pen: Pen,
}

/// The last pen that a move puts down.
#[derive(Clone, Copy, Debug)]
pub(super) enum Pen {
    Kept,
    Empty,
    Circle(Ellipse),
}

/// What a circle has become by the moves before it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ellipse {
    pub centre: DVec3,
    pub x: DVec3,
    pub y: DVec3,
}

impl Ellipse {
    fn of(radius: f64) -> Self {
        Self { centre: DVec3::ZERO, x: radius * DVec3::X, y: radius * DVec3::Y }
    }

    fn after(&self, frame: &DAffine3) -> Self {
        Self { centre: frame.transform_point3(self.centre), x: frame.matrix3 * self.x, y: frame.matrix3 * self.y }
    }
}

impl Move for Stance {
    const STAY: Self = Self { frame: DAffine3::IDENTITY, pen: Pen::Kept };

    #[inline]
    fn then(&self, next: &Self) -> Self {
        let pen = match &next.pen {
            Pen::Kept => self.pen,
            Pen::Empty => Pen::Empty,
            Pen::Circle(circle) => Pen::Circle(circle.after(&self.frame)),
        };
        Self { frame: self.frame * next.frame, pen }
    }

    /// A new pen forgets the old one, so a move that changes the pen has no inverse.
    fn inverse(&self) -> Option<Self> {
        let frame = self.frame.inverse();
        let is_invertible = matches!(self.pen, Pen::Kept) && frame.is_finite();
        is_invertible.then_some(Self { frame, pen: Pen::Kept })
    }
}

/// A circle, which is joined to the pen before it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ring {
    radius: f64,
    colour: Colour,
}

impl<V> Medium<V> for Solid {
    type Move = Stance;
    type Mark = Ring;
    const MEDIA: Media = Media::SOLID;

    #[inline]
    fn atom(atom: &Atom<V>, setting: &Setting) -> (Stance, Option<Ring>) {
        let [x, y, z] = DVec3::AXES;
        let linear = |x, y, z| DAffine3::from_mat3(DMat3::from_cols(x, y, z));
        let frame = match *atom {
            Atom::Pen(None) => return (Stance { pen: Pen::Empty, ..Stance::STAY }, None),
            Atom::Pen(Some(radius)) => {
                let pen = Pen::Circle(Ellipse::of(radius));
                return (Stance { pen, ..Stance::STAY }, Some(Ring { radius, colour: setting.colour }));
            }
            Atom::Shift(by) => DAffine3::from_translation(by.into()),
            Atom::Tilt(angle) => {
                let [y, z] = rotated(y, z, angle);
                linear(x, y, z)
            }
            Atom::Turn(angle) => {
                let [z, x] = rotated(z, x, angle);
                linear(x, y, z)
            }
            Atom::Roll(angle) => {
                let [x, y] = rotated(x, y, angle);
                linear(x, y, z)
            }
            Atom::Resize(factors) => DAffine3::from_scale(factors.into()),
            Atom::Shear(amount) => linear(x, y + amount * x, z),
            _ => DAffine3::IDENTITY,
        };
        (Stance { frame, pen: Pen::Kept }, None)
    }
}

/// Two axes, turned in their plane from the first towards the second.
#[inline]
fn rotated(from: DVec3, to: DVec3, angle: Degrees) -> [DVec3; 2] {
    let way = direction(angle);
    [way.x * from + way.y * to, way.x * to - way.y * from]
}
