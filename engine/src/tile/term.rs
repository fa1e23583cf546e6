//! How a tile is put together, and what is known about it before it is worked out.

use crate::diagnostic::{Reason, Site, overrun, reason};
use crate::limits::TILE_STEPS;
use crate::time::{Span, Time};

pub(crate) const MIXED: Reason = reason(
    "this mixes media",
    "notes, the turtle's lines and extruded surfaces each make their own tiles; \
    `draw` can be called once for each picture",
);
pub(super) const NO_INVERSE: Reason = reason(
    "this move has no inverse",
    "a change of pen, or a size of 0, cannot be undone; `reset()` goes back from any move",
);
pub(super) const TOO_LARGE: Reason =
    overrun("this has too many steps", "the limit is 500,000, or 512 for a tile that is looped while the score plays");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TermId(pub u32);

/// Red, green and blue, if a colour is given.
pub(crate) type Colour = Option<[u8; 3]>;

/// The media that something has a meaning in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Media(u8);

impl Media {
    pub const MUSIC: Self = Self(1);
    pub const FLAT: Self = Self(2);
    pub const SOLID: Self = Self(4);
    pub const PICTURES: Self = Self(Self::FLAT.0 | Self::SOLID.0);
    const ALL: Self = Self(Self::MUSIC.0 | Self::PICTURES.0);

    /// The media that both have, if there are any.
    pub fn shared(self, other: Self) -> Option<Self> {
        match self.0 & other.0 {
            0 => None,
            both => Some(Self(both)),
        }
    }
}

/// A move in pitch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Semitones(pub f64);

/// An angle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Degrees(pub f64);

/// A move or a mark in space. `V` is a value of the score.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Atom<V> {
    /// A pattern's first cycle. Its events end by `reach`, which is at least 1.
    Notes {
        pattern: V,
        reach: Time,
    },
    Rise(Semitones),
    Walk(f64),
    Toggle,
    Turn(Degrees),
    Resize([f64; 3]),
    Shear(f64),
    Shift([f64; 3]),
    Tilt(Degrees),
    Roll(Degrees),
    /// A circle's radius, or the empty pen.
    Pen(Option<f64>),
}

impl<V> Atom<V> {
    pub fn media(&self) -> Media {
        match self {
            Self::Notes { .. } | Self::Rise(_) => Media::MUSIC,
            Self::Walk(_) | Self::Toggle => Media::FLAT,
            Self::Turn(_) | Self::Resize(_) | Self::Shear(_) => Media::PICTURES,
            Self::Shift(_) | Self::Tilt(_) | Self::Roll(_) | Self::Pen(_) => Media::SOLID,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape<V> {
    Atom(Atom<V>),
    Wait(Time),
    /// A function from a time to a term. The waits in that term move nothing outside it.
    Animate(V, Media),
    Then(TermId, TermId),
    Times(TermId, u32),
    Reset(TermId),
    Inverse(TermId),
    /// A term, made longer by a factor that is above zero.
    Stretch(TermId, Time),
    /// Only what lies in this span of the term's own time.
    Cut(TermId, Span),
    /// Colours the marks that have no colour of their own.
    Paint(TermId, Colour),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Term<V> {
    pub shape: Shape<V>,
    /// The term's move in time.
    pub length: Time,
    pub media: Media,
    pub site: Site,
    /// The number of atoms, with every repetition written out.
    pub(super) steps: u32,
    /// Whether the tile differs from one time to another.
    pub(super) is_timed: bool,
    /// Whether the tile's move is known to have no inverse.
    lacks_inverse: bool,
}

impl<V: Copy> Term<V> {
    pub const NOTHING: Self = Self {
        shape: Shape::Wait(Time::ZERO),
        length: Time::ZERO,
        media: Media::ALL,
        site: Site { start: 0, end: 0 },
        steps: 1,
        is_timed: false,
        lacks_inverse: false,
    };

    pub fn new(shape: Shape<V>, site: Site, term: impl Fn(TermId) -> Self) -> Result<Self, &'static Reason> {
        let known = match shape {
            Shape::Atom(atom @ Atom::Notes { .. }) => {
                Self { length: Time::ONE, media: atom.media(), is_timed: true, ..Self::NOTHING }
            }
            Shape::Atom(atom) => {
                let lacks_inverse = matches!(atom, Atom::Pen(_) | Atom::Resize([0.0, ..] | [_, 0.0, _]));
                Self { media: atom.media(), lacks_inverse, ..Self::NOTHING }
            }
            Shape::Wait(length) => Self { length, ..Self::NOTHING },
            Shape::Animate(_, media) => Self { media, is_timed: true, ..Self::NOTHING },
            Shape::Then(first, second) => {
                let first = term(first);
                let second = term(second);
                Self {
                    length: if second.length == Time::ZERO { first.length } else { first.length + second.length },
                    media: first.media.shared(second.media).ok_or(&MIXED)?,
                    steps: first.steps + second.steps,
                    is_timed: first.is_timed || second.is_timed,
                    lacks_inverse: first.lacks_inverse || second.lacks_inverse,
                    ..first
                }
            }
            Shape::Times(inner, count) => {
                let inner = term(inner);
                let length = inner.length * i64::from(count).into();
                let steps = inner.steps.saturating_mul(count).max(1);
                Self { length, steps, lacks_inverse: inner.lacks_inverse && count > 0, ..inner }
            }
            Shape::Reset(inner) => Self { length: Time::ZERO, lacks_inverse: false, ..term(inner) },
            Shape::Inverse(inner) if term(inner).lacks_inverse => return Err(&NO_INVERSE),
            Shape::Inverse(inner) => Self { length: -term(inner).length, ..term(inner) },
            Shape::Stretch(inner, factor) => Self { length: term(inner).length * factor, ..term(inner) },
            Shape::Cut(inner, _) => Self { is_timed: true, ..term(inner) },
            Shape::Paint(inner, _) => {
                Self { media: term(inner).media.shared(Media::PICTURES).ok_or(&MIXED)?, ..term(inner) }
            }
        };
        if known.steps as usize > TILE_STEPS { Err(&TOO_LARGE) } else { Ok(Self { shape, site, ..known }) }
    }
}
