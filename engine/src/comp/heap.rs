//! The cells that performances make as they play, and the books that those refer to. Nothing here allocates but
//! [`Heap::new`].

use std::sync::Arc;

use super::book::{Book, Form};
use super::cell::{Cell, Code, OWN, Ref, Registers};
use super::trouble::{Done, FULL, NO_NUMBER};
use crate::allocation::partly_resident;
use crate::diagnostic::Site;
use crate::limits::{CELLS, PERFORMANCES, VERSIONS};
use crate::time::Time;

/// Collecting is first due at this many cells, which takes microseconds. Ordinary scores never use more.
const YOUNG: usize = 4096;

/// The mark of a cell that nothing refers to.
const DEAD: u32 = u32::MAX;

/// The book at place `n` is tier `n + 1`.
type Shelf = [Option<Arc<Book>>];

#[derive(Debug)]
pub(super) struct Heap {
    cells: Vec<Cell>,
    books: Box<Shelf>,
    /// The tier of the book that names are looked up in.
    today: u8,
    /// While collecting: each cell's owner, and then its new place.
    marks: Vec<u32>,
    due: usize,
}

/// What one performance keeps alive.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Holding {
    pub cells: usize,
    /// A bit for each tier.
    pub books: u128,
}

/// Whoever has references into the heap.
pub(super) trait Roots {
    /// Gives each reference with the performance that owns it.
    fn each(&mut self, visit: &mut dyn FnMut(usize, &mut Ref));
}

impl Heap {
    pub fn new() -> Self {
        let cells = partly_resident(CELLS, 2 * YOUNG);
        let marks = partly_resident(CELLS, 2 * YOUNG);
        Self { cells, books: vec![None; VERSIONS].into(), today: OWN, marks, due: YOUNG }
    }

    pub fn copy_from(&mut self, other: &Self) {
        let differs = |(own, other): &(&mut Option<Arc<Book>>, &Option<Arc<Book>>)| {
            own.as_ref().map(Arc::as_ptr) != other.as_ref().map(Arc::as_ptr)
        };
        for (own, other) in self.books.iter_mut().zip(&other.books).filter(differs) {
            own.clone_from(other);
        }
        self.cells.clone_from(&other.cells);
        self.today = other.today;
        self.due = other.due;
    }

    pub fn today(&self) -> Option<&Arc<Book>> {
        shelved(&self.books, self.today)
    }

    pub fn view(&self) -> Option<View<'_>> {
        Some(View { cells: &self.cells, books: &self.books, today: (self.today, self.today()?) })
    }

    pub fn space(&mut self) -> Option<Space<'_>> {
        let today = (self.today, &**shelved(&self.books, self.today)?);
        Some(Space { cells: &mut self.cells, room: CELLS, due: self.due, books: &self.books, today })
    }

    /// Makes a book today's, and says whether it had a place.
    pub fn adopt(&mut self, book: Option<&Arc<Book>>) -> bool {
        let Some(book) = book else {
            self.today = OWN;
            return true;
        };
        let known = self.books.iter().position(|it| it.as_ref().is_some_and(|it| Arc::ptr_eq(it, book)));
        let place = known.or_else(|| self.books.iter().position(Option::is_none));
        let Some((place, slot)) = place.and_then(|place| Some((place, self.books.get_mut(place)?))) else {
            return false;
        };
        slot.get_or_insert_with(|| book.clone());
        self.today = place as u8 + 1;
        true
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Slides the live cells together, and lets go of the books that nothing refers to.
    ///
    /// A cell refers only to older ones, so one pass backwards finds them all. Performances share no cells.
    pub fn collect(&mut self, roots: &mut dyn Roots) -> [Holding; PERFORMANCES] {
        let Self { cells, marks, .. } = &mut *self;
        let mut holdings = [Holding::default(); PERFORMANCES];
        marks.clear();
        marks.resize(cells.len(), DEAD);
        let mut mark = |marks: &mut [u32], owner: usize, found: Ref| {
            let Some(holding) = holdings.get_mut(owner) else { return };
            match marks.get_mut(found.index()).filter(|_| found.tier() == OWN) {
                Some(mark) => holding.cells += usize::from(std::mem::replace(mark, owner as u32) == DEAD),
                None => holding.books |= 1u128.unbounded_shl(found.tier().into()),
            }
        };
        roots.each(&mut |owner, root| mark(marks, owner, *root));
        for (index, cell) in cells.iter().enumerate().rev() {
            if let Some(owner) = marks.get(index).copied().filter(|mark| *mark != DEAD) {
                cell.visit(|found| mark(marks, owner as usize, found));
            }
        }

        let moved = |marks: &[u32], old: Ref| {
            marks.get(old.index()).filter(|_| old.tier() == OWN).map_or(old, |new| Ref::new(OWN, *new as usize))
        };
        let mut index = 0;
        let mut kept = 0;
        cells.retain_mut(|cell| {
            let place = marks.get_mut(index).filter(|mark| **mark != DEAD).map(|mark| *mark = kept);
            if place.is_some() {
                *cell = cell.map(|old| moved(marks, old));
                kept = kept + 1;
            }
            index += 1;
            place.is_some()
        });
        roots.each(&mut |_, root| *root = moved(marks, *root));

        self.due = (2 * self.cells.len()).clamp(YOUNG, CELLS * 3 / 4);
        let held = holdings.iter().fold(1 << self.today, |held, holding| held | holding.books);
        for (_, book) in (1..).zip(&mut self.books).filter(|(tier, _)| (held >> tier) & 1 == 0) {
            *book = None;
        }
        holdings
    }

    /// So little is free that collecting would soon be due again.
    pub fn is_crowded(&self) -> bool {
        self.cells.len() > CELLS * 5 / 8
    }
}

fn shelved(books: &Shelf, tier: u8) -> Option<&Arc<Book>> {
    books.get(usize::from(tier).wrapping_sub(1))?.as_ref()
}

/// Reads cells wherever they are. A reference to none reads as [`Cell::Nothing`], so that no mistake here can panic.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    cells: &'a [Cell],
    books: &'a Shelf,
    pub today: (u8, &'a Book),
}

impl<'a> View<'a> {
    pub fn book(self, tier: u8) -> &'a Book {
        book(self.books, self.today, tier)
    }

    /// As it is stored: each reference in it still needs [`Ref::within`] the tier of `at`. This copies nothing.
    #[inline(always)]
    pub fn raw(self, at: Ref) -> &'a Cell {
        let found = match at.tier() {
            OWN => self.cells.get(at.index()),
            u8::MAX => None,
            tier => self.book(tier).cells.get(at.index()),
        };
        found.unwrap_or(&Cell::Nothing)
    }

    pub fn get(self, at: Ref) -> Cell {
        self.raw(at).map(|it| it.within(at.tier()))
    }

    #[inline(always)]
    pub fn number(self, at: Ref) -> Done<Time> {
        if let Cell::Number(number) = self.raw(at) { Ok(*number) } else { Err(&NO_NUMBER) }
    }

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

    /// Registers are never constants.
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

    /// The form of today's text that has the same name, whatever it says now.
    pub fn heir(self, code: Ref) -> Option<&'a Form> {
        let form = self.form(code)?;
        if code.tier() == self.today.0 { Some(form) } else { self.today.1.named(form.key) }
    }

    /// Where that has its name.
    pub fn name(self, code: Ref) -> Option<Site> {
        self.heir(code).filter(|heir| !heir.name.is_empty()).map(|heir| heir.site)
    }

    /// Where a place in the text of some code is today, if its form is still written just so.
    pub fn moved(self, code: Ref, site: Site) -> Option<Site> {
        let (form, heir) =
            self.form(code).zip(self.heir(code)).filter(|(form, heir)| form.spelling == heir.spelling)?;
        let inside = |byte: u32| byte.checked_sub(form.start).filter(|offset| *offset as usize <= form.text.len());
        Some(Site { start: heir.start + inside(site.start)?, end: heir.start + inside(site.end)? })
    }
}

fn book<'a>(books: &'a Shelf, (own, today): (u8, &'a Book), tier: u8) -> &'a Book {
    if tier == own { today } else { shelved(books, tier).map_or(today, |book| book) }
}

/// Adds cells, too.
pub(super) struct Space<'a> {
    cells: &'a mut Vec<Cell>,
    room: usize,
    due: usize,
    books: &'a Shelf,
    pub today: (u8, &'a Book),
}

impl<'a> Space<'a> {
    /// For compiling a book, whose constants these cells will be.
    pub fn drafting(cells: &'a mut Vec<Cell>, room: usize, book: &'a Book) -> Self {
        Self { cells, room, due: room, books: &[], today: (OWN, book) }
    }

    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        View { cells: self.cells, books: self.books, today: self.today }
    }

    /// Whether to collect before the next instruction.
    pub fn is_due(&self) -> bool {
        self.cells.len() >= self.due
    }

    pub fn book(&self, tier: u8) -> &'a Book {
        book(self.books, self.today, tier)
    }

    #[inline(always)]
    pub fn add(&mut self, cell: Cell) -> Done<Ref> {
        if self.cells.len() >= self.room {
            return Err(&FULL);
        }
        self.cells.push(cell);
        Ok(Ref::new(OWN, self.cells.len() - 1))
    }

    pub fn list(&mut self, items: &[Ref]) -> Done<Ref> {
        items.iter().rev().try_fold(Ref::NIL, |rest, item| self.add(Cell::Pair(*item, rest)))
    }
}
