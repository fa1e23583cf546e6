//! The stack of events. A query pushes what it finds, and the node above then edits those events where they lie.

use std::ops::Range;

use super::{Machine, Outcome, Problem, Resource};
use crate::pattern::Event;

impl Machine<'_> {
    pub fn emit(&mut self, event: Event) -> Outcome<()> {
        if self.scratch.events.len() >= self.scratch.budget.events {
            return Err(Problem::Overrun(Resource::Events));
        }
        self.scratch.events.push(event);
        self.spend(1)
    }

    /// How many events are on the stack. Take it before a query, and that query's events are those from the mark on.
    pub fn mark(&self) -> usize {
        self.scratch.events.len()
    }

    pub fn event(&self, index: usize) -> Option<Event> {
        self.scratch.events.get(index).copied()
    }

    pub fn events_from(&mut self, mark: usize) -> &mut [Event] {
        self.scratch.events.get_mut(mark..).unwrap_or_default()
    }

    /// Drops the events from `mark` on.
    pub fn discard(&mut self, mark: usize) {
        self.scratch.events.truncate(mark);
    }

    pub fn remove_events(&mut self, indices: Range<usize>) {
        let end = indices.end.min(self.mark());
        self.scratch.events.drain(indices.start.min(end)..end);
    }

    /// Puts the events from `mark` on in order of time. It inserts each, since the standard stable sort allocates.
    pub fn sort_events(&mut self, mark: usize) -> Outcome<()> {
        self.sort_events_by(mark, |_, event| (event.part, event.whole))
    }

    /// Events that have the same key stay in their order.
    pub fn sort_events_by<K: Ord>(&mut self, mark: usize, key: impl Fn(&Self, &Event) -> K) -> Outcome<()> {
        for sorted in 1..self.mark().saturating_sub(mark) {
            let events = self.scratch.events.get(mark..=mark + sorted);
            let Some((next, before)) = events.and_then(<[_]>::split_last) else { break };
            let next = key(self, next);
            let place = before.partition_point(|event| key(self, event) <= next);
            self.spend(1 + (sorted - place) / 8)?;
            self.events_from(mark).get_mut(place..=sorted).unwrap_or_default().rotate_right(1);
        }
        Ok(())
    }

    /// Changes or drops each event from `mark` on.
    pub fn rewrite(
        &mut self,
        mark: usize,
        mut change: impl FnMut(&mut Self, Event) -> Outcome<Option<Event>>,
    ) -> Outcome<()> {
        self.edit(mark, |machine, index| {
            let Some(event) = machine.event(index) else { return Ok(false) };
            let changed = change(machine, event)?;
            let (Some(changed), Some(slot)) = (changed, machine.scratch.events.get_mut(index)) else {
                return Ok(false);
            };
            *slot = changed;
            Ok(true)
        })
    }

    /// As [`Self::rewrite`], but spares copying each event: `change` is given its index, and says whether it stays.
    #[inline(never)]
    pub(in crate::pattern) fn edit(
        &mut self,
        mark: usize,
        mut change: impl FnMut(&mut Self, usize) -> Outcome<bool>,
    ) -> Outcome<()> {
        self.spend(self.mark().saturating_sub(mark))?;
        let mut kept = mark;
        for index in mark..self.mark() {
            if change(self, index)? {
                if kept < index && index < self.mark() {
                    self.scratch.events.swap(kept, index);
                }
                kept += 1;
            }
        }
        self.scratch.events.truncate(kept);
        Ok(())
    }
}
