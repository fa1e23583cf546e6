//! Matches a call to its definition, and writes out helpers.

use super::{Compiled, Compiler, Operand, Scope};
use crate::diagnostic::Site;
use crate::limits::DEPTH;
use crate::temporal::program::Shape;
use crate::temporal::syntax::{Argument, Definition, Expr, Form, Parameter, Word};

/// A definition, and what a call gives each of its parameters.
pub(super) struct Call<'c, 'e, 't> {
    pub definition: &'c Definition<'t>,
    pub is_standard: bool,
    pub arguments: Vec<Option<&'e Expr<'t>>>,
    pub site: Site,
}

impl<'c, 't> Compiler<'_, 'c, '_, 't> {
    /// With whether it is one of the standard set.
    pub(super) fn definition(&self, name: &str) -> Option<(&'c Definition<'t>, bool)> {
        let own = self.context.own.get(name).filter(|_| !self.is_in_standard()).map(|own| (*own, false));
        own.or_else(|| Some((self.context.standard.iter().find(|it| it.name.text == name)?, true)))
    }

    pub(super) fn try_out(&mut self, definition: &'c Definition<'t>) -> Compiled<()> {
        let arguments = vec![None; definition.parameters.len()];
        let call = Call { definition, is_standard: false, arguments, site: definition.name.site };
        self.write_out(&call, &mut Scope::default()).map(drop)
    }

    pub(super) fn call(
        &mut self,
        name: Word<'t>,
        arguments: &[Argument<'t>],
        site: Site,
        scope: &mut Scope<'t>,
    ) -> Compiled<Operand<'t>> {
        self.note(name.text);
        let Some((definition, is_standard)) = self.definition(name.text) else {
            return self.builtin(name, arguments, site, scope);
        };
        if !is_standard && self.calls.contains(&name.text) {
            let error =
                self.error(name.site, format!("`{}` calls itself, and temporal code has no recursion", name.text));
            return Err(error.with_help("keep the last result in a variable, or read it with `'(...)`"));
        }
        let arguments = self.match_arguments(definition, arguments, site)?;
        self.write_out(&Call { definition, is_standard, arguments, site }, scope)
    }

    fn write_out(&mut self, call: &Call<'c, '_, 't>, caller: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        if call.definition.is_temporal() { self.instance(call, caller) } else { self.helper(call, caller) }
    }

    fn match_arguments<'e>(
        &self,
        definition: &Definition,
        arguments: &'e [Argument<'t>],
        site: Site,
    ) -> Compiled<Vec<Option<&'e Expr<'t>>>> {
        let Definition { name, parameters, .. } = definition;
        let names = || parameters.iter().map(|parameter| parameter.name.text);
        let usage = || format!("its parameters are `{}({})`", name.text, names().collect::<Vec<_>>().join(", "));
        let mut matched = vec![None; parameters.len()];
        for (given, value) in arguments.iter().filter_map(|argument| Some((argument.name?, &argument.value))) {
            let Some((_, place)) = names().zip(&mut matched).find(|(name, _)| *name == given.text) else {
                return Err(self
                    .error(given.site, format!("`{}` has no parameter `{}`", name.text, given.text))
                    .with_help(usage()));
            };
            if place.replace(value).is_some() {
                return Err(self.error(given.site, format!("`{}` is given twice", given.text)));
            }
        }
        let mut free = matched.iter_mut().filter(|place| place.is_none());
        for Argument { value, .. } in arguments.iter().filter(|argument| argument.name.is_none()) {
            let too_many =
                || self.error(value.site, format!("`{}` takes no more arguments", name.text)).with_help(usage());
            *free.next().ok_or_else(too_many)? = Some(value);
        }
        match parameters.iter().zip(&matched).find(|(parameter, given)| parameter.default.is_none() && given.is_none())
        {
            Some((missing, _)) => {
                Err(self.error(site, format!("`{}` needs its `{}`", name.text, missing.name.text)).with_help(usage()))
            }
            None => Ok(matched),
        }
    }

    /// Compiles a part of the definition that is called.
    pub(super) fn inside<T>(
        &mut self,
        call: &Call<'_, '_, 't>,
        work: impl FnOnce(&mut Self) -> Compiled<T>,
    ) -> Compiled<T> {
        let blame = self.blame;
        let calls = self.calls.len();
        if call.is_standard {
            self.blame = Some(self.site(call.site));
        } else {
            self.calls.push(call.definition.name.text);
        }
        let made = work(self);
        self.blame = blame;
        self.calls.truncate(calls);
        made
    }

    /// What a parameter is given, or else its default, which can read the parameters before it.
    pub(super) fn argument(
        &mut self,
        call: &Call<'_, '_, 't>,
        (parameter, given): (&Parameter<'t>, Option<&Expr<'t>>),
        [caller, own]: [&mut Scope<'t>; 2],
    ) -> Compiled<Operand<'t>> {
        let operand = match (given, &parameter.default) {
            (Some(given), _) => self.expression(given, caller)?,
            (None, Some(default)) => self.inside(call, |this| this.expression(default, own))?,
            (None, None) => Operand::new(self.registers(1), Shape::Number, Vec::new()),
        };
        if parameter.is_trigger || parameter.is_clock() {
            self.check_number(&operand, given.map_or(call.site, |given| given.site))?;
        }
        Ok(operand)
    }

    fn helper(&mut self, call: &Call<'c, '_, 't>, caller: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        let Definition { name, parameters, output, .. } = call.definition;
        let mut own = Scope::default();
        let has_instances = self.leads_to_instance(name.text, 0);
        for given @ (parameter, _) in parameters.iter().zip(call.arguments.iter().copied()) {
            if !has_instances {
                let value = self.argument(call, given, [caller, &mut own])?;
                own.names.insert(parameter.name.text, value);
                continue;
            }
            // An instance may read the parameter at instants when the caller's block does not run.
            let (value, flag) = self.react(|this| {
                let value = this.argument(call, given, [caller, &mut own])?;
                let register = this.kept((this.owner, name.text, parameter.name.text), value.shape.width());
                this.copy(register, &value);
                Ok(Operand { register, ..value })
            })?;
            own.names.insert(parameter.name.text, self.ticking(value, flag));
        }
        self.inside(call, |this| this.expression(output, &mut own))
    }

    fn leads_to_instance(&mut self, name: &'t str, depth: u32) -> bool {
        let Some((definition, _)) = self.definition(name).filter(|_| depth < DEPTH) else { return false };
        if let Some(known) = self.context.has_instances.get(name) {
            return *known;
        }
        // This also ends a recursion, which is reported when it is written out.
        let mut leads = definition.is_temporal();
        self.context.has_instances.insert(name, leads);
        let defaults = definition.parameters.iter().filter_map(|parameter| parameter.default.as_ref());
        let mut waiting: Vec<_> = defaults.chain([&definition.output]).collect();
        while let Some(expr) = waiting.pop().filter(|_| !leads) {
            leads = matches!(expr.form, Form::Call(called, _) if self.leads_to_instance(called.text, depth + 1));
            waiting.extend(expr.children());
        }
        self.context.has_instances.insert(name, leads);
        leads
    }
}
