//! Matches a call to its definition, and writes out helpers.

use super::emit::Reaction;
use super::operand::Operand;
use super::{Compiled, Compiler, Scope};
use crate::diagnostic::{Diagnostic, Site};
use crate::limits::DEPTH;
use crate::temporal::shape::Shape;
use crate::temporal::syntax::{Argument, Definition, Expr, Form, Parameter, Word};

/// A function that is defined in temporal code.
#[derive(Clone, Copy)]
pub(super) struct Callee<'c, 't> {
    pub definition: &'c Definition<'t>,
    /// Whether the function is one of the standard set, and not the score's own.
    pub is_standard: bool,
}

/// A parameter, and what a call gives it.
#[derive(Clone, Copy)]
pub(super) struct Pairing<'e, 't> {
    pub parameter: &'e Parameter<'t>,
    pub given: Option<&'e Expr<'t>>,
}

/// A call whose arguments have been matched to its function's parameters.
pub(super) struct Call<'e, 't> {
    pub callee: Callee<'e, 't>,
    /// One pairing for each parameter, in order.
    pub pairings: Vec<Pairing<'e, 't>>,
    pub site: Site,
}

impl<'e, 't> Call<'e, 't> {
    fn without_arguments(callee: Callee<'e, 't>, site: Site) -> Self {
        let parameters = &callee.definition.parameters;
        let pairings = parameters.iter().map(|parameter| Pairing { parameter, given: None }).collect();
        Self { callee, pairings, site }
    }
}

impl<'c, 't> Compiler<'_, 'c, '_, 't> {
    /// The function of this name. The score's own hides a standard one, except from the standard set.
    pub(super) fn callee(&self, name: &str) -> Option<Callee<'c, 't>> {
        if !self.is_in_standard()
            && let Some(&definition) = self.context.own_definitions.get(name)
        {
            return Some(Callee { definition, is_standard: false });
        }
        let definition = self.context.standard_definitions.iter().find(|definition| definition.name.text == name)?;
        Some(Callee { definition, is_standard: true })
    }

    /// Writes out one of the score's functions without a caller, to find its mistakes.
    pub(super) fn try_out(&mut self, definition: &Definition<'t>) -> Compiled<()> {
        let call = Call::without_arguments(Callee { definition, is_standard: false }, definition.name.site);
        self.write_out(&call, &mut Scope::default())?;
        Ok(())
    }

    pub(super) fn call(
        &mut self,
        name: Word<'t>,
        arguments: &[Argument<'t>],
        site: Site,
        scope: &mut Scope<'t>,
    ) -> Compiled<Operand<'t>> {
        self.add_to_fingerprint(name.text);
        let Some(callee) = self.callee(name.text) else {
            return self.builtin(name, arguments, site, scope);
        };
        if !callee.is_standard && self.calls.contains(&name.text) {
            let message = format!("`{}` calls itself, and temporal code has no recursion", name.text);
            let help = "keep the last result in a variable, or read it with `'(...)`";
            return Err(self.error(name.site, message).with_help(help));
        }
        let call = self.match_arguments(callee, arguments, site)?;
        self.write_out(&call, scope)
    }

    fn write_out(&mut self, call: &Call<'_, 't>, caller: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        if call.callee.definition.is_temporal() { self.instance(call, caller) } else { self.helper(call, caller) }
    }

    /// Named arguments find their parameters first, and the others fill those that are left, in order.
    fn match_arguments<'e>(
        &self,
        callee: Callee<'e, 't>,
        arguments: &'e [Argument<'t>],
        site: Site,
    ) -> Compiled<Call<'e, 't>> {
        let definition = callee.definition;
        let function = definition.name.text;
        let mut call = Call::without_arguments(callee, site);
        for argument in arguments {
            let Some(name) = argument.name else { continue };
            let Some(pairing) = call.pairings.iter_mut().find(|pairing| pairing.parameter.name.text == name.text)
            else {
                let message = format!("`{function}` has no parameter `{}`", name.text);
                return Err(self.mismatch(definition, name.site, message));
            };
            if pairing.given.is_some() {
                return Err(self.error(name.site, format!("`{}` is given twice", name.text)));
            }
            pairing.given = Some(&argument.value);
        }
        let mut free = call.pairings.iter_mut().filter(|pairing| pairing.given.is_none());
        for argument in arguments.iter().filter(|argument| argument.name.is_none()) {
            let Some(pairing) = free.next() else {
                let message = format!("`{function}` takes no more arguments");
                return Err(self.mismatch(definition, argument.value.site, message));
            };
            pairing.given = Some(&argument.value);
        }
        for Pairing { parameter, given } in &call.pairings {
            if given.is_none() && parameter.default.is_none() {
                let message = format!("`{function}` needs its `{}`", parameter.name.text);
                return Err(self.mismatch(definition, site, message));
            }
        }
        Ok(call)
    }

    /// An error in a call's arguments, with the function's parameters as its help.
    fn mismatch(&self, definition: &Definition, site: Site, message: String) -> Diagnostic {
        let names: Vec<_> = definition.parameters.iter().map(|parameter| parameter.name.text).collect();
        let help = format!("its parameters are `{}({})`", definition.name.text, names.join(", "));
        self.error(site, message).with_help(help)
    }

    /// Compiles a part of the definition that is called.
    pub(super) fn in_callee<T>(
        &mut self,
        call: &Call<'_, 't>,
        work: impl FnOnce(&mut Self) -> Compiled<T>,
    ) -> Compiled<T> {
        let outer_standard_call = self.standard_call;
        let outer_call_count = self.calls.len();
        if call.callee.is_standard {
            self.standard_call = Some(self.site_in_score(call.site));
        } else {
            self.calls.push(call.callee.definition.name.text);
        }
        let result = work(self);
        self.standard_call = outer_standard_call;
        self.calls.truncate(outer_call_count);
        result
    }

    /// Compiles what a parameter is given, or else its default, which can read the parameters before it.
    pub(super) fn argument(
        &mut self,
        call: &Call<'_, 't>,
        pairing: Pairing<'_, 't>,
        caller: &mut Scope<'t>,
        scope: &mut Scope<'t>,
    ) -> Compiled<Operand<'t>> {
        let Pairing { parameter, given } = pairing;
        let operand = match (given, &parameter.default) {
            (Some(given), _) => self.expression(given, caller)?,
            (None, Some(default)) => self.in_callee(call, |compiler| compiler.expression(default, scope))?,
            // Only a trial leaves out an argument that has no default.
            (None, None) => Operand::new(self.new_registers(1), Shape::Number, Vec::new()),
        };
        if parameter.is_trigger || parameter.is_clock() {
            let site = given.map_or(call.site, |given| given.site);
            self.check_number(&operand, site)?;
        }
        Ok(operand)
    }

    /// Writes out a call of a function that has no time source.
    fn helper(&mut self, call: &Call<'_, 't>, caller: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        let definition = call.callee.definition;
        let mut scope = Scope::default();
        let has_instances = self.leads_to_instance(definition.name.text, 0);
        for &pairing in &call.pairings {
            let value = if has_instances {
                self.kept_argument(call, pairing, caller, &mut scope)?
            } else {
                self.argument(call, pairing, caller, &mut scope)?
            };
            scope.names.insert(pairing.parameter.name.text, value);
        }
        self.in_callee(call, |compiler| compiler.expression(&definition.output, &mut scope))
    }

    /// Compiles an argument that stays up to date by itself, since an instance may read it at instants when the
    /// caller's block does not run.
    fn kept_argument(
        &mut self,
        call: &Call<'_, 't>,
        pairing: Pairing<'_, 't>,
        caller: &mut Scope<'t>,
        scope: &mut Scope<'t>,
    ) -> Compiled<Operand<'t>> {
        let Reaction { value, flag } = self.react(|compiler| {
            let value = compiler.argument(call, pairing, caller, scope)?;
            let name = (compiler.statement_key, call.callee.definition.name.text, pairing.parameter.name.text);
            let register = compiler.kept_registers(name, value.shape.width());
            compiler.copy(register, &value);
            Ok(Operand { register, ..value })
        })?;
        Ok(self.ticking(value, flag))
    }

    /// Whether the function of this name is temporal, or calls one that leads to a temporal function.
    fn leads_to_instance(&mut self, name: &'t str, depth: u32) -> bool {
        if depth >= DEPTH {
            return false;
        }
        let Some(Callee { definition, .. }) = self.callee(name) else { return false };
        if let Some(known) = self.context.leads_to_instance.get(name) {
            return *known;
        }
        // An early answer also ends a recursion, which is reported when it is written out.
        let mut leads = definition.is_temporal();
        self.context.leads_to_instance.insert(name, leads);
        let mut waiting: Vec<_> =
            definition.parameters.iter().filter_map(|parameter| parameter.default.as_ref()).collect();
        waiting.push(&definition.output);
        while !leads && let Some(expr) = waiting.pop() {
            if let Form::Call { name: called, .. } = expr.form {
                leads = self.leads_to_instance(called.text, depth + 1);
            }
            waiting.extend(expr.children());
        }
        self.context.leads_to_instance.insert(name, leads);
        leads
    }
}
