//! Carries the lines of temporal code's `print` from the audio thread to the editor.

#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::indexing_slicing))]

use std::fmt::{self, Display, Write};

use arrayvec::ArrayString;
use rockpool_engine::{Fault, Score};
use rtrb::Producer;

use crate::limits::LINE_BYTES;
use crate::player::{Incoming, Listener, Midi, UnknownSound};

pub struct Printed {
    pub line: usize,
    pub text: ArrayString<LINE_BYTES>,
}

/// What does not fit is cut off.
impl Write for Printed {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|letter| self.text.try_push(letter).map_err(|_| fmt::Error))
    }
}

/// A listener, and the ring for the lines while an editor is open.
pub(super) struct Logged<'a, L>(pub &'a mut L, pub Option<&'a mut Producer<Printed>>);

impl<L: Listener> Listener for Logged<'_, L> {
    fn printed(&mut self, _: &Score, line: usize, text: &dyn Display) {
        if let Some(ring) = self.1.as_mut().filter(|ring| !ring.is_full()) {
            let mut printed = Printed { line, text: ArrayString::new() };
            let _ = write!(printed, "{text}");
            let _ = ring.push(printed);
        }
    }

    fn incoming(&mut self) -> Option<(usize, Incoming)> {
        self.0.incoming()
    }

    fn midi(&mut self, offset: usize, message: Midi) -> bool {
        self.0.midi(offset, message)
    }

    fn fault(&mut self, score: &Score, fault: Fault) {
        self.0.fault(score, fault);
    }

    fn unknown_sound(&mut self, score: &Score, sound: UnknownSound) {
        self.0.unknown_sound(score, sound);
    }

    fn samples_changed(&mut self) {
        self.0.samples_changed();
    }

    fn score_changed(&mut self) {
        self.0.score_changed();
    }
}
