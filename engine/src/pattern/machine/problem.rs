//! What can go wrong while a pattern is built or queried. It holds no heap data, so the audio thread can raise it.

use std::ops::RangeInclusive;

use super::Wanted;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Reason, Site, overrun};
use crate::foreign::Lack;
use crate::texts::Texts;
use crate::value::{Kind, Value};

pub(crate) type Outcome<T> = Result<T, Problem>;

/// What a budget limits.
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
    /// A value of one kind stood where something else was wanted.
    Expected(Wanted, Kind),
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
    /// A name that nothing has defined.
    UnknownName,
    Lacks(Lack),
    /// The script's own `throw`. The machine has its value.
    Thrown,
    /// An error that is too particular to be put here. It is in the compilation's [`Effects`](crate::effects::Effects).
    Reported,
    /// A performance has stopped. The site is the name of the rule that it stopped in, and is empty if there is none.
    Stopped(&'static Reason, Site),
}

/// Why a lane, or one event, was silent. [`Score::explain`](crate::Score::explain) puts it into words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub(crate) problem: Problem,
    pub(crate) site: Site,
}

impl Fault {
    pub(crate) fn explained(self, source: &Texts) -> Diagnostic {
        let mut error = self.problem.at(self.site);
        if let Problem::Stopped(_, rule) = self.problem {
            let rule = source.text().get(rule.range()).unwrap_or_default();
            let place = if rule.is_empty() { String::new() } else { format!(" in `{rule}`") };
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
    pub fn expected(wanted: Wanted, found: Value) -> Self {
        Self::Expected(wanted, Kind::of(found))
    }

    pub fn arguments(wanted: RangeInclusive<usize>, given: usize, example: &'static str) -> Self {
        let narrow = |count: usize| u8::try_from(count).unwrap_or(u8::MAX);
        Self::Arguments { least: narrow(*wanted.start()), most: narrow(*wanted.end()), given: narrow(given), example }
    }

    pub fn at(self, site: Site) -> Diagnostic {
        self.in_words(site).of_kind(self.diagnostic_kind())
    }

    fn diagnostic_kind(self) -> DiagnosticKind {
        match self {
            Self::Overrun(_) => DiagnosticKind::Overrun,
            Self::Refused(reason) | Self::Stopped(reason, _) => reason.kind,
            Self::Expected(Wanted::Function, _) => DiagnosticKind::ExpectedFunction,
            Self::MisusedFunction(_) | Self::Expected(_, Kind::Function) | Self::NoMethod(Kind::Function) => {
                DiagnosticKind::MisusedFunction
            }
            Self::NoMethod(_) => DiagnosticKind::UnknownFunction,
            Self::UnknownName => DiagnosticKind::UnknownName,
            Self::Lacks(_) => DiagnosticKind::Unavailable,
            _ => DiagnosticKind::Other,
        }
    }

    fn in_words(self, site: Site) -> Diagnostic {
        let helped = |message: String, help: Option<&str>| Diagnostic {
            help: help.map(str::to_owned),
            ..Diagnostic::new(site, message)
        };
        match self {
            Self::Overrun(resource) => resource.reason().at(site),
            Self::Expected(wanted, found) => {
                helped(format!("expected {}, found {}", wanted.name(), found.name()), wanted.help(found))
            }
            Self::Arguments { least, most, given, example } => {
                let count = if least == most { least.to_string() } else { format!("{least} to {most}") };
                let plural = if most == 1 { "" } else { "s" };
                let error = Diagnostic::new(site, format!("this takes {count} argument{plural}, not {given}"));
                if example.is_empty() { error } else { error.with_help(format!("for example: {example}")) }
            }
            Self::Invalid(message) | Self::MisusedFunction(message) => Diagnostic::new(site, message),
            Self::NoMethod(Kind::Pattern) => Diagnostic::new(site, "a pattern has no such function"),
            Self::NoMethod(Kind::Nothing) => Self::Expected(Wanted::Pattern, Kind::Nothing).in_words(site),
            Self::NoMethod(found) => {
                helped(format!("{} has no such function", found.name()), Wanted::Pattern.help(found))
            }
            Self::TooEarly => Diagnostic::new(site, "this is used before it is defined"),
            Self::UnknownName => Diagnostic::new(site, "nothing has this name"),
            Self::Lacks(lack) => lack.error(site),
            Self::Thrown => Diagnostic::new(site, "the score threw this error"),
            Self::Refused(reason) | Self::Stopped(reason, _) => reason.at(site),
            Self::Reported => Diagnostic::new(site, "this cannot be read"),
        }
    }
}

impl Resource {
    fn reason(self) -> Reason {
        const THIN_OUT: &str = "look for a very large speed or count, or a function that calls itself";
        match self {
            Self::Steps => overrun("this overran its budget of work", THIN_OUT),
            Self::Events => overrun("this overran its budget of events", THIN_OUT),
            Self::Memory => overrun("this overran its budget of memory", THIN_OUT),
            Self::Depth => overrun("this is nested too deeply", "flatten it, or look for a function that calls itself"),
        }
    }
}
