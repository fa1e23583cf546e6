//! A sample that the user has clicked on. It waits for its file, and is then played like a short note.

use crate::player::NoteId;
use crate::player::tone::Tone;
use crate::samples::SampleSupply;
use crate::synth::Synth;
use crate::units::Seconds;

/// For how long the note is held. A recording plays to its end in any case.
const LENGTH: Seconds = Seconds(1.0);

/// A sound that came later than this after its click would be a surprise.
const LONGEST_WAIT: Seconds = Seconds(5.0);

#[derive(Default)]
pub(super) struct Trial {
    waiting: Option<Waiting>,
    /// The time until the note that is held ends.
    held_for: Option<Seconds>,
}

struct Waiting {
    tone: Tone,
    patience: Seconds,
}

impl Trial {
    pub fn ask(&mut self, tone: Tone) {
        self.waiting = Some(Waiting { tone, patience: LONGEST_WAIT });
    }

    /// Does what is due at the start of a buffer of this length.
    pub fn advance(&mut self, Seconds(length): Seconds, synth: &mut Synth, supply: &mut SampleSupply) {
        self.held_for = self.held_for.map(|Seconds(left)| Seconds(left - length));
        if self.held_for.take_if(|left| left.0 < 0.0).is_some() {
            synth.release(NoteId::TRIAL);
        }
        let Some(Waiting { tone, patience }) = &mut self.waiting else { return };
        patience.0 -= length;
        if !tone.sample().is_some_and(|choice| supply.awaits(choice)) {
            synth.start(NoteId::TRIAL, tone, supply);
            self.held_for = Some(LENGTH);
            self.waiting = None;
        } else if patience.0 < 0.0 {
            self.waiting = None;
        }
    }
}
