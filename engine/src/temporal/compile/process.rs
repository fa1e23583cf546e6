//! Compiles the statements of processes, and lists the names that they bind.

use std::collections::{HashMap, HashSet};

use super::emit::Reaction;
use super::operand::Operand;
use super::{Compiled, Compiler, Scope};
use crate::hash::key;
use crate::temporal::program::{Name, NameKind, Register};
use crate::temporal::syntax::Statement;

/// Where a name that a process binds is kept.
#[derive(Clone, Copy)]
struct Binding {
    /// The name's own register. A trigger is read from another, in which it lasts only as long as its tick.
    register: Register,
    /// The flag of all the statements so far that set the name.
    flag: Register,
}

type Bindings<'t> = HashMap<&'t str, Binding>;

/// The names that more than one statement of a process sets.
fn repeated_names<'t>(process: &[Statement<'t>]) -> HashSet<&'t str> {
    let mut seen = HashSet::new();
    let mut repeated = HashSet::new();
    for name in process.iter().filter_map(Statement::target_name) {
        if !seen.insert(name) {
            repeated.insert(name);
        }
    }
    repeated
}

impl<'t> Compiler<'_, '_, '_, 't> {
    pub(super) fn processes(&mut self) -> Compiled<()> {
        let source = self.context.source;
        let mut scope = Scope::default();
        let mut bindings = Bindings::new();
        for process in &source.processes {
            self.process(process, &mut scope, &mut bindings)?;
        }
        for name in source.bound() {
            if let Some(variable) = scope.names.get(name.text)
                && let Some(binding) = bindings.get(name.text)
            {
                self.add_name(name.text, variable, binding.flag)?;
            }
        }
        Ok(())
    }

    fn process(
        &mut self,
        process: &[Statement<'t>],
        scope: &mut Scope<'t>,
        bindings: &mut Bindings<'t>,
    ) -> Compiled<()> {
        for target in process.iter().filter_map(|statement| statement.target) {
            if bindings.contains_key(target.text) {
                return Err(self.error(target.site, format!("another process binds `{}` already", target.text)));
            }
        }
        let repeated = repeated_names(process);
        for statement in process {
            let mut reaction = self.reaction(statement, scope, bindings)?;
            if let Some(name) = statement.target_name() {
                // What is known of one statement's value holds for its name only if no other statement sets the name.
                if repeated.contains(name) {
                    reaction.value.known = None;
                    reaction.value.onset = None;
                }
                self.bind(name, reaction, scope, bindings);
            }
            self.check_size(statement.value.site)?;
        }
        Ok(())
    }

    /// Compiles a statement so that it runs once, and again whenever something that it reads ticks.
    fn reaction(
        &mut self,
        statement: &Statement<'t>,
        scope: &mut Scope<'t>,
        bindings: &Bindings<'t>,
    ) -> Compiled<Reaction<'t>> {
        self.statement_key = key(statement.target_name());
        scope.state_names.clear();
        if let Some(name) = statement.target_name() {
            scope.state_names.insert(name);
        }
        self.react(|compiler| {
            let value = compiler.expression(&statement.value, scope)?;
            let Some(target) = statement.target else { return Ok(value) };
            if let Some(variable) = scope.names.get_mut(target.text)
                && let Some(binding) = bindings.get(target.text)
            {
                variable.register = binding.register;
            }
            let variable = compiler.assign(scope, target, &value)?;
            Ok(Operand { register: variable.register, shape: variable.shape, ..value })
        })
    }

    /// Lets later statements read a name, which ticks whenever a statement so far sets it.
    fn bind(&mut self, name: &'t str, reaction: Reaction<'t>, scope: &mut Scope<'t>, bindings: &mut Bindings<'t>) {
        let flag = match bindings.get(name) {
            Some(earlier) => self.apply_always(f64::max, reaction.flag, earlier.flag),
            None => reaction.flag,
        };
        bindings.insert(name, Binding { register: reaction.value.register, flag });
        scope.names.insert(name, self.ticking(reaction.value, flag));
    }

    /// Lists a bound name in the program.
    fn add_name(&mut self, text: &str, variable: &Operand, flag: Register) -> Compiled<()> {
        let first_read = self.context.outside.first_read(text);
        if variable.shape.is_list()
            && let Some(site) = first_read
        {
            let message = format!("`{text}` is a list, and a pattern can read only a number or a trigger");
            return Err(self.error(site, message).with_help("bind one of its items to another name"));
        }
        self.program.names.push(Name {
            text: text.to_owned(),
            key: key(text),
            kind: NameKind::of(&variable.shape),
            is_read: first_read.is_some(),
            value: variable.register,
            flag,
        });
        Ok(())
    }
}
