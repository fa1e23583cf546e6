//! From a form's tree to operations, with every name resolved.

mod binding;
mod call;
mod data;

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::book::{Book, Op};
use super::builtins::{self, BUILTINS, DERIVED};
use super::cell::{Cell, Code, Ref};
use super::context::Context;
use super::heap::Space;
use super::read::{Datum, Parsed, Shape, read};
use super::trouble::Done;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::hash::key;
use crate::limits::CONSTANTS;
use crate::pattern::KnobRange;
use crate::pattern::Machine;
pub(super) use binding::{Definition, Meaning};

/// The words that are no functions.
pub(super) const KEYWORDS: [&str; 12] =
    ["define", "lambda", "let", "let*", "letrec", "begin", "if", "cond", "and", "or", "quote", "quasiquote"];

/// The semitones of the scale with a name, as bits.
pub(crate) type Scales = fn(&str) -> Option<u16>;

/// A use of a knob, for the editor.
pub(crate) struct KnobUse {
    pub index: u8,
    pub range: Option<KnobRange>,
    pub label: String,
    pub site: Site,
}

/// A top-level name.
pub(super) struct Global {
    /// The last form before the one being lowered that defines it.
    pub earlier: Option<u32>,
    /// How many arguments it takes, if it is defined once and as a procedure.
    pub arguments: Option<RangeInclusive<usize>>,
}

/// The code that is being written.
struct Draft {
    at: Ref,
    ops: Vec<(Op, Site)>,
    /// It is a procedure's or a statement's, and so runs after later definitions have.
    is_deferred: bool,
}

pub(super) struct Lowering<'l, 'a, 't> {
    pub book: &'l mut Book,
    pub cells: &'l mut Vec<Cell>,
    pub globals: HashMap<&'t str, Global>,
    pub knobs: Vec<KnobUse>,
    /// Each form with each name that it uses.
    pub uses: Vec<(u32, u32)>,
    context: &'l mut Context,
    notation: &'l mut Machine<'a>,
    scales: Scales,
    /// The top-level form, and its name.
    form: (u32, &'t str),
    draft: Draft,
    /// Innermost last.
    scope: Vec<&'t str>,
    /// Inside one of [`DERIVED`]: where the score uses it.
    borrower: Option<Site>,
}

impl<'l, 'a, 't> Lowering<'l, 'a, 't> {
    pub fn new(
        (book, cells): (&'l mut Book, &'l mut Vec<Cell>),
        context: &'l mut Context,
        notation: &'l mut Machine<'a>,
        scales: Scales,
    ) -> Self {
        let (globals, knobs, uses, scope) = Default::default();
        let draft = Draft { at: Ref::NIL, ops: Vec::new(), is_deferred: false };
        Self {
            book,
            cells,
            globals,
            knobs,
            uses,
            context,
            notation,
            scales,
            form: (0, ""),
            draft,
            scope,
            borrower: None,
        }
    }

    /// The code of a top-level form, which gives its value.
    pub fn top(&mut self, form: (u32, &'t str), meaning: Meaning<'_, 't>, site: Site) -> Parsed<Ref> {
        self.form = form;
        let at = self.add(Cell::Nothing, site)?;
        self.write(at, Code::default(), form.1.is_empty(), |this| this.meaning(meaning, site)).map(|()| at)
    }

    /// Fills in the cell at `at` with code of these operations.
    fn write(
        &mut self,
        at: Ref,
        code: Code,
        is_deferred: bool,
        body: impl FnOnce(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        let outer = std::mem::replace(&mut self.draft, Draft { at, ops: Vec::new(), is_deferred });
        body(self)?;
        self.emit(Op::Return, Site::default());
        let entry = self.book.code.len() as u32;
        for (mut op, site) in std::mem::replace(&mut self.draft, outer).ops {
            if let Op::Jump(to) | Op::Unless(to) | Op::Or(to) = &mut op {
                *to += entry;
            }
            self.book.code.push(op);
            self.book.sites.push(site);
        }
        let code = Cell::Code(Code { entry, form: self.form.0, ..code });
        if let Some(cell) = self.cells.get_mut(at.index()) {
            *cell = code;
        }
        Ok(())
    }

    fn emit(&mut self, op: Op, site: Site) -> usize {
        self.draft.ops.push((op, self.borrower.unwrap_or(site)));
        self.draft.ops.len() - 1
    }

    /// Makes a jump that was emitted go to what is emitted next.
    fn land(&mut self, jump: usize) {
        let here = self.draft.ops.len() as u32;
        if let Some((Op::Jump(to) | Op::Unless(to) | Op::Or(to), _)) = self.draft.ops.get_mut(jump) {
            *to = here;
        }
    }

    fn with<T>(&mut self, site: Site, work: impl FnOnce(&mut Space, &mut Context) -> Done<T>) -> Parsed<T> {
        let outcome = work(&mut Space::drafting(self.cells, CONSTANTS, self.book), self.context);
        outcome.map_err(|reason| reason.at(self.borrower.unwrap_or(site)))
    }

    fn add(&mut self, cell: Cell, site: Site) -> Parsed<Ref> {
        self.with(site, |space, _| space.add(cell))
    }

    fn constant(&mut self, value: Ref, site: Site) -> Parsed<()> {
        self.emit(Op::Constant(value), site);
        Ok(())
    }

    fn is_defined(&self, name: &str) -> bool {
        self.scope.contains(&name) || (self.borrower.is_none() && self.globals.contains_key(name))
    }

    fn expression(&mut self, datum: &Datum<'t>, is_tail: bool) -> Parsed<()> {
        let (head, rest) = match &datum.shape {
            Shape::Name(name) => return self.name(name, datum.site),
            Shape::List(items) => {
                items.split_first().ok_or_else(|| datum.error("an empty list needs a quote: `'()`"))?
            }
            _ => return self.quoted(datum).and_then(|value| self.constant(value, datum.site)),
        };
        let site = datum.site;
        match (head.name().filter(|name| !self.is_defined(name)).unwrap_or_default(), rest) {
            ("quote", [quoted]) => self.quoted(quoted).and_then(|value| self.constant(value, site)),
            ("quasiquote", [template]) => self.template(template),
            ("unquote" | "unquote-splicing", _) => Err(head
                .error("a comma only belongs in a list that begins with a backtick")
                .with_help("spaces alone part the items of a form")),
            ("if", [test, then, otherwise @ ..]) if otherwise.len() < 2 => {
                let clauses = [(Some(test), std::slice::from_ref(then)), (None, otherwise)];
                self.branches(clauses.get(..1 + otherwise.len()).unwrap_or_default(), site, is_tail)
            }
            ("cond", clauses) => self.cond(clauses, site, is_tail),
            ("and", tests) => self.logic(tests, true, site, is_tail),
            ("or", tests) => self.logic(tests, false, site, is_tail),
            ("begin", [_, ..]) => self.body(rest, is_tail),
            ("lambda", [_, _, ..]) => self.meaning(Meaning::of(datum)?, site),
            (kind @ ("let" | "let*" | "letrec"), [_, _, ..]) => self.binding_form(kind, rest, site, is_tail),
            ("define", _) => Err(datum
                .error("a definition belongs at the top level, or at the start of a body")
                .with_help("a closing bracket may be missing before it")),
            (keyword, _) if KEYWORDS.contains(&keyword) => Err(misshapen(keyword, site)),
            _ => self.call(head, rest, site, is_tail),
        }
    }

    fn name(&mut self, name: &'t str, site: Site) -> Parsed<()> {
        if let Some(hops) = self.scope.iter().rev().position(|local| *local == name) {
            self.emit(Op::Local(hops as u16), site);
        } else if let Some(global) = self.globals.get(name).filter(|_| self.borrower.is_none()) {
            let place = self.book.place_of(key(name)).unwrap_or_default() as u32;
            self.uses.push((self.form.0, place));
            self.emit(global.earlier.filter(|_| !self.draft.is_deferred).map_or(Op::Global(place), Op::Earlier), site);
        } else if let Some((index, _)) = builtins::find(name) {
            self.add(Cell::Builtin(index), site).and_then(|builtin| self.constant(builtin, site))?;
        } else {
            let (_, source) = DERIVED.iter().find(|(own, _)| *own == name).ok_or_else(|| self.unknown(name, site))?;
            self.derived(source, site)?;
        }
        Ok(())
    }

    fn derived(&mut self, source: &'static str, site: Site) -> Parsed<()> {
        let outer = (std::mem::take(&mut self.scope), self.borrower);
        self.borrower.get_or_insert(site);
        read(source, 0..source.len())?.iter().try_for_each(|lambda| self.expression(lambda, false))?;
        (self.scope, self.borrower) = outer;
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
        known.extend(BUILTINS.iter().map(|it| it.name).chain(DERIVED.iter().map(|it| it.0)).chain(KEYWORDS));
        unknown.suggesting(name, known.into_iter())
    }

    fn cond(&mut self, clauses: &[Datum<'t>], site: Site, is_tail: bool) -> Parsed<()> {
        let clauses = clauses.iter().map(|clause| match clause.list() {
            Some([test, body @ ..]) if !body.is_empty() => Ok(((test.name() != Some("else")).then_some(test), body)),
            _ => Err(misshapen("cond", clause.site)),
        });
        self.branches(&clauses.collect::<Parsed<Vec<_>>>()?, site, is_tail)
    }

    /// The first body whose test holds, or else false.
    fn branches(&mut self, clauses: &[(Option<&Datum<'t>>, &[Datum<'t>])], site: Site, is_tail: bool) -> Parsed<()> {
        let mut ends = Vec::new();
        for (test, body) in clauses {
            let skip =
                test.map(|it| self.expression(it, false).map(|()| self.emit(Op::Unless(0), site))).transpose()?;
            self.body(body, is_tail)?;
            ends.push(self.emit(Op::Jump(0), site));
            if let Some(skip) = skip {
                self.land(skip);
            }
        }
        self.constant(Ref::FALSE, site)?;
        for end in ends {
            self.land(end);
        }
        Ok(())
    }

    fn logic(&mut self, tests: &[Datum<'t>], is_and: bool, site: Site, is_tail: bool) -> Parsed<()> {
        let Some((last, others)) = tests.split_last() else { return self.constant(Ref::truth(is_and), site) };
        let leave = if is_and { Op::Unless(0) } else { Op::Or(0) };
        let exits = others.iter().map(|test| self.expression(test, false).map(|()| self.emit(leave, site)));
        let mut exits = exits.collect::<Parsed<Vec<_>>>()?;
        self.expression(last, is_tail)?;
        if is_and {
            let end = self.emit(Op::Jump(0), site);
            for exit in std::mem::replace(&mut exits, vec![end]) {
                self.land(exit);
            }
            self.constant(Ref::FALSE, site)?;
        }
        for exit in exits {
            self.land(exit);
        }
        Ok(())
    }
}

fn misshapen(keyword: &str, site: Site) -> Diagnostic {
    let error =
        Diagnostic::new(site, format!("this is not how `{keyword}` is written")).of_kind(DiagnosticKind::Syntax);
    Diagnostic { help: super::help::usage(keyword), ..error }
}
