//! The tokens of the forms of comps. They end where the compiler's own do.

use super::{Lexeme, Tokeniser, begins_with_digit, run};
use crate::analysis::token::{Part, TokenKind};
use crate::comp::token::{self, Token};

const KEYWORDS: [&str; 13] =
    ["define", "lambda", "let", "let*", "letrec", "begin", "if", "cond", "else", "and", "or", "quote", "quasiquote"];

impl Tokeniser<'_> {
    /// Adds a form, or a comment between two, up to the byte `end`.
    pub(super) fn add_form(&mut self, end: usize) {
        self.part = Part::Form;
        // The last three tokens that are no comments, the nearest first.
        let mut before = [""; 3];
        while self.skip_space(end).is_some() {
            let rest = self.slice(self.at..end);
            let Some(lexeme) = lexeme(rest, before) else { break };
            if lexeme.kind != TokenKind::Comment {
                let [last, second_last, _] = before;
                before = [self.slice(self.at..self.at + lexeme.bytes), last, second_last];
            }
            self.add(lexeme, false);
            if lexeme.kind == TokenKind::Quote {
                let inside = run(self.slice(self.at..end), |letter| !matches!(letter, '"' | '\n'));
                self.add_quoted(inside.len(), '"', end);
            }
        }
    }
}

fn lexeme(rest: &str, before: [&str; 3]) -> Option<Lexeme> {
    let (token, bytes) = token::first(rest)?;
    Some(match token {
        Token::Gap => Lexeme::new(TokenKind::Comment, bytes),
        Token::Open => Lexeme::new(TokenKind::Open, bytes),
        Token::Close => Lexeme::new(TokenKind::Close, bytes),
        Token::Text => Lexeme::new(TokenKind::Quote, 1),
        Token::Quote(_) => match rest.strip_prefix('\'').map(token::word) {
            Some(symbol) if !symbol.is_empty() => Lexeme::new(TokenKind::Text, bytes + symbol.len()),
            _ => Lexeme::new(TokenKind::Keyword, bytes),
        },
        Token::Word => Lexeme::new(word_kind(token::word(rest), before), bytes),
    })
}

fn word_kind(word: &str, before: [&str; 3]) -> TokenKind {
    if begins_with_digit(word.trim_start_matches(['+', '-', '.'])) || word.starts_with('#') {
        return TokenKind::Number;
    }
    match before {
        ["define", "(", _] | ["(", "define", "("] => TokenKind::Label,
        ["(" | "[", ..] if KEYWORDS.contains(&word) => TokenKind::Keyword,
        ["(", ..] => TokenKind::Function,
        _ => TokenKind::Name,
    }
}
