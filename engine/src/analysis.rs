//! What an editor needs to know of a text: its language, tokens and parts, and the help for a place in it.
//!
//! It takes any text, finished or not, and runs none of it. Places are bytes of the text as it was written. One that
//! is past the end, or inside a letter, counts as the nearest place before it.

mod brackets;
mod completions;
mod definitions;
mod help;
mod signs;
mod tidal;
mod token;
mod tokeniser;

use std::ops::Range;
use std::sync::Arc;

pub use brackets::Brackets;
pub use completions::{Completions, Request, Sounds, Suggestion};
pub use definitions::Definition;
pub use help::Hover;
pub use signs::{NOTATION_SIGNS, NotationSign};
pub use token::{Part, Token, TokenKind};

use crate::comp;
use crate::language::Language;
use crate::tidal::may_be_tidal;
use crate::tidy::Tidied;

/// A text, and what [`analyse`] has found in it.
#[derive(Clone, Debug)]
pub struct Analysis {
    text: String,
    language: Language,
    tokens: Vec<Token>,
    forms: Vec<Range<usize>>,
    prelude: Arc<[Definition]>,
    leans_to_tidal: bool,
}

/// Reads a text as [`compile`](crate::compile) would, but only as far as its tokens. This never fails.
///
/// ```
/// use rockpool_engine::{Language, TokenKind, analyse};
///
/// let analysis = analyse(r#"s("bd ~").fast(2)"#);
/// assert_eq!(analysis.language(), Language::Strudel);
/// assert_eq!(analysis.token_at(6).map(|token| token.kind), Some(TokenKind::Rest));
/// assert_eq!(analysis.hover(11).expect("a function").topics[0].usage, "fast(factor)");
/// ```
pub fn analyse(text: &str) -> Analysis {
    analyse_after(Arc::default(), text, false)
}

fn analyse_after(prelude: Arc<[Definition]>, text: &str, leans_to_tidal: bool) -> Analysis {
    let source = Tidied::new(text);
    let mut forms = comp::forms(source.text());
    let mut language = Language::of_tidied(&source, &forms).after_prelude(&source, |name| usage_among(&prelude, name));
    if language == Language::Tidal || (leans_to_tidal && may_be_tidal(source.text())) {
        language = Language::Tidal;
        forms.clear();
    }
    let mut tokens = tokeniser::tokens(source.text(), language, &forms);
    for token in &mut tokens {
        token.range = source.written_range(token.range.clone());
    }
    // One written sign can stand for several, as `…` does.
    tokens.dedup_by(|token, last| token.range.start < last.range.end);
    let forms = forms.into_iter().map(|form| source.written_range(form)).collect();
    Analysis { text: text.to_owned(), language, tokens, forms, prelude, leans_to_tidal }
}

/// How a name is used, if it is among the definitions.
pub(crate) fn usage_among(definitions: &[Definition], name: &str) -> Option<String> {
    definitions.iter().rfind(|known| known.name == name && !known.is_method()).map(|known| known.usage.clone())
}

impl Analysis {
    /// Lets the completions and the hover know the [definitions](Self::definitions) of the text's prelude.
    pub fn set_prelude(&mut self, definitions: Arc<[Definition]>) {
        let may_change_language = self.language == Language::Notation || !self.prelude.is_empty();
        if may_change_language && !Arc::ptr_eq(&self.prelude, &definitions) {
            *self = analyse_after(definitions, &self.text, self.leans_to_tidal);
        } else {
            self.prelude = definitions;
        }
    }

    /// Says whether a text that could be either, such as `hush`, is to be read as Tidal. An editor says so while a Tidal
    /// score is running.
    pub fn lean_to_tidal(&mut self, leans_to_tidal: bool) {
        if self.leans_to_tidal != leans_to_tidal {
            *self = analyse_after(self.prelude.clone(), &self.text, leans_to_tidal);
        }
    }

    /// The text's own definitions, the latest first, and then those of its prelude.
    fn known_definitions(&self) -> impl Iterator<Item = Definition> {
        let of_prelude =
            self.prelude.iter().rev().map(|definition| Definition { is_in_prelude: true, ..definition.clone() });
        self.definitions().into_iter().rev().chain(of_prelude)
    }

    /// The text as it was written.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The language that the text is read in.
    pub fn language(&self) -> Language {
        self.language
    }

    /// All tokens, in order. White space has none.
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// The tokens that have a byte in a range.
    pub fn tokens_within(&self, range: Range<usize>) -> &[Token] {
        let begun = self.tokens_before(range.end);
        let (_, within) = begun.split_at(begun.partition_point(|token| token.range.end <= range.start));
        within
    }

    /// The token that has a byte.
    pub fn token_at(&self, at: usize) -> Option<&Token> {
        self.tokens_within(at..at.saturating_add(1)).first()
    }

    /// The bytes of each top-level form, and of each `;` comment between them. A form that is never closed ends before
    /// the next line that is not indented.
    pub fn forms(&self) -> &[Range<usize>] {
        &self.forms
    }

    /// The part that something would be in if it were typed at a place.
    pub fn part_at(&self, at: usize) -> Part {
        let at = self.place(at);
        let Some(last) = self.tokens_before(at).last() else { return Part::Script };
        let goes_on_line = last.part != Part::Form && !self.slice(last.range.end..at).contains('\n');
        if goes_on_line || self.open_code_bracket(at).is_some() { last.part } else { Part::Script }
    }

    /// Whether something that were typed at a place would be mini-notation.
    pub fn is_notation_at(&self, at: usize) -> bool {
        if self.language == Language::Notation {
            return true;
        }
        let at = self.place(at);
        let last = self.tokens_before(at).iter().rfind(|token| token.kind == TokenKind::Quote || !token.is_notation);
        let Some(quote) = last.filter(|token| token.opens_notation()) else { return false };
        self.word(quote) == "`" || !self.slice(quote.range.end..at).contains('\n')
    }

    /// The tokens that begin before a byte.
    fn tokens_before(&self, at: usize) -> &[Token] {
        let (before, _) = self.tokens.split_at(self.tokens.partition_point(|token| token.range.start < at));
        before
    }

    fn place(&self, at: usize) -> usize {
        self.text.floor_char_boundary(at)
    }

    /// The text at some bytes, which is empty for a range that ends before it starts.
    fn slice(&self, range: Range<usize>) -> &str {
        self.text.get(range).unwrap_or_default()
    }

    fn word(&self, token: &Token) -> &str {
        self.slice(token.range.clone())
    }

    /// The line that has a place, up to that place.
    fn line_before(&self, at: usize) -> &str {
        self.slice(0..at).rsplit('\n').next().unwrap_or_default()
    }
}
