//! What patterns see of the names that processes bind.

use std::collections::VecDeque;

use super::launches::Launches;
use super::{Event, Machine, Outcome, Reads, Source, Value};
use crate::allocation::resident;
use crate::limits::{BOUND_NAMES, HITS};
use crate::time::{Span, Time};

#[derive(Debug)]
pub(crate) struct Bound {
    names: Vec<BoundName>,
    /// The latest triggers, oldest first. They outlast the score that made them.
    hits: VecDeque<Hit>,
    /// A bit for each name that has changed since [`Self::settle`], as in [`Reads`].
    changed: u128,
    pub launches: Launches,
}

#[derive(Clone, Copy, Debug)]
struct BoundName {
    value: f64,
    is_rhythm: bool,
}

/// One trigger of a rhythm.
#[derive(Clone, Copy, Debug)]
struct Hit {
    /// The key of the rhythm's name.
    key: u64,
    whole: Span,
}

fn bit(index: usize) -> u128 {
    1 << (index % u128::BITS as usize)
}

impl Bound {
    pub fn new() -> Self {
        Self { names: resident(BOUND_NAMES), hits: resident(HITS).into(), changed: 0, launches: Launches::NONE }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.names.clone_from(&other.names);
        self.hits.clone_from(&other.hits);
        self.changed = other.changed;
        self.launches = other.launches;
    }

    /// Starts over with another list of names, all at 0.
    pub fn rename(&mut self, are_rhythms: impl Iterator<Item = bool>) {
        self.changed = u128::MAX;
        self.names.clear();
        self.names.extend(are_rhythms.take(BOUND_NAMES).map(|is_rhythm| BoundName { value: 0.0, is_rhythm }));
    }

    pub fn value(&self, index: usize) -> f64 {
        self.names.get(index).map_or(0.0, |name| name.value)
    }

    pub fn set(&mut self, index: usize, value: f64) {
        if let Some(name) = self.names.get_mut(index)
            && name.value != value
        {
            name.value = value;
            self.changed |= bit(index);
        }
    }

    /// Makes the values count as unchanged.
    pub fn settle(&mut self) {
        self.changed = 0;
    }

    pub fn changed(&self, reads: &Reads) -> bool {
        self.changed & reads.names != 0
    }

    pub fn add_hit(&mut self, key: u64, whole: Span) {
        if self.hits.len() == HITS {
            self.hits.pop_front();
        }
        self.hits.push_back(Hit { key, whole });
    }

    pub fn forget_hits(&mut self) {
        self.hits.clear();
    }
}

impl Machine<'_> {
    /// The cycle at which an evaluation of a Tidal performance was launched, unless the song has jumped since.
    pub fn launch_of(&self, evaluation: u32) -> Option<Time> {
        self.bound?.launches.cycle_of(evaluation)
    }

    /// A number has its present value at all times. A rhythm has an event for each of its recent triggers. Until
    /// its process has started, either is silent.
    pub(super) fn query_bound(&mut self, index: usize, key: u64, source: Source, span: &Span) -> Outcome<()> {
        self.reads.names |= bit(index);
        let signal = |value| Event { source, ..Event::new(None, *span, Value::Number(value)) };
        let Some(bound) = self.bound else { return self.emit(signal(0.0)) };
        let Some(name) = bound.names.get(index) else { return Ok(()) };
        if !name.is_rhythm {
            let recalled = self.recall.filter(|recall| !recall.is_gliding).and_then(|recall| recall.names.get(index));
            return self.emit(signal(recalled.copied().unwrap_or(name.value)));
        }
        self.spend(bound.hits.len() / 16)?;
        for hit in bound.hits.iter().filter(|hit| hit.key == key && hit.whole.end > span.begin) {
            if let Some(part) = hit.whole.intersect(*span) {
                self.emit(Event { source, ..Event::new(Some(hit.whole), part, Value::Bool(true)) })?;
            }
        }
        Ok(())
    }
}
