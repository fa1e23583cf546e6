//! A stretch of time.

use super::{FURTHEST, Time};

/// The time from `begin` up to, but not including, `end`. A span of no length stands for an instant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    /// The first instant inside.
    pub begin: Time,
    /// The first instant after.
    pub end: Time,
}

impl Span {
    pub(crate) const ALWAYS: Self = Self { begin: Time::whole(-FURTHEST), end: Time::whole(FURTHEST) };

    /// The span from `begin` to `end`.
    #[inline]
    pub fn new(begin: Time, end: Time) -> Self {
        Self { begin, end }
    }

    /// What the two have in common. Spans that only touch have nothing in common, but an instant lies in a span.
    #[inline]
    pub fn intersect(self, other: Self) -> Option<Self> {
        let common = Self::new(self.begin.max(other.begin), self.end.min(other.end));
        let holds = |span: Self| common.begin < span.end || span.begin == span.end;
        if common.begin < common.end {
            return Some(common);
        }
        let is_shared_instant = common.begin == common.end && holds(self) && holds(other);
        is_shared_instant.then_some(common)
    }

    #[inline]
    pub(crate) fn length(self) -> Time {
        self.end - self.begin
    }

    #[inline]
    pub(crate) fn map(self, change: impl Fn(Time) -> Time) -> Self {
        Self::new(change(self.begin), change(self.end))
    }

    /// The span cut at every cycle boundary.
    #[inline]
    pub(crate) fn cycles(self) -> impl Iterator<Item = Self> {
        let mut from = if self.begin <= self.end { Some(self.begin) } else { None };
        std::iter::from_fn(move || {
            let begin = from?;
            let boundary = Time::from(begin.cycle() + 1);
            // Where time saturates, the boundary no longer moves on.
            let is_cut = begin < boundary && boundary < self.end;
            from = is_cut.then_some(boundary);
            Some(Self::new(begin, from.unwrap_or(self.end)))
        })
    }
}
