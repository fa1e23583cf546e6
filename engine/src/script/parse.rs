//! Runs the JavaScript parser, and puts its errors in a musician's terms.

use oxc_allocator::Allocator;
use oxc_ast::ast::Program;
use oxc_parser::{ParseOptions, Parser};
use oxc_span::SourceType;

use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::limits::{NESTING, REREAD_BYTES};
use crate::{notation, scan};

pub(super) fn parse<'t>(allocator: &'t Allocator, text: &'t str) -> Result<Program<'t>, Diagnostic> {
    let skeleton = scan::skeleton(text);
    let open = open_brackets(&skeleton, NESTING);
    // The parser recurses, and can take quadratic time, on nested brackets. The skeleton misses those in a template's
    // `${...}` or after a regular expression, so the whole text is checked too, with room for a comment's stray ones.
    const LOOSE_NESTING: usize = 8 * NESTING;
    if let Some(&(at, _)) = open.get(NESTING).or(open_brackets(text, LOOSE_NESTING).get(LOOSE_NESTING)) {
        return Err(Diagnostic::new(
            Site::new(at..at + 1),
            format!("brackets are nested too deeply: {NESTING} is the limit"),
        ));
    }
    if let Some(at) = too_often_reread(&skeleton).or_else(|| too_often_reread(text)) {
        return Err(Diagnostic::new(Site::new(at..at + 1), "so much code is nested too deeply in round brackets"));
    }
    let options = ParseOptions { preserve_parens: false, ..ParseOptions::default() };
    let parsed = Parser::new(allocator, text, SourceType::mjs()).with_options(options).parse();
    let Some(error) = parsed.diagnostics.errors().next() else { return Ok(parsed.program) };
    let label = error.labels.iter().find(|label| label.primary()).or(error.labels.first());
    let (start, length) = label.map_or((text.len(), 0), |label| (label.offset() as usize, label.len() as usize));

    let unclosed =
        |at: usize, sign: char| Diagnostic::new(Site::new(at..at + 1), format!("this `{sign}` is never closed"));
    if let Some(quote @ ('"' | '\'' | '`')) = text.get(start..).and_then(|rest| rest.chars().next())
        && error.message.contains("Unterminated")
    {
        return Err(unclosed(start, quote));
    }
    // The parser finds a missing bracket at the next statement, or at the end of the text, far from the mistake.
    if let Some(&(at, bracket)) = open.last().filter(|(at, _)| *at < start) {
        return Err(unclosed(at, bracket));
    }
    const QUOTES: &str = "among code, mini-notation goes in double quotes, as in `$: s(\"bd sd\")`";
    // The parser takes an alternation for a tag.
    if error.message.contains("JSX") {
        return Err(Diagnostic::new(Site::new(start..start + 1), "unexpected `<`").with_help(QUOTES));
    }
    let site = Site::new(start..start + length.max(1));
    let error = if error.message.contains("semicolon") {
        Diagnostic::new(site, "expected the end of the statement, or a `.` before a function")
            .of_kind(DiagnosticKind::RunOnStatement)
    } else {
        Diagnostic::new(site, reworded(&error.message, text.get(start..start + length)))
    };
    let line = skeleton.get(scan::line_at(&skeleton, start)).unwrap_or_default().trim_start().trim_start_matches("$:");
    Err(if notation::parses(line) && !line.trim().is_empty() { error.with_help(QUOTES) } else { error })
}

/// The brackets that are never closed, or the first that nest deeper than `limit`.
fn open_brackets(text: &str, limit: usize) -> Vec<(usize, char)> {
    let mut open = Vec::new();
    for (at, letter) in text.char_indices() {
        match letter {
            _ if open.len() > limit => break,
            '(' | '[' | '{' => open.push((at, letter)),
            ')' | ']' | '}' => drop(open.pop()),
            _ => {}
        }
    }
    open
}

/// The parser first reads `(a = ...` as a function's parameters, and then again if no `=>` follows. Gives the bracket
/// inside which that comes to more than [`REREAD_BYTES`].
fn too_often_reread(text: &str) -> Option<usize> {
    let mut open = Vec::new();
    let mut doubtful = Vec::new();
    let mut reread = 0;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'(' => {
                let is_name = |letter: char| letter.is_alphanumeric() || "_$\\".contains(letter);
                let next = text.get(at + 1..)?.trim_start().trim_start_matches(is_name).trim_start();
                let is_doubtful = next.starts_with(['=', ',', '[', '{', '/']) && !next.starts_with("=>");
                open.push(is_doubtful);
                doubtful.extend(is_doubtful.then_some(at));
            }
            b')' if open.pop() == Some(true) => drop(doubtful.pop()),
            _ => {}
        }
        reread += doubtful.len();
        if reread > REREAD_BYTES {
            return doubtful.last().copied();
        }
    }
    None
}

fn reworded(message: &str, found: Option<&str>) -> String {
    let found = found.filter(|found| (1..40).contains(&found.len()) && !found.contains('\n'));
    let mut letters = message.chars();
    let message: String = letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect();
    match (message.split_once(" but found "), found) {
        (Some((expected, _)), Some(found)) => format!("{expected}, found `{found}`"),
        (_, Some(found)) if message == "unexpected token" => format!("unexpected `{found}`"),
        (_, None) if message == "unexpected token" => "the statement is not finished".to_owned(),
        _ => message,
    }
}
