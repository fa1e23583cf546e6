//! What a player needs to know of a score's performances.

use std::sync::Arc;

use super::Score;
use crate::comp::Standing;

use crate::temporal::Processes;

impl Score {
    /// Whether it performs any comp. Only [`Self::query_with`] can give those notes.
    pub fn has_performances(&self) -> bool {
        self.book.is_some()
    }

    /// Whether any [`Processes`] still holds its definitions, which a performance can do long after the next launch.
    /// Keep the score until none does, or they will be freed on the thread that plays.
    pub fn is_held(&self) -> bool {
        self.book.as_ref().is_some_and(|book| Arc::strong_count(book) > 1)
    }

    /// Where each of its performances is, if it is the score that `processes` play. This allocates.
    pub fn standings(&self, processes: &Processes) -> Vec<Standing> {
        let own = processes.performances.try_borrow().ok().filter(|it| it.plays(self.book.as_ref()));
        let standings = own.into_iter().flat_map(|performances| performances.standings());
        standings.map(|it| Standing { range: self.source.written_range(it.range), ..it }).collect()
    }
}
