//! The reference, as it applies to a place in a text.

use std::ops::Range;

use super::signs::{NOTATION_SIGNS, NotationSign};
use super::token::{Part, TokenKind};
use super::{Analysis, Definition};
use crate::language::Language;
use crate::library::{Topic, topic};

/// The names that pattern code shares with temporal code.
const SHARED: [&str; 6] = ["knob", "cc", "keys", "bend", "print", "process"];

/// A name can have a meaning for patterns and another for tiles. Any further one is only JavaScript's own.
const MOST_TOPICS: usize = 2;

/// What there is to say about a token.
#[derive(Debug)]
#[non_exhaustive]
pub struct Hover {
    /// The bytes of the token.
    pub range: Range<usize>,
    /// What it means as a name in its part of the score.
    pub topics: Vec<Topic>,
    /// What it means as a sign of mini-notation.
    pub sign: Option<&'static NotationSign>,
    /// What the text or its prelude defines it as. That hides any topic.
    pub definition: Option<Definition>,
}

impl Analysis {
    /// The help for the token that has a byte, unless there is none.
    pub fn hover(&self, at: usize) -> Option<Hover> {
        let token = self.token_at(at)?;
        let word = self.word(token);
        let mut hover = Hover { range: token.range.clone(), topics: Vec::new(), sign: None, definition: None };
        if token.is_notation {
            hover.sign = Some(NOTATION_SIGNS.iter().find(|sign| sign.symbols.contains(&word))?);
            return Some(hover);
        }
        let is_tidal = self.language == Language::Tidal;
        if !is_tidal && !matches!(token.kind, TokenKind::Function | TokenKind::Name | TokenKind::Keyword) {
            return None;
        }
        let is_method =
            !is_tidal && self.slice(0..token.range.start).trim_end().ends_with('.') && token.part == Part::Script;
        let is_it = |known: &Definition| known.name == word && known.is_method() == is_method;
        // A bare name of the text's own says nothing that the text does not.
        let says_more = |known: &Definition| known.is_in_prelude || known.usage != word || !known.comment.is_empty();
        if let Some(definition) = self.known_definitions().find(is_it) {
            return says_more(&definition).then_some(Hover { definition: Some(definition), ..hover });
        }
        if is_tidal {
            hover.topics = super::tidal::TOPICS.iter().filter(|topic| topic.names.contains(&word)).cloned().collect();
            return (!hover.topics.is_empty()).then_some(hover);
        }
        let known = topic(word).ok()?.into_iter().filter(|topic| is_known(topic, token.part));
        hover.topics = known.take(MOST_TOPICS).collect();
        (!hover.topics.is_empty()).then_some(hover)
    }
}

/// Whether a topic is about a name that is known in this part of a score.
pub(super) fn is_known(topic: &Topic, part: Part) -> bool {
    if part == Part::Form || topic.is_comp {
        return part == Part::Form && topic.is_comp;
    }
    topic.is_temporal == part.is_temporal() || topic.names.first().is_some_and(|name| SHARED.contains(name))
}
