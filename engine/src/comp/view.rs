//! Reads cells wherever they are, in the heap or in a book, and adds new ones.

use std::sync::Arc;

use super::book::{Book, Form};
use super::cell::{Cell, Code, Ref, Registers, Tier};
use super::failure::{Fallible, NO_NUMBER, OUT_OF_MEMORY};
use crate::diagnostic::Site;
use crate::limits::CONSTANTS;
use crate::time::Time;

/// The books that are in use, each at its [`Tier::slot`].
pub(super) type BookSlots = [Option<Arc<Book>>];

pub(super) fn book_in(books: &BookSlots, tier: Tier) -> Option<&Arc<Book>> {
    books.get(tier.slot())?.as_ref()
}

/// The book that names are looked up in: that of the latest evaluation.
#[derive(Clone, Copy)]
pub(super) struct CurrentBook<'a> {
    pub tier: Tier,
    pub book: &'a Book,
}

/// The current book stands in for one that is missing, so that no mistake here can panic.
fn book_or_current<'a>(books: &'a BookSlots, current: CurrentBook<'a>, tier: Tier) -> &'a Book {
    if tier == current.tier {
        return current.book;
    }
    book_in(books, tier).map_or(current.book, Arc::as_ref)
}

/// Reads cells. A reference to none reads as [`Cell::Nothing`].
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub cells: &'a [Cell],
    pub books: &'a BookSlots,
    pub current: CurrentBook<'a>,
}

impl<'a> View<'a> {
    pub fn book(self, tier: Tier) -> &'a Book {
        book_or_current(self.books, self.current, tier)
    }

    /// The cell as it is stored, with no copy: each reference in it still needs [`Ref::within`] the tier of `at`.
    #[inline(always)]
    pub fn raw(self, at: Ref) -> &'a Cell {
        let found = match at.tier() {
            Tier::OWN => self.cells.get(at.index()),
            Tier::NONE => None,
            tier => self.book(tier).cells.get(at.index()),
        };
        found.unwrap_or(&Cell::Nothing)
    }

    pub fn get(self, at: Ref) -> Cell {
        self.raw(at).map(|inner| inner.within(at.tier()))
    }

    #[inline(always)]
    pub fn number(self, at: Ref) -> Fallible<Time> {
        if let Cell::Number(number) = self.raw(at) { Ok(*number) } else { Err(&NO_NUMBER) }
    }

    /// The first item of a list, and the rest.
    #[inline(always)]
    pub fn pair(self, at: Ref) -> Option<(Ref, Ref)> {
        let Cell::Pair(first, rest) = self.raw(at) else { return None };
        Some((first.within(at.tier()), rest.within(at.tier())))
    }

    pub fn items(self, list: Ref) -> impl Iterator<Item = Ref> + Clone + use<'a> {
        std::iter::successors(self.pair(list), move |(_, rest)| self.pair(*rest)).map(|(item, _)| item)
    }

    #[inline(always)]
    pub fn code(self, at: Ref) -> Option<&'a Code> {
        if let Cell::Code(code) = self.raw(at) { Some(code) } else { None }
    }

    /// Registers are never among a book's constants, so their references need no change.
    #[inline(always)]
    pub fn registers(self, at: Ref) -> &'a Registers {
        if let Cell::Registers(registers) = self.raw(at) { registers } else { &Registers::PLAIN }
    }

    pub fn is_comp(self, at: Ref) -> bool {
        match self.raw(at) {
            Cell::Literal(_) | Cell::After(_) | Cell::During(_) | Cell::Choose(_) | Cell::Tweak { .. } => true,
            Cell::Procedure { code, .. } => self.code(code.within(at.tier())).is_some_and(|code| code.parameters == 0),
            _ => false,
        }
    }

    /// The top-level form that some code is written in.
    pub fn form(self, code: Ref) -> Option<&'a Form> {
        self.book(code.tier()).forms.get(self.code(code)?.form as usize)
    }

    /// The form of the current book that has the same name as the form of this code, whatever it says now.
    fn current_form(self, code: Ref) -> Option<&'a Form> {
        let form = self.form(code)?;
        if code.tier() == self.current.tier { Some(form) } else { self.current.book.named(form.key) }
    }

    /// Where the current text has the name of the form of this code.
    pub fn name_site(self, code: Ref) -> Option<Site> {
        let form = self.current_form(code)?;
        if form.is_statement() { None } else { Some(form.site) }
    }

    /// Where a place in some code is in the current text, if its form is still written byte for byte the same.
    pub fn current_site(self, code: Ref, site: Site) -> Option<Site> {
        let old = self.form(code)?;
        let new = self.current_form(code)?;
        if old.text_key != new.text_key {
            return None;
        }
        let offset = |byte: u32| byte.checked_sub(old.start).filter(|offset| *offset as usize <= old.text.len());
        Some(Site { start: new.start + offset(site.start)?, end: new.start + offset(site.end)? })
    }
}

/// Reads cells as a [`View`] does, and adds new ones.
pub(super) struct Space<'a> {
    pub cells: &'a mut Vec<Cell>,
    /// The most cells that there can be.
    pub room: usize,
    /// The number of cells at which the heap should be collected.
    pub collect_at: usize,
    pub books: &'a BookSlots,
    pub current: CurrentBook<'a>,
}

impl<'a> Space<'a> {
    /// A space for compiling a book, whose constants these cells will be.
    pub fn drafting(cells: &'a mut Vec<Cell>, book: &'a Book) -> Self {
        let current = CurrentBook { tier: Tier::OWN, book };
        Self { cells, room: CONSTANTS, collect_at: CONSTANTS, books: &[], current }
    }

    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        View { cells: self.cells, books: self.books, current: self.current }
    }

    /// Whether to collect before the next instruction.
    pub fn needs_collecting(&self) -> bool {
        self.cells.len() >= self.collect_at
    }

    pub fn book(&self, tier: Tier) -> &'a Book {
        book_or_current(self.books, self.current, tier)
    }

    #[inline(always)]
    pub fn add(&mut self, cell: Cell) -> Fallible<Ref> {
        if self.cells.len() >= self.room {
            return Err(&OUT_OF_MEMORY);
        }
        self.cells.push(cell);
        Ok(Ref::new(Tier::OWN, self.cells.len() - 1))
    }

    pub fn list(&mut self, items: &[Ref]) -> Fallible<Ref> {
        items.iter().rev().try_fold(Ref::NIL, |rest, item| self.add(Cell::Pair(*item, rest)))
    }
}
