//! What a player needs to know of a score's performances.

use std::sync::Arc;

use super::Score;
use crate::comp::Standing;
use crate::diagnostic::Site;
use crate::temporal::Processes;

impl Score {
    /// Whether the score performs any comp. Only [`Self::query_with`] can give those notes.
    pub fn has_performances(&self) -> bool {
        self.book.is_some()
    }

    /// Whether any [`Processes`] still holds the score's definitions, which a performance can do long after the next
    /// launch. Keep the score until none does, or they will be freed on the thread that plays.
    pub fn is_held(&self) -> bool {
        self.book.as_ref().is_some_and(|book| Arc::strong_count(book) > 1)
    }

    /// Where each performance is, if this is the score that `processes` play. This allocates.
    pub fn standings(&self, processes: &Processes) -> Vec<Standing> {
        let Ok(performances) = processes.performances.try_borrow() else { return Vec::new() };
        if !performances.plays(self.book.as_ref()) {
            return Vec::new();
        }
        let mut standings = performances.standings();
        for standing in &mut standings {
            standing.range = self.source.in_score(Site::new(standing.range.clone())).unwrap_or_default();
        }
        standings
    }
}
