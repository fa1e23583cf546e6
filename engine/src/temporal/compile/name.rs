//! Resolves names: of variables, of the script's constants, and of what is built in.

use super::operand::{Emitted, Operand};
use super::{Compiled, Compiler, Scope};
use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::limits::NESTING;
use crate::pattern::Value;
use crate::temporal::builtins;
use crate::temporal::program::Input;
use crate::temporal::registers::finite;
use crate::temporal::shape::Shape;
use crate::temporal::syntax::Word;

impl<'t> Compiler<'_, '_, '_, 't> {
    pub(super) fn name(&mut self, name: Word<'t>, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        if let Some(variable) = self.variable(name.text, scope) {
            self.add_to_fingerprint((name.text, &variable.shape));
            return Ok(variable);
        }
        self.add_to_fingerprint(name.text);
        let outside = self.context.outside;
        if !self.is_in_standard() {
            if let Some(value) = outside.defined(self.context.machine, name.text) {
                return self.import(value, name, 0);
            }
            if self.context.bound_names.contains(name.text) {
                return Err(self.bound_out_of_reach(name));
            }
        }
        if let Some(value) = builtins::constant(name.text) {
            return Ok(self.literal(value));
        }
        match name.text {
            "bend" => Ok(self.tap(Input::Bend)),
            "keys" => Ok(self.keys()),
            _ => match outside.signal(self.context.machine, name.text) {
                Some(signal) => self.feed(signal, name.site),
                None => Err(self.unknown_name(name, scope)),
            },
        }
    }

    /// The scope's variable of this name. One that is read before it is set is declared as a number.
    fn variable(&mut self, name: &'t str, scope: &mut Scope<'t>) -> Option<Operand<'t>> {
        if let Some(variable) = scope.names.get(name) {
            return Some(variable.clone());
        }
        if scope.state_names.contains(name) { Some(self.declare(scope, name, Shape::Number)) } else { None }
    }

    /// The key of the last note that came in, which fires with each note and emits `velocity` and `held`.
    fn keys(&mut self) -> Operand<'t> {
        let velocity = Emitted { name: "velocity", value: self.tap(Input::Velocity) };
        let held = Emitted { name: "held", value: self.tap(Input::Held) };
        let key = self.tap(Input::Key);
        Operand { onset: key.sources.first().copied(), emits: [velocity, held].into(), ..key }
    }

    /// The error for a name that a process binds, where it cannot be read.
    fn bound_out_of_reach(&self, name: Word) -> Diagnostic {
        if self.calls.is_empty() {
            return self.error(name.site, format!("`{}` is used before it is bound", name.text));
        }
        let message = format!("a function cannot see `{}`, which a process binds", name.text);
        self.error(name.site, message).with_help("pass it as an argument")
    }

    fn unknown_name(&self, name: Word, scope: &Scope) -> Diagnostic {
        let Word { text, site } = name;
        if self.callee(text).is_some() {
            let error = self.error(site, format!("`{text}` is a function")).of_kind(DiagnosticKind::MisusedFunction);
            return error.with_help(format!("call it, as in `{text}()`"));
        }
        // The names are sorted, so that a tie is always settled the same way.
        let mut known: Vec<_> = scope.names.keys().chain(&scope.state_names).copied().collect();
        known.sort_unstable();
        let error = self.error(site, format!("unknown name `{text}`")).of_kind(DiagnosticKind::UnknownName);
        error.suggesting(text, known.into_iter())
    }

    /// Brings in a value that the script has under `name`, inside `depth` lists.
    fn import(&mut self, value: Value, name: Word, depth: usize) -> Compiled<Operand<'t>> {
        self.context.expression_count += 1;
        let machine = &*self.context.machine;
        match machine.memory().settled(value) {
            Value::Pattern(pattern) => self.feed(pattern, name.site),
            Value::List(list) if depth < NESTING => {
                let values = machine.memory().items(list).to_vec();
                let mut items = Vec::new();
                for value in values {
                    items.push(self.import(value, name, depth + 1)?);
                }
                self.list(&items, name.site)
            }
            plain => {
                let Ok(number) = machine.numeral(plain) else {
                    let error = self.error(name.site, format!("temporal code cannot read `{}`", name.text));
                    return Err(error.with_help("it can read a script's numbers, patterns, and lists of those"));
                };
                Ok(self.literal(finite(number)))
            }
        }
    }
}
