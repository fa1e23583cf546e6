//! One evaluation's forms, compiled. A book never changes, and performances hold on to it for as long as they refer to
//! anything in it.

use super::cell::{Cell, Ref};
use crate::diagnostic::Site;
use crate::pattern::Arena;

/// The operations of a stack machine.
#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    Constant(Ref),
    /// A local value, so many places from the innermost.
    Local(u16),
    /// The value that one of this book's names has in the current book.
    Global(u32),
    /// The value of one of this book's forms.
    Earlier(u32),
    Procedure(Ref),
    /// Binds every procedure of the group that this code is in.
    BindGroup(Ref),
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

impl Op {
    /// The index of the operation that a jump goes to.
    pub fn target_mut(&mut self) -> Option<&mut u32> {
        match self {
            Self::Jump(target) | Self::Unless(target) | Self::Or(target) => Some(target),
            _ => None,
        }
    }
}

/// A definition or a statement.
#[derive(Debug)]
pub(super) struct Form {
    /// A statement has an empty name.
    pub name: String,
    /// The key of the name.
    pub key: u64,
    /// Where the name stands, or else the whole statement.
    pub site: Site,
    /// The whole form as it is written.
    pub text: String,
    /// The byte of the score at which the text starts.
    pub start: u32,
    /// A key that is the same for the same words, however they are spaced.
    pub words_key: u64,
    /// A key that is the same only for the same bytes.
    pub text_key: u64,
    pub code: Ref,
    /// A form that depends on a knob has no value, and its code is run whenever it is looked up.
    pub value: Option<Ref>,
    /// The form can lead to a name that leads back to itself.
    pub recurses: bool,
}

impl Form {
    pub fn is_statement(&self) -> bool {
        self.name.is_empty()
    }
}

/// A name, and the form that defines it last.
#[derive(Clone, Copy, Debug)]
pub(super) struct Name {
    pub key: u64,
    pub form: u32,
}

/// A performance that a score asks for.
#[derive(Clone, Debug)]
pub(super) struct PerformanceSpec {
    pub comp: Ref,
    /// The name of the rule that is performed, or empty.
    pub name: String,
    pub site: Site,
    pub identity: Identity,
    /// Tells this performance's random choices from those of the others.
    pub salt: u64,
}

/// What an evaluation must leave unchanged for a performance to carry on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Identity {
    pub statement: u64,
    /// Among performances of the same statement, the one in the same lane of pattern code is preferred.
    pub lane: u64,
}

#[derive(Debug)]
pub(crate) struct Book {
    pub(super) cells: Vec<Cell>,
    pub(super) code: Vec<Op>,
    /// Where each operation of `code` is written.
    pub(super) sites: Vec<Site>,
    pub(super) forms: Vec<Form>,
    /// Sorted by key.
    pub(super) names: Vec<Name>,
    pub(super) performances: Vec<PerformanceSpec>,
    /// Holds the patterns of the mini-notation in literals.
    pub(super) arena: Arena,
}

impl Book {
    pub(super) fn new() -> Self {
        Self {
            cells: Vec::new(),
            code: Vec::new(),
            sites: Vec::new(),
            forms: Vec::new(),
            names: Vec::new(),
            performances: Vec::new(),
            arena: Arena::growing(0),
        }
    }

    /// The index in `names` of the name with this key.
    pub(super) fn place_of(&self, key: u64) -> Option<usize> {
        self.names.binary_search_by_key(&key, |name| name.key).ok()
    }

    /// The last form that defines the name with this key.
    pub(super) fn named(&self, key: u64) -> Option<&Form> {
        let name = self.names.get(self.place_of(key)?)?;
        self.forms.get(name.form as usize)
    }
}
