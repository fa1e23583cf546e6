//! One evaluation's forms, compiled. A book never changes, and performances hold on to it for as long as they refer to
//! anything in it.

use super::cell::{Cell, Ref};
use crate::diagnostic::Site;
use crate::pattern::Arena;

/// The operations of a stack machine.
#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    Constant(Ref),
    /// So many values into the scope.
    Local(u16),
    /// Today's value of one of this book's names.
    Global(u32),
    /// The value of one of this book's forms.
    Earlier(u32),
    Procedure(Ref),
    /// Binds the procedure of this code, and its kin.
    Kin(Ref),
    Bind,
    Unbind(u16),
    Drop,
    /// The procedure lies under its arguments.
    Call {
        arguments: u16,
        is_tail: bool,
    },
    Builtin {
        index: u8,
        arguments: u16,
    },
    Return,
    Jump(u32),
    /// Takes a value, and jumps if it is false.
    Unless(u32),
    /// Jumps and keeps the value unless it is false.
    Or(u32),
}

/// A definition or a statement.
#[derive(Debug)]
pub(super) struct Form {
    /// That of a statement is empty.
    pub name: String,
    pub key: u64,
    /// Of its name, or of the whole statement.
    pub site: Site,
    /// The whole form, and the byte at which it starts.
    pub text: String,
    pub start: u32,
    /// The same for the same words, and for the same bytes.
    pub print: u64,
    pub spelling: u64,
    pub code: Ref,
    /// One that depends on a knob has none, and its code is run whenever it is looked up.
    pub value: Option<Ref>,
    /// It can lead to a name that leads back to itself.
    pub recurses: bool,
}

/// A name, and the form that defines it last.
#[derive(Clone, Copy, Debug)]
pub(super) struct Name {
    pub key: u64,
    pub form: u32,
}

/// A performance that a score asks for.
#[derive(Clone, Debug)]
pub(super) struct Billing {
    pub comp: Ref,
    /// Of the rule that it performs, if that has one.
    pub name: String,
    pub site: Site,
    pub identity: Identity,
    /// Tells its choices from those of other performances.
    pub salt: u64,
}

/// What an evaluation must leave unchanged for a performance to carry on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Identity {
    pub statement: u64,
    /// Of several that are the same, one prefers the one in the same lane of pattern code.
    pub lane: u64,
}

#[derive(Debug)]
pub(crate) struct Book {
    pub(super) cells: Vec<Cell>,
    pub(super) code: Vec<Op>,
    /// Of each operation.
    pub(super) sites: Vec<Site>,
    pub(super) forms: Vec<Form>,
    /// In the order of their keys.
    pub(super) names: Vec<Name>,
    pub(super) bill: Vec<Billing>,
    /// For mini-notation.
    pub(super) arena: Arena,
}

impl Book {
    pub(super) fn new() -> Self {
        let (cells, code, sites, forms, names, bill) = Default::default();
        Self { cells, code, sites, forms, names, bill, arena: Arena::growing(0) }
    }

    pub(super) fn place_of(&self, key: u64) -> Option<usize> {
        self.names.binary_search_by_key(&key, |name| name.key).ok()
    }

    pub(super) fn named(&self, key: u64) -> Option<&Form> {
        self.forms.get(self.names.get(self.place_of(key)?)?.form as usize)
    }
}
