//! The tree of a Tidal score's Haskell, as it is stored in the arena. The `tidal` module makes and runs it.
//!
//! Variables live in frames. A frame is a list whose first item is the frame around it.

use crate::diagnostic::Site;
use crate::value::{Slice, Value};

/// The place of a [`Phrase`] in the arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PhraseId(pub u32);

/// An expression, or what an argument is matched against.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Phrase {
    /// It also matches an argument that equals it.
    Constant(Value),
    /// A parameter of the frame that lies `hops` outwards. It matches any argument, and takes it.
    Parameter {
        hops: u16,
        index: u16,
    },
    /// A name of a `Let`, which is worked out when it is first read.
    Defined {
        hops: u16,
        index: u16,
    },
    /// A list or a tuple. It also matches one, item by item.
    List(Slice),
    Apply {
        function: PhraseId,
        arguments: Slice,
        site: Site,
    },
    /// Each of the `clauses` is a `Clause`. The first that matches, and whose guards hold, gives the result.
    Function {
        arity: u16,
        clauses: Slice,
    },
    Clause {
        parameters: Slice,
        variables: u16,
        body: PhraseId,
    },
    Let {
        definitions: Slice,
        body: PhraseId,
    },
    If {
        test: PhraseId,
        then: PhraseId,
        otherwise: PhraseId,
        site: Site,
    },
    /// An action, with the place that its lane is to have.
    Statement(PhraseId, Site),
    /// Matches a list that has a first item, and the rest of it.
    FirstAndRest(PhraseId, PhraseId),
    /// Matches anything but `Nothing`.
    Just(PhraseId),
}

impl Phrase {
    pub const NOTHING: Self = Self::Constant(Value::Null);
}
