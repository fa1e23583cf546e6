//! One scene's text while it is being edited. Every change goes through here, so every change can be undone.

use std::ops::Range;
use std::sync::Arc;

use rockpool_engine::{Analysis, Definition, analyse};

use super::history::{Edit, History};
use super::selection::Selection;

pub struct Buffer {
    /// The text, with its tokens.
    analysis: Analysis,
    /// What the prelude defines.
    definitions: Arc<[Definition]>,
    leans_to_tidal: bool,
    history: History,
    pub selection: Selection,
}

impl Buffer {
    pub fn new(text: &str) -> Self {
        Self {
            analysis: analyse(text),
            definitions: Arc::default(),
            leans_to_tidal: false,
            history: History::default(),
            selection: Selection::default(),
        }
    }

    pub fn text(&self) -> &str {
        self.analysis.text()
    }

    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    pub fn set_prelude(&mut self, definitions: &Arc<[Definition]>) {
        self.definitions = definitions.clone();
        self.analysis.set_prelude(definitions.clone());
    }

    /// Says whether a text such as `hush` is Tidal, as it is while a Tidal score runs.
    pub fn lean_to_tidal(&mut self, leans_to_tidal: bool) {
        self.leans_to_tidal = leans_to_tidal;
        self.analysis.lean_to_tidal(leans_to_tidal);
    }

    /// In a Tidal text, the blocks that the selection touches, or else the nearest above it or the first.
    pub fn blocks_at_cursor(&self) -> Option<Range<usize>> {
        let blocks = self.analysis.blocks();
        let Range { start, end } = self.selection.range();
        let last = blocks.iter().rfind(|block| block.start < end || block.start <= start).or(blocks.first())?;
        let first = blocks.iter().find(|block| block.end > start && block.start < last.start).unwrap_or(last);
        Some(first.start..last.end)
    }

    /// Replaces some bytes, and leaves the cursor after the new text.
    pub fn replace(&mut self, range: Range<usize>, new: &str) {
        self.change(range, new, false);
    }

    /// As [`Self::replace`], but the change may be undone together with the keystrokes before it.
    pub fn type_over(&mut self, range: Range<usize>, new: &str) {
        self.change(range, new, true);
    }

    /// Replaces the whole text, and goes to its top.
    pub fn set(&mut self, new: &str) {
        if new != self.text() {
            self.replace(0..self.text().len(), new);
            self.selection = Selection::default();
        }
    }

    /// Ends the step that keystrokes are being added to.
    pub fn pause(&mut self) {
        self.history.pause();
    }

    pub fn undo(&mut self) {
        if let Some(Edit { at, removed, inserted, selection }) = self.history.undo() {
            self.splice(at..at + inserted.len(), &removed);
            self.selection = selection;
        }
    }

    pub fn redo(&mut self) {
        if let Some(Edit { at, removed, inserted, .. }) = self.history.redo() {
            self.splice(at..at + removed.len(), &inserted);
        }
    }

    /// Where the line that has this byte begins and ends.
    pub fn line(&self, at: usize) -> Range<usize> {
        let end = self.text()[at..].find('\n').map_or(self.text().len(), |end| at + end);
        self.text()[..at].rfind('\n').map_or(0, |newline| newline + 1)..end
    }

    fn change(&mut self, range: Range<usize>, new: &str, is_keystroke: bool) {
        if self.text()[range.clone()] != *new {
            let removed = self.text()[range.clone()].to_owned();
            let inserted = new.to_owned();
            self.history.record(Edit { at: range.start, removed, inserted, selection: self.selection }, is_keystroke);
        }
        self.splice(range, new);
    }

    fn splice(&mut self, range: Range<usize>, new: &str) {
        self.selection = Selection::at(range.start + new.len());
        let text = self.text();
        self.analysis = analyse(&[&text[..range.start], new, &text[range.end..]].concat());
        self.analysis.set_prelude(self.definitions.clone());
        self.analysis.lean_to_tidal(self.leans_to_tidal);
    }
}
