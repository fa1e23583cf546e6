//! The cursor, and what is selected.

use std::ops::Range;

/// Both ends are bytes of the text. The cursor is at the head.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    pub anchor: usize,
    pub head: usize,
}

impl Selection {
    pub fn at(place: usize) -> Self {
        Self { anchor: place, head: place }
    }

    pub fn range(self) -> Range<usize> {
        self.anchor.min(self.head)..self.anchor.max(self.head)
    }
}
