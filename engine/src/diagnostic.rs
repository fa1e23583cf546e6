//! Errors and notices that point at a place in a score.

use std::ops::Range;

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

    pub fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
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
    /// No method, no function of temporal code, or no entry of the reference has this name.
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
    /// A call that loads or renames sounds did not get what it asked for. Only a player gives this.
    Samples,
    /// The score needs something that only a browser has, such as the network or a page to draw on.
    Unavailable,
    /// A lane's name begins with `S`, which solos it.
    Solo,
}

/// Something to tell the author of a score, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: {message}")]
#[non_exhaustive]
pub struct Diagnostic {
    /// What the diagnostic is about.
    pub kind: DiagnosticKind,
    /// How much the diagnostic matters.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// What the author can do about it.
    pub help: Option<String>,
    /// Whether the range, the line and the column are in the score's prelude, and not in the score.
    pub is_in_prelude: bool,
    /// The bytes of the text that it is about, on character boundaries.
    pub range: Range<usize>,
    /// The line where the range starts, from 1.
    pub line: usize,
    /// The character in that line, from 1.
    pub column: usize,
}

/// A mistake that needs no details.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Reason {
    pub kind: DiagnosticKind,
    message: &'static str,
    /// What the author can do about the mistake. It is empty if there is no advice.
    help: &'static str,
}

impl Reason {
    pub const fn of_kind(self, kind: DiagnosticKind) -> Self {
        Self { kind, ..self }
    }

    pub fn at(&self, site: Site) -> Diagnostic {
        let error = Diagnostic::new(site, self.message).of_kind(self.kind);
        if self.help.is_empty() { error } else { error.with_help(self.help) }
    }
}

pub(crate) const fn reason(message: &'static str, help: &'static str) -> Reason {
    Reason { kind: DiagnosticKind::Other, message, help }
}

/// The reason why a budget of work, depth, events or memory ran out.
pub(crate) const fn overrun(message: &'static str, help: &'static str) -> Reason {
    reason(message, help).of_kind(DiagnosticKind::Overrun)
}

pub(crate) const LONG_NAME: Reason = reason("a name can be at most 256 bytes long", "");

/// A known name that another may be a slip for.
struct NearName<'a> {
    name: &'a str,
    /// The fewest edits that turn one into the other.
    distance: usize,
    /// How alike the two names are, from 0 to 1. It settles a tie of distances.
    likeness: f64,
}

/// The known name that `name` is most likely a slip for. Of several that are as likely, it is the first.
fn nearest_name<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    // Comparing two names takes time in proportion to the product of their lengths.
    const LONGEST: usize = 64;
    if name.len() > LONGEST {
        return None;
    }
    let name = name.to_lowercase();
    let tolerance = (name.chars().count() / 3).clamp(1, 3);
    let mut near = Vec::new();
    for candidate in known.filter(|candidate| candidate.len().abs_diff(name.len()) <= tolerance) {
        let lowercase = candidate.to_lowercase();
        let distance = strsim::osa_distance(&name, &lowercase);
        let likeness = strsim::jaro_winkler(&name, &lowercase);
        if distance <= tolerance && likeness > 0.0 {
            near.push(NearName { name: candidate, distance, likeness });
        }
    }
    let nearest = near.iter().min_by(|a, b| a.distance.cmp(&b.distance).then(b.likeness.total_cmp(&a.likeness)))?;
    Some(nearest.name)
}

impl Diagnostic {
    /// An error of no particular kind. The line and column stay unset until [`Self::located_in`].
    pub(crate) fn new(site: Site, message: impl Into<String>) -> Self {
        Self {
            kind: DiagnosticKind::Other,
            severity: Severity::Error,
            message: message.into(),
            help: None,
            is_in_prelude: false,
            range: site.range(),
            line: 0,
            column: 0,
        }
    }

    pub(crate) fn of_kind(self, kind: DiagnosticKind) -> Self {
        Self { kind, ..self }
    }

    /// The same, for a text that comes after so many other bytes.
    pub(crate) fn moved_by(self, bytes: usize) -> Self {
        Self { range: self.range.start + bytes..self.range.end + bytes, ..self }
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
        match nearest_name(name, known) {
            Some(nearest) => self.with_help(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }
}
