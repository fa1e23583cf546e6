//! The memory that a machine works in, which is kept from one query to the next.

use super::Arena;
use crate::allocation::{Allocation, resident};
use crate::limits::{Budget, LIVE_TILE_STEPS, TILE_STEPS};
use crate::pattern::{Event, Value};
use crate::rations::Rations;
use crate::tile::{Music, TermEvaluator};

/// The memory that queries work in, and their budget. One can serve any number of scores.
#[derive(Debug)]
pub struct Scratch {
    pub(crate) arena: Arena,
    pub(crate) events: Vec<Event>,
    /// Works out tiles of notes. It is taken out while it is in use.
    pub(in crate::pattern) tile_evaluator: Option<TermEvaluator<Music, Value>>,
    pub(crate) rations: Rations,
    pub(super) budget: Budget,
}

impl Scratch {
    /// For the audio thread: it takes a few megabytes now and never allocates again.
    pub fn live() -> Self {
        Self {
            tile_evaluator: Some(TermEvaluator::new(LIVE_TILE_STEPS, Allocation::UpFront)),
            rations: Rations::new(Allocation::UpFront),
            ..Self::reserved(Budget::LIVE)
        }
    }

    /// Has all its memory already, but none for tiles or for rationed queries.
    pub(crate) fn reserved(budget: Budget) -> Self {
        Self {
            arena: Arena::reserved(budget.slots),
            events: resident(budget.events),
            tile_evaluator: None,
            rations: Rations::new(Allocation::OnDemand),
            budget,
        }
    }

    /// For long queries away from the audio thread: it grows as needed, and has a far larger budget.
    pub fn offline() -> Self {
        Self::growing(Budget::OFFLINE)
    }

    pub(crate) fn growing(budget: Budget) -> Self {
        Self {
            arena: Arena::growing(budget.slots),
            events: Vec::new(),
            tile_evaluator: Some(TermEvaluator::new(TILE_STEPS, Allocation::OnDemand)),
            rations: Rations::new(Allocation::OnDemand),
            budget,
        }
    }
}
