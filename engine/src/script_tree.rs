//! The tree of a script, as it is stored in the arena. The `script` module makes and runs it.

use crate::diagnostic::Site;
use crate::foreign::Lack;
use crate::value::{Slice, Slot, Text, Value};

/// The place of an [`Expr`] in the arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Code(pub u32);

/// An expression, a statement, or the target of an assignment.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Expr {
    Constant(Value),
    /// A variable of the frame that lies `hops` outwards. A frame is a list whose first item is the frame around it.
    Local {
        hops: u16,
        index: u16,
    },
    /// A top-level name. Its slot holds [`Value::Dropped`] until its definition has run.
    Global(Slot, Site),
    /// A name that the score may have given to `window`, and what it is `otherwise`. Also a target.
    Free {
        name: Text,
        otherwise: Code,
        site: Site,
    },
    /// Fails when it is reached.
    Missing(Absence, Site),
    /// An argument that no event depends on. It is `undefined` if something that it needs is missing.
    IfPossible(Code),
    /// Items, each of which may be a `Spread`. Also a target.
    List(Slice, Site),
    /// Each item is a `Field` or a `Spread`. Also a target.
    Record(Slice, Site),
    Field {
        key: Code,
        value: Code,
    },
    Spread(Code, Site),
    /// A target, and the value that it takes in place of `undefined`.
    Default {
        target: Code,
        value: Code,
    },
    Lambda(Lambda),
    Call {
        callee: Code,
        arguments: Slice,
        site: Site,
    },
    Method {
        receiver: Code,
        key: Code,
        arguments: Slice,
        site: Site,
    },
    Member {
        object: Code,
        key: Code,
        site: Site,
    },
    /// What stands before a `?.`. If it is missing, so is the whole `Chain` around it.
    Optional(Code),
    Chain(Code),
    Unary(Unary, Code, Site),
    Binary(Binary, Code, Code, Site),
    Logical(Logical, Code, Code),
    Conditional {
        test: Code,
        then: Code,
        otherwise: Code,
    },
    /// Expressions with commas between them.
    Sequence(Slice),
    Assign {
        target: Code,
        value: Code,
        site: Site,
    },
    /// `+=` and its like, and `++`, which gives the `old` value if it comes after its target.
    Update {
        target: Code,
        operator: Binary,
        value: Code,
        old: bool,
        site: Site,
    },
    Delete(Code),

    /// Statements, in a new frame if they have variables.
    Block {
        variables: u16,
        body: Slice,
    },
    If {
        test: Code,
        then: Code,
        otherwise: Code,
    },
    Loop(Loop),
    /// `for ... of`, or with `keys`, `for ... in`. Each round has a new frame.
    Each {
        variables: u16,
        keys: bool,
        label: Option<Text>,
        target: Code,
        items: Code,
        body: Code,
        site: Site,
    },
    /// Each item of `cases` is a `Case`.
    Switch {
        value: Code,
        cases: Slice,
    },
    Case {
        test: Option<Code>,
        body: Slice,
    },
    Return(Code),
    /// Leaves the loop, or the statement that has this label.
    Break(Option<Text>),
    Continue(Option<Text>),
    /// A statement that `break` and `continue` can name.
    Labelled(Text, Code),
    Throw(Code, Site),
    Try {
        body: Code,
        handler: Option<Code>,
        finally: Code,
    },
    /// In a handler, what was thrown.
    Caught,
    Lane {
        label: Text,
        value: Code,
        site: Site,
    },
}

impl Expr {
    pub const NOTHING: Self = Self::Constant(Value::Undefined);
}

/// Why something is missing.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Absence {
    Unknown,
    /// The score gives it to `window` somewhere, and has not done so yet.
    NotYet,
    Foreign(Lack),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lambda {
    /// Targets, like the items of a `List` that is assigned to.
    pub parameters: Slice,
    pub body: Code,
    pub variables: u16,
    /// JavaScript's `length`: the parameters before the first that may be left out.
    pub arity: u16,
    /// The function's first variable is `this`.
    pub takes_receiver: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Loop {
    pub test: Code,
    pub update: Code,
    pub body: Code,
    /// The loop is a `do ... while`.
    pub tests_last: bool,
    /// The loop's head declares variables, of which each round has its own copy for functions to capture.
    pub copies_frame: bool,
    pub label: Option<Text>,
    pub site: Site,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Unary {
    Negate,
    Plus,
    Not,
    Complement,
    TypeOf,
    Void,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Binary {
    /// Joins texts, and adds anything else.
    Add,
    Arithmetic(fn(f64, f64) -> f64),
    Compare(fn(std::cmp::Ordering) -> bool),
    Equal {
        strict: bool,
        negated: bool,
    },
    In,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Logical {
    And,
    Or,
    Coalesce,
}
