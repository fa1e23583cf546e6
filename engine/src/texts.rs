//! A score and its prelude as the one text that is compiled, with the way back to each as it was written.

use std::ops::Range;

use crate::diagnostic::{Diagnostic, Site, line_starts};
use crate::tidy::Tidied;

/// Every [`Site`] is a place in [`Self::text`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Texts {
    pub prelude: Tidied,
    pub score: Tidied,
    /// The prelude, a line's end and the score. It is empty if there is no prelude.
    joined: String,
}

/// Some bytes of one of the two texts, as that was written.
pub(crate) struct Written<'a> {
    pub text: &'a str,
    pub range: Range<usize>,
    pub is_prelude: bool,
}

impl Texts {
    pub fn new(prelude: Tidied, score: Tidied) -> Self {
        let joined = if prelude.text().is_empty() { String::new() } else { [prelude.text(), score.text()].join("\n") };
        Self { prelude, score, joined }
    }

    /// What the parsers read.
    pub fn text(&self) -> &str {
        if self.joined.is_empty() { self.score.text() } else { &self.joined }
    }

    /// The byte of [`Self::text`] at which the score begins.
    pub fn score_start(&self) -> usize {
        self.text().len() - self.score.text().len()
    }

    pub fn is_in_prelude(&self, site: Site) -> bool {
        site.range().start < self.score_start()
    }

    /// Where some bytes of [`Self::text`] were written. This does not allocate.
    pub fn written(&self, range: Range<usize>) -> Written<'_> {
        let (tidied, range, is_prelude) = match range.start.checked_sub(self.score_start()) {
            Some(start) => (&self.score, start..range.end.saturating_sub(self.score_start()), false),
            None => (&self.prelude, range, true),
        };
        Written { text: tidied.written(), range: tidied.written_range(range), is_prelude }
    }

    /// The bytes of the written score that a site stands for, unless it is in the prelude. This does not allocate.
    pub fn in_score(&self, site: Site) -> Option<Range<usize>> {
        let written = self.written(site.range());
        if written.is_prelude { None } else { Some(written.range) }
    }
}

impl Diagnostic {
    /// Moves the range from the text that was compiled to the one that was written.
    pub(crate) fn located_in(self, source: &Texts) -> Self {
        let Written { text, range: Range { start, end }, is_prelude } = source.written(self.range);
        let before = text.get(..start).unwrap_or_default();
        let line = 1 + line_starts(before).count();
        let column = 1 + before.chars().rev().take_while(|letter| !matches!(letter, '\n' | '\r')).count();
        Self { is_in_prelude: is_prelude, range: start..end, line, column, ..self }
    }
}
