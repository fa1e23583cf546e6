//! What can go wrong in a form or in a performance.

use super::cell::Ref;
use crate::diagnostic::{DiagnosticKind, Reason, Site, overrun, reason};

/// The result of a step that does not know its own place. Its caller makes a [`Failure`] of the reason.
pub(super) type Fallible<T> = Result<T, &'static Reason>;

/// What went wrong, and where.
#[derive(Clone, Copy, Debug)]
pub(super) struct Failure {
    pub reason: &'static Reason,
    /// The code that was running.
    pub code: Ref,
    /// The place in the text of that code's book, unless the whole rule is to blame.
    pub site: Option<Site>,
}

const BRACKETS: &str =
    "brackets call at once; to put a call off, write a rule's name alone, or `(lambda () (call ...))`";
const NOTE: &str = "a note is `(onset channel degree velocity duration)`, as in `'((0 1 0 1 1/2))`";

pub(super) const NO_NUMBER: Reason = reason("expected a number", "");
pub(super) const NO_PAIR: Reason = reason("expected a list that is not empty", "");
pub(super) const NO_LIST: Reason = reason("expected a list", "");
pub(super) const NO_COMP: Reason =
    reason("expected a comp", "that is what `literal`, `after` and their like make, or a rule with no parameters");
pub(super) const NO_PROCEDURE: Reason =
    reason("this calls something that is no function", "a list of data needs a quote, as in `'(0 1 2)`")
        .of_kind(DiagnosticKind::ExpectedFunction);
pub(super) const NO_NOTES: Reason = reason("expected a list of notes, or mini-notation in double quotes", NOTE);
pub(super) const NO_NOTE: Reason = reason(
    "each note must be a list of five numbers",
    "they are `(onset channel degree velocity duration)`; for a name among them, write `((0 1 ,name 1 1)) with a backtick",
);
pub(super) const NO_SCALE: Reason =
    reason("expected a scale", "write `(pc:scale 0 'dorian)`, or a list of semitones such as `'(0 3 5 7 10)`");
pub(super) const UNKNOWN_SCALE: Reason =
    reason("this is no kind of scale", "write one such as `'major`, `'dorian` or `'minor-pentatonic`");
pub(super) const BAD_CHANNEL: Reason = reason("a channel is a whole number from 1 to 16", NOTE);
pub(super) const NEGATIVE_TIME: Reason = reason("a length, an onset or a duration cannot be negative", "");
pub(super) const DIVISION_BY_ZERO: Reason = reason("this divides by zero", "");
pub(super) const NO_REAL_RESULT: Reason = reason("this has no real result", "");
pub(super) const BAD_KNOB: Reason =
    reason("a knob has a whole number from 1 to 16, and both ends of a range or neither", "write `(knob 1 -3 3)`");
pub(super) const ARGUMENT_COUNT: Reason = reason("this call has too many arguments or too few", "");
pub(super) const BAD_TEMPO: Reason = reason("a tempo must be above zero", "");
pub(super) const MISPLACED_PERFORM: Reason =
    reason("`perform` belongs in a statement of its own", "a rule or a definition gives a comp, and does not play it");
pub(super) const TOO_MANY_PERFORMANCES: Reason =
    reason("a score can have at most 32 performances", "join some with `during`");

pub(super) const ENDLESS_CALLS: Reason = overrun("calls go more than 1,024 deep", BRACKETS);
pub(super) const ENDLESS_WORK: Reason = overrun("this overran its budget of work", BRACKETS);
pub(super) const TIMELESS_RECURSION: Reason = overrun(
    "it recurses without taking time",
    "put something that has a length before it, with `after`; ever shorter lengths will not do",
);
pub(super) const TOO_DEEP: Reason =
    overrun("it went more than 4,096 levels deep", "only recursion that comes last in an `after` can go on for ever");
pub(super) const TOO_MANY_BRANCHES: Reason =
    overrun("it has more than 256 branches at once", "look for a `during` that has the rule itself in it");
pub(super) const TOO_MANY_LITERALS: Reason =
    overrun("it plays more than 512 literals at once", "look for very long notes, or a `dur` that keeps shrinking");
pub(super) const OUT_OF_MEMORY: Reason =
    overrun("it overran its budget of memory", "look for a list that keeps growing");
pub(super) const TOO_MANY_VERSIONS: Reason = overrun("it holds definitions from more than 127 evaluations", "");
pub(super) const TOO_FAR: Reason =
    overrun("it cannot catch up with the song", "look for a very large speed, or a very distant position");
