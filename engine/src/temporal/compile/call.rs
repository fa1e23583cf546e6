//! Compiles calls of built-in functions and of helpers.

use super::{Compiled, Compiler, Operand, Scope};
use crate::diagnostic::Site;
use crate::limits::DEPTH;
use crate::pattern::Problem;
use crate::temporal::builtins::{FUNCTIONS, SPECIAL};
use crate::temporal::program::{Op, Print, Printed, Shape};
use crate::temporal::syntax::{Argument, Definition, Expr, Form, Parameter, Word};

/// A definition, and what a call gives each of its parameters.
pub(super) struct Call<'c, 'e, 't> {
    pub definition: &'c Definition<'t>,
    pub is_standard: bool,
    pub arguments: Vec<Option<&'e Expr<'t>>>,
    pub site: Site,
}

impl<'c, 't> Compiler<'_, 'c, '_, 't> {
    /// With whether it is one of the standard set, which sees none of the score's names.
    pub(super) fn definition(&self, name: &str, from_standard: bool) -> Option<(&'c Definition<'t>, bool)> {
        let own = self.context.own.get(name).filter(|_| !from_standard).map(|own| (*own, false));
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
        let Some((definition, is_standard)) = self.definition(name.text, scope.is_standard) else {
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
        let usage = format!("its parameters are `{}({})`", name.text, names().collect::<Vec<_>>().join(", "));
        let mut matched = vec![None; parameters.len()];
        for (given, value) in arguments.iter().filter_map(|argument| Some((argument.name?, &argument.value))) {
            let Some((_, place)) = names().zip(&mut matched).find(|(name, _)| *name == given.text) else {
                return Err(self
                    .error(given.site, format!("`{}` has no parameter `{}`", name.text, given.text))
                    .with_help(usage));
            };
            if place.replace(value).is_some() {
                return Err(self.error(given.site, format!("`{}` is given twice", given.text)));
            }
        }
        let mut free = matched.iter_mut().filter(|place| place.is_none());
        for Argument { value, .. } in arguments.iter().filter(|argument| argument.name.is_none()) {
            let too_many =
                || self.error(value.site, format!("`{}` takes no more arguments", name.text)).with_help(&usage);
            *free.next().ok_or_else(too_many)? = Some(value);
        }
        match parameters.iter().zip(&matched).find(|(parameter, given)| parameter.default.is_none() && given.is_none())
        {
            Some((missing, _)) => {
                Err(self.error(site, format!("`{}` needs its `{}`", name.text, missing.name.text)).with_help(usage))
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
        let (blame, calls) = (self.blame, self.calls.len());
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
        let (mut own, has_instances) = (Scope::default(), self.leads_to_instance(name.text, 0));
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
        let Some((definition, _)) = self.definition(name, false).filter(|_| depth < DEPTH) else { return false };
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

    fn builtin(
        &mut self,
        name: Word<'t>,
        arguments: &[Argument<'t>],
        site: Site,
        scope: &mut Scope<'t>,
    ) -> Compiled<Operand<'t>> {
        let plain = FUNCTIONS.iter().find(|(own, ..)| *own == name.text);
        let counts = match (name.text, plain) {
            ("print", _) => 0..=usize::MAX,
            ("min" | "max", _) => 2..=arguments.len().max(2),
            ("rnd", _) => 0..=3,
            ("knob", _) => 1..=4,
            ("len" | "cc", _) => 1..=1,
            (_, Some((_, count, _))) => *count..=*count,
            (_, None) => return Err(self.unknown_function(name)),
        };
        if !counts.contains(&arguments.len()) {
            return Err(Problem::arguments(counts, arguments.len(), "").at(self.site(site)));
        }
        if let Some(given) = arguments.iter().find_map(|argument| argument.name) {
            return Err(self.error(given.site, format!("the arguments of `{}` have no names", name.text)));
        }
        let arguments: Vec<_> = arguments.iter().map(|argument| &argument.value).collect();
        match (name.text, arguments.as_slice()) {
            ("print", _) => return self.print(&arguments, site, scope),
            ("knob", _) => return self.knob(&arguments, site, scope),
            ("len", [list]) => {
                let items = self.expression(list, scope)?;
                return self
                    .item_shape(&items, list.site)
                    .map(|_| Operand::new(items.register, Shape::Number, items.sources));
            }
            _ => {}
        }
        let numbers = arguments.iter().map(|argument| self.number(argument, scope)).collect::<Compiled<Vec<_>>>()?;
        match (plain, numbers.as_slice()) {
            (Some((.., function)), [only]) => Ok(self.apply(name.text, *function, [only, only])),
            (Some((.., function)), [first, rest @ ..]) => {
                Ok(rest.iter().fold(first.clone(), |so_far, next| self.apply(name.text, *function, [&so_far, next])))
            }
            (_, [number]) if name.text == "cc" => self.controller(number, site),
            _ => Ok(self.random(&numbers)),
        }
    }

    fn unknown_function(&self, name: Word) -> crate::Diagnostic {
        let error = self.error(name.site, format!("temporal code has no function `{}`", name.text));
        let defined = self.context.source.definitions.iter().chain(self.context.standard).map(|it| it.name.text);
        let known = defined.chain(FUNCTIONS.iter().map(|(name, ..)| *name)).chain(SPECIAL);
        if self.context.outside.knows(name.text) {
            error.with_help("use it in a `const` outside the process, and that name here")
        } else {
            error.suggesting(name.text, known)
        }
    }

    fn random(&mut self, bounds: &[Operand<'t>]) -> Operand<'t> {
        let key = self.unique((self.owner, "rnd"));
        let (to, draws) = (self.registers(1), self.kept(key, 1));
        self.block.push(Op::Random { to, draws, key });
        let share = Operand::new(to, Shape::Number, Vec::new());
        match bounds {
            [] => share,
            [high] => self.binary("*", &share, high),
            [low, high] => self.between(&share, low, high),
            [low, high, step, ..] => {
                let range = self.binary("-", high, low);
                let offset = self.binary("*", &share, &range);
                let steps = self.binary("/", &offset, step);
                let steps = self.apply("floor", |steps, _| steps.floor(), [&steps, &steps]);
                let offset = self.binary("*", &steps, step);
                self.binary("+", low, &offset)
            }
        }
    }

    pub(super) fn between(&mut self, share: &Operand<'t>, low: &Operand<'t>, high: &Operand<'t>) -> Operand<'t> {
        let range = self.binary("-", high, low);
        let offset = self.binary("*", share, &range);
        self.binary("+", low, &offset)
    }

    fn print(&mut self, arguments: &[&Expr<'t>], site: Site, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        let (mut items, mut sources) = (Vec::new(), Vec::new());
        for argument in arguments {
            if let Form::Notation(text) | Form::Text(text) = argument.form {
                self.note(text);
                items.push(Printed::Text(text.replace("\\\"", "\"").replace("\\'", "'")));
            } else {
                let value = self.expression(argument, scope)?;
                sources.extend(value.sources);
                items.push(Printed::Value(value.register, value.shape));
            }
        }
        let line = 1 + self.context.lines.partition_point(|start| *start <= site.start as usize);
        let state = self.kept((self.owner, "print"), 2);
        self.block.push(Op::Print(self.program.prints.len() as u16));
        self.program.prints.push(Print { items, line, state });
        Ok(Operand::new(self.constant(0.0), Shape::Number, sources))
    }
}
