//! Checks a call's arguments against its declaration, and reads several values as one sequence.

use super::Declaration;
use crate::diagnostic::Diagnostic;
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
    let arguments = counted(machine, declaration, arguments)?;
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

/// The arguments that the declaration takes. Too few are an error, and any more get a notice.
pub(super) fn counted(machine: &mut Machine, declaration: &Declaration, arguments: List) -> Outcome<List> {
    if declaration.is_variadic() {
        return Ok(arguments);
    }
    if arguments.len() < required(declaration) {
        return Err(miscounted(declaration, arguments));
    }
    Ok(at_most(machine, declaration.parameters.len(), arguments, declaration.example))
}

/// So many arguments, with a notice if there were more. The example may be empty.
pub(super) fn at_most(machine: &mut Machine, most: usize, arguments: List, example: &str) -> List {
    let (taken, extra) = arguments.split_at(most);
    let site = machine.site;
    if extra.len() > 0
        && let Some(effects) = machine.effects()
        && effects.notices.iter().all(|earlier| earlier.range != site.range())
    {
        let message = match most {
            0 => "this takes no argument, and ignores what it is given".to_owned(),
            1 => "this takes 1 argument, and ignores the rest".to_owned(),
            _ => format!("this takes {most} arguments, and ignores the rest"),
        };
        let help = if example.is_empty() { None } else { Some(format!("for example: {example}")) };
        effects.notice(Diagnostic { help, ..Diagnostic::new(site, message) });
    }
    taken
}

pub(super) fn miscounted(declaration: &Declaration, arguments: List) -> Problem {
    Problem::arguments(required(declaration)..=declaration.parameters.len(), arguments.len(), declaration.example)
}
