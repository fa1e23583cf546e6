//! Tidal's ways of fitting patterns into parts of a cycle, all but `fastcat`.

use crate::pattern::{Machine, Node, Outcome, Pattern};
use crate::time::{Span, Time};

/// A sequence that has just been made, with Tidal's wholes for the events that last into a later cycle.
pub(super) fn anchored(machine: &mut Machine, sequence: Pattern) -> Outcome<Pattern> {
    let memory = machine.memory();
    let Node::Sequence(steps) = memory.entry(sequence).node else { return Ok(sequence) };
    let is_plain = |pattern| matches!(memory.entry(pattern).node, Node::Atom { .. } | Node::Silence);
    if memory.steps(steps).iter().all(|step| is_plain(step.pattern)) {
        return Ok(sequence);
    }
    let anchored = machine.node(Node::Anchored(steps))?;
    machine.with_steps(anchored, machine.steps(sequence))
}

/// A cycle divided in proportion to the weights.
pub(super) fn weighted(machine: &mut Machine, parts: &[(Time, Pattern)]) -> Outcome<Pattern> {
    let sequence = machine.weighted(parts)?;
    if parts.len() == 1 { Ok(sequence) } else { anchored(machine, sequence) }
}

/// Fits each cycle into a part of itself.
pub(super) fn compress(machine: &mut Machine, place: Span, pattern: Pattern) -> Outcome<Pattern> {
    let sequence = machine.compress(place, pattern)?;
    anchored(machine, sequence)
}
