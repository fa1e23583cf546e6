//! The reference, as it applies to a place in a text.

use std::ops::Range;

use super::Analysis;
use super::signs::{NOTATION_SIGNS, NotationSign};
use super::token::{Part, TokenKind};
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
}

impl Analysis {
    /// The help for the token that has a byte, unless there is none.
    pub fn hover(&self, at: usize) -> Option<Hover> {
        let token = self.token_at(at)?;
        let word = self.word(token);
        let mut hover = Hover { range: token.range.clone(), topics: Vec::new(), sign: None };
        if token.is_notation {
            hover.sign = Some(NOTATION_SIGNS.iter().find(|sign| sign.symbols.contains(&word))?);
            return Some(hover);
        }
        if !matches!(token.kind, TokenKind::Function | TokenKind::Name | TokenKind::Keyword) {
            return None;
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
