//! The ways to line up two patterns, so that an operator can combine their values.

use super::stepwise;
use crate::pattern::{Args, Body, Function, Join, Machine, Node, Outcome, Pattern, Side, Value};
use crate::time::Time;

#[derive(Clone, Copy)]
pub(super) enum Alignment {
    /// Events that overlap are combined, and this side gives the wholes.
    Overlap(Side),
    /// Each event of the left pattern holds the right one.
    LeftHolds(Join),
    /// Each event of the right pattern holds the left one.
    RightHolds(Join),
    /// The right pattern takes steps as long as those of the left.
    Poly,
}

/// What may follow an operator, as in `add.out`. The first is the default.
pub(super) const ALIGNMENTS: [(&str, Alignment); 9] = [
    ("in", Alignment::Overlap(Side::Left)),
    ("out", Alignment::Overlap(Side::Right)),
    ("mix", Alignment::Overlap(Side::Both)),
    ("squeeze", Alignment::LeftHolds(Join::Squeeze)),
    ("squeezein", Alignment::LeftHolds(Join::Squeeze)),
    ("squeezeout", Alignment::RightHolds(Join::Squeeze)),
    ("reset", Alignment::RightHolds(Join::Reset)),
    ("restart", Alignment::RightHolds(Join::Restart)),
    ("poly", Alignment::Poly),
];

/// Combines two patterns by a function of a left and a right value.
pub(super) fn align(
    machine: &mut Machine,
    alignment: Alignment,
    function: Function,
    left: Pattern,
    right: Pattern,
) -> Outcome<Pattern> {
    match (alignment, machine.constant(Value::Pattern(right))) {
        (Alignment::Overlap(Side::Left), Some((right, source))) => {
            let function = with_right(machine, function, right)?;
            machine.node(Node::Map { pattern: left, function, source })
        }
        (Alignment::Overlap(side), _) => machine.apply(side, left, right, function),
        (Alignment::LeftHolds(join), _) => {
            let function = swapped(machine, function)?;
            nest(machine, join, function, right, left)
        }
        (Alignment::RightHolds(join), _) => nest(machine, join, function, left, right),
        (Alignment::Poly, _) => {
            let left_steps = machine.steps(left).unwrap_or(Time::ONE);
            let right_steps = machine.steps(right).unwrap_or(Time::ONE);
            let right = stepwise::extend(machine, left_steps / right_steps, right)?;
            // As in Strudel, this alignment takes its operands the other way round.
            nest(machine, Join::Outer, function, right, left)
        }
    }
}

/// The place of a name in [`ALIGNMENTS`].
pub(super) fn position(name: &str) -> Option<usize> {
    ALIGNMENTS.iter().position(|(known, _)| *known == name)
}

/// Combines two patterns in the rhythm of the left one.
pub(super) fn inward(machine: &mut Machine, operator: Body, left: Pattern, right: Pattern) -> Outcome<Pattern> {
    align(machine, Alignment::Overlap(Side::Left), Function::new(operator), left, right)
}

/// Each event of `outer` holds all of `inner`, and the operator is given the inner value first.
pub(super) fn nest(
    machine: &mut Machine,
    join: Join,
    operator: Function,
    inner: Pattern,
    outer: Pattern,
) -> Outcome<Pattern> {
    let operator = machine.closure(operator)?;
    let each = machine.capture(&[operator, Value::Pattern(inner)], |machine, function, outer| {
        let operator = function.captures().function(machine, 0)?;
        let inner = function.captures().pattern(machine, 1)?;
        let function = with_right(machine, operator, outer.get(machine, 0))?;
        machine.map(inner, function).map(Value::Pattern)
    })?;
    machine.bind(join, outer, each)
}

/// The operator as a function of its left operand alone.
fn with_right(machine: &mut Machine, operator: Function, right: Value) -> Outcome<Function> {
    let operator = machine.closure(operator)?;
    machine.capture(&[operator, right], |machine, function, left| {
        machine.invoke(
            function.captures().get(machine, 0),
            Args::Two(left.get(machine, 0), function.captures().get(machine, 1)),
        )
    })
}

fn swapped(machine: &mut Machine, operator: Function) -> Outcome<Function> {
    Ok(Function::capturing(machine.closure(operator)?, |machine, function, both| {
        machine.invoke(function.captured, Args::Two(both.get(machine, 1), both.get(machine, 0)))
    }))
}
