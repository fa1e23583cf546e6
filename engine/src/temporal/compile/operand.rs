//! What the compiler knows of an expression once it has compiled it.

use std::rc::Rc;

use crate::temporal::program::Register;
use crate::temporal::shape::Shape;

/// The length of a beat at 120 BPM.
pub(super) const USUAL_BEAT_MILLISECONDS: f64 = 500.0;

/// A compiled expression.
#[derive(Clone, Debug)]
pub(super) struct Operand<'t> {
    pub register: Register,
    pub shape: Shape,
    /// The flags of all that the value depends on.
    pub sources: Vec<Register>,
    pub known: Option<Known>,
    /// The flag that makes a trigger of the value. Without one, the value fires when it ticks and is not 0.
    pub onset: Option<Register>,
    /// What `::` can read from the value.
    pub emits: Rc<[Emitted<'t>]>,
}

/// A number that depends on nothing, or only on the tempo.
#[derive(Clone, Copy, Debug)]
pub(super) struct Known {
    /// The number, at 120 BPM if it follows the tempo.
    pub value: f64,
    pub follows_tempo: bool,
}

/// A variable that an instance publishes with `emit`.
#[derive(Clone, Debug)]
pub(super) struct Emitted<'t> {
    pub name: &'t str,
    pub value: Operand<'t>,
}

impl Operand<'_> {
    pub fn new(register: Register, shape: Shape, sources: Vec<Register>) -> Self {
        Self { register, shape, sources, known: None, onset: None, emits: Rc::default() }
    }

    /// The value, if it depends on nothing at all.
    pub fn fixed(&self) -> Option<f64> {
        let known = self.known?;
        if known.follows_tempo { None } else { Some(known.value) }
    }
}

/// The flags of all that these operands depend on, in order and each once.
pub(super) fn sources_of<'o, 't: 'o>(operands: impl IntoIterator<Item = &'o Operand<'t>>) -> Vec<Register> {
    let mut sources = Vec::new();
    for operand in operands {
        sources.extend_from_slice(&operand.sources);
    }
    sources.sort_unstable();
    sources.dedup();
    sources
}
