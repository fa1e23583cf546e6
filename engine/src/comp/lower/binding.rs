//! Lowers the forms that bind names.

use std::ops::RangeInclusive;

use super::{Lowering, Position, Runs, misshapen};
use crate::comp::book::Op;
use crate::comp::builtins::ANY;
use crate::comp::cell::{Cell, Code, Ref};
use crate::comp::read::{Datum, Parsed};
use crate::diagnostic::{Diagnostic, Site};
use crate::limits::VARIABLES;

pub(super) struct Lambda<'d, 't> {
    parameters: Vec<&'t str>,
    /// The last parameter takes a list of any further arguments.
    has_rest: bool,
    body: &'d [Datum<'t>],
}

/// What a name is defined as.
pub(super) enum Meaning<'d, 't> {
    Value(&'d Datum<'t>),
    Procedure(Lambda<'d, 't>),
}

pub(super) struct Definition<'d, 't> {
    pub name: &'t str,
    pub site: Site,
    pub meaning: Meaning<'d, 't>,
}

/// One name of a `let`, with its value.
struct Binding<'d, 't> {
    name: &'t str,
    value: &'d Datum<'t>,
}

fn name_of<'t>(datum: &Datum<'t>) -> Parsed<&'t str> {
    datum.name().filter(|name| *name != ".").ok_or_else(|| datum.error("expected a name"))
}

impl<'d, 't> Lambda<'d, 't> {
    fn new(head: &[Datum<'t>], body: &'d [Datum<'t>]) -> Parsed<Self> {
        let (named, rest) = match head {
            [named @ .., dot, rest] if dot.name() == Some(".") => (named, Some(rest)),
            _ => (head, None),
        };
        let parameters = named.iter().chain(rest).map(name_of).collect::<Parsed<_>>()?;
        Ok(Self { parameters, has_rest: rest.is_some(), body })
    }

    /// The number of parameters that take one argument each.
    fn named(&self) -> usize {
        self.parameters.len() - usize::from(self.has_rest)
    }
}

impl<'d, 't> Meaning<'d, 't> {
    pub fn of(datum: &'d Datum<'t>) -> Parsed<Self> {
        let Some([head, body @ ..]) = datum.after("lambda").filter(|rest| rest.len() > 1) else {
            return Ok(Self::Value(datum));
        };
        let lambda = match head.list() {
            Some(parameters) => Lambda::new(parameters, body)?,
            None => Lambda { parameters: vec![name_of(head)?], has_rest: true, body },
        };
        Ok(Self::Procedure(lambda))
    }

    /// How many arguments a procedure takes.
    pub fn arguments(&self) -> Option<RangeInclusive<usize>> {
        let Self::Procedure(lambda) = self else { return None };
        let most = if lambda.has_rest { ANY } else { lambda.named() };
        Some(lambda.named()..=most)
    }
}

impl<'d, 't> Definition<'d, 't> {
    /// The definition that a form is, or `None` for any other form.
    pub fn of(datum: &'d Datum<'t>) -> Parsed<Option<Self>> {
        let Some(rest) = datum.after("define") else { return Ok(None) };
        let (name, meaning) = match (rest, rest.first().and_then(Datum::list)) {
            ([_, body @ ..], Some([name, head @ ..])) if !body.is_empty() => {
                (name, Meaning::Procedure(Lambda::new(head, body)?))
            }
            ([name, value], None) => (name, Meaning::of(value)?),
            _ => return Err(misshapen("define", datum.site)),
        };
        Ok(Some(Self { name: name_of(name)?, site: name.site, meaning }))
    }
}

impl<'t> Lowering<'_, '_, 't> {
    pub(super) fn meaning(&mut self, meaning: Meaning<'_, 't>, site: Site) -> Parsed<()> {
        let lambda = match meaning {
            Meaning::Value(datum) => return self.expression(datum, Position::Inner),
            Meaning::Procedure(lambda) => lambda,
        };
        let code = self.add(Cell::Nothing, site)?;
        self.procedure(code, Code::default(), &lambda, site)?;
        if self.scope.is_empty() {
            let procedure = self.add(Cell::Procedure { code, scope: Ref::NIL }, site)?;
            self.constant(procedure, site);
        } else {
            self.emit(Op::Procedure(code), site);
        }
        Ok(())
    }

    fn procedure(&mut self, at: Ref, code: Code, lambda: &Lambda<'_, 't>, site: Site) -> Parsed<()> {
        let outer = self.scope.len();
        self.declare(lambda.parameters.iter().copied(), site)?;
        let code = Code { parameters: lambda.named() as u16, has_rest: lambda.has_rest, ..code };
        self.write(at, code, Runs::AfterAllDefinitions, |this| this.body(lambda.body, Position::Tail))?;
        self.scope.truncate(outer);
        Ok(())
    }

    fn declare(&mut self, names: impl Iterator<Item = &'t str>, site: Site) -> Parsed<()> {
        self.scope.extend(names);
        if self.scope.len() > VARIABLES {
            return Err(Diagnostic::new(site, "this has too many local names"));
        }
        Ok(())
    }

    /// Lowers something, and then drops the names that it bound.
    fn scoped(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<()>) -> Parsed<()> {
        let outer = self.scope.len();
        inner(self)?;
        if self.scope.len() > outer {
            self.emit(Op::Unbind((self.scope.len() - outer) as u16), Site::default());
        }
        self.scope.truncate(outer);
        Ok(())
    }

    /// Lowers any definitions, and then expressions, of which the last gives the value.
    pub(super) fn body(&mut self, body: &[Datum<'t>], position: Position) -> Parsed<()> {
        let leading = body.iter().map_while(|datum| Definition::of(datum).transpose());
        let definitions = leading.collect::<Parsed<Vec<_>>>()?;
        let (defined, expressions) = body.split_at(definitions.len());
        let Some((last, others)) = expressions.split_last() else {
            let site = defined.last().map(|last| last.site).unwrap_or_default();
            return Err(Diagnostic::new(site, "a body needs an expression after its definitions"));
        };
        self.scoped(|this| {
            this.define(&definitions)?;
            for other in others {
                this.expression(other, Position::Inner)?;
                this.emit(Op::Drop, other.site);
            }
            this.expression(last, position)
        })
    }

    /// Binds each definition in turn. Procedures that stand together can call themselves and each other.
    fn define(&mut self, definitions: &[Definition<'_, 't>]) -> Parsed<()> {
        let is_procedure = |definition: &Definition| matches!(definition.meaning, Meaning::Procedure(_));
        for group in definitions.chunk_by(|a, b| is_procedure(a) && is_procedure(b)) {
            match group {
                [Definition { name, site, meaning: Meaning::Value(value) }] => {
                    self.expression(value, Position::Inner)?;
                    self.bind(name, *site)?;
                }
                [first, ..] => {
                    let code = self.group(group, first.site)?;
                    self.emit(Op::BindGroup(code), first.site);
                }
                [] => {}
            }
        }
        Ok(())
    }

    /// Gives a name to the value on top of the stack.
    fn bind(&mut self, name: &'t str, site: Site) -> Parsed<()> {
        self.emit(Op::Bind, site);
        self.declare([name].into_iter(), site)
    }

    /// Declares procedures that can call each other, and gives the first one's code.
    fn group(&mut self, group: &[Definition<'_, 't>], site: Site) -> Parsed<Ref> {
        self.declare(group.iter().map(|definition| definition.name), site)?;
        let cells = group.iter().map(|_| self.add(Cell::Nothing, site)).collect::<Parsed<Vec<_>>>()?;
        for (place, (at, definition)) in cells.iter().zip(group).enumerate() {
            if let Meaning::Procedure(lambda) = &definition.meaning {
                let code = Code { place_in_group: place as u16, group_size: group.len() as u16, ..Code::default() };
                self.procedure(*at, code, lambda, definition.site)?;
            }
        }
        Ok(cells.first().copied().unwrap_or(Ref::NIL))
    }

    /// Lowers what follows the keyword `let`, `let*` or `letrec`.
    pub(super) fn binding_form(
        &mut self,
        keyword: &str,
        rest: &[Datum<'t>],
        site: Site,
        position: Position,
    ) -> Parsed<()> {
        if let ("let", [label, list, body @ ..]) = (keyword, rest)
            && let Some(label) = label.name()
            && !body.is_empty()
        {
            return self.named_let(label, &bindings(keyword, list)?, body, site, position);
        }
        let (list, body) = rest.split_first().ok_or_else(|| misshapen(keyword, site))?;
        let bindings = bindings(keyword, list)?;
        self.scoped(|this| {
            match keyword {
                "let" => this.bind_together(&bindings, site)?,
                "let*" => this.bind_in_turn(&bindings, site)?,
                _ => this.bind_recursively(&bindings, site)?,
            }
            this.body(body, position)
        })
    }

    /// A `let` with a label calls a procedure of that name, which can call itself.
    fn named_let(
        &mut self,
        label: &'t str,
        bindings: &[Binding<'_, 't>],
        body: &[Datum<'t>],
        site: Site,
        position: Position,
    ) -> Parsed<()> {
        let parameters = bindings.iter().map(|binding| binding.name).collect();
        let meaning = Meaning::Procedure(Lambda { parameters, has_rest: false, body });
        let code = self.group(&[Definition { name: label, site, meaning }], site)?;
        self.scope.pop();
        self.emit(Op::Procedure(code), site);
        self.operands(bindings.iter().map(|binding| binding.value))?;
        self.emit(Op::Call { arguments: bindings.len() as u16, is_tail: position == Position::Tail }, site);
        Ok(())
    }

    fn bind_together(&mut self, bindings: &[Binding<'_, 't>], site: Site) -> Parsed<()> {
        self.operands(bindings.iter().map(|binding| binding.value))?;
        for binding in bindings.iter().rev() {
            self.bind(binding.name, site)?;
        }
        Ok(())
    }

    fn bind_in_turn(&mut self, bindings: &[Binding<'_, 't>], site: Site) -> Parsed<()> {
        for binding in bindings {
            self.expression(binding.value, Position::Inner)?;
            self.bind(binding.name, site)?;
        }
        Ok(())
    }

    fn bind_recursively(&mut self, bindings: &[Binding<'_, 't>], site: Site) -> Parsed<()> {
        let mut definitions = Vec::new();
        for &Binding { name, value } in bindings {
            definitions.push(Definition { name, site, meaning: Meaning::of(value)? });
        }
        self.define(&definitions)
    }
}

/// Reads the list of names and values that follows a keyword.
fn bindings<'d, 't>(keyword: &str, list: &'d Datum<'t>) -> Parsed<Vec<Binding<'d, 't>>> {
    let pairs = list.list().ok_or_else(|| misshapen(keyword, list.site))?;
    let binding = |pair: &'d Datum<'t>| match pair.list() {
        Some([name, value]) => Ok(Binding { name: name_of(name)?, value }),
        _ => Err(misshapen(keyword, pair.site)),
    };
    pairs.iter().map(binding).collect()
}
