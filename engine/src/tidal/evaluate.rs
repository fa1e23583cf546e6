//! Runs the phrases in the arena. A function's body may run on the audio thread.
//!
//! Arguments are worked out before a call, and the names of a `let` or a `where` when they are first read.

use super::mistakes::{NOT_A_FUNCTION, UNMATCHED};
use super::words;
use crate::diagnostic::Site;
use crate::pattern::{Args, Function, List, Machine, Outcome, Record, Slice, Value};
use crate::tidal_tree::{Phrase, PhraseId};

/// The hidden keys of an action: the call that it stands for, and the bytes of its statement.
pub(super) const ACTION: &str = "\0action";
const START: &str = "\0start";
const END: &str = "\0end";

/// The items of a `Let`'s frame before its values: the frame around it, and the place of its first definition.
const LET_HEAD: usize = 2;

pub(super) fn evaluate(machine: &mut Machine, phrase: PhraseId, frame: List) -> Outcome<Value> {
    match machine.memory().phrase(phrase) {
        Phrase::Constant(value) => Ok(value),
        Phrase::Parameter { hops, index } => {
            let frame = outwards(machine, frame, hops)?;
            Ok(machine.memory().item(frame, usize::from(index) + 1))
        }
        _ => machine.nested(|machine| compound(machine, phrase, frame)),
    }
}

fn compound(machine: &mut Machine, id: PhraseId, frame: List) -> Outcome<Value> {
    match machine.memory().phrase(id) {
        Phrase::Defined { hops, index } => {
            let frame = outwards(machine, frame, hops)?;
            defined(machine, frame, index.into())
        }
        Phrase::List(items) => evaluate_all(machine, items, frame).map(Value::List),
        Phrase::Apply { function, arguments, site } => {
            let function = evaluate(machine, function, frame)?;
            let arguments = evaluate_all(machine, arguments, frame)?;
            let result = machine.blaming(site, |machine| apply(machine, function, Args::Many(arguments)))?;
            if let (Value::Function(_), Some(effects)) = (result, machine.effects()) {
                effects.unfinished_call = site;
            }
            Ok(result)
        }
        Phrase::Function { .. } => {
            let held = machine.list_of(&[Value::List(frame)])?;
            machine.closure(Function::indexed(id.0 as usize, Value::List(held), call_function))
        }
        Phrase::Let { definitions, body } => {
            let frame = open_let(machine, definitions, frame)?;
            evaluate(machine, body, frame)
        }
        Phrase::If { test, then, otherwise, site } => {
            let test = evaluate(machine, test, frame)?;
            let holds = machine.blaming(site, |machine| words::truth(machine, test))?;
            evaluate(machine, if holds { then } else { otherwise }, frame)
        }
        Phrase::Statement(action, site) => {
            let value = evaluate(machine, action, frame)?;
            placed(machine, value, site)
        }
        _ => Ok(Value::Null),
    }
}

#[inline(never)]
fn evaluate_all(machine: &mut Machine, items: Slice, frame: List) -> Outcome<List> {
    machine.list(items.len as usize, |machine, index| evaluate(machine, PhraseId(items.start + index as u32), frame))
}

fn outwards(machine: &Machine, frame: List, hops: u16) -> Outcome<List> {
    const HOPS_A_STEP: usize = 8;
    machine.spend(usize::from(hops) / HOPS_A_STEP)?;
    Ok((0..hops).fold(frame, |frame, _| machine.memory().item(frame, 0).as_list().unwrap_or_default()))
}

pub(super) fn open_let(machine: &mut Machine, definitions: Slice, outer: List) -> Outcome<List> {
    let frame = machine.blank_list(LET_HEAD + definitions.len as usize)?;
    machine.assign(frame, 0, Value::List(outer));
    machine.assign(frame, 1, Value::Number(definitions.start.into()));
    Ok(frame)
}

/// A value of a `Let`'s frame. It is kept, unless a query reads a frame of the compiled score.
#[inline(never)]
pub(super) fn defined(machine: &mut Machine, frame: List, index: usize) -> Outcome<Value> {
    let known = machine.memory().item(frame, LET_HEAD + index);
    if known != Value::Undefined {
        return Ok(known);
    }
    let first = Args::Many(frame).count(machine, 1)?;
    let value = evaluate(machine, PhraseId((first + index) as u32), frame)?;
    if value == Value::Dropped {
        return Err((&UNMATCHED).into());
    }
    machine.assign(frame, LET_HEAD + index, value);
    Ok(value)
}

pub(super) fn apply(machine: &mut Machine, function: Value, arguments: Args) -> Outcome<Value> {
    let function = machine.function(function).map_err(|_| &NOT_A_FUNCTION)?;
    machine.call(&function, arguments)
}

/// Calls `run` once a function has so many arguments. Until then it captures them, and any more go to its result.
pub(super) fn curried(
    machine: &mut Machine,
    function: &Function,
    new: Args,
    arity: usize,
    run: impl FnOnce(&mut Machine, List) -> Outcome<Value>,
) -> Outcome<Value> {
    let all = match function.captured {
        Value::List(held) => machine.joined(Args::Many(held), new)?,
        _ => new.to_list(machine)?,
    };
    if all.len() < arity {
        return machine.closure(Function { captured: Value::List(all), ..*function });
    }
    let (own, rest) = all.split_at(arity);
    let result = run(machine, own)?;
    if rest.len() == 0 { Ok(result) } else { apply(machine, result, Args::Many(rest)) }
}

/// The body of a function that the score wrote. It captures its frame, and then its arguments so far.
fn call_function(machine: &mut Machine, function: &Function, new: Args) -> Outcome<Value> {
    let Phrase::Function { arity, clauses } = machine.memory().phrase(PhraseId(function.index() as u32)) else {
        return Err((&NOT_A_FUNCTION).into());
    };
    curried(machine, function, new, usize::from(arity) + 1, |machine, all| {
        let (outer, arguments) = all.split_at(1);
        for clause in clauses.indices().map(PhraseId) {
            let Phrase::Clause { parameters, variables, body } = machine.memory().phrase(clause) else { break };
            let frame = machine.blank_list(usize::from(variables) + 1)?;
            machine.assign(frame, 0, machine.memory().item(outer, 0));
            if all_match(machine, parameters, arguments, frame)? {
                match evaluate(machine, body, frame)? {
                    Value::Dropped => {}
                    result => return Ok(result),
                }
            }
        }
        Err((&UNMATCHED).into())
    })
}

#[inline(never)]
fn all_match(machine: &mut Machine, parameters: Slice, values: List, frame: List) -> Outcome<bool> {
    if parameters.len as usize != values.len() {
        return Ok(false);
    }
    for (index, parameter) in parameters.indices().map(PhraseId).enumerate() {
        if !matches(machine, parameter, machine.memory().item(values, index), frame)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn matches(machine: &mut Machine, parameter: PhraseId, value: Value, frame: List) -> Outcome<bool> {
    machine.nested(|machine| match (machine.memory().phrase(parameter), value) {
        (Phrase::Parameter { index, .. }, _) => {
            machine.assign(frame, usize::from(index) + 1, value);
            Ok(true)
        }
        (Phrase::Constant(Value::Bool(truth)), _) => Ok(words::truth(machine, value) == Ok(truth)),
        (Phrase::Constant(constant), _) => Ok(constant == machine.plain(value)),
        (Phrase::List(parameters), Value::List(items)) => all_match(machine, parameters, items, frame),
        (Phrase::FirstAndRest(first, rest), Value::List(items)) if items.len() > 0 => {
            let (_, others) = items.split_at(1);
            Ok(matches(machine, first, machine.memory().item(items, 0), frame)?
                && matches(machine, rest, Value::List(others), frame)?)
        }
        (Phrase::Just(inner), _) if value != Value::Null => matches(machine, inner, value, frame),
        _ => Ok(false),
    })
}

/// The fields of a value that is an action.
pub(super) fn as_action(machine: &Machine, value: Value) -> Option<Record> {
    value.as_record().filter(|fields| machine.peek(*fields, ACTION) != Value::Undefined)
}

/// Gives an action this place. Any other value stays as it is.
#[inline(never)]
pub(super) fn placed(machine: &mut Machine, value: Value, site: Site) -> Outcome<Value> {
    let Some(fields) = as_action(machine, value) else { return Ok(value) };
    let place = [(START, Value::Number(site.start.into())), (END, Value::Number(site.end.into()))];
    machine.with_all(fields, &place).map(Value::Record)
}

pub(super) fn place_of(machine: &Machine, action: Record) -> Outcome<Site> {
    let byte = |key| machine.named_number(action, key, 0.0).map(|byte| byte as u32);
    Ok(Site { start: byte(START)?, end: byte(END)? })
}
