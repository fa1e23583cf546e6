//! The calling conventions: turns a declaration into a value or a method, and curries its arguments.

use super::arguments::{at_most, checked, counted, miscounted, operand};
use super::callee::Callee;
use super::{Declaration, Form, alignment, controls, drawing, ignored, index, javascript, packs};
use crate::control_calls::ControlCall;
use crate::pattern::{Args, Function, Join, Kind, List, Machine, Outcome, Pattern, Record, Value};

/// What a built-in name stands for, if the library has it.
pub(super) fn value(machine: &mut Machine, name: &str) -> Option<Outcome<Value>> {
    if let Some(Form::Constant(make)) = index::function_form(name) {
        return Some(make(machine).map(Value::Pattern));
    }
    // In Strudel `_irand` is `irand` for a plain argument.
    let name = match name.strip_prefix('_') {
        Some(rest) if matches!(index::function_form(rest), Some(Form::Generator(_))) => rest,
        _ => name,
    };
    match Callee::function(name, index::function, call_function) {
        Some(function) => Some(machine.closure(function)),
        None => javascript::value(machine, name),
    }
}

pub(super) fn method(receiver: Kind, name: &str) -> Option<Function> {
    match receiver {
        Kind::Pattern => Callee::function(name, index::method, call_method),
        Kind::Tile => Callee::function(name, index::tile_method, call_method),
        _ => javascript::method(receiver, name),
    }
}

/// Calls a declaration by its bare name. Until it is given its pattern, `function` captures the arguments so far.
fn call_function(machine: &mut Machine, function: &Function, new: Args) -> Outcome<Value> {
    let callee = Callee::of(function)?;
    let declaration = callee.declaration;
    let arguments = match function.captured {
        Value::List(earlier) => machine.joined(Args::Many(earlier), new)?,
        _ => new.to_list(machine)?,
    };
    // As in JavaScript, a function ignores what it has no use for, such as the index that `map` passes.
    let own_count = if declaration.is_variadic() { usize::MAX } else { declaration.parameters.len() };
    let (own, rest) = arguments.split_at(own_count);
    let target = machine.memory().item(rest, 0);
    let complete = |machine: &mut Machine| counted(machine, declaration, own);
    let has_pattern = target.as_pattern().is_some();
    let pattern = match declaration.form {
        Form::Constant(make) => make(machine),
        Form::Command(run) => {
            complete(machine).and_then(|own| run(machine, Args::Many(own)))?;
            return Ok(Value::Null);
        }
        Form::Utility(run) => return complete(machine).and_then(|own| run(machine, Args::Many(own))),
        Form::Atom(_) => return complete(machine).and_then(|own| drawing::atom(machine, function, own)),
        Form::Source(make) => complete(machine).and_then(|own| make(machine, own)),
        Form::Generator(plain) => {
            let nothing = machine.silence()?;
            complete(machine).and_then(|own| machine.lift(plain, own, nothing))
        }
        Form::Ignored(notice) => {
            ignored::tell(machine, notice);
            return Ok(ignored::passed_through(machine, machine.memory().item(arguments, 0)));
        }
        Form::Kept(function) => return packs::keep(machine, function, arguments).map(|()| Value::Null),
        Form::Control(keys) if !has_pattern => {
            note_control(machine, declaration, keys);
            let own = complete(machine)?;
            controls::named(machine, keys, machine.memory().item(own, 0))
        }
        Form::Setter(_) if !has_pattern => {
            let empty = machine.pure(Value::Record(Record::EMPTY))?;
            transform(machine, callee, own, empty)
        }
        _ if declaration.is_variadic() && arguments.len() > 1 => transform_last(machine, callee, arguments),
        // The pattern is still to come.
        _ if rest.len() == 0 => return machine.closure(Function { captured: Value::List(arguments), ..*function }),
        _ if rest.len() > 1 && !has_pattern => Err(miscounted(declaration, arguments)),
        _ => {
            let target = machine.pattern(target)?;
            transform(machine, callee, own, target)
        }
    };
    pattern.map(Value::Pattern)
}

/// Calls a function that takes any number of arguments, and then its pattern. One list can stand for those arguments.
fn transform_last(machine: &mut Machine, callee: Callee, arguments: List) -> Outcome<Pattern> {
    let (own, target) = arguments.split_at(arguments.len() - 1);
    let own = match machine.memory().item(own, 0) {
        Value::List(items) if own.len() == 1 => items,
        _ => own,
    };
    let target = Args::Many(target).pattern(machine, 0)?;
    transform(machine, callee, own, target)
}

fn call_method(machine: &mut Machine, function: &Function, arguments: Args) -> Outcome<Value> {
    let callee = Callee::of(function)?;
    let declaration = callee.declaration;
    if let Form::Tile(run) = declaration.form {
        let target = machine.tile(machine.receiver)?;
        let arguments = arguments.to_list(machine)?;
        let arguments = counted(machine, declaration, arguments)?;
        return run(machine, target, Args::Many(arguments));
    }
    let target = machine.pattern(machine.receiver)?;
    let arguments = arguments.to_list(machine)?;
    match declaration.form {
        Form::Method(run) => {
            let arguments = counted(machine, declaration, arguments)?;
            run(machine, Args::Many(arguments), target)
        }
        _ => transform(machine, callee, arguments, target).map(Value::Pattern),
    }
}

/// Applies a declaration to a pattern, whether it was called as a method or as a function.
fn transform(machine: &mut Machine, callee: Callee, arguments: List, target: Pattern) -> Outcome<Pattern> {
    let Callee { declaration, alignment } = callee;
    match declaration.form {
        Form::Control(keys) => {
            note_control(machine, declaration, keys);
            at_most(machine, 1, arguments, declaration.example);
            controls::set(machine, keys, machine.memory().item(arguments, 0), target)
        }
        Form::Source(make) => {
            let all = machine.joined(Args::One(Value::Pattern(target)), Args::Many(arguments))?;
            let all = counted(machine, declaration, all)?;
            make(machine, all)
        }
        Form::Ignored(notice) => {
            ignored::tell(machine, notice);
            Ok(target)
        }
        Form::Kept(function) => packs::keep(machine, function, arguments).map(|()| target),
        Form::Lifted(plain) => {
            let arguments = checked(machine, declaration, arguments)?;
            machine.lift(plain, arguments, target)
        }
        Form::Keeping(plain) => {
            let arguments = checked(machine, declaration, arguments)?;
            let lifted = machine.lift(plain, arguments, target)?;
            machine.with_steps(lifted, machine.steps(target))
        }
        Form::Stepwise(plain) => {
            let arguments = checked(machine, declaration, arguments)?;
            machine.lift_by(Join::Steps, plain, arguments, target)
        }
        Form::Direct(plain) => {
            let arguments = checked(machine, declaration, arguments)?;
            plain(machine, Args::Many(arguments), target)
        }
        Form::Setter(plain) => {
            let arguments = counted(machine, declaration, arguments)?;
            plain(machine, Args::Many(arguments), target)
        }
        Form::Values(body) => {
            at_most(machine, 0, arguments, declaration.example);
            machine.map(target, Function::new(body))
        }
        Form::Operator(body) => {
            let arguments = checked(machine, declaration, arguments)?;
            let operand = operand(machine, Args::Many(arguments))?;
            alignment::align(machine, alignment, Function::new(body), target, operand)
        }
        // These forms transform no pattern, and are never called here.
        Form::Constant(_) | Form::Command(_) | Form::Utility(_) | Form::Generator(_) | Form::Method(_) => Ok(target),
        Form::Tile(_) | Form::Atom(_) => Ok(target),
    }
}

/// While compiling, keeps the place of a control's call, and tells the author if the control does nothing.
fn note_control(machine: &mut Machine, control: &Declaration, keys: &'static [&'static str]) {
    let site = machine.site;
    let Some(effects) = machine.effects() else { return };
    effects.control_calls.add(ControlCall { site, keys });
    controls::tell_if_silent(machine, control.names.first().copied().unwrap_or_default());
}
