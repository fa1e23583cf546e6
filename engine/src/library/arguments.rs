//! Checks a call's arguments against its declaration, and reads several values as one sequence.

use super::Declaration;
use crate::pattern::{Args, List, Machine, Outcome, Pattern, Problem, Value};

/// The first argument as a pattern, where a list is a sequence.
pub(super) fn operand(machine: &mut Machine, arguments: Args) -> Outcome<Pattern> {
    match arguments.get(machine, 0) {
        function @ Value::Function(_) => machine.pure(function),
        other => machine.subsequence(other),
    }
}

/// Several values in the place of one are a sequence, so `fast(1, 2)` is `fast("1 2")`.
pub(super) fn as_one(machine: &mut Machine, arguments: List) -> Outcome<List> {
    let items = machine.list(arguments.len(), |machine, index| {
        operand(machine, Args::One(machine.memory().item(arguments, index))).map(Value::Pattern)
    })?;
    let sequence = machine.fastcat(items)?;
    machine.list_of(&[Value::Pattern(sequence)])
}

/// The arguments of a transformation, once their number is right and each constant `function` is one.
pub(super) fn checked(machine: &mut Machine, declaration: &Declaration, mut arguments: List) -> Outcome<List> {
    if arguments.len() > 1 && declaration.parameters.len() == 1 && !declaration.is_variadic() {
        arguments = as_one(machine, arguments)?;
    }
    let arguments = counted(declaration, arguments)?;
    // Lifting would put this check off until the cycle that reaches it, if another argument is a pattern.
    for (index, parameter) in declaration.parameters.iter().enumerate() {
        if *parameter != "function" {
            continue;
        }
        let argument = machine.memory().item(arguments, index);
        if machine.constant(argument).is_some() {
            machine.function(argument)?;
        }
    }
    Ok(arguments)
}

fn required(declaration: &Declaration) -> usize {
    declaration.parameters.iter().filter(|parameter| !parameter.ends_with('?')).count()
}

/// Hands the arguments back, unless the declaration does not take so many.
pub(super) fn counted(declaration: &Declaration, arguments: List) -> Outcome<List> {
    let fits = (required(declaration)..=declaration.parameters.len()).contains(&arguments.len());
    if fits || declaration.is_variadic() { Ok(arguments) } else { Err(miscounted(declaration, arguments)) }
}

pub(super) fn miscounted(declaration: &Declaration, arguments: List) -> Problem {
    Problem::arguments(required(declaration)..=declaration.parameters.len(), arguments.len(), declaration.example)
}
