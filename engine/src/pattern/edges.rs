//! How a query for onsets spares itself the events that only go on through its span, which is nearly all of them.
//!
//! The query says which edge of the events it wants, and each node passes that on to the patterns that decide its
//! edges. A node that knows the grid on which its edges lie is not even entered for a span between two of its lines.

use num_integer::Integer;

use super::{Event, Join, List, Live, Memory, Node, Pattern, Side};
use crate::time::{Span, Time};

/// The events that a query must find. It may leave out the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Want {
    All,
    Onsets,
    /// The events that end in the span, which are the onsets of the reversed pattern.
    Ends,
}

impl Want {
    /// Whether an event is wanted. A script can put a whole's edge inside its part, and a later node may cut the part
    /// there.
    #[inline]
    pub(super) fn admits(self, event: &Event) -> bool {
        match self {
            Self::All => true,
            Self::Onsets => event.whole.is_some_and(|whole| whole.begin >= event.part.begin),
            Self::Ends => event.whole.is_some_and(|whole| whole.end <= event.part.end),
        }
    }

    pub(super) fn reversed(self) -> Self {
        match self {
            Self::All => Self::All,
            Self::Onsets => Self::Ends,
            Self::Ends => Self::Onsets,
        }
    }

    /// What to want of events whose wholes will be cut to that of `outer`, and so may get their edge from it.
    pub(super) fn within(self, outer: &Event) -> Self {
        if self.admits(outer) { Self::All } else { self }
    }
}

/// Every whole of a pattern begins and ends on one of this many even lines a cycle. It is 0 where that is not known.
///
/// A script can move an event out of the span that was asked for. No pattern that has a grid does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Grid(u32);

impl Grid {
    pub const CYCLES: Self = Self(1);
    pub const UNKNOWN: Self = Self(0);

    /// The most lines of a grid. Two such numbers can still be multiplied.
    const FINEST: i64 = 1 << 24;

    /// A finer grid has a line in every span unless it is slowed down, and its products would need reducing.
    const COARSE: u32 = 4096;

    /// The coarsest grid that has a line at each multiple of `time`.
    pub fn through(time: Time) -> Self {
        Self::with_lines(time.lowest_terms().1)
    }

    fn with_lines(lines: i64) -> Self {
        if lines <= Self::FINEST { Self(lines as u32) } else { Self::UNKNOWN }
    }

    /// The coarsest grid that has the lines of both.
    fn and(self, other: Self) -> Self {
        if self == other { self } else { Self::with_lines(i64::from(self.0).lcm(&other.0.into())) }
    }

    /// This grid with a line at `time` too.
    pub fn and_at(self, time: Time) -> Self {
        if (time * i64::from(self.0).into()).phase() == Time::ZERO { self } else { self.and(Self::through(time)) }
    }

    fn stretched(self, factor: Time) -> Self {
        if self == Self::UNKNOWN { self } else { Self::through(factor / i64::from(self.0).into()) }
    }

    /// Whether `span` surely has nothing that is wanted.
    #[inline]
    pub fn misses(self, span: &Span, want: Want) -> bool {
        let (open, closed) = match want {
            _ if self == Self::UNKNOWN => return false,
            Want::All => return false,
            Want::Onsets => (-span.end, -span.begin),
            Want::Ends => (span.begin, span.end),
        };
        let lines = Time::from(i64::from(self.0));
        let may_fit = self.0 <= Self::COARSE || span.length().to_f64() * f64::from(self.0) < 1.0;
        may_fit && (closed * lines).floor() <= open * lines && open < closed
    }

    pub(super) fn of(node: &Node, memory: Memory) -> Self {
        let of = |pattern: Pattern| memory.entry(pattern).grid;
        match *node {
            Node::Live(Live::Bound { .. } | Live::Performance(_)) => Self::UNKNOWN,
            Node::Silence | Node::Atom { .. } | Node::Steady(_) | Node::Signal(_) | Node::Live(_) => Self::CYCLES,
            Node::Stack(layers) => memory.grid_among(layers),
            Node::Sequence(steps) | Node::Anchored(steps) => {
                memory.steps(steps).iter().fold(Self::CYCLES, |grid, step| {
                    let lines = Time::from(i64::from(of(step.pattern).0));
                    if lines <= Time::ZERO {
                        return Self::UNKNOWN;
                    }
                    let spacing = step.place.length() / lines;
                    grid.and_at(step.place.begin).and_at(spacing)
                })
            }
            Node::Fast(factor, pattern) => of(pattern).stretched(Time::ONE / factor),
            Node::Late(offset, pattern) => of(pattern).and_at(offset),
            Node::Every { then: first, otherwise: second, .. }
            | Node::Apply { side: Side::Both, left: first, right: second, .. } => of(first).and(of(second)),
            // A view that reaches out of its cycle moves events out of the span that was asked for.
            Node::Zoom(view, pattern) if view.begin >= Time::ZERO && view.end <= Time::ONE => {
                of(pattern).and_at(view.begin).stretched(Time::ONE / view.length())
            }
            Node::Reverse(pattern)
            | Node::Repeat(_, pattern)
            | Node::Map { pattern, .. }
            | Node::Events { pattern, keeps_times: true, .. }
            | Node::Custom { pattern, keeps_times: true, .. }
            | Node::Apply { side: Side::Left, left: pattern, .. }
            | Node::Apply { side: Side::Right, right: pattern, .. } => of(pattern),
            Node::Bind { join, pattern, inner, .. } => match join {
                _ if of(pattern) == Self::UNKNOWN || inner == Self::UNKNOWN => Self::UNKNOWN,
                Join::Inner => inner,
                Join::Outer => of(pattern),
                Join::Mix | Join::Reset | Join::Restart => of(pattern).and(inner),
                Join::Squeeze => Self::with_lines(i64::from(of(pattern).0) * i64::from(inner.0)),
                Join::Steps => Self::UNKNOWN,
            },
            Node::Tiles(..) | Node::Zoom(..) | Node::Events { .. } | Node::Custom { .. } => Self::UNKNOWN,
        }
    }
}

impl Memory<'_> {
    /// The grid that all patterns in a list lie on. A plain value counts as one event a cycle.
    pub fn grid_among(self, items: List) -> Grid {
        self.common_grid(self.patterns(items))
    }

    pub(super) fn common_grid(self, patterns: impl IntoIterator<Item = Pattern>) -> Grid {
        patterns.into_iter().map(|pattern| self.entry(pattern).grid).fold(Grid::CYCLES, Grid::and)
    }
}
