//! Compiles the statements of processes, and lists the names that they bind.

use std::collections::{HashMap, HashSet};

use super::{Compiled, Compiler, Operand, Scope};
use crate::hash::key;
use crate::temporal::program::{Name, Register, Shape};
use crate::temporal::syntax::{Statement, Word};

/// A name's own register, and the flag of all the statements so far that set it.
type Binding = (Register, Register);

impl<'t> Compiler<'_, '_, '_, 't> {
    pub(super) fn processes(&mut self) -> Compiled<()> {
        let source = self.context.source;
        let mut scope = Scope::default();
        let mut bindings = HashMap::new();
        for process in &source.processes {
            let targets = || process.iter().filter_map(|statement| statement.target);
            if let Some(twice) = targets().find(|target| bindings.contains_key(target.text)) {
                return Err(self.error(twice.site, format!("another process binds `{}` already", twice.text)));
            }
            let mut seen = HashSet::new();
            let repeated: HashSet<_> = targets().map(|target| target.text).filter(|name| !seen.insert(*name)).collect();
            for statement in process {
                let is_only = statement.target.is_some_and(|target| !repeated.contains(target.text));
                self.reaction(statement, is_only, &mut scope, &mut bindings)?;
                self.check_size(statement.value.site)?;
            }
        }
        for Word { text, .. } in source.bound() {
            let Some((variable, &(_, flag))) = scope.names.get(text).zip(bindings.get(text)) else { continue };
            let is_list = matches!(variable.shape, Shape::List(..));
            let read = self.context.outside.first_read(text);
            if let Some(site) = read.filter(|_| is_list) {
                let error =
                    self.error(site, format!("`{text}` is a list, and a pattern can read only a number or a trigger"));
                return Err(error.with_help("bind one of its items to another name"));
            }
            let is_rhythm = variable.shape == Shape::Trigger;
            let value = variable.register;
            self.program.names.push(Name {
                text: text.to_owned(),
                key: key(text),
                is_rhythm,
                is_read: read.is_some(),
                is_list,
                value,
                flag,
            });
        }
        Ok(())
    }

    /// If it `is_only` statement to set its name, that name is all that its value is.
    fn reaction(
        &mut self,
        statement: &Statement<'t>,
        is_only: bool,
        scope: &mut Scope<'t>,
        bindings: &mut HashMap<&'t str, Binding>,
    ) -> Compiled<()> {
        let name = statement.target.map(|target| target.text);
        self.owner = key(name);
        scope.state = name.into_iter().collect();
        let (value, flag) = self.react(|this| {
            let value = this.expression(&statement.value, scope)?;
            let Some(target) = statement.target else { return Ok(value) };
            if let Some((variable, (own, _))) = scope.names.get_mut(target.text).zip(bindings.get(target.text)) {
                variable.register = *own;
            }
            let Operand { register, shape, .. } = this.assign(scope, target, &value)?;
            Ok(Operand { register, shape, ..value })
        })?;
        let Some(name) = name else { return Ok(()) };
        let all = bindings.get(name).map_or(flag, |(_, earlier)| self.always(f64::max, [flag, *earlier]));
        bindings.insert(name, (value.register, all));
        let value = if is_only { value } else { Operand { known: None, onset: None, ..value } };
        scope.names.insert(name, self.ticking(value, all));
        Ok(())
    }
}
