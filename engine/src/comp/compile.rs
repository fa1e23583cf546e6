//! Compiles a score's forms into a book: first all definitions in order, then the statements, and then each rule once.

use std::collections::HashMap;
use std::ops::Range;

use super::book::{Book, Form, Identity, PerformanceSpec};
use super::cell::{Cell, Ref};
use super::context::Request;
use super::evaluate::Evaluator;
use super::failure::{ENDLESS_CALLS, ENDLESS_WORK, Failure, MISPLACED_PERFORM, OUT_OF_MEMORY, TOO_MANY_PERFORMANCES};
use super::lower::{KnobUse, Lowered, Scales, lower};
use super::read::{Parsed, read};
use super::view::Space;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::hash::key;
use crate::limits::{Budget, GRAIN_STEPS, PERFORMANCES};

/// The tweaks that are looked through for the name of the comp inside them.
const NAMED_TWEAKS: usize = 7;

/// A performance that a form asks for.
pub(crate) struct Statement {
    /// The index among the book's performances.
    pub index: usize,
    pub name: String,
    pub beats_per_minute: Option<f64>,
    /// The pitch classes, as bits.
    pub scale: Option<u16>,
    pub site: Site,
}

/// A top-level name that stands for a comp.
struct NamedComp {
    name: String,
    comp: Ref,
}

/// A book to which pattern code can still add performances.
pub(crate) struct Compiled {
    book: Book,
    /// The book's constants, which are kept apart while code can still add to them.
    cells: Vec<Cell>,
    comps: Vec<NamedComp>,
    pub statements: Vec<Statement>,
    pub knobs: Vec<KnobUse>,
    pub notices: Vec<Diagnostic>,
}

pub(crate) fn compile(text: &str, forms: &[Range<usize>], scales: Scales) -> Parsed<Compiled> {
    let data = forms.iter().filter_map(|form| read(text, form.clone()).transpose()).collect::<Parsed<Vec<_>>>()?;
    let mut evaluator = Evaluator::new();
    evaluator.context.steps_left = Budget::COMPILE.steps;
    let Lowered { book, cells, knobs, notices } = lower(text, &data, &mut evaluator.context, scales)?;
    let mut compiled = Compiled { book, cells, comps: Vec::new(), statements: Vec::new(), knobs, notices };
    compiled.run_definitions(&mut evaluator)?;
    for form in 0..data.len() {
        compiled.run_statement(form, &mut evaluator)?;
    }
    for form in 0..data.len() {
        compiled.expand_rule(form, &mut evaluator)?;
    }
    Ok(compiled)
}

impl Compiled {
    fn space(&mut self) -> Space<'_> {
        Space::drafting(&mut self.cells, &self.book)
    }

    /// Runs each definition. Until a name's first has run, it is worked out wherever it is needed.
    fn run_definitions(&mut self, evaluator: &mut Evaluator) -> Parsed<()> {
        let mut comps = HashMap::new();
        for index in 0..self.book.forms.len() {
            let Some(&Form { key, code, .. }) = self.book.forms.get(index).filter(|form| !form.is_statement()) else {
                continue;
            };
            evaluator.context.knobs_read = 0;
            let outcome = evaluator.run(&mut self.space(), code, Ref::NIL);
            let value = outcome.map_err(|failure| self.explained(index, failure))?;
            let is_fixed = evaluator.context.knobs_read == 0;
            let comp = if is_fixed { Ok(value) } else { self.space().add(Cell::Procedure { code, scope: Ref::NIL }) };
            match comp {
                Ok(comp) if self.space().view().is_comp(value) => comps.insert(key, comp),
                _ => comps.remove(&key),
            };
            if is_fixed && let Some(form) = self.book.forms.get_mut(index) {
                form.value = Some(value);
            }
            if let Some(name) = self.book.place_of(key).and_then(|place| self.book.names.get_mut(place)) {
                name.form = index as u32;
            }
        }
        for form in &self.book.forms {
            if let Some(comp) = comps.remove(&form.key) {
                self.comps.push(NamedComp { name: form.name.clone(), comp });
            }
        }
        Ok(())
    }

    /// Runs the form at `index` if it is a statement, and adds the performances that it asks for.
    fn run_statement(&mut self, index: usize, evaluator: &mut Evaluator) -> Parsed<()> {
        let statement = self.book.forms.get(index).filter(|form| form.is_statement());
        let Some(&Form { code, site, words_key, .. }) = statement else { return Ok(()) };
        evaluator.context.knobs_read = 0;
        let outcome = evaluator.run_statement(&mut self.space(), code);
        outcome.map_err(|failure| self.explained(index, failure))?;
        if evaluator.context.requests.is_empty() {
            let help = "to hear a comp, write `(perform comp 120 (pc:scale 0 'major))`";
            self.notices.push(Diagnostic::new(site, "this performs nothing").with_help(help));
        }
        for (nth, &Request { mut comp, beats_per_minute, scale }) in (0u8..).zip(&evaluator.context.requests) {
            let name = self.name_of(comp, index);
            if evaluator.context.knobs_read != 0 {
                comp = self.space().add(Cell::Statement { code, nth }).map_err(|reason| reason.at(site))?;
            }
            let identity = Identity { statement: key((words_key, nth)), lane: 0 };
            let index = self.add_performance(comp, &name, site, identity)?;
            self.statements.push(Statement { index, name, beats_per_minute, scale, site });
        }
        Ok(())
    }

    /// Expands the form at `index` with this book's definitions, if it is a rule. That finds its mistakes before they
    /// can stop a performance, and spares the audio thread the work. Passing a limit is for the performance to find.
    fn expand_rule(&mut self, index: usize, evaluator: &mut Evaluator) -> Parsed<()> {
        let value = self.book.forms.get(index).and_then(|form| form.value).unwrap_or(Ref::NIL);
        let old_cells = self.cells.len();
        let mut space = self.space();
        let Cell::Procedure { code, scope: Ref::NIL } = space.view().get(value) else { return Ok(()) };
        if !space.view().is_comp(value) {
            return Ok(());
        }
        let allowed = evaluator.context.steps_left.min(GRAIN_STEPS / 2);
        let held_back = evaluator.context.steps_left - allowed;
        evaluator.context.steps_left = allowed;
        evaluator.context.knobs_read = 0;
        let outcome = evaluator.expand(&mut space, code, Ref::NIL);
        evaluator.context.steps_left += held_back;
        let limits = [ENDLESS_CALLS, ENDLESS_WORK, OUT_OF_MEMORY, MISPLACED_PERFORM];
        match (outcome, self.cells.get_mut(code.index())) {
            _ if evaluator.context.knobs_read != 0 => self.cells.truncate(old_cells),
            (Ok(comp), Some(Cell::Code(code))) => code.expansion = Some(comp),
            (Err(failure), _) if !limits.contains(failure.reason) => return Err(self.explained(index, failure)),
            _ => self.cells.truncate(old_cells),
        }
        Ok(())
    }

    /// The name of a comp, or of the comp that it only tweaks. Of several names, one that the statement uses.
    fn name_of(&self, comp: Ref, statement: usize) -> String {
        let text = self.book.forms.get(statement).map_or("", |form| &form.text);
        let inner = |outer: &Ref| match self.cells.get(outer.index()) {
            Some(Cell::Tweak { comp, .. }) => Some(*comp),
            _ => None,
        };
        let name = |comp| {
            let names = self.comps.iter().filter(|named| named.comp == comp).map(|named| &named.name);
            names.min_by_key(|name| !text.contains(*name)).cloned()
        };
        std::iter::successors(Some(comp), inner).take(1 + NAMED_TWEAKS).find_map(name).unwrap_or_default()
    }

    /// Gives the index of the new performance.
    fn add_performance(&mut self, comp: Ref, name: &str, site: Site, identity: Identity) -> Parsed<usize> {
        let performances = &mut self.book.performances;
        if performances.len() == PERFORMANCES {
            return Err(TOO_MANY_PERFORMANCES.at(site));
        }
        let namesakes = performances.iter().filter(|other| other.name == name).count();
        let salt = key((name, namesakes as u32));
        performances.push(PerformanceSpec { comp, name: name.to_owned(), site, identity, salt });
        Ok(performances.len() - 1)
    }

    /// The error for a failure in running the form at `index`.
    fn explained(&self, index: usize, Failure { reason, site, .. }: Failure) -> Diagnostic {
        let Some(form) = self.book.forms.get(index) else { return reason.at(Site::default()) };
        if *reason != ENDLESS_CALLS || form.is_statement() {
            return reason.at(site.unwrap_or(form.site));
        }
        let name = &form.name;
        let help = format!("a value is worked out at once; to make it a rule, write `(define ({name}) ...)`");
        Diagnostic::new(form.site, format!("the value of `{name}` never ends")).of_kind(reason.kind).with_help(help)
    }

    /// The names that pattern code can perform.
    pub fn comps(&self) -> impl Iterator<Item = &str> {
        self.comps.iter().map(|named| named.name.as_str())
    }

    pub fn defines(&self, name: &str) -> bool {
        self.book.named(key(name)).is_some()
    }

    /// Adds a performance that pattern code asks for. `lane` is the text of the lane that asks.
    pub fn perform(&mut self, name: &str, site: Site, lane: &str) -> Parsed<()> {
        let Some(&NamedComp { comp, .. }) = self.comps.iter().find(|named| named.name == name) else {
            let error = Diagnostic::new(site, format!("no rule or comp is named `{name}`"))
                .of_kind(DiagnosticKind::UnknownName);
            return Err(error.with_help(format!("write `(define ({name}) ...)`")).suggesting(name, self.comps()));
        };
        self.add_performance(comp, name, site, Identity { statement: key(name), lane: key(lane) })?;
        Ok(())
    }

    /// The finished book, unless nothing is performed.
    pub fn finish(self) -> Option<Book> {
        if self.book.performances.is_empty() {
            return None;
        }
        Some(Book { cells: self.cells, ..self.book })
    }
}
