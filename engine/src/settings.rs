//! What a script sets for its whole score, and queries read.

use crate::value::{Record, Slot, Value};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    /// `Pattern.prototype`: an object of the methods that the score added.
    pub methods: Option<Slot>,
    /// The score's own dictionaries of voicings.
    pub voicings: Record,
    /// The dictionary for chords that name none.
    pub default_voicings: Option<Value>,
    /// The score has called `useRNG('precise')`.
    pub precise_chance: bool,
}
