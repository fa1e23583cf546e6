//! Adds an example from the reference to a text.

use rockpool_engine::{Language, TokenKind, analyse, compile_with};

use super::buffer::Buffer;
use super::selection::Selection;

impl Buffer {
    /// Adds a whole score at the end, so that both play.
    pub fn add_example(&mut self, example: &str, prelude: &str) {
        let own = self.text().trim_end();
        if self.analysis().language() == Language::Tidal {
            return self.add_block(example);
        }
        let is_silent = self.analysis().tokens().iter().all(|token| token.kind == TokenKind::Comment);
        let are_bare = self.analysis().language() == Language::Notation && Language::of(example) == Language::Notation;
        let mut whole = if are_bare || is_silent { own.to_owned() } else { labelled(own, prelude) };
        if !whole.is_empty() {
            whole.push('\n');
        }
        whole.push_str(&if are_bare { example.to_owned() } else { labelled(example, "") });
        let end = whole.len();
        whole.push('\n');
        self.replace(0..self.text().len(), &whole);
        self.selection = Selection::at(end);
    }

    fn add_block(&mut self, block: &str) {
        let own = self.text().trim_end().len();
        self.replace(own..self.text().len(), &format!("\n\n{block}\n"));
    }
}

/// The score as code in which each lane has a label. One that does not compile is left as it is.
fn labelled(text: &str, prelude: &str) -> String {
    let mut changed = text.to_owned();
    let Ok(score) = compile_with(prelude, text) else { return changed };
    let analysis = analyse(text);
    let unlabelled = (0..score.lanes()).filter(|lane| score.lane_label(*lane).is_none());
    let ranges = unlabelled.filter_map(|lane| score.lane_range(lane)).filter(|range| !analysis.forms().contains(range));
    // From the last, so that the earlier ranges stay where they are.
    for range in ranges.rev() {
        let Some(lane) = text.get(range.clone()) else { continue };
        let quote = match score.language() {
            Language::Notation if lane.contains('\n') => "`",
            Language::Notation => "\"",
            _ => "",
        };
        changed.replace_range(range, &format!("$: {quote}{lane}{quote}"));
    }
    changed
}
