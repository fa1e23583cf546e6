//! The calling conventions: turns a declaration into a value or a method, and checks and curries its arguments.

use super::alignment::{self, ALIGNMENTS};
use super::{Declaration, Form, controls, drawing, ignored, index, javascript};
use crate::pattern::{Args, Body, Function, Join, Kind, List, Machine, Outcome, Pattern, Problem, Record, Value};

/// A function that stands for a declaration and, after a dot as in `add.out`, an operator's alignment.
fn declared(name: &str, find: fn(&str) -> Option<(usize, &'static Declaration)>, body: Body) -> Option<Function> {
    let (name, alignment) = name.split_once('.').map_or((name, None), |(name, alignment)| (name, Some(alignment)));
    let (number, declaration) = find(name)?;
    let alignment = match (declaration.form, alignment) {
        (_, None) => 0,
        (Form::Operator(_), Some(alignment)) => alignment::named(alignment)?,
        _ => return None,
    };
    Some(Function::indexed(number * ALIGNMENTS.len() + alignment, Value::Undefined, body))
}

pub(super) fn declaration_of(function: &Function) -> Outcome<(&'static Declaration, usize)> {
    let declaration = index::declarations().get(function.index() / ALIGNMENTS.len());
    Ok((declaration.ok_or(Problem::Invalid("unknown function"))?, function.index() % ALIGNMENTS.len()))
}

pub(super) fn value(machine: &mut Machine, name: &str) -> Option<Outcome<Value>> {
    if let Some((_, Declaration { form: Form::Constant(make), .. })) = index::function(name) {
        return Some(make(machine).map(Value::Pattern));
    }
    match declared(name, index::function, call_function) {
        Some(function) => Some(machine.closure(function)),
        None => javascript::value(machine, name),
    }
}

pub(super) fn method(receiver: Kind, name: &str) -> Option<Function> {
    match receiver {
        Kind::Pattern => declared(name, index::method, call_method),
        Kind::Tile => declared(name, index::tile_method, call_method),
        _ => javascript::method(receiver, name),
    }
}

fn call_function(machine: &mut Machine, function: &Function, new: Args) -> Outcome<Value> {
    let (declaration, alignment) = declaration_of(function)?;
    let arguments = match function.captured {
        Value::List(earlier) => machine.joined(Args::Many(earlier), new)?,
        _ => new.to_list(machine)?,
    };
    // As in JavaScript, a function ignores what it has no use for, such as the index that `map` passes.
    let (own, rest) =
        arguments.split_at(if declaration.is_variadic() { usize::MAX } else { declaration.parameters.len() });
    let after = machine.memory().item(rest, 0);
    let pattern = match declaration.form {
        Form::Constant(make) => make(machine),
        Form::Command(run) => return run(machine, Args::Many(counted(declaration, own)?)).map(|()| Value::Null),
        Form::Utility(run) => return run(machine, Args::Many(counted(declaration, own)?)),
        Form::Atom(_) => return drawing::atom(machine, function, counted(declaration, own)?),
        Form::Source(make) => make(machine, counted(declaration, own)?),
        Form::Generator(plain) => {
            machine.silence().and_then(|nothing| machine.lift(plain, counted(declaration, own)?, nothing))
        }
        // `all(pianoroll)` passes its pattern through.
        Form::Ignored(notice) => {
            ignored::tell(machine, notice);
            let first = machine.memory().item(arguments, 0);
            let is_word = matches!(machine.plain(first), Value::Text(_) | Value::List(_));
            return Ok(first.as_pattern().filter(|_| !is_word).map_or(Value::Null, Value::Pattern));
        }
        Form::Control(keys) if after.as_pattern().is_none() => {
            controls::named(machine, keys, machine.memory().item(counted(declaration, own)?, 0))
        }
        Form::Setter(_) if after.as_pattern().is_none() => {
            let empty = machine.pure(Value::Record(Record::EMPTY))?;
            transform(machine, declaration, alignment, own, empty)
        }
        // Where any number of arguments will do, the first is a list or a sequence of them.
        _ if declaration.is_variadic() && arguments.len() > 1 => {
            let (own, target) = arguments.split_at(arguments.len() - 1);
            let own = machine.memory().item(own, 0).as_list().filter(|_| own.len() == 1).unwrap_or(own);
            Args::Many(target)
                .pattern(machine, 0)
                .and_then(|target| transform(machine, declaration, alignment, own, target))
        }
        _ if rest.len() == 0 => return machine.closure(Function { captured: Value::List(arguments), ..*function }),
        _ if rest.len() > 1 && after.as_pattern().is_none() => Err(miscounted(declaration, arguments)),
        _ => machine.pattern(after).and_then(|target| transform(machine, declaration, alignment, own, target)),
    };
    pattern.map(Value::Pattern)
}

fn call_method(machine: &mut Machine, function: &Function, arguments: Args) -> Outcome<Value> {
    let (declaration, alignment) = declaration_of(function)?;
    if let Form::Tile(run) = declaration.form {
        let target = machine.tile(machine.receiver)?;
        return arguments.to_list(machine).and_then(|all| run(machine, target, Args::Many(counted(declaration, all)?)));
    }
    let target = machine.pattern(machine.receiver)?;
    let arguments = arguments.to_list(machine)?;
    match declaration.form {
        Form::Method(run) => run(machine, Args::Many(counted(declaration, arguments)?), target),
        _ => transform(machine, declaration, alignment, arguments, target).map(Value::Pattern),
    }
}

fn transform(
    machine: &mut Machine,
    declaration: &Declaration,
    alignment: usize,
    arguments: List,
    target: Pattern,
) -> Outcome<Pattern> {
    let checked = |machine: &mut Machine| checked(machine, declaration, arguments);
    match declaration.form {
        Form::Control(keys) => controls::set(machine, keys, machine.memory().item(arguments, 0), target),
        Form::Source(make) => {
            let all = machine.joined(Args::One(Value::Pattern(target)), Args::Many(arguments))?;
            make(machine, counted(declaration, all)?)
        }
        Form::Ignored(notice) => {
            ignored::tell(machine, notice);
            Ok(target)
        }
        Form::Lifted(plain) => checked(machine).and_then(|arguments| machine.lift(plain, arguments, target)),
        Form::Keeping(plain) => {
            let lifted = checked(machine).and_then(|arguments| machine.lift(plain, arguments, target))?;
            machine.with_steps(lifted, machine.steps(target))
        }
        Form::Stepwise(plain) => {
            checked(machine).and_then(|arguments| machine.lift_by(Join::Steps, plain, arguments, target))
        }
        Form::Direct(plain) => checked(machine).and_then(|arguments| plain(machine, Args::Many(arguments), target)),
        Form::Setter(plain) => plain(machine, Args::Many(counted(declaration, arguments)?), target),
        Form::Values(body) => machine.map(target, Function::new(body)),
        Form::Operator(body) => {
            let operand = checked(machine).and_then(|arguments| operand(machine, Args::Many(arguments)))?;
            alignment::align(machine, alignment, Function::new(body), target, operand)
        }
        Form::Constant(_) | Form::Command(_) | Form::Utility(_) | Form::Generator(_) | Form::Method(_) => Ok(target),
        Form::Tile(_) | Form::Atom(_) => Ok(target),
    }
}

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

fn checked(machine: &mut Machine, declaration: &Declaration, mut arguments: List) -> Outcome<List> {
    if arguments.len() > 1 && declaration.parameters.len() == 1 && !declaration.is_variadic() {
        arguments = as_one(machine, arguments)?;
    }
    let arguments = counted(declaration, arguments)?;
    // A patterned argument would put this off until the cycle that reaches it.
    for (index, _) in declaration.parameters.iter().enumerate().filter(|(_, name)| **name == "function") {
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

fn counted(declaration: &Declaration, arguments: List) -> Outcome<List> {
    let fits = (required(declaration)..=declaration.parameters.len()).contains(&arguments.len());
    if fits || declaration.is_variadic() { Ok(arguments) } else { Err(miscounted(declaration, arguments)) }
}

fn miscounted(declaration: &Declaration, arguments: List) -> Problem {
    Problem::arguments(required(declaration)..=declaration.parameters.len(), arguments.len(), declaration.example)
}
