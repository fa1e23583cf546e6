//! What a script sets for its whole score, and queries read.

use crate::value::{List, Record, Slot, Value};

#[derive(Clone, Copy, Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is set by another function")]
pub(crate) struct Settings {
    /// `Pattern.prototype`: an object of the methods that the score added.
    pub methods: Option<Slot>,
    /// `window`: an object of the names that the score defined through it.
    pub window: Option<Slot>,
    /// An object of objects: the fields of each function that has any, and the methods added to JavaScript's types.
    pub properties: Option<Slot>,
    /// The score imports code, so an unknown method may be that code's.
    pub has_imports: bool,
    /// Some object has a getter or a setter.
    pub has_accessors: bool,
    /// The score's own dictionaries of voicings.
    pub voicings: Record,
    /// The dictionary for chords that name none.
    pub default_voicings: Option<Value>,
    /// The score has called `useRNG('precise')`.
    pub precise_chance: bool,
    /// The score is Tidal's, where `every` goes on counting before cycle 0, and where an operator with a bar on both
    /// sides asks its right side for the whole of each event on its left.
    pub is_tidal: bool,
    /// The pattern that Tidal's `setF` gave each name.
    pub named_inputs: Record,
    /// The byte at which each string of a Tidal score starts, in order.
    pub string_starts: List,
    /// A parameter counts its lane's events, as Tidal's `nCount` does.
    pub has_counters: bool,
    /// The evaluation of a Tidal performance whose block is running. It is 0 for a text that has none.
    pub evaluation: u32,
}
