//! The turtle as a medium: affine moves in the plane, with a pen that can be toggled.

use glam::{DAffine2, DMat2, DVec2};
use hashbrown::HashSet;

use super::algebra::Move;
use super::figure::{Figure, Identity, Line, direction, key};
use super::sheet::{Set, Sheet};
use super::term::{Atom, Colour, Media};
use super::timed::{Medium, Setting};
use crate::diagnostic::Reason;

pub(crate) struct Turtle;

/// A move in the plane, and whether it toggles the pen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pose {
    pub(super) frame: DAffine2,
    pub(super) toggles: bool,
}

impl Move for Pose {
    const STAY: Self = Self { frame: DAffine2::IDENTITY, toggles: false };

    fn then(&self, next: &Self) -> Self {
        Self { frame: self.frame * next.frame, toggles: self.toggles != next.toggles }
    }

    fn inverse(&self) -> Option<Self> {
        let frame = self.frame.inverse();
        if frame.is_finite() { Some(Self { frame, ..*self }) } else { None }
    }
}

/// A walk, which draws if the pen is down by then.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stroke {
    length: f64,
    colour: Colour,
}

impl<V> Medium<V> for Turtle {
    type Move = Pose;
    type Mark = Stroke;
    const MEDIA: Media = Media::FLAT;

    fn atom(atom: &Atom<V>, setting: &Setting) -> (Pose, Option<Stroke>) {
        let linear = |x, y| Pose { frame: DAffine2::from_mat2(DMat2::from_cols(x, y)), toggles: false };
        match *atom {
            Atom::Walk(length) => {
                let frame = DAffine2::from_translation(length * DVec2::X);
                (Pose { frame, toggles: false }, Some(Stroke { length, colour: setting.colour }))
            }
            Atom::Toggle => (Pose { toggles: true, ..Pose::STAY }, None),
            Atom::Turn(angle) => (linear(direction(angle), direction(angle).perp()), None),
            Atom::Resize([x, y, _]) => (linear(x * DVec2::X, y * DVec2::Y), None),
            Atom::Shear(amount) => (linear(DVec2::X, DVec2::new(amount, 1.0)), None),
            _ => (Pose::STAY, None),
        }
    }
}

/// Adds the lines of a set, for a turtle whose pen starts down. Returns how many moves that took.
pub(crate) fn trace(sheet: &mut Sheet<Pose, Stroke>, set: Set, figure: &mut Figure) -> Result<usize, &'static Reason> {
    let mut seen = HashSet::new();
    sheet.read(set, |Pose { frame, toggles }, &Stroke { length, colour }| {
        let is_pen_up = *toggles;
        if is_pen_up {
            return Ok(());
        }
        let point = |x: f64| frame.transform_point2(x * DVec2::X).to_array();
        let from = point(0.0);
        let to = point(length);
        let from_key = key(from)?;
        let to_key = key(to)?;
        if from_key != to_key && seen.insert(Identity::new(from_key, to_key, colour)) {
            figure.lines.push(Line { ends: [from, to], colour });
        }
        Ok(())
    })
}
