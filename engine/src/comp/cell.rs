//! The one kind of item that values, comps and continuations are made of.
//!
//! A cell never changes, and refers only to older ones. So a copy of a reference is a snapshot.

use crate::pattern::Pattern;
use crate::time::Time;

/// Where a cell is: in the heap, or among the constants of one version of the definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Ref(u32);

/// The heap's tier. A book is compiled in a heap of its own, so among its constants this means "the same book".
pub(super) const OWN: u8 = 0;

impl Ref {
    const INDEX_BITS: u32 = 24;

    /// The empty list, and no reference at all.
    pub const NIL: Self = Self::new(u8::MAX, 0);
    pub const FALSE: Self = Self::new(u8::MAX, 1);
    pub const TRUE: Self = Self::new(u8::MAX, 2);

    pub const fn new(tier: u8, index: usize) -> Self {
        Self(((tier as u32) << Self::INDEX_BITS) | index as u32)
    }

    pub fn truth(holds: bool) -> Self {
        if holds { Self::TRUE } else { Self::FALSE }
    }

    pub fn tier(self) -> u8 {
        (self.0 >> Self::INDEX_BITS) as u8
    }

    pub fn index(self) -> usize {
        (self.0 & ((1 << Self::INDEX_BITS) - 1)) as usize
    }

    /// A reference that was found in the book at `tier`, as seen from outside it.
    pub fn within(self, tier: u8) -> Self {
        if self.tier() == OWN { Self::new(tier, self.index()) } else { self }
    }
}

/// The body of a procedure, or of a top-level form.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Code {
    /// Its first operation, and the top-level form that it is written in.
    pub entry: u32,
    pub form: u32,
    pub parameters: u16,
    /// One more parameter takes a list of any further arguments.
    pub has_rest: bool,
    /// Local procedures that can call each other are neighbours. This is the one at `place` of so many.
    pub place: u16,
    pub kin: u16,
    /// What a rule that reads no knob expands to, for as long as its own book is today's. It is among that book's
    /// constants, and does not count as held by the code.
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
    /// The code of the rule that is playing, and of the innermost one that can recurse.
    pub rule: Ref,
    pub recursing: Ref,
}

impl Registers {
    pub const PLAIN: Self = Self { root: 0.0, volume: 1.0, stretch: Ref::NIL, rule: Ref::NIL, recursing: Ref::NIL };
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Literal {
    pub length: Ref,
    /// Its last note, or its mini-notation.
    pub notes: Ref,
    /// The code that made it.
    pub origin: Ref,
    /// The beat by which all of its notes have ended. It is 0 if there are none.
    pub reach: f64,
    /// For mini-notation.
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
    /// Each has a list of comps.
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
    /// The same, with each of its references changed.
    #[inline(always)]
    pub fn map(mut self, mut change: impl FnMut(Ref) -> Ref) -> Self {
        let mut visit = |it: &mut Ref| *it = change(*it);
        match &mut self {
            Self::Nothing
            | Self::Number(_)
            | Self::Symbol { .. }
            | Self::Notation { .. }
            | Self::Code(_)
            | Self::Builtin(_) => {}
            Self::After(a) | Self::During(a) | Self::Choose(a) => visit(a),
            Self::Statement { code: a, .. } | Self::Join { below: a, .. } => visit(a),
            Self::Pair(a, b) | Self::Procedure { code: a, scope: b } | Self::Tweak { amount: a, comp: b, .. } => {
                [a, b].into_iter().for_each(visit);
            }
            Self::Literal(Literal { length: a, notes: b, origin: c, .. })
            | Self::Note { onset: a, duration: b, before: c, .. }
            | Self::Registers(Registers { stretch: a, rule: b, recursing: c, .. })
            | Self::Frame { rest: a, registers: b, below: c, .. } => [a, b, c].into_iter().for_each(visit),
        }
        self
    }

    #[inline(always)]
    pub fn visit(self, mut visit: impl FnMut(Ref)) {
        self.map(|it| {
            visit(it);
            it
        });
    }
}
