//! Lowers any expression, by its keyword, and finds what a name means.

use super::binding::Meaning;
use super::conditions::Clause;
use super::recursion::NameUse;
use super::{Lowering, Position, Runs, misshapen};
use crate::comp::book::Op;
use crate::comp::builtins::{self, BUILTINS, DERIVED, Derived};
use crate::comp::cell::Cell;
use crate::comp::read::{Datum, Parsed, Shape, read};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::hash::key;

/// The words that are no functions.
const KEYWORDS: [&str; 12] =
    ["define", "lambda", "let", "let*", "letrec", "begin", "if", "cond", "and", "or", "quote", "quasiquote"];

impl<'t> Lowering<'_, '_, 't> {
    pub(super) fn expression(&mut self, datum: &Datum<'t>, position: Position) -> Parsed<()> {
        let site = datum.site;
        let items = match &datum.shape {
            Shape::Name(name) => return self.name(name, site),
            Shape::List(items) => items,
            _ => return self.quotation(datum, site),
        };
        let (head, rest) = items.split_first().ok_or_else(|| datum.error("an empty list needs a quote: `'()`"))?;
        let keyword = head.name().filter(|name| !self.is_defined(name)).unwrap_or_default();
        match (keyword, rest) {
            ("quote", [quoted]) => self.quotation(quoted, site),
            ("quasiquote", [template]) => self.template(template),
            ("unquote" | "unquote-splicing", _) => Err(head
                .error("a comma only belongs in a list that begins with a backtick")
                .with_help("spaces alone part the items of a form")),
            ("if", [test, then]) => self.branches(&[Clause::when(test, then)], site, position),
            ("if", [test, then, otherwise]) => {
                self.branches(&[Clause::when(test, then), Clause::otherwise(otherwise)], site, position)
            }
            ("cond", clauses) => self.cond(clauses, site, position),
            ("and", tests) => self.and(tests, site, position),
            ("or", tests) => self.or(tests, site, position),
            ("begin", [_, ..]) => self.body(rest, position),
            ("lambda", [_, _, ..]) => self.meaning(Meaning::of(datum)?, site),
            ("let" | "let*" | "letrec", [_, _, ..]) => self.binding_form(keyword, rest, site, position),
            ("define", _) => Err(datum
                .error("a definition belongs at the top level, or at the start of a body")
                .with_help("a closing bracket may be missing before it")),
            _ if KEYWORDS.contains(&keyword) => Err(misshapen(keyword, site)),
            _ => self.call(head, rest, site, position),
        }
    }

    /// Lowers expressions whose values stay on the stack, the last on top.
    pub(super) fn operands<'d>(&mut self, data: impl IntoIterator<Item = &'d Datum<'t>>) -> Parsed<()>
    where
        't: 'd,
    {
        for datum in data {
            self.expression(datum, Position::Inner)?;
        }
        Ok(())
    }

    fn name(&mut self, name: &'t str, site: Site) -> Parsed<()> {
        if let Some(hops) = self.scope.iter().rev().position(|local| *local == name) {
            self.emit(Op::Local(hops as u16), site);
        } else if let Some(global) = self.global(name) {
            let place = self.book.place_of(key(name)).unwrap_or_default();
            let op = match (self.draft.runs, global.earlier) {
                (Runs::InOrder, Some(form)) => Op::Earlier(form),
                _ => Op::Global(place as u32),
            };
            self.uses.push(NameUse { form: self.form_index(), name: place });
            self.emit(op, site);
        } else if let Some((index, _)) = builtins::find(name) {
            let builtin = self.add(Cell::Builtin(index), site)?;
            self.constant(builtin, site);
        } else {
            let derived =
                DERIVED.iter().find(|derived| derived.name == name).ok_or_else(|| self.unknown(name, site))?;
            self.derived(derived, site)?;
        }
        Ok(())
    }

    /// Writes a derived function out at the place that uses it.
    pub(super) fn derived(&mut self, derived: &Derived, site: Site) -> Parsed<()> {
        let outer_scope = std::mem::take(&mut self.scope);
        let outer_use = self.derived_use;
        self.derived_use = outer_use.or(Some(site));
        if let Some(lambda) = read(derived.source, 0..derived.source.len())? {
            self.expression(&lambda, Position::Inner)?;
        }
        self.scope = outer_scope;
        self.derived_use = outer_use;
        Ok(())
    }

    fn unknown(&self, name: &str, site: Site) -> Diagnostic {
        if KEYWORDS.contains(&name) {
            return misshapen(name, site);
        }
        let unknown = Diagnostic::new(site, format!("unknown name `{name}`")).of_kind(DiagnosticKind::UnknownName);
        if (self.scales)(name).is_some() {
            return unknown.with_help(format!("a kind of scale needs a quote: `'{name}`"));
        }
        // Sorted, so that a tie is always settled the same way.
        let mut known: Vec<&str> = self.scope.iter().chain(self.globals.keys()).copied().collect();
        known.sort_unstable();
        known.extend(BUILTINS.iter().map(|builtin| builtin.name));
        known.extend(DERIVED.iter().map(|derived| derived.name));
        known.extend(KEYWORDS);
        unknown.suggesting(name, known.into_iter())
    }
}
