//! How tightly each operator binds.

use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::tidal) struct Fixity {
    /// From 0, the loosest, to 9.
    pub level: u8,
    pub groups_right: bool,
}

const fn left(level: u8) -> Fixity {
    Fixity { level, groups_right: false }
}

const fn right(level: u8) -> Fixity {
    Fixity { level, groups_right: true }
}

/// Haskell's own operators. Tidal gives its operators no fixity, so they have [`TIGHTEST`].
const STANDARD: &[(&[&str], Fixity)] = &[
    (&["$", "$!"], right(0)),
    (&[">>", ">>=", "&", "<&>"], left(1)),
    (&["=<<"], right(1)),
    (&["||"], right(2)),
    (&["&&"], right(3)),
    (&["==", "/=", "<", "<=", ">", ">=", "elem", "notElem", "<$>", "<$", "<*>", "<*", "*>"], left(4)),
    (&[":", "++"], right(5)),
    (&["+", "-"], left(6)),
    (&["<>"], right(6)),
    (&["*", "/", "%", "div", "mod", "rem", "quot"], left(7)),
    (&["^", "**", "^^"], right(8)),
    (&["."], right(9)),
];

const TIGHTEST: Fixity = left(9);

/// The level of a minus sign in front of a value.
pub(super) const NEGATION: u8 = 6;

/// Those that a score has declared.
#[derive(Default)]
pub(in crate::tidal) struct Fixities<'t>(HashMap<&'t str, Fixity>);

impl<'t> Fixities<'t> {
    pub(super) fn of(&self, operator: &str) -> Fixity {
        let standard = || STANDARD.iter().find(|(names, _)| names.contains(&operator)).map(|(_, fixity)| fixity);
        self.0.get(operator).or_else(standard).copied().unwrap_or(TIGHTEST)
    }

    pub(super) fn declare(&mut self, operator: &'t str, fixity: Fixity) {
        self.0.insert(operator, fixity);
    }
}
