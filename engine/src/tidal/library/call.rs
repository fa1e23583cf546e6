//! The calling convention: collects a function's arguments, reads each, and lets any number among them be a pattern.

use super::index::{Callee, usage};
use super::{Form, Parameter, controls};
use crate::diagnostic::{Diagnostic, Reason};
use crate::library::transformation;
use crate::pattern::{Args, Body, Function, Join, Kind, List, Machine, Outcome, Problem, Record, Side, Value};
use crate::tidal::evaluate::{ACTION, as_action, curried, place_of, placed};
use crate::tidal::mistakes::{self, NEEDS_FUNCTION, NEEDS_LIST, NEEDS_PATTERN, UNFINISHED};
use crate::tidal::stage::Stage;
use crate::tidal::strings;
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
        let result = lifted(machine, callee, arguments)?;
        let is_of_text = parameters
            .iter()
            .zip(machine.memory().items(given))
            .any(|pair| matches!(pair, (Parameter::ListOrText(_), Value::Text(_) | Value::Pattern(_))));
        if is_of_text { strings::joined(machine, result) } else { Ok(result) }
    })
}

fn read(machine: &mut Machine, parameter: Parameter, value: Value) -> Outcome<Value> {
    let mut each = |reading| {
        let value = strings::with_numbers_apart(machine, value, reading)?;
        words::read_all(machine, value, reading).map(Value::Pattern)
    };
    match (parameter, value) {
        (Parameter::Number(_), Value::Number(_)) | (Parameter::Word(_), Value::Text(_)) => Ok(value),
        (Parameter::Any(_), _) | (Parameter::List(_) | Parameter::ListOrText(_), Value::List(_)) => Ok(value),
        (Parameter::Number(_) | Parameter::Numbers(_), _) => each(Reading::Number),
        (Parameter::Word(_), _) => each(Reading::Word),
        (Parameter::Truths(_), _) => each(Reading::Truth),
        (Parameter::Text(_), _) => match strings::text(machine, value)? {
            Some(text) => Ok(Value::Text(text)),
            None => words::read(machine, value, Reading::Word),
        },
        (Parameter::Events(_), _) => {
            strings::check(machine, value)?;
            words::pattern(machine, value).map(Value::Pattern)
        }
        (Parameter::Function(_), _) => machine.function(value).map(|_| value).map_err(|_| (&NEEDS_FUNCTION).into()),
        (Parameter::List(_), _) => Err((&NEEDS_LIST).into()),
        (Parameter::ListOrText(_), _) => {
            let text = strings::text(machine, value)?.ok_or(&NEEDS_LIST)?;
            strings::letters(machine, text).map(Value::List)
        }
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

/// The places of the arguments that are one number or one word.
fn singular_places(callee: Callee) -> impl Iterator<Item = usize> {
    let is_singular =
        |(_, parameter): &(usize, &Parameter)| matches!(parameter, Parameter::Number(_) | Parameter::Word(_));
    callee.parameters().iter().enumerate().filter(is_singular).map(|(place, _)| place)
}

/// Calls the function now if each of its numbers and words is constant. Otherwise each query calls it for the values
/// that they have then. As in Tidal, the first gives the rhythm, in which any signal among the others is read.
fn lifted(machine: &mut Machine, callee: Callee, arguments: List) -> Outcome<Value> {
    let mut is_constant = true;
    for place in singular_places(callee) {
        let value = machine.plain(machine.memory().item(arguments, place));
        machine.assign(arguments, place, value);
        is_constant &= value.as_pattern().is_none();
    }
    if is_constant {
        return run(machine, callee, Args::Many(arguments));
    }
    let mut places = singular_places(callee);
    let singular = machine.list(singular_places(callee).count(), |machine, _| {
        Ok(machine.memory().item(arguments, places.next().unwrap_or_default()))
    })?;
    let values = match *machine.memory().items(singular) {
        [Value::Pattern(only)] => only,
        _ => machine.gather(Side::Left, singular)?,
    };
    let each = Function::indexed(callee.index(), Value::List(arguments), call_for_values);
    machine.bind(Join::Inner, values, each).map(Value::Pattern)
}

fn call_for_values(machine: &mut Machine, function: &Function, given: Args) -> Outcome<Value> {
    let callee = Callee::at(function.index()).ok_or(UNKNOWN)?;
    let arguments = machine.joined(function.captures(), Args::NONE)?;
    let values = if singular_places(callee).count() == 1 { given } else { Args::spread(given.get(machine, 0)) };
    for (index, place) in singular_places(callee).enumerate() {
        machine.assign(arguments, place, values.get(machine, index));
    }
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
