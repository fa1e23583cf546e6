//! What an editor needs of a Tidal text besides its tokens: its blocks, its definitions and its words.

use std::ops::Range;
use std::sync::LazyLock;

use super::token::{Token, TokenKind};
use super::{Analysis, Definition, Sounds, Suggestion};
use crate::language::Language;
use crate::library::Topic;
use crate::tidal::lex::is_name_letter;
use crate::tidal::{block_ranges, chord_names, scale_names, synth_names, tidal_topics};
use crate::tidy::Tidied;

/// The tokens that are searched for the `=` of a definition, and for the function that a string is given to.
const NEAR_TOKENS: usize = 16;

pub(super) static TOPICS: LazyLock<Vec<Topic>> = LazyLock::new(|| tidal_topics().collect());

impl Analysis {
    /// The bytes of each block of a Tidal text: a run of lines with no blank one, and with more than comments. Other
    /// languages have none.
    pub fn blocks(&self) -> Vec<Range<usize>> {
        if self.language != Language::Tidal {
            return Vec::new();
        }
        let source = Tidied::new(&self.text);
        block_ranges(source.text()).into_iter().map(|block| source.written_range(block)).collect()
    }

    /// A name at the start of a line or after `let`, with its parameters and an `=`.
    pub(super) fn tidal_definitions(&self) -> Vec<Definition> {
        let code: Vec<&Token> =
            self.tokens.iter().filter(|token| !token.is_notation && token.kind != TokenKind::Comment).collect();
        let mut definitions = Vec::new();
        for (index, first) in code.iter().enumerate() {
            let follows_let =
                index.checked_sub(1).and_then(|last| code.get(last)).is_some_and(|last| self.word(last) == "let");
            let is_name = |token: &&&Token| matches!(token.kind, TokenKind::Name | TokenKind::Function);
            let head: Vec<&str> =
                code.iter().skip(index).take(NEAR_TOKENS).take_while(is_name).map(|token| self.word(token)).collect();
            let is_defined = code.get(index + head.len()).is_some_and(|next| self.word(next) == "=");
            if let Some(name) = head.first().filter(|_name| is_defined)
                && (follows_let || self.line_before(first.range.start).trim().is_empty())
                && !self
                    .slice(first.range.start..code.get(index + head.len()).map_or(0, |sign| sign.range.start))
                    .contains('\n')
            {
                let comment = self.comment_before(first);
                definitions.push(Definition {
                    name: (*name).to_owned(),
                    usage: head.join(" "),
                    comment,
                    is_in_prelude: false,
                    part: first.part,
                });
            }
        }
        definitions
    }

    /// The first byte of what has been typed at a place, and every word that fits there.
    pub(super) fn tidal_words(&self, at: usize, sounds: &dyn Sounds) -> Option<(usize, Vec<Suggestion>)> {
        if !self.is_notation_at(at) {
            let own = self.known_definitions().map(Suggestion::of_definition);
            let library = TOPICS.iter().flat_map(|topic| {
                topic.names.iter().map(move |name| Suggestion { topic: Some(topic), ..Suggestion::new(*name, "") })
            });
            let words = own.chain(library).filter(|suggestion| suggestion.word.starts_with(char::is_alphabetic));
            return Some((self.slice(0..at).trim_end_matches(is_name_letter).len(), words.collect()));
        }
        let before = self.slice(0..at).trim_end_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
        let named = |names: &mut dyn Iterator<Item = &str>, detail| {
            names.map(|name| Suggestion::new(name, detail)).collect::<Vec<_>>()
        };
        let code = self.tokens_before(at).iter().rev().filter(|token| !token.is_notation).take(NEAR_TOKENS);
        let function = code.filter(|token| token.kind == TokenKind::Function).map(|token| self.word(token)).next();
        let words = match function {
            _ if before.ends_with('\'') => named(&mut chord_names(), "chord"),
            Some("scale") => named(&mut scale_names(), "scale"),
            Some("bank") => sounds.banks(),
            Some("s" | "sound" | "samples") => [named(&mut synth_names(), "synth"), sounds.sounds()].concat(),
            _ => return None,
        };
        Some((before.len(), words))
    }
}
