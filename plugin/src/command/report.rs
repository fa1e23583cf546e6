//! What goes to standard error, and the exit status.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use rockpool_engine::{Diagnostic, Severity};

#[derive(Debug)]
pub enum Failure {
    /// A score has a mistake, which has been shown.
    Score,
    File(String),
    Usage(String),
    /// Whoever was reading the output has seen enough.
    OutputClosed,
}

impl Failure {
    pub fn output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::OutputClosed,
            _ => Self::File(format!("cannot write to standard output: {error}")),
        }
    }

    pub fn writing<E: Display>(path: &Path) -> impl Fn(E) -> Self {
        move |error| Self::File(format!("cannot write {}: {error}", path.display()))
    }

    pub fn report(self) -> ExitCode {
        if let Self::File(message) | Self::Usage(message) = &self {
            plain_error(message);
        }
        ExitCode::from(match self {
            Self::OutputClosed => 0,
            Self::Score | Self::File(_) => 1,
            Self::Usage(_) => 2,
        })
    }
}

pub fn printed(name: &str, line: usize, text: &dyn Display) {
    let text = harmless(&text.to_string());
    // In one piece, since standard error has no buffer.
    let _ = anstream::stderr().write_all(format!("{name}:{line}: {text}\n").as_bytes());
}

/// A score's text with its control characters spelt out, so that it cannot steer the terminal or forge a line.
pub fn harmless(text: &str) -> String {
    let shown = |letter: char| if letter.is_control() { letter.escape_debug().to_string() } else { letter.to_string() };
    text.chars().map(shown).collect()
}

/// A notice that is about no place in a score.
pub fn plain_notice(message: &str, help: Option<&str>) {
    let title = Level::NOTE.with_name("notice").primary_title(message);
    print(&[annotate_snippets::Group::with_title(title).elements(help.map(|help| Level::HELP.message(help)))]);
}

pub fn plain_error(message: &str) {
    print(&[annotate_snippets::Group::with_title(Level::ERROR.primary_title(message))]);
}

/// Shows an error or a notice, with its place in the score that has this name and this text.
pub fn diagnostic(name: &str, text: &str, diagnostic: &Diagnostic) {
    // The snippet is cut to the terminal's width, but characters that have no width would all stay in it.
    const SHOWN_BYTES: usize = 4096;
    let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::NOTE.with_name("notice") };
    let range = &diagnostic.range;
    let end = text.floor_char_boundary(range.end.min(range.start + SHOWN_BYTES));
    let shown = &text[..text.floor_char_boundary(end + SHOWN_BYTES)];
    let snippet = Snippet::source(shown).path(name).annotation(AnnotationKind::Primary.span(range.start..end));
    let help = diagnostic.help.iter().map(|help| Level::HELP.message(help));
    print(&[level.primary_title(&diagnostic.message).element(snippet).elements(help)]);
}

fn print(report: annotate_snippets::Report) {
    // If standard error is closed there is nobody left to tell.
    let _ = writeln!(anstream::stderr(), "{}", Renderer::styled().render(report));
}
