//! Compiles calls of built-in functions.

use std::ops::RangeInclusive;

use super::operand::Operand;
use super::{Compiled, Compiler, Scope};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::limits::PRINTED_BYTES;
use crate::pattern::Problem;
use crate::temporal::builtins::{PURE_FUNCTIONS, PureFunction, SPECIAL_FUNCTIONS};
use crate::temporal::program::{Op, Print, Printed};
use crate::temporal::shape::Shape;
use crate::temporal::syntax::{Argument, Expr, Form, Word};

/// How many arguments a built-in function takes, if there is one of this name. A call has `given` of them.
fn argument_counts(name: &str, given: usize) -> Option<RangeInclusive<usize>> {
    match name {
        "print" => Some(0..=usize::MAX),
        "min" | "max" => Some(2..=given.max(2)),
        "rnd" => Some(0..=3),
        "knob" => Some(1..=4),
        "len" | "cc" => Some(1..=1),
        _ => PureFunction::find(name).map(|pure| pure.arity..=pure.arity),
    }
}

impl<'t> Compiler<'_, '_, '_, 't> {
    pub(super) fn builtin(
        &mut self,
        name: Word<'t>,
        arguments: &[Argument<'t>],
        site: Site,
        scope: &mut Scope<'t>,
    ) -> Compiled<Operand<'t>> {
        self.check_builtin_call(name, arguments, site)?;
        let arguments: Vec<_> = arguments.iter().map(|argument| &argument.value).collect();
        match (name.text, arguments.as_slice()) {
            ("print", _) => self.print(&arguments, site, scope),
            ("knob", _) => self.knob(&arguments, site, scope),
            ("len", [list]) => self.length(list, scope),
            ("cc", [number]) => {
                let number = self.number(number, scope)?;
                self.controller(&number, site)
            }
            _ => {
                let numbers = self.numbers(&arguments, scope)?;
                match (PureFunction::find(name.text), numbers.as_slice()) {
                    (Some(pure), [first, rest @ ..]) => Ok(self.pure_call(pure, first, rest)),
                    // Of the functions that pass the check, only `rnd` is left.
                    _ => Ok(self.random(&numbers)),
                }
            }
        }
    }

    /// Fails unless there is such a function, and it can take these arguments.
    fn check_builtin_call(&self, name: Word, arguments: &[Argument], site: Site) -> Compiled<()> {
        let Some(counts) = argument_counts(name.text, arguments.len()) else {
            return Err(self.unknown_function(name));
        };
        if !counts.contains(&arguments.len()) {
            return Err(Problem::arguments(counts, arguments.len(), "").at(self.site_in_score(site)));
        }
        if let Some(given) = arguments.iter().find_map(|argument| argument.name) {
            return Err(self.error(given.site, format!("the arguments of `{}` have no names", name.text)));
        }
        Ok(())
    }

    fn unknown_function(&self, name: Word) -> Diagnostic {
        let message = format!("temporal code has no function `{}`", name.text);
        let error = self.error(name.site, message).of_kind(DiagnosticKind::UnknownFunction);
        if self.context.outside.knows(name.text) {
            return error.with_help("use it in a `const` outside the process, and that name here");
        }
        let definitions = self.context.source.definitions.iter().chain(self.context.standard_definitions);
        let defined_names = definitions.map(|definition| definition.name.text);
        let pure_names = PURE_FUNCTIONS.iter().map(|pure| pure.name);
        error.suggesting(name.text, defined_names.chain(pure_names).chain(SPECIAL_FUNCTIONS))
    }

    /// More than two arguments are combined from the left.
    fn pure_call(&mut self, pure: &PureFunction, first: &Operand<'t>, rest: &[Operand<'t>]) -> Operand<'t> {
        if rest.is_empty() {
            return self.apply(pure.name, pure.function, first, first);
        }
        let mut result = first.clone();
        for next in rest {
            result = self.apply(pure.name, pure.function, &result, next);
        }
        result
    }

    /// Compiles `len(list)`.
    fn length(&mut self, list: &Expr<'t>, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        let items = self.expression(list, scope)?;
        self.item_shape(&items, list.site)?;
        // A list's first register holds its length.
        Ok(Operand::new(items.register, Shape::Number, items.sources))
    }

    /// Compiles `rnd(low?, high?, step?)`.
    fn random(&mut self, bounds: &[Operand<'t>]) -> Operand<'t> {
        let key = self.unique_key((self.statement_key, "rnd"));
        let to = self.new_registers(1);
        let draws = self.kept_registers(key, 1);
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
                let whole_steps = self.apply("floor", |steps, _| steps.floor(), &steps, &steps);
                let stepped_offset = self.binary("*", &whole_steps, step);
                self.binary("+", low, &stepped_offset)
            }
        }
    }

    /// The number that is this share of the way from `low` to `high`.
    pub(super) fn between(&mut self, share: &Operand<'t>, low: &Operand<'t>, high: &Operand<'t>) -> Operand<'t> {
        let range = self.binary("-", high, low);
        let offset = self.binary("*", share, &range);
        self.binary("+", low, &offset)
    }

    fn print(&mut self, arguments: &[&Expr<'t>], site: Site, scope: &mut Scope<'t>) -> Compiled<Operand<'t>> {
        let mut items = Vec::new();
        let mut sources = Vec::new();
        for argument in arguments {
            if let Form::Notation(text) | Form::Text(text) = argument.form {
                let text = text.get(..text.floor_char_boundary(PRINTED_BYTES)).unwrap_or_default();
                self.add_to_fingerprint(text);
                items.push(Printed::Text(text.replace("\\\"", "\"").replace("\\'", "'")));
            } else {
                let value = self.expression(argument, scope)?;
                sources.extend(value.sources);
                sources.sort_unstable();
                sources.dedup();
                items.push(Printed::Value { register: value.register, shape: value.shape });
            }
        }
        let lines_before = |at: usize| self.context.line_starts.partition_point(|start| *start <= at);
        let score_start = self.context.outside.score_start();
        let text_start = if site.range().start < score_start { 0 } else { score_start };
        let line = 1 + lines_before(site.range().start) - lines_before(text_start);
        let allowance = self.kept_registers((self.statement_key, "print"), Print::ALLOWANCE_WIDTH);
        self.block.push(Op::Print(self.program.prints.len() as u16));
        self.program.prints.push(Print { items, line, allowance });
        Ok(Operand::new(self.constant(0.0), Shape::Number, sources))
    }
}
