//! Finds the forms among the other parts of a score.
//!
//! JavaScript can begin a line with a bracket too, and has other uses for `;`. So only a score that has a `(define`,
//! a `(perform` or the like has forms at all.

use std::ops::Range;

use super::token::{self, Token};
use crate::scan;

/// The words that make a bracket a form in any score.
const OPENERS: [&str; 8] = ["define", "perform", "let", "let*", "begin", "literal", "after", "during"];

/// The words of JavaScript that can follow a bracket, and be followed by a space and a name.
const SCRIPT_WORDS: [&str; 7] = ["async", "await", "function", "new", "typeof", "void", "delete"];

/// After one of these, a line goes on with the expression before it.
const JOINING: &str = "=,([:?.+-*/%&|<>";

/// What [`Analysis::forms`](crate::Analysis::forms) gives, for a text that is tidy.
pub(crate) fn forms(text: &str) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    let mut has_opener = false;
    let mut closable = true;
    let mut at = 0;
    let mut paragraph_end = 0;
    // The last sign before `at`, which is `None` at the start and after a form.
    let mut last = None;
    let mut begins_line = true;
    let last_close = text.rfind("*/").unwrap_or_default();
    while let Some(rest) = text.get(at..) {
        let is_unclosed = rest.starts_with("/*") && at + 2 > last_close;
        let Some(scan::Piece { mut length, first }) =
            (if is_unclosed { Some(scan::Piece::letter('/')) } else { scan::pieces(rest).next() })
        else {
            break;
        };
        let may_begin = begins_line || last.is_none_or(|last| last == ';');
        match first {
            Some('(') if may_begin && is_form(rest, last) => {
                has_opener |= is_opener(rest);
                let closed = if closable { extent(rest) } else { None };
                // Without this, a text full of unclosed forms would be searched to its end for each one.
                closable = closed.is_some();
                if !closable && at >= paragraph_end {
                    paragraph_end = at + paragraph(rest);
                }
                let within = text.get(at..paragraph_end).unwrap_or_default();
                length = closed.or_else(|| extent(within)).unwrap_or(within.len());
                last = None;
            }
            Some(';') if is_comment(text, at, last, begins_line) => {
                // A score whose forms are all put out of use is still right.
                let commented = rest.trim_start_matches([';', ' ']);
                has_opener |= commented.starts_with('(') && is_opener(commented);
                length = token::line_length(rest);
            }
            _ => {
                let sign = first.filter(|sign| !sign.is_whitespace());
                last = sign.or(last);
                begins_line =
                    rest.get(..length).is_some_and(|it| it.ends_with(['\n', '\r'])) || (begins_line && sign.is_none());
                at += length;
                continue;
            }
        }
        found.push(at..at + length);
        at += length;
    }
    if has_opener { found } else { Vec::new() }
}

/// The first word after a bracket, and what follows it.
fn head(form: &str) -> (&str, &str) {
    let inside = form.get(1..).unwrap_or_default().trim_start_matches([' ', '\t']);
    inside.split_at(token::word(inside).len())
}

fn is_opener(form: &str) -> bool {
    let (word, rest) = head(form);
    OPENERS.contains(&word) && has_operand(rest)
}

/// Whether a word is followed by a space, and then by no operator of JavaScript.
fn has_operand(rest: &str) -> bool {
    let next = token::word(rest.trim_start());
    let is_operator = !next.is_empty() && !next.contains(char::is_alphanumeric) || next.starts_with(['=', '?']);
    rest.starts_with(char::is_whitespace) && !is_operator
}

fn is_form(form: &str, last: Option<char>) -> bool {
    let (word, rest) = head(form);
    let is_name = word.starts_with(char::is_alphabetic) && !word.contains(['.', '=']) && !SCRIPT_WORDS.contains(&word);
    let is_call = rest
        .strip_prefix(')')
        .is_some_and(|after| !after.starts_with('(') && !after.trim_start().starts_with(['=', '.']));
    let is_test = ["in", "instanceof"].contains(&token::word(rest.trim_start())) && !OPENERS.contains(&word);
    let stands_alone = last.is_none_or(|last| !JOINING.contains(last));
    (word == "define" && has_operand(rest)) || (stands_alone && is_name && !is_test && (is_call || has_operand(rest)))
}

/// JavaScript's own `;` ends a statement, or guards a line that begins with a square bracket.
fn is_comment(text: &str, at: usize, last: Option<char>, begins_line: bool) -> bool {
    let before = text.get(..at).unwrap_or_default();
    let after = text.get(at + 1..).unwrap_or_default();
    let ends_form = before.ends_with(')') && after.trim_start_matches(' ').starts_with('$');
    let is_set_off = begins_line && (after.starts_with(';') || before.ends_with(['\n', '\r']));
    (last.is_none() || is_set_off) && !ends_form && !after.starts_with('[')
}

/// Up to the bracket that closes the first one.
fn extent(form: &str) -> Option<usize> {
    let mut at = 0;
    let mut depth = 0usize;
    loop {
        let (token, length) = token::first(form.get(at..)?)?;
        at += length;
        depth = (depth + usize::from(token == Token::Open)).saturating_sub((token == Token::Close).into());
        if depth == 0 {
            return Some(at);
        }
    }
}

/// The first line and the indented or empty ones after it.
fn paragraph(form: &str) -> usize {
    let goes_on = |end: &usize| form.get(end + 1..).is_some_and(|next| next.starts_with(char::is_whitespace));
    form.match_indices(['\n', '\r']).map(|(end, _)| end).find(|end| !goes_on(end)).unwrap_or(form.len())
}

/// The text with an empty statement of the same bytes and lines in place of each form.
pub(crate) fn without(text: &str, forms: &[Range<usize>]) -> String {
    let mut rest = String::with_capacity(text.len());
    for form in forms {
        rest.push_str(text.get(rest.len()..form.start).unwrap_or_default());
        let bytes = text.as_bytes().get(form.clone()).unwrap_or_default();
        rest.push(if bytes.starts_with(b"(") { ';' } else { ' ' });
        scan::blank(&mut rest, bytes.get(1..).unwrap_or_default());
    }
    rest + text.get(forms.last().map_or(0, |last| last.end)..).unwrap_or_default()
}
