//! The tokens of pattern code and of temporal code, and which of the two a statement is.

use std::ops::Range;

use super::{Lexeme, Tokeniser, begins_with_digit, comment, run};
use crate::analysis::token::{Part, TokenKind};
use crate::scan::{is_name_letter, regex_length, string_inside};
use crate::temporal::begins_temporal;

#[rustfmt::skip]
const KEYWORDS: [&str; 37] = [
    "const", "let", "var", "function", "return", "if", "else", "for", "of", "in", "while", "do", "switch", "case",
    "default", "break", "continue", "throw", "new", "typeof", "instanceof", "delete", "await", "async", "this", "true",
    "false", "null", "undefined", "class", "extends", "super", "try", "catch", "finally", "import", "export",
];

const TEMPORAL_KEYWORDS: [&str; 3] = ["process", "init", "emit"];

/// A line that begins with one of these goes on with the statement before it.
const JOINING: &str = "|?;+-*/%<>=&{";

/// The letters after a `;` that are searched for the `?` of a selector.
const LONGEST_OPTIONS: usize = 200;

impl Tokeniser<'_> {
    /// Adds the whole text, which has these top-level forms.
    pub(super) fn add_code(&mut self, forms: &[Range<usize>]) {
        let end = self.text.len();
        let mut forms = forms.iter().peekable();
        let mut depth = 0usize;
        loop {
            let last_end = self.at;
            let Some(first) = self.skip_space(end) else { break };
            if let Some(form) = forms.next_if(|form| form.start <= self.at) {
                self.add_form(form.end.max(self.at));
                depth = 0;
                continue;
            }
            let rest = self.slice(self.at..end);
            if let Some(comment) = comment(rest) {
                self.add(comment, false);
                continue;
            }
            let begins_statement = depth == 0 && self.may_begin_statement(last_end);
            if begins_statement {
                self.part = self.part_of_statement(rest);
            }
            let lexeme = self.lexeme(rest, first, begins_statement);
            self.add(lexeme, false);
            match lexeme.kind {
                TokenKind::Open => depth += 1,
                TokenKind::Close => depth = depth.saturating_sub(1),
                TokenKind::Quote => self.add_quoted(string_inside(self.slice(self.at..end), first).len(), first, end),
                _ => {}
            }
        }
    }

    /// Whether the next token is the first, or follows a form, a `;` or a line break. The last ended at `last_end`.
    fn may_begin_statement(&self, last_end: usize) -> bool {
        last_end == 0
            || self.part == Part::Form
            || self.slice(0..last_end).ends_with(';')
            || self.slice(last_end..self.at).contains('\n')
    }

    /// The part that begins with `rest`, or that goes on there.
    fn part_of_statement(&self, rest: &str) -> Part {
        if begins_temporal(rest) {
            return if run(rest, is_name_letter) == "process" { Part::Process } else { Part::Definition };
        }
        if self.part != Part::Form && self.goes_on_with(rest) { self.part } else { Part::Script }
    }

    fn goes_on_with(&self, rest: &str) -> bool {
        if rest.starts_with(|letter| JOINING.contains(letter)) {
            return true;
        }
        let Some(last) = self.tokens.iter().rfind(|token| token.kind != TokenKind::Comment) else { return false };
        if self.slice(last.range.clone()) != ";" {
            return matches!(last.kind, TokenKind::Sign | TokenKind::Keyword);
        }
        // After a `;`, only a `?` tells a selector's next option from the next statement.
        let mut line = rest.chars().take(LONGEST_OPTIONS).take_while(|letter| !matches!(letter, '\n' | '"'));
        !rest.starts_with('$') && line.any(|letter| letter == '?')
    }

    fn lexeme(&self, rest: &str, first: char, begins_statement: bool) -> Lexeme {
        let is_temporal = self.part.is_temporal();
        match first {
            '\'' if is_temporal && rest.starts_with("'(") => Lexeme::new(TokenKind::Keyword, 1),
            '|' if is_temporal && rest.starts_with("|>") => Lexeme::new(TokenKind::Keyword, 2),
            '!' if is_temporal && !rest.starts_with("!=") => Lexeme::new(TokenKind::Number, 1),
            '"' | '`' => Lexeme::new(TokenKind::Quote, 1),
            '\'' => plain_text(rest),
            '/' if !is_temporal && let Some(length) = regex_length(self.slice(0..self.at), rest) => {
                Lexeme::new(TokenKind::Text, length)
            }
            '(' | '[' | '{' => Lexeme::new(TokenKind::Open, 1),
            ')' | ']' | '}' => Lexeme::new(TokenKind::Close, 1),
            _ if begins_with_digit(rest.strip_prefix('.').unwrap_or(rest)) => {
                let number = run(rest, |letter| letter.is_ascii_alphanumeric() || letter == '.');
                Lexeme::new(TokenKind::Number, number.len())
            }
            _ if is_name_letter(first) => self.name(rest, begins_statement),
            _ => Lexeme::new(TokenKind::Sign, first.len_utf8()),
        }
    }

    fn name(&self, rest: &str, begins_statement: bool) -> Lexeme {
        let is_temporal = self.part.is_temporal();
        let keywords: &[&str] = if is_temporal { &TEMPORAL_KEYWORDS } else { &KEYWORDS };
        let before = self.slice(0..self.at);
        let name = run(rest, is_name_letter);
        let next = rest.strip_prefix(name).and_then(|after| after.chars().next());
        let kind = match next {
            _ if before.ends_with('.') && !before.ends_with("..") => TokenKind::Function,
            _ if is_temporal && name == "_" => TokenKind::Number,
            _ if keywords.contains(&name) => TokenKind::Keyword,
            Some(':') if begins_statement => TokenKind::Label,
            Some('(') => TokenKind::Function,
            _ => TokenKind::Name,
        };
        Lexeme::new(kind, name.len())
    }
}

/// A text in single quotes, with its closing quote if it has one.
fn plain_text(rest: &str) -> Lexeme {
    let after_quote = rest.strip_prefix('\'').unwrap_or(rest);
    let inside = string_inside(after_quote, '\'');
    let is_closed = after_quote.strip_prefix(inside).is_some_and(|after| after.starts_with('\''));
    let quotes = if is_closed { 2 } else { 1 };
    Lexeme::new(TokenKind::Text, inside.len() + quotes)
}
