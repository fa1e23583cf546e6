//! Errors and notices that point at a place in a score.

use std::ops::Range;

use crate::tidy::Tidied;

/// A range of bytes in the score.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Site {
    pub start: u32,
    pub end: u32,
}

impl Site {
    pub fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The byte at which each line but the first begins. A line ends with LF, CR or both.
pub(crate) fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let ends_line = |(at, end): &(usize, &str)| *end == "\n" || text.as_bytes().get(at + 1) != Some(&b'\n');
    text.match_indices(['\n', '\r']).filter(ends_line).map(|(at, _)| at + 1)
}

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The score is refused, or a part of it is silent.
    Error,
    /// The score plays, but perhaps not as its author expects.
    Notice,
    /// Nothing is wrong: the score printed this line.
    Printed,
}

/// What a [`Diagnostic`] is about. Tell diagnostics apart by this, since their wording may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The text cannot be parsed.
    Syntax,
    /// A statement goes on where it should have ended, as in `s("bd") fast(2)`.
    RunOnStatement,
    /// Nothing has this name.
    UnknownName,
    /// No method, or no entry of the reference, has this name.
    UnknownFunction,
    /// No sound has this name. The engine knows no sounds, so only a player gives this.
    UnknownSound,
    /// A function is needed, and something else was given.
    ExpectedFunction,
    /// A function is used in a way that it cannot be, as when its brackets are left out.
    MisusedFunction,
    /// A budget of work, depth, events or memory ran out.
    Overrun,
    /// The score sets a tempo, which in a DAW is the host's to set.
    HostTempo,
    /// The compiler itself failed, which is no mistake of the score's.
    CompilerFailure,
    /// Anything else. A later release may give it a kind of its own.
    Other,
}

/// Something to tell the author of a score, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: {message}")]
#[non_exhaustive]
pub struct Diagnostic {
    /// What it is about.
    pub kind: DiagnosticKind,
    /// How much it matters.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// The bytes of the score that it is about, on character boundaries.
    pub range: Range<usize>,
    /// The line where the range starts, from 1.
    pub line: usize,
    /// The character in that line, from 1.
    pub column: usize,
}

/// A mistake that needs no details. Its help may be empty.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Reason {
    pub message: &'static str,
    pub help: &'static str,
}

impl Reason {
    pub fn at(&self, site: Site) -> Diagnostic {
        let help = (!self.help.is_empty()).then(|| self.help.to_owned());
        Diagnostic { help, ..Diagnostic::new(site, self.message) }
    }
}

pub(crate) const fn reason(message: &'static str, help: &'static str) -> Reason {
    Reason { message, help }
}

pub(crate) const LONG_NAME: Reason = reason("a name can be at most 256 bytes long", "");

impl Diagnostic {
    /// An error of no particular kind. The line and column stay unset until [`Self::located_in`].
    pub(crate) fn new(site: Site, message: impl Into<String>) -> Self {
        Self {
            kind: DiagnosticKind::Other,
            severity: Severity::Error,
            message: message.into(),
            help: None,
            range: site.range(),
            line: 0,
            column: 0,
        }
    }

    pub(crate) fn of_kind(self, kind: DiagnosticKind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    /// For whatever comes out of a parser: it is an error of syntax, unless it has a narrower kind.
    pub(crate) fn while_parsing(self) -> Self {
        if self.kind == DiagnosticKind::Other { self.of_kind(DiagnosticKind::Syntax) } else { self }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Offers the known name that `name` is most likely a slip for, if there is one.
    pub(crate) fn suggesting<'a>(self, name: &str, known: impl Iterator<Item = &'a str>) -> Self {
        // Comparing two names takes time in proportion to the product of their lengths.
        const LONGEST: usize = 64;
        if name.len() > LONGEST {
            return self;
        }
        let name = name.to_lowercase();
        let tolerance = (name.chars().count() / 3).clamp(1, 3);
        let nearest = known
            .filter(|known| known.len().abs_diff(name.len()) <= tolerance)
            .map(|known| (known, known.to_lowercase()))
            .map(|(known, lower)| (strsim::osa_distance(&name, &lower), strsim::jaro_winkler(&name, &lower), known))
            .filter(|(distance, likeness, _)| *distance <= tolerance && *likeness > 0.0)
            .min_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        match nearest {
            Some((_, _, known)) => self.with_help(format!("did you mean `{known}`?")),
            None => self,
        }
    }

    /// Moves it from the text that was compiled to the one that was written.
    pub(crate) fn located_in(self, source: &Tidied) -> Self {
        let text = source.written();
        let Range { start, end } = source.written_range(self.range);
        let before = text.get(..start).unwrap_or_default();
        let line = 1 + line_starts(before).count();
        let column = 1 + before.chars().rev().take_while(|letter| !matches!(letter, '\n' | '\r')).count();
        Self { range: start..end, line, column, ..self }
    }
}
