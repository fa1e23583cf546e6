//! Runs the JavaScript parser, and puts its errors in a musician's terms.

use std::ops::Range;

use oxc_allocator::Allocator;
use oxc_ast::ast::Program;
use oxc_parser::{ParseOptions, Parser};
use oxc_span::SourceType;

use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::limits::{NESTING, REREAD_BYTES};
use crate::{notation, scan};

const QUOTES: &str = "among code, mini-notation goes in double quotes, as in `$: s(\"bd sd\")`";

/// A bracket or a quote that opens something, and the byte at which it stands.
#[derive(Clone, Copy)]
struct Opening {
    at: usize,
    sign: char,
}

impl Opening {
    fn never_closed(self) -> Diagnostic {
        Diagnostic::new(byte_at(self.at), format!("this `{}` is never closed", self.sign))
    }
}

fn byte_at(at: usize) -> Site {
    Site::new(at..at + 1)
}

pub(super) fn parse<'t>(allocator: &'t Allocator, text: &'t str) -> Result<Program<'t>, Diagnostic> {
    let skeleton = scan::skeleton(text);
    check_nesting(text, &skeleton)?;
    let options = ParseOptions { preserve_parens: false, ..ParseOptions::default() };
    let parsed = Parser::new(allocator, text, SourceType::mjs()).with_options(options).parse();
    let Some(error) = parsed.diagnostics.errors().next() else { return Ok(parsed.program) };
    let label = error.labels.iter().find(|label| label.primary()).or(error.labels.first());
    let place = match label {
        Some(label) => label.offset() as usize..label.offset() as usize + label.len() as usize,
        None => text.len()..text.len(),
    };
    Err(explain(text, &skeleton, &error.message, place))
}

/// The parser recurses, and can take quadratic time, on nested brackets. The skeleton misses those in a template's
/// `${...}` or after a regular expression, so the whole text is checked too, with room for a comment's stray ones.
fn check_nesting(text: &str, skeleton: &str) -> Result<(), Diagnostic> {
    const LOOSE_NESTING: usize = 8 * NESTING;
    let too_deep = |text, limit| open_brackets(text, limit).get(limit).copied();
    if let Some(bracket) = too_deep(skeleton, NESTING).or_else(|| too_deep(text, LOOSE_NESTING)) {
        let message = format!("brackets are nested too deeply: {NESTING} is the limit");
        return Err(Diagnostic::new(byte_at(bracket.at), message));
    }
    if let Some(at) = too_often_reread(skeleton).or_else(|| too_often_reread(text)) {
        return Err(Diagnostic::new(byte_at(at), "so much code is nested too deeply in round brackets"));
    }
    Ok(())
}

/// What to tell the author, given the parser's message and the bytes that it points at.
fn explain(text: &str, skeleton: &str, message: &str, place: Range<usize>) -> Diagnostic {
    let start = place.start;
    if let Some(quote @ ('"' | '\'' | '`')) = text.get(start..).and_then(|rest| rest.chars().next())
        && message.contains("Unterminated")
    {
        return Opening { at: start, sign: quote }.never_closed();
    }
    // The parser finds a missing bracket at the next statement, or at the end of the text, far from the mistake.
    if let Some(bracket) = open_brackets(skeleton, NESTING).last()
        && bracket.at < start
    {
        return bracket.never_closed();
    }
    // The parser takes an alternation for a tag.
    if message.contains("JSX") {
        return Diagnostic::new(byte_at(start), "unexpected `<`").with_help(QUOTES);
    }
    let site = if place.is_empty() { byte_at(start) } else { Site::new(place.clone()) };
    let error = if message.contains("semicolon") {
        Diagnostic::new(site, "expected the end of the statement, or a `.` before a function")
            .of_kind(DiagnosticKind::RunOnStatement)
    } else {
        Diagnostic::new(site, reworded(message, text.get(place)))
    };
    let line = skeleton.get(scan::line_at(skeleton, start)).unwrap_or_default().trim_start().trim_start_matches("$:");
    if notation::parses(line) && !line.trim().is_empty() { error.with_help(QUOTES) } else { error }
}

/// The brackets that are never closed, or the first that nest deeper than `limit`.
fn open_brackets(text: &str, limit: usize) -> Vec<Opening> {
    let mut open = Vec::new();
    for (at, letter) in text.char_indices() {
        if open.len() > limit {
            break;
        }
        match letter {
            '(' | '[' | '{' => open.push(Opening { at, sign: letter }),
            ')' | ']' | '}' => {
                open.pop();
            }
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
                if is_doubtful {
                    doubtful.push(at);
                }
            }
            b')' => {
                let was_doubtful = open.pop() == Some(true);
                if was_doubtful {
                    doubtful.pop();
                }
            }
            _ => {}
        }
        reread += doubtful.len();
        if reread > REREAD_BYTES {
            return doubtful.last().copied();
        }
    }
    None
}

/// The parser's message in lower case, naming the text that was found if that is short.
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
