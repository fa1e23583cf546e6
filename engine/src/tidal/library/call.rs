//! The calling convention: collects a function's arguments, reads each, and lets any number among them be a pattern.

use super::index::{Callee, usage};
use super::{Form, Parameter, controls};
use crate::diagnostic::{Diagnostic, Reason};
use crate::library::transformation;
use crate::pattern::{Args, Body, Function, Join, Kind, List, Machine, Outcome, Problem, Record, Value};
use crate::tidal::evaluate::{ACTION, as_action, curried, place_of, placed};
use crate::tidal::mistakes::{self, NEEDS_FUNCTION, NEEDS_LIST, NEEDS_PATTERN, UNFINISHED};
use crate::tidal::stage::Stage;
use crate::tidal::words::{self, Reading};

const UNKNOWN: Problem = Problem::Invalid("unknown function");

/// What a name stands for, if the library has it.
pub(in crate::tidal) fn value(machine: &mut Machine, name: &str) -> Option<Outcome<Value>> {
    let callee = Callee::named(name)?;
    let is_counter = matches!(callee.declaration.form, Form::Control(_)) && controls::counts(callee.variant);
    machine.arena().settings.has_counters |= is_counter;
    let function = Function::indexed(callee.index(), Value::Undefined, call);
    Some(call(machine, &function, Args::NONE))
}

fn call(machine: &mut Machine, function: &Function, new: Args) -> Outcome<Value> {
    let callee = Callee::at(function.index()).ok_or(UNKNOWN)?;
    let parameters = callee.parameters();
    curried(machine, function, new, parameters.len(), |machine, given| {
        let arguments = machine.list(given.len(), |machine, index| {
            let parameter = parameters.get(index).copied().ok_or(UNKNOWN)?;
            let value = machine.memory().item(given, index);
            read(machine, parameter, value).map_err(|problem| misplaced(machine, problem, callee, parameter, value))
        })?;
        lifted(machine, callee, arguments)
    })
}

fn read(machine: &mut Machine, parameter: Parameter, value: Value) -> Outcome<Value> {
    let mut each = |reading| words::read_all(machine, value, reading).map(Value::Pattern);
    match (parameter, value) {
        (Parameter::Number(_), Value::Number(_)) | (Parameter::Word(_), Value::Text(_)) => Ok(value),
        (Parameter::Any(_), _) | (Parameter::List(_), Value::List(_)) => Ok(value),
        (Parameter::Number(_) | Parameter::Numbers(_), _) => each(Reading::Number),
        (Parameter::Word(_), _) => each(Reading::Word),
        (Parameter::Truths(_), _) => each(Reading::Truth),
        (Parameter::Text(_), _) => words::read(machine, value, Reading::Word),
        (Parameter::Events(_), _) => words::pattern(machine, value).map(Value::Pattern),
        (Parameter::Function(_), _) => machine.function(value).map(|_| value).map_err(|_| (&NEEDS_FUNCTION).into()),
        (Parameter::List(_), _) => Err((&NEEDS_LIST).into()),
    }
}

/// Names the function and its parameter, for an argument of the wrong kind.
#[cold]
fn misplaced(machine: &mut Machine, problem: Problem, callee: Callee, parameter: Parameter, value: Value) -> Problem {
    let Problem::Refused(reason) = problem else { return problem };
    let is_of_kind = |known: &Reason| known == reason;
    if ![UNFINISHED, NEEDS_FUNCTION, NEEDS_LIST, NEEDS_PATTERN].iter().any(is_of_kind) {
        return problem;
    }
    if let Some(problem) = unfinished(machine, value) {
        return problem;
    }
    let found = match value {
        _ if as_action(machine, value).is_some() => "a statement",
        Value::Function(_) => "a function that still waits for something",
        _ => Kind::of(value).name(),
    };
    mistakes::detailed(machine, reason, |plain| {
        let name = callee.name();
        let message = format!("`{name}` is given {found} as its `{}`", parameter.name());
        let advice = plain.help.as_ref().map(|help| format!(": {help}")).unwrap_or_default();
        Diagnostic { message, ..plain }
            .with_help(format!("it is written `{}`{advice}", usage(name, callee.parameters())))
    })
}

/// While compiling, points at the call of a library function that stands where its result should.
fn unfinished(machine: &mut Machine, value: Value) -> Option<Problem> {
    let function = machine.function(value).ok().filter(|function| std::ptr::fn_addr_eq(function.body, call as Body))?;
    let callee = Callee::at(function.index())?;
    let given = function.captured_list().len();
    let missing = callee.parameters().get(given)?.name();
    if given > 0 {
        machine.site = machine.effects()?.unfinished_call;
    }
    Some(mistakes::detailed(machine, &UNFINISHED, |plain| {
        let name = callee.name();
        let help = format!("it is written `{}`; a `$` or brackets may be missing", usage(name, callee.parameters()));
        Diagnostic { message: format!("`{name}` has not been given its `{missing}`"), ..plain }.with_help(help)
    }))
}

/// Calls the function now if each of its numbers and words is constant. Otherwise each query calls it for the values
/// that the first of the others has then.
fn lifted(machine: &mut Machine, callee: Callee, arguments: List) -> Outcome<Value> {
    for (index, parameter) in callee.parameters().iter().enumerate() {
        if !matches!(parameter, Parameter::Number(_) | Parameter::Word(_)) {
            continue;
        }
        match machine.plain(machine.memory().item(arguments, index)) {
            Value::Pattern(values) => {
                let held = machine.list_of(&[Value::List(arguments), Value::count(index)])?;
                let each = Function::indexed(callee.index(), Value::List(held), call_for_value);
                return machine.bind(Join::Inner, values, each).map(Value::Pattern);
            }
            constant => machine.assign(arguments, index, constant),
        }
    }
    run(machine, callee, Args::Many(arguments))
}

fn call_for_value(machine: &mut Machine, function: &Function, value: Args) -> Outcome<Value> {
    let callee = Callee::at(function.index()).ok_or(UNKNOWN)?;
    let held = function.captures().list(machine, 0)?;
    let arguments = machine.joined(Args::Many(held), Args::NONE)?;
    machine.assign(arguments, function.captures().count(machine, 1)?, value.get(machine, 0));
    lifted(machine, callee, arguments)
}

fn run(machine: &mut Machine, callee: Callee, arguments: Args) -> Outcome<Value> {
    let last = arguments.len().saturating_sub(1);
    let pattern = match callee.declaration.form {
        Form::Value(work_out) => return work_out(machine, arguments),
        Form::Varied(work_out) => return work_out(machine, callee.variant, arguments),
        Form::Action(_) => return action(machine, callee, arguments),
        Form::Source(make) => make(machine, arguments),
        Form::Change(change) => {
            arguments.pattern(machine, last).and_then(|pattern| change(machine, arguments, pattern))
        }
        Form::Shared(name) => {
            let change = transformation(name).ok_or(UNKNOWN)?;
            let (own, _) = arguments.to_list(machine)?.split_at(last);
            arguments.pattern(machine, last).and_then(|pattern| change(machine, Args::Many(own), pattern))
        }
        Form::Control(control) => controls::call(machine, control, callee.variant, arguments),
    };
    pattern.map(Value::Pattern)
}

/// An action is a value, so that a score can name it and run it later.
fn action(machine: &mut Machine, callee: Callee, arguments: Args) -> Outcome<Value> {
    let arguments = arguments.to_list(machine)?;
    let call = machine.list_of(&[Value::count(callee.index()), Value::List(arguments)])?;
    let fields = machine.with_named(Record::EMPTY, ACTION, Value::List(call))?;
    placed(machine, Value::Record(fields), machine.site)
}

/// Runs an action, and gives its result. There is none if the value is no action.
pub(super) fn perform(stage: &mut Stage, machine: &mut Machine, value: Value) -> Outcome<Option<Value>> {
    let Some(fields) = as_action(machine, value) else { return Ok(None) };
    let call = Args::spread(machine.peek(fields, ACTION));
    let callee = Callee::at(call.count(machine, 0)?).ok_or(UNKNOWN)?;
    let Form::Action(act) = callee.declaration.form else { return Err(UNKNOWN) };
    let arguments = Args::Many(call.list(machine, 1)?);
    let site = place_of(machine, fields)?;
    machine.blaming(site, |machine| machine.nested(|machine| act(stage, machine, callee.variant, arguments))).map(Some)
}
