//! What can go wrong while a pattern is built or queried. It holds no heap data, so the audio thread can raise it.

use std::ops::RangeInclusive;

use crate::diagnostic::{Diagnostic, DiagnosticKind, Reason, Site};
use crate::tidy::Tidied;
use crate::value::{Kind, Value};

pub(crate) type Outcome<T> = Result<T, Problem>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Resource {
    Steps,
    Depth,
    Events,
    Memory,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Problem {
    Overrun(Resource),
    Expected(&'static str, Kind),
    ExpectedFunction(Kind),
    /// A call with the wrong number of arguments, and an example of a right one unless it is empty.
    Arguments {
        least: u8,
        most: u8,
        given: u8,
        example: &'static str,
    },
    Invalid(&'static str),
    MisusedFunction(&'static str),
    Refused(&'static Reason),
    /// A method that its receiver lacks.
    NoMethod(Kind),
    /// A top-level name whose definition has not run yet.
    TooEarly,
    /// An error that is too particular to be put here. It is in the compilation's [`Effects`](crate::effects::Effects).
    Reported,
    /// A performance has stopped, in the rule whose name is written there unless that is empty.
    Stopped(&'static Reason, Site),
}

/// Why a lane, or one event, was silent. [`Score::explain`](crate::Score::explain) puts it into words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub(crate) problem: Problem,
    pub(crate) site: Site,
}

impl Fault {
    pub(crate) fn explained(self, source: &Tidied) -> Diagnostic {
        let mut error = self.problem.at(self.site);
        if let Problem::Stopped(_, rule) = self.problem {
            let name = source.text().get(rule.range()).filter(|name| !name.is_empty());
            let place = name.map(|name| format!(" in `{name}`")).unwrap_or_default();
            error.message = format!("the performance stopped{place}: {}", error.message);
        }
        error.located_in(source)
    }
}

impl From<&'static Reason> for Problem {
    fn from(reason: &'static Reason) -> Self {
        Self::Refused(reason)
    }
}

impl Problem {
    pub fn expected(wanted: &'static str, found: Value) -> Self {
        Self::Expected(wanted, Kind::of(found))
    }

    pub fn expected_function(found: Value) -> Self {
        Self::ExpectedFunction(Kind::of(found))
    }

    pub fn arguments(wanted: RangeInclusive<usize>, given: usize, example: &'static str) -> Self {
        let [least, most, given] =
            [*wanted.start(), *wanted.end(), given].map(|count| count.try_into().unwrap_or(u8::MAX));
        Self::Arguments { least, most, given, example }
    }

    pub fn at(self, site: Site) -> Diagnostic {
        self.in_words(site).of_kind(self.diagnostic_kind())
    }

    fn diagnostic_kind(self) -> DiagnosticKind {
        match self {
            Self::Overrun(_) => DiagnosticKind::Overrun,
            Self::ExpectedFunction(_) => DiagnosticKind::ExpectedFunction,
            Self::MisusedFunction(_) | Self::Expected(_, Kind::Function) | Self::NoMethod(Kind::Function) => {
                DiagnosticKind::MisusedFunction
            }
            Self::NoMethod(_) => DiagnosticKind::UnknownFunction,
            _ => DiagnosticKind::Other,
        }
    }

    fn in_words(self, site: Site) -> Diagnostic {
        let (message, help) = match self {
            Self::Overrun(resource) => {
                let (message, help) = resource.explanation();
                (message.to_owned(), Some(help))
            }
            Self::Expected(wanted, found) => (format!("expected {wanted}, found {}", found.name()), found.help(wanted)),
            Self::Arguments { least, most, given, example } => {
                let count = if least == most { least.to_string() } else { format!("{least} to {most}") };
                let message = format!("this takes {count} argument{}, not {given}", if most == 1 { "" } else { "s" });
                let help = (!example.is_empty()).then(|| format!("for example: {example}"));
                return Diagnostic { help, ..Diagnostic::new(site, message) };
            }
            Self::ExpectedFunction(found) => return Self::Expected("a function", found).in_words(site),
            Self::Invalid(message) | Self::MisusedFunction(message) => (message.to_owned(), None),
            Self::NoMethod(Kind::Pattern) => ("a pattern has no such function".to_owned(), None),
            Self::NoMethod(found @ Kind::Nothing) => return Self::Expected("a pattern", found).in_words(site),
            Self::NoMethod(found) => (format!("{} has no such function", found.name()), found.help("a pattern")),
            Self::TooEarly => ("this is used before it is defined".to_owned(), None),
            Self::Refused(reason) | Self::Stopped(reason, _) => return reason.at(site),
            Self::Reported => ("this cannot be read".to_owned(), None),
        };
        Diagnostic { help: help.map(str::to_owned), ..Diagnostic::new(site, message) }
    }
}

impl Resource {
    fn explanation(self) -> (&'static str, &'static str) {
        const THIN_OUT: &str = "look for a very large speed or count, or a function that calls itself";
        match self {
            Self::Steps => ("this overran its budget of work", THIN_OUT),
            Self::Events => ("this overran its budget of events", THIN_OUT),
            Self::Memory => ("this overran its budget of memory", THIN_OUT),
            Self::Depth => ("this is nested too deeply", "flatten it, or look for a function that calls itself"),
        }
    }
}

impl Kind {
    fn help(self, wanted: &str) -> Option<&'static str> {
        match (self, wanted) {
            (Self::Text, "a pattern") => Some("single quotes make plain text; mini-notation goes in double quotes"),
            (Self::Function, "a pattern") => Some("a call may lack its brackets or one of its arguments"),
            (Self::Nothing, "a pattern") => {
                Some("a method may lack its brackets, or a function in braces its `return`")
            }
            (Self::Tile, "a pattern") => {
                Some("`.loop()` or `.once()` plays a tile of notes, and `draw(...)` shows a drawing")
            }
            (Self::Pattern, "a tile") => {
                Some("`tile(pattern, length)` makes one of a pattern; a colour is `.color('red')`")
            }
            (Self::Function, "a tile") => Some(
                "a function of time needs `animate(...)` round it; the moves in pitch and size are `rise` and `resize`",
            ),
            (Self::Pattern, "a function") => Some("write a function of the pattern, as in `x => x.fast(2)`"),
            (Self::Pattern, "plain text") => Some("double quotes make a pattern; plain text goes in single quotes"),
            (Self::Pattern, "a number") => Some("patterns do arithmetic with `.add`, `.sub`, `.mul` and `.div`"),
            _ => None,
        }
    }
}
