//! When a collection takes its memory. The audio thread may only use those that have all of theirs already.

use std::hint::black_box;
use std::mem::MaybeUninit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Allocation {
    /// All memory is taken at the start, and none after that.
    UpFront,
    /// Memory is taken as it is needed.
    OnDemand,
}

impl Allocation {
    /// An empty vector that will never be given more than `limit` items.
    pub fn vector<T>(self, limit: usize) -> Vec<T> {
        match self {
            Self::UpFront => resident(limit),
            Self::OnDemand => Vec::new(),
        }
    }

    /// How many of at most `limit` items to take memory for at the start.
    pub fn initial_capacity(self, limit: usize) -> usize {
        match self {
            Self::UpFront => limit,
            Self::OnDemand => 0,
        }
    }
}

/// Writes to a vector's whole capacity, so that the audio thread does not wait for the system to map its pages.
pub(crate) fn resident<T>(capacity: usize) -> Vec<T> {
    partly_resident(capacity, capacity)
}

/// As [`resident`], but writes only to the first `used` items, which are as many as are ordinarily needed.
pub(crate) fn partly_resident<T>(capacity: usize, used: usize) -> Vec<T> {
    let mut items = Vec::with_capacity(capacity);
    for item in black_box(items.spare_capacity_mut()).iter_mut().take(used) {
        *item = MaybeUninit::zeroed();
    }
    black_box(items)
}
