//! Runs the JavaScript parser, and puts its errors in a musician's terms.

use oxc_allocator::Allocator;
use oxc_ast::ast::Program;
use oxc_parser::{ParseOptions, Parser};
use oxc_span::SourceType;

use crate::diagnostic::{Diagnostic, Site};
use crate::limits::NESTING;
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
    let error = Diagnostic::new(
        Site::new(start..start + length.max(1)),
        reworded(&error.message, text.get(start..start + length)),
    );
    Err(match line_at(&skeleton, start).trim_start().trim_start_matches("$:") {
        line if notation::parses(line) && !line.trim().is_empty() => error.with_help(QUOTES),
        line if line.starts_with('d') && line.contains(" $ ") => {
            error.with_help("for Tidal's `d1 $ fast 2 $ s \"bd\"`, write `d1: s(\"bd\").fast(2)`")
        }
        _ => error,
    })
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

fn reworded(message: &str, found: Option<&str>) -> String {
    let found = found.filter(|found| (1..40).contains(&found.len()) && !found.contains('\n'));
    let mut letters = message.chars();
    let message: String = letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect();
    match (message.split_once(" but found "), found) {
        _ if message.contains("semicolon") => {
            "expected the end of the statement, or a `.` before a function".to_owned()
        }
        (Some((expected, _)), Some(found)) => format!("{expected}, found `{found}`"),
        (_, Some(found)) if message == "unexpected token" => format!("unexpected `{found}`"),
        (_, None) if message == "unexpected token" => "the statement is not finished".to_owned(),
        _ => message,
    }
}

fn line_at(text: &str, offset: usize) -> &str {
    let start = text.get(..offset).and_then(|before| before.rfind('\n')).map_or(0, |newline| newline + 1);
    text.get(start..).and_then(|rest| rest.lines().next()).unwrap_or_default()
}
