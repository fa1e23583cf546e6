//! Finds the forms among the other parts of a score.
//!
//! JavaScript can begin a line with a bracket too, and has other uses for `;`. So only a score that has a `(define`,
//! a `(perform` or the like has forms at all.

use std::ops::Range;

use super::token::{self, Token};
use crate::scan::{self, Piece};

/// The words that make a bracket a form in any score.
const OPENERS: [&str; 8] = ["define", "perform", "let", "let*", "begin", "literal", "after", "during"];

/// The words of JavaScript that can follow a bracket, and be followed by a space and a name.
const SCRIPT_WORDS: [&str; 7] = ["async", "await", "function", "new", "typeof", "void", "delete"];

/// After one of these, a line goes on with the expression before it.
const JOINING: &str = "=,([:?.+-*/%&|<>";

/// What [`Analysis::forms`](crate::Analysis::forms) gives, for a text that is tidy.
pub(crate) fn forms(text: &str) -> Vec<Range<usize>> {
    let mut search = Search::new(text);
    let mut found = Vec::new();
    while let Some(piece) = search.next_piece() {
        let start = search.at;
        if let Some(length) = search.form_or_comment(piece) {
            search.at += length;
            found.push(start..search.at);
        } else {
            search.pass(piece);
        }
    }
    if search.has_opener { found } else { Vec::new() }
}

/// A walk through a score's text, outside its forms.
struct Search<'t> {
    text: &'t str,
    at: usize,
    /// The last character before `at` that is no space and in no comment. There is none at the start or after a form.
    last_sign: Option<char>,
    /// Only spaces and comments stand between the start of the line and `at`.
    begins_line: bool,
    /// One of the [`OPENERS`] has been seen.
    has_opener: bool,
    /// Once a form is found that never closes: the end of the paragraph in which forms are taken to end. Without this,
    /// a text full of unclosed forms would be searched to its end for each one.
    paragraph_end: Option<usize>,
    /// Where the text has its last `*/`.
    last_comment_end: usize,
}

impl<'t> Search<'t> {
    fn new(text: &'t str) -> Self {
        let last_comment_end = text.rfind("*/").unwrap_or_default();
        Self {
            text,
            at: 0,
            last_sign: None,
            begins_line: true,
            has_opener: false,
            paragraph_end: None,
            last_comment_end,
        }
    }

    fn rest(&self) -> &'t str {
        self.text.get(self.at..).unwrap_or_default()
    }

    fn next_piece(&self) -> Option<Piece> {
        let is_unclosed_comment = self.rest().starts_with("/*") && self.at + 2 > self.last_comment_end;
        if is_unclosed_comment { Some(Piece::letter('/')) } else { scan::pieces(self.rest()).next() }
    }

    /// The length of the form or the `;` comment that begins with this piece, if one does.
    fn form_or_comment(&mut self, piece: Piece) -> Option<usize> {
        let rest = self.rest();
        let may_begin = self.begins_line || self.last_sign.is_none_or(|sign| sign == ';');
        match piece.first {
            Some('(') if may_begin && is_form(rest, self.last_sign) => {
                self.has_opener |= is_opener(rest);
                self.last_sign = None;
                Some(self.form_length())
            }
            Some(';') if self.begins_comment() => {
                // A score whose forms are all put out of use is still right.
                let commented = rest.trim_start_matches([';', ' ']);
                self.has_opener |= commented.starts_with('(') && is_opener(commented);
                Some(token::line_length(rest))
            }
            _ => None,
        }
    }

    /// A form that is never closed ends with its paragraph.
    fn form_length(&mut self) -> usize {
        if self.paragraph_end.is_none()
            && let Some(length) = extent(self.rest())
        {
            return length;
        }
        let end = match self.paragraph_end {
            Some(end) if self.at < end => end,
            _ => self.at + paragraph(self.rest()),
        };
        self.paragraph_end = Some(end);
        let within = self.text.get(self.at..end).unwrap_or_default();
        extent(within).unwrap_or(within.len())
    }

    /// Whether the `;` at `at` begins a comment. JavaScript's own ends a statement, or guards a line that begins with
    /// a square bracket.
    fn begins_comment(&self) -> bool {
        let before = self.text.get(..self.at).unwrap_or_default();
        let after = self.text.get(self.at + 1..).unwrap_or_default();
        let ends_form = before.ends_with(')') && after.trim_start_matches(' ').starts_with('$');
        let is_set_off = self.begins_line && (after.starts_with(';') || before.ends_with(['\n', '\r']));
        (self.last_sign.is_none() || is_set_off) && !ends_form && !after.starts_with('[')
    }

    /// Steps over a piece of other code.
    fn pass(&mut self, piece: Piece) {
        if piece.first.is_some_and(|first| !first.is_whitespace()) {
            self.last_sign = piece.first;
            self.begins_line = false;
        }
        if self.rest().get(..piece.length).is_some_and(|passed| passed.ends_with(['\n', '\r'])) {
            self.begins_line = true;
        }
        self.at += piece.length;
    }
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
    let is_operator = (!next.is_empty() && !next.contains(char::is_alphanumeric)) || next.starts_with(['=', '?']);
    rest.starts_with(char::is_whitespace) && !is_operator
}

/// Whether a bracket begins a form and not JavaScript, given the last sign before it.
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

/// The length of a form, up to the bracket that closes its first one.
fn extent(form: &str) -> Option<usize> {
    let mut at = 0;
    let mut depth = 0usize;
    loop {
        let (token, length) = token::first(form.get(at..)?)?;
        at += length;
        match token {
            Token::Open => depth += 1,
            Token::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth == 0 {
            return Some(at);
        }
    }
}

/// The length of the first line and the indented or empty ones after it.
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
