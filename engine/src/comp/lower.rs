//! From the trees of a score's forms to operations, with every name resolved.

mod binding;
mod call;
mod conditions;
mod data;
mod expression;
mod recursion;

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::book::{Book, Form, Name, Op};
use super::cell::{Cell, Code, Ref};
use super::context::Context;
use super::failure::Fallible;
use super::read::{Datum, Parsed};
use super::view::Space;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::effects::Effects;
use crate::hash::key;
use crate::limits::Budget;
use crate::pattern::{Arena, Inputs, KnobRange, Machine, Scratch};
use binding::{Definition, Meaning};
use recursion::NameUse;

/// The semitones of the scale with a name, as bits.
pub(crate) type Scales = fn(&str) -> Option<u16>;

/// A use of a knob, for the editor.
pub(crate) struct KnobUse {
    pub index: u8,
    pub range: Option<KnobRange>,
    pub label: String,
    pub site: Site,
}

/// A book whose forms have code but have not been run.
pub(super) struct Lowered {
    pub book: Book,
    /// The book's constants so far.
    pub cells: Vec<Cell>,
    pub knobs: Vec<KnobUse>,
    pub notices: Vec<Diagnostic>,
}

/// Lowers the top-level forms of a text. Calls with constant arguments are made at once, with the steps of `context`.
pub(super) fn lower<'t>(text: &'t str, data: &[Datum<'t>], context: &mut Context, scales: Scales) -> Parsed<Lowered> {
    let definitions = data.iter().map(Definition::of).collect::<Parsed<Vec<_>>>()?;
    let inputs = Inputs::default();
    let mut scratch = Scratch::growing(Budget::COMPILE);
    let mut effects = Effects::default();
    let nothing = Arena::growing(0);
    let mut machine = Machine::new(&nothing, &mut scratch, &inputs, Some(&mut effects));
    let mut lowering = Lowering::new(context, &mut machine, scales);
    lowering.declare_globals(&definitions);
    for (datum, definition) in data.iter().zip(definitions) {
        let statement = Definition { name: "", site: datum.site, meaning: Meaning::Value(datum) };
        lowering.add_form(text, datum, definition.unwrap_or(statement))?;
    }
    let Lowering { mut book, cells, knobs, uses, .. } = lowering;
    recursion::mark_finite(&mut book, &uses);
    book.arena = scratch.arena;
    Ok(Lowered { book, cells, knobs, notices: effects.notices })
}

/// A top-level name.
struct Global {
    /// The last form before the one being lowered that defines the name.
    earlier: Option<u32>,
    /// How many arguments it takes, if it is defined once and as a procedure.
    arguments: Option<RangeInclusive<usize>>,
}

/// When some code runs, which decides what a name in it means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Runs {
    /// The value of a definition sees the definitions before it.
    InOrder,
    /// A procedure or a statement sees the last definition of each name.
    AfterAllDefinitions,
}

struct Emitted {
    op: Op,
    site: Site,
}

/// The code that is being written.
struct Draft {
    /// The cell that will hold the code.
    at: Ref,
    ops: Vec<Emitted>,
    runs: Runs,
}

struct Lowering<'l, 'a, 't> {
    book: Book,
    cells: Vec<Cell>,
    globals: HashMap<&'t str, Global>,
    knobs: Vec<KnobUse>,
    uses: Vec<NameUse>,
    context: &'l mut Context,
    /// Builds the patterns of mini-notation.
    notation: &'l mut Machine<'a>,
    scales: Scales,
    /// The name of the top-level form that is being lowered. That form is not yet in the book.
    form_name: &'t str,
    draft: Draft,
    /// The local names, innermost last.
    scope: Vec<&'t str>,
    /// While a function of [`DERIVED`](super::builtins::DERIVED) is written out: where the score uses it.
    derived_use: Option<Site>,
}

impl<'l, 'a, 't> Lowering<'l, 'a, 't> {
    fn new(context: &'l mut Context, notation: &'l mut Machine<'a>, scales: Scales) -> Self {
        Self {
            book: Book::new(),
            cells: Vec::new(),
            globals: HashMap::new(),
            knobs: Vec::new(),
            uses: Vec::new(),
            context,
            notation,
            scales,
            form_name: "",
            draft: Draft { at: Ref::NIL, ops: Vec::new(), runs: Runs::InOrder },
            scope: Vec::new(),
            derived_use: None,
        }
    }

    /// Makes every top-level name known, so that a form can use one that is defined further down.
    fn declare_globals(&mut self, definitions: &[Option<Definition<'_, 't>>]) {
        for (form, definition) in (0..).zip(definitions) {
            let Some(Definition { name, meaning, .. }) = definition else { continue };
            if let Some(redefined) = self.globals.get_mut(name) {
                redefined.arguments = None;
                continue;
            }
            self.globals.insert(name, Global { earlier: None, arguments: meaning.arguments() });
            self.book.names.push(Name { key: key(*name), form });
        }
        self.book.names.sort_by_key(|name| name.key);
    }

    /// The index of the top-level form that is being lowered.
    fn form_index(&self) -> usize {
        self.book.forms.len()
    }

    /// Adds a top-level form, with the code that gives its value.
    fn add_form(&mut self, text: &str, datum: &Datum<'t>, definition: Definition<'_, 't>) -> Parsed<()> {
        let Definition { name, site, meaning } = definition;
        self.form_name = name;
        let code = self.add(Cell::Nothing, datum.site)?;
        let runs = if name.is_empty() { Runs::AfterAllDefinitions } else { Runs::InOrder };
        self.write(code, Code::default(), runs, |this| this.meaning(meaning, datum.site))?;
        let index = self.form_index() as u32;
        if let Some(global) = self.globals.get_mut(name) {
            global.earlier = Some(index);
        }
        let written = text.get(datum.site.range()).unwrap_or_default();
        self.book.forms.push(Form {
            name: name.to_owned(),
            key: key(name),
            site,
            text: written.to_owned(),
            start: datum.site.start,
            words_key: key(datum),
            text_key: key(written),
            code,
            value: None,
            recurses: true,
        });
        Ok(())
    }

    /// Fills in the cell at `at` with code of the operations that `body` emits.
    fn write(&mut self, at: Ref, code: Code, runs: Runs, body: impl FnOnce(&mut Self) -> Parsed<()>) -> Parsed<()> {
        let outer = std::mem::replace(&mut self.draft, Draft { at, ops: Vec::new(), runs });
        body(self)?;
        self.emit(Op::Return, Site::default());
        let written = std::mem::replace(&mut self.draft, outer);
        let entry = self.book.code.len() as u32;
        for Emitted { mut op, site } in written.ops {
            if let Some(target) = op.target_mut() {
                *target += entry;
            }
            self.book.code.push(op);
            self.book.sites.push(site);
        }
        let code = Code { entry, form: self.form_index() as u32, ..code };
        if let Some(cell) = self.cells.get_mut(at.index()) {
            *cell = Cell::Code(code);
        }
        Ok(())
    }

    /// Adds an operation to the draft, and gives its index there.
    fn emit(&mut self, op: Op, site: Site) -> usize {
        self.draft.ops.push(Emitted { op, site: self.derived_use.unwrap_or(site) });
        self.draft.ops.len() - 1
    }

    /// Makes a jump that was emitted go to what is emitted next.
    fn land(&mut self, jump: usize) {
        let here = self.draft.ops.len() as u32;
        if let Some(target) = self.draft.ops.get_mut(jump).and_then(|emitted| emitted.op.target_mut()) {
            *target = here;
        }
    }

    /// Does some work on the book's constants. If it fails, the error points at `site`.
    fn with_space<T>(&mut self, site: Site, work: impl FnOnce(&mut Space, &mut Context) -> Fallible<T>) -> Parsed<T> {
        let outcome = work(&mut Space::drafting(&mut self.cells, &self.book), self.context);
        outcome.map_err(|reason| reason.at(self.derived_use.unwrap_or(site)))
    }

    fn add(&mut self, cell: Cell, site: Site) -> Parsed<Ref> {
        self.with_space(site, |space, _| space.add(cell))
    }

    fn constant(&mut self, value: Ref, site: Site) {
        self.emit(Op::Constant(value), site);
    }

    /// The top-level name of this spelling. A derived function sees none, so that a score cannot change its meaning.
    fn global(&self, name: &str) -> Option<&Global> {
        if self.derived_use.is_some() { None } else { self.globals.get(name) }
    }

    /// Whether the score gives a name a meaning of its own, which hides a keyword or a built-in function.
    fn is_defined(&self, name: &str) -> bool {
        self.scope.contains(&name) || self.global(name).is_some()
    }
}

/// Whether an expression is the last thing that its procedure does, so that a call in it need not come back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Position {
    Inner,
    Tail,
}

fn misshapen(keyword: &str, site: Site) -> Diagnostic {
    let error =
        Diagnostic::new(site, format!("this is not how `{keyword}` is written")).of_kind(DiagnosticKind::Syntax);
    Diagnostic { help: super::help::usage(keyword), ..error }
}
