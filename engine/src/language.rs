//! The language that a score is written in. This is the only place that decides it.

use std::ops::Range;

use crate::tidal::{self, Verdict};
use crate::tidy::Tidied;
use crate::{comp, library, notation, scan, temporal};

/// How the whole of a score is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Bare mini-notation, with a lane on each line.
    Notation,
    /// Strudel's JavaScript, with temporal functions and the forms of comps among its statements.
    Strudel,
    /// TidalCycles' own Haskell.
    Tidal,
}

impl Language {
    /// The language that [`compile`](crate::compile) takes a text to be in. Any text has one, finished or not.
    ///
    /// ```
    /// use rockpool_engine::Language;
    ///
    /// assert_eq!(Language::of("bd(3,8)"), Language::Notation);
    /// assert_eq!(Language::of("note(60)"), Language::Strudel);
    /// assert_eq!(Language::of("d1 $ s \"bd\""), Language::Tidal);
    /// ```
    pub fn of(text: &str) -> Self {
        let source = Tidied::new(text);
        Self::of_tidied(&source, &comp::forms(source.text()))
    }

    /// `forms` are the top-level forms of the tidied text.
    pub(crate) fn of_tidied(source: &Tidied, forms: &[Range<usize>]) -> Self {
        if tidal::verdict(source.text()) == Verdict::Tidal { Self::Tidal } else { Self::unless_tidal(source, forms) }
    }

    pub(crate) fn unless_tidal(source: &Tidied, forms: &[Range<usize>]) -> Self {
        if !forms.is_empty() {
            return Self::Strudel;
        }
        let text = scan::without_comments(source.text());
        if has_marks_of_code(&text) || has_calls(&text) { Self::Strudel } else { Self::Notation }
    }

    /// A text that would be bare is code if it is only a name of its prelude, or begins with a use of one, as in
    /// `verse.rev()` or `drums(3, 8)`. `usage_of` gives a defined name, with its parameters if it is a function.
    pub(crate) fn after_prelude(self, source: &Tidied, usage_of: impl FnOnce(&str) -> Option<String>) -> Self {
        if self != Self::Notation {
            return self;
        }
        let text = scan::without_comments(source.text());
        let rest = text.trim().trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
        let name = text.trim().strip_suffix(rest).unwrap_or_default();
        let is_used = rest.is_empty() || rest.starts_with(['.', '(']);
        let is_code = |usage: String| !rest.starts_with('(') || usage.contains('(');
        if is_used && !name.is_empty() && usage_of(name).is_some_and(is_code) { Self::Strudel } else { self }
    }
}

/// Code nearly always has a sign that mini-notation lacks.
fn has_marks_of_code(text: &str) -> bool {
    text.contains(['"', '\'', '`', '=', ';', '$'])
        || matches!(text.trim(), "silence" | "keys")
        || temporal::has_parts(text)
}

/// Where code has no such sign, its calls give it away: `bd(3,8)` is a rhythm, but `seq(3,8)`, `saw.segment(4)` and
/// `note(60)` are code.
fn has_calls(text: &str) -> bool {
    let mut may_be_code = false;
    for before in text.split_inclusive('(').filter_map(|piece| piece.strip_suffix('(')) {
        let rest = before.trim_end_matches(char::is_alphanumeric);
        let name = before.strip_prefix(rest).unwrap_or_default();
        let is_method = rest.ends_with('.') && !name.is_empty();
        if library::knows(name) && (is_method || library::is_source(name)) {
            return true;
        }
        may_be_code |= library::knows(name) || is_method;
    }
    may_be_code && !notation_lines(text).all(|line| text.get(line).is_some_and(notation::parses))
}

/// The lines of bare mini-notation that are not blank, trimmed. A line break inside brackets continues the line.
pub(crate) fn notation_lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut depth = 0usize;
    let mut offset = 0;
    let pieces = text.split_inclusive(move |letter| {
        match letter {
            '[' | '<' | '{' | '(' => depth += 1,
            ']' | '>' | '}' | ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && matches!(letter, '\n' | '\r')
    });
    let lines = pieces.map(move |piece| {
        let start = offset + piece.len() - piece.trim_start().len();
        offset += piece.len();
        start..start + piece.trim().len()
    });
    lines.filter(|line| !line.is_empty())
}
