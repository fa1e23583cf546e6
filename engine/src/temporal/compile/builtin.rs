//! Compiles calls of built-in functions.

use super::{Compiled, Compiler, Operand, Scope};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::limits::PRINTED_BYTES;
use crate::pattern::Problem;
use crate::temporal::builtins::{FUNCTIONS, SPECIAL};
use crate::temporal::program::{Op, Print, Printed, Shape};
use crate::temporal::syntax::{Argument, Expr, Form, Word};

impl<'t> Compiler<'_, '_, '_, 't> {
    pub(super) fn builtin(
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

    fn unknown_function(&self, name: Word) -> Diagnostic {
        let error = self.error(name.site, format!("temporal code has no function `{}`", name.text));
        let error = error.of_kind(DiagnosticKind::UnknownFunction);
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
        let to = self.registers(1);
        let draws = self.kept(key, 1);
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
        let mut items = Vec::new();
        let mut sources = Vec::new();
        for argument in arguments {
            if let Form::Notation(text) | Form::Text(text) = argument.form {
                let text = text.get(..text.floor_char_boundary(PRINTED_BYTES)).unwrap_or_default();
                self.note(text);
                items.push(Printed::Text(text.replace("\\\"", "\"").replace("\\'", "'")));
            } else {
                let value = self.expression(argument, scope)?;
                sources.extend(value.sources);
                sources.sort_unstable();
                sources.dedup();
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
