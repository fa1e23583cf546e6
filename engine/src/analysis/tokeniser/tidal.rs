//! The tokens of Tidal's Haskell, and of the mini-notation in its strings.

use super::{Lexeme, Tokeniser, begins_with_digit};
use crate::analysis::token::TokenKind;
use crate::notation::tidal_word_length;
use crate::tidal::lex::{self, Kind};
use crate::tidal::{is_action, knows};

impl Tokeniser<'_> {
    pub(super) fn add_tidal(&mut self) {
        for token in lex::tokens(self.text, 0) {
            let range = token.site.range();
            self.at = range.start;
            let kind = match token.kind {
                Kind::Text | Kind::UnclosedText => {
                    self.add_string(range.end, token.kind == Kind::Text);
                    continue;
                }
                Kind::Name if is_action(token.text) => TokenKind::Label,
                Kind::Name if knows(token.name()) => TokenKind::Function,
                Kind::Name => TokenKind::Name,
                Kind::Comment => TokenKind::Comment,
                Kind::Keyword => TokenKind::Keyword,
                Kind::Number => TokenKind::Number,
                Kind::Letter => TokenKind::Text,
                Kind::Open => TokenKind::Open,
                Kind::Close => TokenKind::Close,
                Kind::Operator | Kind::Sign | Kind::Unknown => TokenKind::Sign,
            };
            self.add(Lexeme::new(kind, range.len()), false);
        }
    }

    fn add_string(&mut self, end: usize, is_closed: bool) {
        self.add(Lexeme::new(TokenKind::Quote, 1), false);
        let end = end - usize::from(is_closed);
        while let Some(first) = self.skip_space(end) {
            self.add(lexeme(self.slice(self.at..end), first), true);
        }
        if is_closed {
            self.add(Lexeme::new(TokenKind::Quote, 1), true);
        }
    }
}

/// The parts of a word such as `bd:3` or `c'maj` are tokens of their own.
fn lexeme(rest: &str, first: char) -> Lexeme {
    let word = rest.get(..tidal_word_length(rest)).unwrap_or_default();
    let part = word.split([':', '\'']).next().unwrap_or_default();
    match (first, part) {
        ('[' | '<' | '{' | '(', _) => Lexeme::new(TokenKind::Open, 1),
        (']' | '>' | '}' | ')', _) => Lexeme::new(TokenKind::Close, 1),
        (_, "~" | "-") => Lexeme::new(TokenKind::Rest, 1),
        (_, "" | "." | ".." | "_") => Lexeme::new(TokenKind::Sign, part.len().max(first.len_utf8())),
        _ if begins_with_digit(part.trim_start_matches('-')) => Lexeme::new(TokenKind::Number, part.len()),
        _ => Lexeme::new(TokenKind::Word, part.len()),
    }
}
