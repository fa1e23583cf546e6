//! What patterns see of the names that processes bind.

use std::collections::VecDeque;

use super::{Event, Machine, Outcome, Reads, Source, Value};
use crate::allocation::resident;
use crate::limits::{BOUND_NAMES, HITS};
use crate::time::Span;

#[derive(Debug)]
pub(crate) struct Bound {
    /// Each name's value, and whether it is a rhythm.
    names: Vec<(f64, bool)>,
    /// The latest triggers, oldest first, each with its name's key. Those outlast the score that made them.
    hits: VecDeque<(u64, Span)>,
    /// As in [`Reads`].
    changed: u128,
}

fn bit(index: usize) -> u128 {
    1 << (index % u128::BITS as usize)
}

impl Bound {
    pub fn new() -> Self {
        Self { names: resident(BOUND_NAMES), hits: resident(HITS).into(), changed: 0 }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.names.clone_from(&other.names);
        self.hits.clone_from(&other.hits);
        self.changed = other.changed;
    }

    pub fn rename(&mut self, are_rhythms: impl Iterator<Item = bool>) {
        self.changed = u128::MAX;
        self.names.clear();
        self.names.extend(are_rhythms.take(BOUND_NAMES).map(|is_rhythm| (0.0, is_rhythm)));
    }

    pub fn value(&self, index: usize) -> f64 {
        self.names.get(index).map_or(0.0, |(value, _)| *value)
    }

    pub fn set(&mut self, index: usize, value: f64) {
        if let Some((old, _)) = self.names.get_mut(index).filter(|(old, _)| *old != value) {
            (*old, self.changed) = (value, self.changed | bit(index));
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
        self.hits.push_back((key, whole));
    }

    pub fn forget_hits(&mut self) {
        self.hits.clear();
    }
}

impl Machine<'_> {
    /// A number has its present value at all times. A rhythm has an event for each of its recent triggers. Until
    /// its process has started, either is silent.
    pub(super) fn query_bound(&mut self, index: usize, key: u64, source: Source, span: &Span) -> Outcome<()> {
        self.reads.names |= bit(index);
        let signal = |value| Event { source, ..Event::new(None, *span, Value::Number(value)) };
        let Some(bound) = self.bound else { return self.emit(signal(0.0)) };
        match bound.names.get(index) {
            None => return Ok(()),
            Some((value, false)) => return self.emit(signal(*value)),
            Some((_, true)) => {}
        }
        self.spend(bound.hits.len() / 16)?;
        let hits = bound.hits.iter().filter(|(own, whole)| *own == key && whole.end > span.begin);
        hits.filter_map(|(_, whole)| Some((*whole, whole.intersect(*span)?))).try_for_each(|(whole, part)| {
            self.emit(Event { source, ..Event::new(Some(whole), part, Value::Bool(true)) })
        })
    }
}
