//! The one kind of item that values, comps and continuations are made of.
//!
//! A cell never changes, and refers only to older ones. So a copy of a reference is a snapshot.

use crate::pattern::Pattern;
use crate::time::Time;

/// Which store a cell is in: the heap, or the constants of one book.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Tier(u8);

impl Tier {
    /// The heap. A book is compiled in a heap of its own, so among its constants this means "the same book".
    pub const OWN: Self = Self(0);
    /// The tier of the references that refer to no cell, such as [`Ref::NIL`].
    pub const NONE: Self = Self(u8::MAX);

    /// The tier of the book in a slot of the heap's list of books.
    pub fn of_slot(slot: usize) -> Self {
        Self(slot as u8 + 1)
    }

    /// The inverse of [`Self::of_slot`]. For a tier that is no book's, it is past the end of any list.
    pub fn slot(self) -> usize {
        usize::from(self.0).wrapping_sub(1)
    }

    /// The tier's bit in a set of tiers. [`Self::NONE`] has no bit.
    pub fn bit(self) -> u128 {
        1u128.unbounded_shl(self.0.into())
    }
}

/// Where a cell is: a [`Tier`], and an index in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Ref(u32);

impl Ref {
    const INDEX_BITS: u32 = 24;

    /// The empty list, and no reference at all.
    pub const NIL: Self = Self::new(Tier::NONE, 0);
    pub const FALSE: Self = Self::new(Tier::NONE, 1);
    pub const TRUE: Self = Self::new(Tier::NONE, 2);

    pub const fn new(tier: Tier, index: usize) -> Self {
        Self(((tier.0 as u32) << Self::INDEX_BITS) | index as u32)
    }

    pub fn truth(holds: bool) -> Self {
        if holds { Self::TRUE } else { Self::FALSE }
    }

    pub fn tier(self) -> Tier {
        Tier((self.0 >> Self::INDEX_BITS) as u8)
    }

    pub fn index(self) -> usize {
        (self.0 & ((1 << Self::INDEX_BITS) - 1)) as usize
    }

    /// A reference that was found in the book at `tier`, as seen from outside that book.
    pub fn within(self, tier: Tier) -> Self {
        if self.tier() == Tier::OWN { Self::new(tier, self.index()) } else { self }
    }
}

/// The body of a procedure, or of a top-level form.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Code {
    /// The index of the first operation in the book.
    pub entry: u32,
    /// The index of the top-level form that the code is written in.
    pub form: u32,
    pub parameters: u16,
    /// One more parameter takes a list of any further arguments.
    pub has_rest: bool,
    /// Local procedures that can call each other form a group, whose cells are neighbours. Other code has a size of 0.
    pub group_size: u16,
    pub place_in_group: u16,
    /// What a rule that reads no knob expands to, for as long as its own book is the current one. It is among that
    /// book's constants, and does not count as held by the code.
    pub expansion: Option<Ref>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tweak {
    Transpose,
    Volume,
    Duration,
}

/// What tweaks have made of a performance's notes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Registers {
    pub root: f64,
    pub volume: f64,
    /// A factor on all times, or `NIL` for 1.
    pub stretch: Ref,
    /// The code of the rule that is playing.
    pub rule: Ref,
    /// The code of the innermost playing rule that can recurse.
    pub recursing: Ref,
}

impl Registers {
    pub const PLAIN: Self = Self { root: 0.0, volume: 1.0, stretch: Ref::NIL, rule: Ref::NIL, recursing: Ref::NIL };
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Literal {
    pub length: Ref,
    /// The literal's last note, or its mini-notation.
    pub notes: Ref,
    /// The code that made the literal.
    pub origin: Ref,
    /// The beat by which all notes have ended, or 0 if there are none.
    pub reach: f64,
    /// The MIDI channel of mini-notation. A note in a list has its own.
    pub channel: u8,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Cell {
    /// What `NIL`, `TRUE` and `FALSE` refer to.
    Nothing,
    Number(Time),
    /// `scale` has the semitones of the scale of this name, if there is one, as bits.
    Symbol {
        key: u64,
        scale: u16,
    },
    /// A pattern of its book's arena. One that `varies` is not the same in every cycle.
    Notation {
        pattern: Pattern,
        key: u32,
        varies: bool,
    },
    Pair(Ref, Ref),
    Code(Code),
    /// `scope` is a list of the local values, innermost first. With no parameters, this is a comp.
    Procedure {
        code: Ref,
        scope: Ref,
    },
    Builtin(u8),

    Literal(Literal),
    Note {
        onset: Ref,
        duration: Ref,
        degree: f64,
        velocity: f64,
        channel: u8,
        before: Ref,
    },
    /// `After`, `During` and `Choose` each hold a list of comps.
    After(Ref),
    During(Ref),
    Choose(Ref),
    Tweak {
        tweak: Tweak,
        amount: Ref,
        comp: Ref,
    },
    /// What a statement performs, if that depends on a knob.
    Statement {
        code: Ref,
        nth: u8,
    },

    Registers(Registers),
    /// The continuations: the rest of an `after`, and the end of a `during`.
    Frame {
        rest: Ref,
        registers: Ref,
        below: Ref,
        depth: u16,
    },
    Join {
        below: Ref,
        depth: u16,
    },
}

impl Cell {
    /// The cell with each of its references changed.
    #[inline(always)]
    pub fn map(mut self, mut change: impl FnMut(Ref) -> Ref) -> Self {
        let mut visit = |reference: &mut Ref| *reference = change(*reference);
        match &mut self {
            Self::Nothing
            | Self::Number(_)
            | Self::Symbol { .. }
            | Self::Notation { .. }
            | Self::Code(_)
            | Self::Builtin(_) => {}
            Self::After(only) | Self::During(only) | Self::Choose(only) => visit(only),
            Self::Statement { code: only, .. } | Self::Join { below: only, .. } => visit(only),
            Self::Pair(first, second)
            | Self::Procedure { code: first, scope: second }
            | Self::Tweak { amount: first, comp: second, .. } => {
                visit(first);
                visit(second);
            }
            Self::Literal(Literal { length: first, notes: second, origin: third, .. })
            | Self::Note { onset: first, duration: second, before: third, .. }
            | Self::Registers(Registers { stretch: first, rule: second, recursing: third, .. })
            | Self::Frame { rest: first, registers: second, below: third, .. } => {
                visit(first);
                visit(second);
                visit(third);
            }
        }
        self
    }

    #[inline(always)]
    pub fn visit(self, mut visit: impl FnMut(Ref)) {
        self.map(|reference| {
            visit(reference);
            reference
        });
    }
}
