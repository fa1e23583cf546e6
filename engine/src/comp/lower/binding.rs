//! Lowers the forms that bind names.

use std::ops::RangeInclusive;

use super::{Lowering, misshapen};
use crate::comp::book::Op;
use crate::comp::builtins::ANY;
use crate::comp::cell::{Cell, Code, Ref};
use crate::comp::read::{Datum, Parsed};
use crate::diagnostic::{Diagnostic, Site};
use crate::limits::VARIABLES;

pub(in crate::comp) struct Lambda<'d, 't> {
    parameters: Vec<&'t str>,
    /// The last parameter takes a list of any further arguments.
    has_rest: bool,
    body: &'d [Datum<'t>],
}

pub(in crate::comp) enum Meaning<'d, 't> {
    Value(&'d Datum<'t>),
    Procedure(Lambda<'d, 't>),
}

pub(in crate::comp) struct Definition<'d, 't> {
    pub name: &'t str,
    pub site: Site,
    pub meaning: Meaning<'d, 't>,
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

    fn named(&self) -> usize {
        self.parameters.len() - usize::from(self.has_rest)
    }
}

impl<'d, 't> Meaning<'d, 't> {
    pub fn of(datum: &'d Datum<'t>) -> Parsed<Self> {
        let Some([head, body @ ..]) = datum.after("lambda").filter(|rest| rest.len() > 1) else {
            return Ok(Self::Value(datum));
        };
        let all = || Ok(Lambda { parameters: vec![name_of(head)?], has_rest: true, body });
        head.list().map_or_else(all, |head| Lambda::new(head, body)).map(Self::Procedure)
    }

    pub fn arguments(&self) -> Option<RangeInclusive<usize>> {
        let Self::Procedure(lambda) = self else { return None };
        Some(lambda.named()..=if lambda.has_rest { ANY } else { lambda.named() })
    }
}

impl<'d, 't> Definition<'d, 't> {
    /// `None` for any other form.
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
            Meaning::Value(datum) => return self.expression(datum, false),
            Meaning::Procedure(lambda) => lambda,
        };
        let code = self.add(Cell::Nothing, site)?;
        self.procedure(code, Code::default(), &lambda, site)?;
        if self.scope.is_empty() {
            return self.add(Cell::Procedure { code, scope: Ref::NIL }, site).and_then(|it| self.constant(it, site));
        }
        self.emit(Op::Procedure(code), site);
        Ok(())
    }

    fn procedure(&mut self, at: Ref, code: Code, lambda: &Lambda<'_, 't>, site: Site) -> Parsed<()> {
        let outer = self.scope.len();
        self.declare(lambda.parameters.iter().copied(), site)?;
        let code = Code { parameters: lambda.named() as u16, has_rest: lambda.has_rest, ..code };
        self.write(at, code, true, |this| this.body(lambda.body, true))?;
        self.scope.truncate(outer);
        Ok(())
    }

    fn declare(&mut self, names: impl Iterator<Item = &'t str>, site: Site) -> Parsed<()> {
        self.scope.extend(names);
        if self.scope.len() > VARIABLES { Err(Diagnostic::new(site, "this has too many local names")) } else { Ok(()) }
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

    /// Any definitions, and then expressions, of which the last gives the value.
    pub(super) fn body(&mut self, body: &[Datum<'t>], is_tail: bool) -> Parsed<()> {
        let definitions = body.iter().map_while(|it| Definition::of(it).transpose()).collect::<Parsed<Vec<_>>>()?;
        let (defined, expressions) = body.split_at(definitions.len());
        let Some((last, others)) = expressions.split_last() else {
            let site = defined.last().map(|last| last.site).unwrap_or_default();
            return Err(Diagnostic::new(site, "a body needs an expression after its definitions"));
        };
        self.scoped(|this| {
            this.define(definitions)?;
            for other in others {
                this.expression(other, false)?;
                this.emit(Op::Drop, other.site);
            }
            this.expression(last, is_tail)
        })
    }

    /// Binds each in turn. Procedures that stand together can call themselves and each other.
    fn define(&mut self, definitions: Vec<Definition<'_, 't>>) -> Parsed<()> {
        let is_procedure = |it: &Definition| matches!(it.meaning, Meaning::Procedure(_));
        for kin in definitions.chunk_by(|a, b| is_procedure(a) && is_procedure(b)) {
            match kin {
                [Definition { name, site, meaning: Meaning::Value(value) }] => {
                    self.expression(value, false)?;
                    self.bind(name, *site)?;
                }
                _ => self.kin(kin).map(|(first, site)| self.emit(Op::Kin(first), site)).map(drop)?,
            }
        }
        Ok(())
    }

    fn bind(&mut self, name: &'t str, site: Site) -> Parsed<()> {
        self.emit(Op::Bind, site);
        self.declare([name].into_iter(), site)
    }

    /// Declares these procedures, and gives the first one's code and place.
    fn kin(&mut self, kin: &[Definition<'_, 't>]) -> Parsed<(Ref, Site)> {
        let site = kin.first().map(|first| first.site).unwrap_or_default();
        self.declare(kin.iter().map(|it| it.name), site)?;
        let codes = kin.iter().map(|_| self.add(Cell::Nothing, site)).collect::<Parsed<Vec<_>>>()?;
        for ((place, at), definition) in (0..).zip(&codes).zip(kin) {
            if let Meaning::Procedure(lambda) = &definition.meaning {
                self.procedure(*at, Code { place, kin: kin.len() as u16, ..Code::default() }, lambda, definition.site)?;
            }
        }
        Ok((codes.first().copied().unwrap_or(Ref::NIL), site))
    }

    /// `let`, `let*` or `letrec`, without that word.
    pub(super) fn binding_form(&mut self, kind: &str, rest: &[Datum<'t>], site: Site, is_tail: bool) -> Parsed<()> {
        let (label, list, body) = match rest {
            [label, list, body @ ..] if kind == "let" && label.name().is_some() && !body.is_empty() => {
                (label.name(), list, body)
            }
            [list, body @ ..] => (None, list, body),
            [] => return Err(misshapen(kind, site)),
        };
        let pairs = list.list().ok_or_else(|| misshapen(kind, list.site))?.iter().map(|pair| match pair.list() {
            Some([name, value]) => Ok((name_of(name)?, value)),
            _ => Err(misshapen(kind, pair.site)),
        });
        let pairs = pairs.collect::<Parsed<Vec<_>>>()?;
        if let Some(name) = label {
            let lambda = Lambda { parameters: pairs.iter().map(|(name, _)| *name).collect(), has_rest: false, body };
            let (code, _) = self.kin(&[Definition { name, site, meaning: Meaning::Procedure(lambda) }])?;
            self.scope.pop();
            self.emit(Op::Procedure(code), site);
            pairs.iter().try_for_each(|(_, value)| self.expression(value, false))?;
            self.emit(Op::Call { arguments: pairs.len() as u16, is_tail }, site);
            return Ok(());
        }
        self.scoped(|this| {
            match kind {
                "let" => {
                    pairs.iter().try_for_each(|(_, value)| this.expression(value, false))?;
                    pairs.iter().rev().try_for_each(|(name, _)| this.bind(name, site))?;
                }
                "let*" => {
                    pairs.iter().try_for_each(|(name, it)| this.expression(it, false).and(this.bind(name, site)))?;
                }
                _ => {
                    let all =
                        pairs.iter().map(|&(name, value)| Ok(Definition { name, site, meaning: Meaning::of(value)? }));
                    this.define(all.collect::<Parsed<_>>()?)?;
                }
            }
            this.body(body, is_tail)
        })
    }
}
