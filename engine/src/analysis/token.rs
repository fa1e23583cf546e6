//! The tokens of a score, as an editor sees them.

use std::ops::Range;

/// The kind of top-level statement that a token is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// Pattern code, or bare mini-notation.
    Script,
    /// The definition of a temporal function.
    Definition,
    /// A block of temporal code that binds names.
    Process,
    /// A form of comps.
    Form,
}

impl Part {
    pub(super) fn is_temporal(self) -> bool {
        matches!(self, Self::Definition | Self::Process)
    }
}

/// What a token is, as far as can be told without running the score.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind {
    /// A comment, with its signs.
    Comment,
    /// A word or a sign that the language reserves.
    Keyword,
    /// The name of a lane, or the name that a form defines.
    Label,
    /// A name that is called, or follows a dot.
    Function,
    /// Any other name.
    Name,
    /// A number with any unit, or another constant of temporal code or of a form.
    Number,
    /// Plain text with its single quotes, or a symbol of a form.
    Text,
    /// A quote that begins or ends mini-notation.
    Quote,
    /// A word of mini-notation.
    Word,
    /// A rest in mini-notation.
    Rest,
    /// An operator, or other punctuation.
    Sign,
    /// An opening bracket.
    Open,
    /// A closing bracket.
    Close,
}

/// A word, a sign or a comment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// The token's bytes in the text as it was written.
    pub range: Range<usize>,
    /// What it is.
    pub kind: TokenKind,
    /// The token is in mini-notation. The quote that opens mini-notation is not, and the one that closes it is.
    pub is_notation: bool,
    /// The statement that it is in.
    pub part: Part,
}

impl Token {
    pub(super) fn opens_notation(&self) -> bool {
        self.kind == TokenKind::Quote && !self.is_notation
    }

    pub(super) fn is_bracket(&self) -> bool {
        matches!(self.kind, TokenKind::Open | TokenKind::Close)
    }
}
