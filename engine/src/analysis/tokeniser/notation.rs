//! The tokens of mini-notation.

use super::{Lexeme, Tokeniser, begins_with_digit, comment, run};
use crate::analysis::token::TokenKind;
use crate::scan::is_spelling;

impl Tokeniser<'_> {
    /// Adds mini-notation up to the byte `end`.
    pub(super) fn add_notation(&mut self, end: usize) {
        while let Some(first) = self.skip_space(end) {
            let rest = self.slice(self.at..end);
            self.add(comment(rest).unwrap_or_else(|| lexeme(rest, first)), true);
        }
    }
}

fn lexeme(rest: &str, first: char) -> Lexeme {
    let word = || run(rest, |letter| is_spelling(letter) || "_#.-^+".contains(letter)).len();
    let digits = rest.strip_prefix('-').unwrap_or(rest).trim_start_matches('.');
    match first {
        '[' | '<' | '{' | '(' => Lexeme::new(TokenKind::Open, 1),
        ']' | '>' | '}' | ')' => Lexeme::new(TokenKind::Close, 1),
        '.' if rest.starts_with("..") => Lexeme::new(TokenKind::Sign, 2),
        _ if begins_with_digit(digits) => Lexeme::new(TokenKind::Number, word()),
        '~' | '-' => Lexeme::new(TokenKind::Rest, 1),
        _ if first.is_alphanumeric() => Lexeme::new(TokenKind::Word, word()),
        _ => Lexeme::new(TokenKind::Sign, first.len_utf8()),
    }
}
