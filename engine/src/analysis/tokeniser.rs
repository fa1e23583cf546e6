//! Splits a tidied text into tokens. Unlike the parsers, it takes any text.

mod code;
mod form;
mod notation;
mod tidal;

use std::ops::Range;

use super::token::{Part, Token, TokenKind};
use crate::language::Language;

/// `forms` are the text's top-level forms.
pub(super) fn tokens(text: &str, language: Language, forms: &[Range<usize>]) -> Vec<Token> {
    let mut tokeniser = Tokeniser { text, at: 0, part: Part::Script, tokens: Vec::new() };
    match language {
        Language::Notation => tokeniser.add_notation(text.len()),
        Language::Strudel => tokeniser.add_code(forms),
        Language::Tidal => tokeniser.add_tidal(),
    }
    tokeniser.tokens
}

/// The token that a text begins with.
#[derive(Clone, Copy)]
struct Lexeme {
    kind: TokenKind,
    bytes: usize,
}

impl Lexeme {
    fn new(kind: TokenKind, bytes: usize) -> Self {
        Self { kind, bytes }
    }
}

struct Tokeniser<'t> {
    text: &'t str,
    /// The first byte that has not been read.
    at: usize,
    /// The part that the last token was in.
    part: Part,
    tokens: Vec<Token>,
}

impl<'t> Tokeniser<'t> {
    fn slice(&self, range: Range<usize>) -> &'t str {
        self.text.get(range).unwrap_or_default()
    }

    /// Passes over white space, and gives the letter after it, unless there is none before the byte `end`.
    fn skip_space(&mut self, end: usize) -> Option<char> {
        let rest = self.slice(self.at..end);
        let trimmed = rest.trim_start();
        self.at += rest.len() - trimmed.len();
        trimmed.chars().next()
    }

    fn add(&mut self, Lexeme { kind, bytes }: Lexeme, is_notation: bool) {
        self.tokens.push(Token { range: self.at..self.at + bytes, kind, is_notation, part: self.part });
        self.at += bytes;
    }

    /// Adds the mini-notation after an opening quote, which has so many bytes, and the closing quote if there is one.
    fn add_quoted(&mut self, bytes: usize, quote: char, end: usize) {
        self.add_notation(self.at + bytes);
        if self.slice(self.at..end).starts_with(quote) {
            self.add(Lexeme::new(TokenKind::Quote, 1), true);
        }
    }
}

/// The beginning of a text, for as long as its letters `go_on`.
fn run(text: &str, goes_on: impl Fn(char) -> bool) -> &str {
    text.split(|letter| !goes_on(letter)).next().unwrap_or_default()
}

/// A comment in JavaScript's style, which every part of a score can have.
fn comment(rest: &str) -> Option<Lexeme> {
    let bytes = if rest.starts_with("//") {
        run(rest, |letter| letter != '\n').len()
    } else {
        let inside = rest.strip_prefix("/*")?;
        inside.find("*/").map_or(rest.len(), |end| end + "/**/".len())
    };
    Some(Lexeme::new(TokenKind::Comment, bytes))
}

fn begins_with_digit(text: &str) -> bool {
    text.starts_with(|letter: char| letter.is_ascii_digit())
}
