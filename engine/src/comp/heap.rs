//! The cells that performances make as they play, and the books that those refer to. Nothing here allocates but
//! [`Heap::new`].

use std::sync::Arc;

use super::book::Book;
use super::cell::{Cell, Ref, Tier};
use super::view::{BookSlots, CurrentBook, Space, View, book_in};
use crate::allocation::partly_resident;
use crate::limits::{CELLS, PERFORMANCES, VERSIONS};

/// Collecting is first due at this many cells, which takes microseconds. Ordinary scores never use more.
const FIRST_COLLECTION_CELLS: usize = 4096;

/// The mark of a cell that nothing refers to.
const DEAD: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct Heap {
    cells: Vec<Cell>,
    books: Box<BookSlots>,
    /// The tier of the book that names are looked up in.
    current: Tier,
    /// While collecting: each cell's owner, and then its new index.
    marks: Vec<u32>,
    /// The number of cells at which to collect next.
    collect_at: usize,
}

/// What one performance keeps alive.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Holding {
    pub cells: usize,
    /// The [`Tier::bit`] of each book.
    pub books: u128,
}

/// Is given the index of a performance, and a reference that the performance owns.
pub(super) type RootVisitor<'a> = dyn FnMut(usize, &mut Ref) + 'a;

/// Whoever has references into the heap.
pub(super) trait Roots {
    fn each(&mut self, visit: &mut RootVisitor);
}

impl Heap {
    pub fn new() -> Self {
        Self {
            cells: partly_resident(CELLS, 2 * FIRST_COLLECTION_CELLS),
            books: vec![None; VERSIONS].into(),
            current: Tier::OWN,
            marks: partly_resident(CELLS, 2 * FIRST_COLLECTION_CELLS),
            collect_at: FIRST_COLLECTION_CELLS,
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        for (own, other) in self.books.iter_mut().zip(&other.books) {
            if own.as_ref().map(Arc::as_ptr) != other.as_ref().map(Arc::as_ptr) {
                own.clone_from(other);
            }
        }
        self.cells.clone_from(&other.cells);
        self.current = other.current;
        self.collect_at = other.collect_at;
    }

    pub fn current_book(&self) -> Option<&Arc<Book>> {
        book_in(&self.books, self.current)
    }

    pub fn view(&self) -> Option<View<'_>> {
        let current = CurrentBook { tier: self.current, book: self.current_book()? };
        Some(View { cells: &self.cells, books: &self.books, current })
    }

    pub fn space(&mut self) -> Option<Space<'_>> {
        let current = CurrentBook { tier: self.current, book: book_in(&self.books, self.current)? };
        Some(Space { cells: &mut self.cells, room: CELLS, collect_at: self.collect_at, books: &self.books, current })
    }

    /// Makes a book the current one, and says whether there was a slot for it.
    pub fn adopt(&mut self, book: Option<&Arc<Book>>) -> bool {
        let Some(book) = book else {
            self.current = Tier::OWN;
            return true;
        };
        let known = self.books.iter().position(|slot| slot.as_ref().is_some_and(|held| Arc::ptr_eq(held, book)));
        let Some(index) = known.or_else(|| self.books.iter().position(Option::is_none)) else { return false };
        if let Some(slot @ None) = self.books.get_mut(index) {
            *slot = Some(book.clone());
        }
        self.current = Tier::of_slot(index);
        true
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// So little is free that collecting would soon be due again.
    pub fn is_crowded(&self) -> bool {
        self.cells.len() > CELLS * 5 / 8
    }

    /// Slides the live cells together, and lets go of the books that nothing refers to.
    pub fn collect(&mut self, roots: &mut dyn Roots) -> [Holding; PERFORMANCES] {
        let holdings = self.mark(roots);
        self.compact(roots);
        self.collect_at = (2 * self.cells.len()).clamp(FIRST_COLLECTION_CELLS, CELLS * 3 / 4);
        let held = holdings.iter().fold(self.current.bit(), |held, holding| held | holding.books);
        for (slot, book) in self.books.iter_mut().enumerate() {
            if book.is_some() && held & Tier::of_slot(slot).bit() == 0 {
                *book = None;
            }
        }
        holdings
    }

    /// Marks each live cell with its owner. Performances share no cells.
    ///
    /// A cell refers only to older ones, so one pass backwards finds them all.
    fn mark(&mut self, roots: &mut dyn Roots) -> [Holding; PERFORMANCES] {
        self.marks.clear();
        self.marks.resize(self.cells.len(), DEAD);
        let marks = self.marks.as_mut_slice();
        let mut holdings = [Holding::default(); PERFORMANCES];
        let mut mark = |marks: &mut [u32], owner: usize, found: Ref| {
            let Some(holding) = holdings.get_mut(owner) else { return };
            if found.tier() != Tier::OWN {
                holding.books |= found.tier().bit();
            } else if let Some(mark) = marks.get_mut(found.index()) {
                holding.cells += usize::from(*mark == DEAD);
                *mark = owner as u32;
            }
        };
        roots.each(&mut |owner, root| mark(marks, owner, *root));
        for (index, cell) in self.cells.iter().enumerate().rev() {
            let owner = marks.get(index).copied().unwrap_or(DEAD);
            if owner != DEAD {
                cell.visit(|found| mark(marks, owner as usize, found));
            }
        }
        holdings
    }

    /// Drops the cells that are not marked, and makes every reference follow the cell that it refers to.
    fn compact(&mut self, roots: &mut dyn Roots) {
        let marks = self.marks.as_mut_slice();
        let moved = |marks: &[u32], old: Ref| match marks.get(old.index()) {
            Some(new_index) if old.tier() == Tier::OWN => Ref::new(Tier::OWN, *new_index as usize),
            _ => old,
        };
        let mut seen = 0;
        let mut kept = 0;
        self.cells.retain_mut(|cell| {
            let mark = marks.get_mut(seen);
            seen += 1;
            let Some(mark) = mark.filter(|mark| **mark != DEAD) else { return false };
            *mark = kept;
            kept += 1;
            *cell = cell.map(|old| moved(marks, old));
            true
        });
        roots.each(&mut |_, root| *root = moved(marks, *root));
    }
}
