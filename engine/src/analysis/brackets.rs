//! Which brackets belong together, and where a new line inside them begins.
//!
//! The brackets of code and those of each piece of mini-notation are matched apart.

use super::Analysis;
use super::token::{Part, Token, TokenKind};

/// The keywords of forms whose later lines are indented, and not set under their first operand.
const BODIES: [&str; 6] = ["define", "lambda", "let", "let*", "letrec", "begin"];

/// A bracket and its partner, each by its byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Brackets {
    /// The bracket that was asked about.
    pub own: usize,
    /// There is none if it is never matched, or only by a bracket of another shape.
    pub partner: Option<usize>,
}

impl Analysis {
    /// The innermost bracket that something would be in if it were typed at a place.
    pub fn open_bracket(&self, at: usize) -> Option<&Token> {
        let at = self.place(at);
        if self.is_notation_at(at) { self.open_notation_bracket(at) } else { self.open_code_bracket(at) }
    }

    pub(super) fn open_code_bracket(&self, at: usize) -> Option<&Token> {
        first_unmatched(of_code(self.tokens_before(at).iter().rev()), TokenKind::Open)
    }

    pub(super) fn open_notation_bracket(&self, at: usize) -> Option<&Token> {
        first_unmatched(of_one_notation(self.tokens_before(at).iter().rev()), TokenKind::Open)
    }

    /// The bracket before a cursor, or else the one after it, with its partner.
    pub fn brackets_at(&self, cursor: usize) -> Option<Brackets> {
        let cursor = self.place(cursor);
        let beside = self.tokens_within(cursor.saturating_sub(1)..cursor.saturating_add(1));
        let own = beside.iter().find(|token| token.is_bracket())?;
        let after = self.tokens_within(own.range.end..self.text.len()).iter();
        let partner = match (own.kind, own.is_notation) {
            (TokenKind::Close, true) => self.open_notation_bracket(own.range.start),
            (TokenKind::Close, false) => self.open_code_bracket(own.range.start),
            (_, true) => first_unmatched(of_one_notation(after), TokenKind::Close),
            (_, false) => first_unmatched(of_code(after), TokenKind::Close),
        };
        let partner = partner.filter(|partner| self.are_pair(own, partner) || self.are_pair(partner, own));
        Some(Brackets { own: own.range.start, partner: partner.map(|partner| partner.range.start) })
    }

    fn are_pair(&self, open: &Token, close: &Token) -> bool {
        matches!((self.word(open), self.word(close)), ("(", ")") | ("[", "]") | ("{", "}") | ("<", ">"))
    }

    /// If a place is inside a form or at its end: the column at which a line that begins there starts, as in Scheme.
    pub fn form_column(&self, at: usize) -> Option<usize> {
        let at = self.place(at);
        if self.tokens_before(at).last()?.part != Part::Form {
            return None;
        }
        let Some(open) = self.open_code_bracket(at) else { return Some(0) };
        let column = |token: &Token| self.line_before(token.range.start).chars().count();
        Some(match self.tokens_within(open.range.end..at) {
            [head, ..] if BODIES.contains(&self.word(head)) => column(open) + 2,
            [head, ..] if !matches!(head.kind, TokenKind::Function | TokenKind::Keyword) => column(open) + 1,
            [head, operand, ..] if !self.slice(head.range.end..operand.range.start).contains('\n') => column(operand),
            _ => column(open) + 2,
        })
    }
}

fn of_code<'a>(tokens: impl Iterator<Item = &'a Token>) -> impl Iterator<Item = &'a Token> {
    tokens.filter(|token| !token.is_notation)
}

/// The tokens up to the edge of the piece of mini-notation that they begin in.
fn of_one_notation<'a>(tokens: impl Iterator<Item = &'a Token>) -> impl Iterator<Item = &'a Token> {
    tokens.take_while(|token| token.is_notation && token.kind != TokenKind::Quote)
}

/// The first bracket of a kind that no bracket of the other kind before it accounts for.
fn first_unmatched<'a>(tokens: impl Iterator<Item = &'a Token>, kind: TokenKind) -> Option<&'a Token> {
    let mut waiting = 0usize;
    for bracket in tokens.filter(|token| token.is_bracket()) {
        if bracket.kind != kind {
            waiting += 1;
        } else if waiting > 0 {
            waiting -= 1;
        } else {
            return Some(bracket);
        }
    }
    None
}
