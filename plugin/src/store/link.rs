//! The audio thread's end of a store.
//!
//! Scores cross in a triple buffer. A ring would fill up while the host is not processing, and then refuse the newest
//! scores; here the newest always wins. The audio thread swaps the old scores into the slot that the new ones came in,
//! and a later write frees them on the writer's thread.

#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::indexing_slicing))]

use rockpool_engine::Fault;
use triple_buffer::{Input, Output};

use crate::limits::UNKNOWN_SOUNDS;
use crate::player::{Change, Due, Position, UnknownSound};

/// Counts the times that a store has sent its scores.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Serial(pub(super) u64);

/// What the audio thread last reported.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Status {
    pub launched: Serial,
    pub position: Position,
    pub findings: Findings,
}

/// What playing a score has shown about it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Findings {
    /// The latest.
    pub fault: Option<Fault>,
    pub(super) sounds: [Option<UnknownSound>; UNKNOWN_SOUNDS],
}

impl Findings {
    /// Keeps the first use of each name.
    pub fn add_sound(&mut self, sound: UnknownSound) {
        if let Some(place) = self.sounds.iter_mut().find(|known| known.is_none_or(|known| known.has_name_of(&sound))) {
            place.get_or_insert(sound);
        }
    }

    pub fn forget_sounds(&mut self) {
        self.sounds = Default::default();
    }
}

pub struct Link {
    pub(super) scores: Output<(Serial, Change)>,
    pub(super) reports: Input<Status>,
    pub(super) launched: Serial,
}

impl Link {
    /// The newest scores, which may have been launched already.
    pub fn change(&mut self) -> &mut Change {
        self.scores.update();
        &mut self.scores.output_buffer_mut().1
    }

    /// Reports on a buffer.
    pub fn report(&mut self, position: Position, findings: Findings) {
        if let (serial, Change { due: Due::Done, .. }) = self.scores.output_buffer() {
            self.launched = *serial;
        }
        self.reports.write(Status { launched: self.launched, position, findings });
    }
}
