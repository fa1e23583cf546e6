//! Blocks: the runs of lines between blank ones, each of which is evaluated as a whole.

use std::ops::Range;

use super::lex::{self, Kind, Token};

pub(super) struct Block<'t> {
    /// From the first token to the last, with any comments round them.
    pub range: Range<usize>,
    pub tokens: Vec<Token<'t>>,
}

impl<'t> Block<'t> {
    pub fn code(&self) -> Vec<Token<'t>> {
        self.tokens.iter().filter(|token| token.kind != Kind::Comment).copied().collect()
    }
}

/// The blocks of a text that stands at byte `offset` of the score.
pub(super) fn blocks(text: &str, offset: usize) -> Vec<Block<'_>> {
    let mut blocks: Vec<Block> = Vec::new();
    for token in lex::tokens(text, offset) {
        match blocks.last_mut() {
            Some(block) if !token.begins_block => {
                block.range.end = token.site.range().end;
                block.tokens.push(token);
            }
            _ => {
                // The first line's indent counts for the layout of the others.
                let before = text.get(..token.site.range().start - offset).unwrap_or_default();
                let start = offset + before.trim_end_matches([' ', '\t']).len();
                blocks.push(Block { range: start..token.site.range().end, tokens: vec![token] });
            }
        }
    }
    blocks
}

/// The bytes of each block that is more than comments.
pub(crate) fn block_ranges(text: &str) -> Vec<Range<usize>> {
    let has_code = |block: &Block| block.tokens.iter().any(|token| token.kind != Kind::Comment);
    blocks(text, 0).into_iter().filter(has_code).map(|block| block.range).collect()
}
