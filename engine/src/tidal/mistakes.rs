//! The mistakes that running a Tidal score can find, in a musician's words.

use crate::diagnostic::{Diagnostic, DiagnosticKind, Reason, reason};
use crate::pattern::{Machine, Problem};

pub(super) const NOT_A_FUNCTION: Reason =
    reason("this is given more than it takes", "a `#` or a `$` may be missing, as in `s \"bd\" # gain 0.8`");

pub(super) const NEEDS_FUNCTION: Reason =
    reason("this needs a function here", "write one such as `rev`, `(fast 2)` or `(# speed 2)`")
        .of_kind(DiagnosticKind::ExpectedFunction);

pub(super) const UNFINISHED: Reason = reason(
    "a function here has not been given all that it takes",
    "a `$`, brackets or a value may be missing; a negative number needs brackets, as in `speed (-1)`",
)
.of_kind(DiagnosticKind::MisusedFunction);

pub(super) const NEEDS_PATTERN: Reason = reason("this needs a pattern here", "");

pub(super) const NEEDS_NUMBER: Reason = reason("this needs a number here", "");

pub(super) const NEEDS_PLAIN_NUMBER: Reason = reason("this needs one plain number here, and not a pattern", "");

pub(super) const NEEDS_TRUTH: Reason = reason("this needs `t` or `f` here", "`1` and `0` will do as well");

pub(super) const NEEDS_WORD: Reason = reason("this needs a name here", "");

pub(super) const NEEDS_LIST: Reason = reason("this needs a list here", "write one such as `[1, 2, 3]` or `(0, 0.5)`");

pub(super) const NEEDS_PARAMETERS: Reason =
    reason("these numbers are not given to any parameter", "say what they are, as in `n \"0 3\" # s \"superpiano\"`");

pub(super) const HAS_PARAMETERS: Reason = reason(
    "this needs plain values, and these already belong to a parameter",
    "join parameters with `#`, and close the brackets before it, as in `n (run 4) # s \"arpy\"`",
);

pub(super) const NOT_A_MODIFIER: Reason = reason("a chord can be followed by a count, `i`, `o` or `d1`", "");

pub(super) const NOT_NOTATION: Reason = reason("this is not mini-notation", "");

pub(super) const NOTATION_TOO_LATE: Reason = reason(
    "mini-notation cannot be read while the score plays",
    "write the patterns out, and choose among them with `select` or `squeeze`",
);

pub(super) const UNMATCHED: Reason = reason("no line of this function fits what it was given", "");

pub(super) const TOO_SHORT: Reason = reason("this list is too short", "the first item of a list is number 0");

/// A problem with the words of `detailed` while compiling, and with those of `plain` where there is no heap.
pub(super) fn detailed(
    machine: &mut Machine,
    plain: &'static Reason,
    detailed: impl FnOnce(Diagnostic) -> Diagnostic,
) -> Problem {
    let site = machine.site;
    let Some(effects) = machine.effects() else { return plain.into() };
    effects.error = Some(detailed(plain.at(site)));
    Problem::Reported
}
