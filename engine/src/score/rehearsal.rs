//! Plays the first cycles of a score while it is compiled, for what only a query can show.

use super::lanes::Lane;
use super::strays::Reach;
use crate::diagnostic::Diagnostic;
use crate::effects::Effects;
use crate::limits::Budget;
use crate::pattern::{Arena, Inputs, Machine, Scratch};
use crate::script::Doubts;
use crate::time::{Span, Time};

pub(super) fn first_cycles() -> Span {
    const CYCLES: i64 = 16;
    Span::new(Time::ZERO, CYCLES.into())
}

/// Some notices, such as that of an unknown chord, arise only in a query. The audio thread cannot give any, nor
/// print, so the first cycles are played here, as far as a small budget goes.
pub(super) fn rehearse(arena: &Arena, lanes: &[Lane], effects: &mut Effects) {
    let inputs = Inputs::default();
    let mut scratch = Scratch::growing(Budget::REHEARSAL);
    let mut machine = Machine::new(arena, &mut scratch, &inputs, Some(effects));
    for cycle in first_cycles().cycles() {
        for pattern in lanes.iter().filter_map(|lane| lane.pattern) {
            // A fault is reported when the score really plays.
            let _ = machine.query(pattern, cycle);
            machine.discard(0);
        }
    }
}

/// Refuses an unknown name or method that a lane reaches. Without this, the slip would be found on stage.
pub(super) fn check_names(arena: &Arena, lanes: &[Lane], doubts: &Doubts) -> Result<(), Diagnostic> {
    /// Each lane has a budget of its own, so their number bounds the time.
    const MOST_LANES: usize = 64;
    if doubts.is_empty() {
        return Ok(());
    }
    let inputs = Inputs::default();
    let mut scratch = Scratch::growing(Budget::REHEARSAL);
    for pattern in lanes.iter().filter_map(|lane| lane.pattern).take(MOST_LANES) {
        let mut machine = Machine::new(arena, &mut scratch, &inputs, None);
        for cycle in first_cycles().cycles() {
            let fault = machine.query(pattern, cycle).err().map(|problem| machine.fault(problem, machine.site));
            if let Some(error) = fault.and_then(|fault| doubts.reached(fault)) {
                return Err(error);
            }
            machine.discard(0);
        }
    }
    Ok(())
}

pub(super) fn measure_reaches(arena: &Arena, lanes: &mut [Lane]) {
    let steps_each = Budget::COMPILE.steps / lanes.len().max(1);
    for (index, lane) in lanes.iter_mut().enumerate() {
        lane.reach = lane.pattern.map(|pattern| Reach::of_lane(arena, index, pattern, steps_each));
    }
}
