//! The name of a lane, and a pattern as a lane plays it.

use crate::pattern::{Args, Function, Machine, Node, Outcome, Pattern, Problem, Record, Value};
use crate::tidal::{strings, words};
use crate::time::{Span, Time};

/// The lanes that have an orbit of their own in Tidal.
const ORBITS: usize = 12;

/// The first argument, where the number 1 is `d1`.
pub(super) fn lane_name(machine: &Machine, given: Args) -> String {
    let name = machine.word_of(given.get(machine, 0)).unwrap_or_default();
    if name.parse::<u32>().is_ok() { format!("d{name}") } else { name.to_owned() }
}

/// A pattern as a lane of this name plays it, or none for silence. One that fails in its first cycle is refused.
pub(super) fn lane_pattern(machine: &mut Machine, lane: &str, pattern: Value) -> Outcome<Option<Pattern>> {
    // Each takes heap memory, so a loop must not be able to make millions.
    const COST: usize = 64;
    machine.spend(COST)?;
    let pattern = machine.pattern(pattern)?;
    if matches!(machine.memory().entry(pattern).node, Node::Silence) {
        return Ok(None);
    }
    let orbit = lane
        .strip_prefix('d')
        .and_then(|number| number.parse::<usize>().ok())
        .filter(|number| (1..=ORBITS).contains(number));
    let orbit = orbit.map_or(Value::Null, |number| Value::count(number - 1));
    let named = machine.map(pattern, Function::capturing(orbit, on_orbit))?;
    let trial = machine.aside(|machine| {
        machine.query(named, Span::new(Time::ZERO, Time::ONE)).map_err(|problem| machine.fault(problem, machine.site))
    });
    match trial {
        Err(fault) if !matches!(fault.problem, Problem::Overrun(_)) => {
            machine.site = fault.site;
            Err(strings::explained(machine, fault.problem))
        }
        _ => Ok(Some(named)),
    }
}

/// An event as parameters, with the orbit that `function` captures unless it has one.
fn on_orbit(machine: &mut Machine, function: &Function, value: Args) -> Outcome<Value> {
    let value = value.get(machine, 0);
    if matches!(value, Value::Bool(_)) {
        return Ok(Value::Dropped);
    }
    let parameters: Record = words::parameters(machine, value)?;
    if function.captured == Value::Null || machine.peek(parameters, "orbit") != Value::Undefined {
        return Ok(Value::Record(parameters));
    }
    machine.with_named(parameters, "orbit", function.captured).map(Value::Record)
}
