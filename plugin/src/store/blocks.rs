//! Evaluates some blocks of a Tidal text, while what the earlier ones started plays on.

use std::ops::Range;
use std::sync::Arc;

use rockpool_engine::{Score, compile_with};

use super::compiled::{Compiled, Refused};

/// Some bytes of the editor's text, as they would follow a score.
pub struct Blocks<'a> {
    pub draft: &'a str,
    pub range: Range<usize>,
}

impl Blocks<'_> {
    /// The score that follows `playing`, or else the error at its place in the draft.
    pub fn compile(&self, playing: &Score, prelude: &str) -> Result<Score, Refused> {
        let blocks = self.draft.get(self.range.clone()).unwrap_or_default();
        let running = playing.continued(blocks);
        compile_with(prelude, &running).map_err(|mut error| {
            // A mistake that shows in an earlier block is still that of the new ones.
            let own_start = running.len() - blocks.len();
            let in_draft = |byte: usize| self.range.start + byte.saturating_sub(own_start);
            if !error.is_in_prelude {
                error.range = in_draft(error.range.start)..in_draft(error.range.end);
            }
            Refused { text: self.draft.to_owned(), error }
        })
    }

    pub(super) fn compiled(&self, playing: &Score, prelude: &str) -> Compiled {
        match self.compile(playing, prelude) {
            Ok(score) => Compiled { score: Arc::new(score), ..Compiled::default() },
            Err(refused) => Compiled { refused: Some(Arc::new(refused)), ..Compiled::default() },
        }
    }
}
