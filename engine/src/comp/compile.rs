//! Compiles a score's forms into a book: first all definitions in order, then the statements, and then each rule once.

use std::collections::HashMap;
use std::ops::Range;

use super::book::{Billing, Book, Form, Identity, Name};
use super::cell::{Cell, Ref};
use super::context::Request;
use super::evaluate::Evaluator;
use super::heap::Space;
use super::lower::{Definition, Global, KnobUse, Lowering, Meaning, Scales};
use super::read::{Datum, Parsed, read};
use super::trouble::{CROWDED, ENDLESS_CALLS, ENDLESS_WORK, FULL, NO_STATEMENT, Trouble};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::effects::Effects;
use crate::hash::key;
use crate::limits::{Budget, CONSTANTS, GRAIN_STEPS, PERFORMANCES};
use crate::pattern::{Arena, Inputs, Machine, Scratch};

/// A performance that a form asks for.
pub(crate) struct Statement {
    pub index: usize,
    pub name: String,
    pub beats_per_minute: Option<f64>,
    /// The pitch classes, as bits.
    pub scale: Option<u16>,
    pub site: Site,
}

/// A book to which pattern code can still add performances.
pub(crate) struct Compiled {
    book: Book,
    cells: Vec<Cell>,
    /// The names that stand for comps, each with its comp.
    comps: Vec<(String, Ref)>,
    pub statements: Vec<Statement>,
    pub knobs: Vec<KnobUse>,
    pub notices: Vec<Diagnostic>,
}

pub(crate) fn compile(text: &str, forms: &[Range<usize>], scales: Scales) -> Parsed<Compiled> {
    let data = forms.iter().filter_map(|form| read(text, form.clone()).transpose()).collect::<Parsed<Vec<_>>>()?;
    let (cells, comps, statements, knobs, notices) = Default::default();
    let mut compiled = Compiled { book: Book::new(), cells, comps, statements, knobs, notices };
    let mut evaluator = Evaluator::new();
    evaluator.context.steps_left = Budget::COMPILE.steps;
    compiled.lower(text, &data, &mut evaluator, scales)?;
    compiled.define(&mut evaluator)?;
    (0..data.len()).try_for_each(|form| compiled.state(form, &mut evaluator))?;
    (0..data.len()).try_for_each(|form| compiled.rehearse(form, &mut evaluator))?;
    Ok(compiled)
}

impl Compiled {
    fn lower(&mut self, text: &str, data: &[Datum], evaluator: &mut Evaluator, scales: Scales) -> Parsed<()> {
        let definitions = data.iter().map(Definition::of).collect::<Parsed<Vec<_>>>()?;
        let mut globals = HashMap::new();
        for (form, Definition { name, meaning, .. }) in
            (0..).zip(&definitions).filter_map(|(at, it)| Some((at, it.as_ref()?)))
        {
            let is_new = !globals.contains_key(name);
            globals.insert(*name, Global { earlier: None, arguments: meaning.arguments().filter(|_| is_new) });
            self.book.names.extend(is_new.then(|| Name { key: key(*name), form }));
        }
        self.book.names.sort_by_key(|name| name.key);

        let inputs = Inputs::default();
        let mut scratch = Scratch::growing(Budget::COMPILE);
        let mut effects = Effects::default();
        let nothing = Arena::growing(0);
        let mut machine = Machine::new(&nothing, &mut scratch, &inputs, Some(&mut effects));
        let mut lowering =
            Lowering::new((&mut self.book, &mut self.cells), &mut evaluator.context, &mut machine, scales);
        lowering.globals = globals;
        for ((index, datum), definition) in (0..).zip(data).zip(definitions) {
            let Definition { name, site, meaning } =
                definition.unwrap_or(Definition { name: "", site: datum.site, meaning: Meaning::Value(datum) });
            let code = lowering.top((index, name), meaning, datum.site)?;
            if let Some(global) = lowering.globals.get_mut(name) {
                global.earlier = Some(index);
            }
            let text = text.get(datum.site.range()).unwrap_or_default().to_owned();
            let print = key(datum);
            let spelling = key(text.as_str());
            let key = key(name);
            let name = name.to_owned();
            lowering.book.forms.push(Form {
                name,
                key,
                site,
                text,
                start: datum.site.start,
                print,
                spelling,
                code,
                value: None,
                recurses: true,
            });
        }
        let Lowering { knobs, uses, .. } = lowering;
        mark_finite(&mut self.book, &uses);
        self.knobs = knobs;
        self.notices = effects.notices;
        self.book.arena = scratch.arena;
        Ok(())
    }

    /// Runs each definition. Until a name's first has run, it is worked out wherever it is needed.
    fn define(&mut self, evaluator: &mut Evaluator) -> Parsed<()> {
        let mut comps = HashMap::new();
        for index in 0..self.book.forms.len() {
            let Some(&Form { key, code, .. }) = self.book.forms.get(index).filter(|it| !it.name.is_empty()) else {
                continue;
            };
            evaluator.context.knobs_read = 0;
            let mut space = Space::drafting(&mut self.cells, CONSTANTS, &self.book);
            let value = evaluator.run(&mut space, code, Ref::NIL).map_err(|it| explained(&self.book, index, it))?;
            let fixed = Some(value).filter(|_| evaluator.context.knobs_read == 0);
            let is_comp = space.view().is_comp(value);
            let comp = fixed.map_or_else(|| space.add(Cell::Procedure { code, scope: Ref::NIL }), Ok);
            comps.insert(key, comp.ok().filter(|_| is_comp));
            if let Some(form) = self.book.forms.get_mut(index) {
                form.value = fixed;
            }
            let name = self.book.place_of(key).and_then(|place| self.book.names.get_mut(place));
            if let Some(name) = name {
                name.form = index as u32;
            }
        }
        let named = self.book.forms.iter().filter_map(|form| Some((form.name.clone(), comps.remove(&form.key)??)));
        self.comps = named.collect();
        Ok(())
    }

    fn state(&mut self, index: usize, evaluator: &mut Evaluator) -> Parsed<()> {
        let Some(&Form { code, site, print, .. }) = self.book.forms.get(index).filter(|it| it.name.is_empty()) else {
            return Ok(());
        };
        evaluator.context.knobs_read = 0;
        let mut space = Space::drafting(&mut self.cells, CONSTANTS, &self.book);
        evaluator.state(&mut space, code).map_err(|trouble| explained(&self.book, index, trouble))?;
        if evaluator.context.requests.is_empty() {
            let help = "to hear a comp, write `(perform comp 120 (pc:scale 0 'major))`";
            self.notices.push(Diagnostic::new(site, "this performs nothing").with_help(help));
        }
        for (nth, &Request { mut comp, beats_per_minute: tempo, scale }) in (0u8..).zip(&evaluator.context.requests) {
            let name = self.name_of(comp, index);
            if evaluator.context.knobs_read != 0 {
                let mut space = Space::drafting(&mut self.cells, CONSTANTS, &self.book);
                comp = space.add(Cell::Statement { code, nth }).map_err(|reason| reason.at(site))?;
            }
            let index = self.bill(comp, &name, site, Identity { statement: key((print, nth)), lane: 0 })?;
            self.statements.push(Statement { index, name, beats_per_minute: tempo, scale, site });
        }
        Ok(())
    }

    /// Expands a rule with this book's definitions. That finds its mistakes before they can stop a performance, and
    /// spares the audio thread the work. Whether it passes a limit is for the performance to find.
    fn rehearse(&mut self, index: usize, evaluator: &mut Evaluator) -> Parsed<()> {
        let value = self.book.forms.get(index).and_then(|form| form.value).unwrap_or(Ref::NIL);
        let mark = self.cells.len();
        let left = evaluator.context.steps_left;
        let mut space = Space::drafting(&mut self.cells, CONSTANTS, &self.book);
        let Cell::Procedure { code, scope: Ref::NIL } = space.view().get(value) else { return Ok(()) };
        let allowed = if space.view().is_comp(value) { left.min(GRAIN_STEPS / 2) } else { return Ok(()) };
        evaluator.context.steps_left = allowed;
        evaluator.context.knobs_read = 0;
        let outcome = evaluator.expand(&mut space, code, Ref::NIL);
        evaluator.context.steps_left += left - allowed;
        match (outcome, self.cells.get_mut(code.index())) {
            _ if evaluator.context.knobs_read != 0 => self.cells.truncate(mark),
            (Ok(comp), Some(Cell::Code(code))) => code.expansion = Some(comp),
            (Err(trouble), _) if ![ENDLESS_CALLS, ENDLESS_WORK, FULL, NO_STATEMENT].contains(trouble.reason) => {
                return Err(explained(&self.book, index, trouble));
            }
            _ => self.cells.truncate(mark),
        }
        Ok(())
    }

    /// That of the comp, or of the one that it only tweaks. Of several, the one that the statement uses.
    fn name_of(&self, comp: Ref, statement: usize) -> String {
        let text = self.book.forms.get(statement).map_or("", |form| &form.text);
        let inner = |outer: &Ref| match self.cells.get(outer.index()) {
            Some(Cell::Tweak { comp, .. }) => Some(*comp),
            _ => None,
        };
        let named = |comp| {
            let names = self.comps.iter().filter(|(_, own)| *own == comp).map(|(name, _)| name);
            names.min_by_key(|name| !text.contains(*name)).cloned()
        };
        std::iter::successors(Some(comp), inner).take(8).find_map(named).unwrap_or_default()
    }

    fn bill(&mut self, comp: Ref, name: &str, site: Site, identity: Identity) -> Parsed<usize> {
        let bill = &mut self.book.bill;
        if bill.len() == PERFORMANCES {
            return Err(CROWDED.at(site));
        }
        let salt = key((name, bill.iter().filter(|other| other.name == name).count() as u32));
        bill.push(Billing { comp, name: name.to_owned(), site, identity, salt });
        Ok(bill.len() - 1)
    }

    /// The names that pattern code can perform.
    pub fn comps(&self) -> impl Iterator<Item = &str> {
        self.comps.iter().map(|(name, _)| name.as_str())
    }

    pub fn defines(&self, name: &str) -> bool {
        self.book.named(key(name)).is_some()
    }

    /// Adds a performance that pattern code asks for in a lane of this text.
    pub fn perform(&mut self, name: &str, site: Site, lane: &str) -> Parsed<()> {
        let Some(&(_, comp)) = self.comps.iter().find(|(own, _)| own == name) else {
            let error = Diagnostic::new(site, format!("no rule or comp is named `{name}`"))
                .of_kind(DiagnosticKind::UnknownName);
            return Err(error.with_help(format!("write `(define ({name}) ...)`")).suggesting(name, self.comps()));
        };
        self.bill(comp, name, site, Identity { statement: key(name), lane: key(lane) }).map(drop)
    }

    /// `None` if nothing is performed.
    pub fn finish(self) -> Option<Book> {
        (!self.book.bill.is_empty()).then_some(Book { cells: self.cells, ..self.book })
    }
}

fn explained(book: &Book, form: usize, Trouble { reason, site, .. }: Trouble) -> Diagnostic {
    let Some(Form { name, site: whole, .. }) = book.forms.get(form) else { return reason.at(Site::default()) };
    if *reason == ENDLESS_CALLS && !name.is_empty() {
        let help = format!("a value is worked out at once; to make it a rule, write `(define ({name}) ...)`");
        return Diagnostic::new(*whole, format!("the value of `{name}` never ends"))
            .of_kind(reason.kind)
            .with_help(help);
    }
    reason.at(site.unwrap_or(*whole))
}

/// Clears `recurses` for the forms that use no names, then for those that use only such forms, and so on.
fn mark_finite(book: &mut Book, uses: &[(u32, u32)]) {
    let mut users = HashMap::<u64, Vec<usize>>::new();
    let mut open = vec![0usize; book.forms.len()];
    for (form, name) in uses.iter().filter_map(|&(form, name)| Some((form as usize, book.names.get(name as usize)?))) {
        users.entry(name.key).or_default().push(form);
        if let Some(count) = open.get_mut(form) {
            *count += 1;
        }
    }
    let last: HashMap<u64, usize> = book.forms.iter().map(|form| form.key).zip(0..).collect();
    let mut finite: Vec<usize> = (0..).zip(&open).filter(|(_, count)| **count == 0).map(|(form, _)| form).collect();
    while let Some((index, form)) = finite.pop().and_then(|index| Some((index, book.forms.get_mut(index)?))) {
        form.recurses = false;
        for user in users.get(&form.key).filter(|_| last.get(&form.key) == Some(&index)).into_iter().flatten() {
            let left = open.get_mut(*user).map(|count| std::mem::replace(count, *count - 1));
            finite.extend((left == Some(1)).then_some(*user));
        }
    }
}
