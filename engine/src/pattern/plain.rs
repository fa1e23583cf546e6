//! The functions that mini-notation and the library both use.

use super::{Args, Function, Machine, Outcome, Pattern, Value};

pub(crate) fn fast(machine: &mut Machine, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    machine.fast(arguments.time(machine, 0)?, pattern)
}

pub(crate) fn slow(machine: &mut Machine, arguments: Args, pattern: Pattern) -> Outcome<Pattern> {
    machine.slow(arguments.time(machine, 0)?, pattern)
}

/// The first value if the second is true.
pub(crate) fn keep_if(machine: &mut Machine, _: &Function, both: Args) -> Outcome<Value> {
    Ok(if machine.memory().truthy(both.get(machine, 1)) { both.get(machine, 0) } else { Value::Dropped })
}
