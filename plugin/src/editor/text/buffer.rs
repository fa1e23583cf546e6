//! One scene's text while it is being edited. Every change goes through here, so every change can be undone.

use std::ops::Range;

use super::history::{Edit, History};
use crate::editor::syntax::Syntax;

/// In bytes. The cursor is at the head.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    pub anchor: usize,
    pub head: usize,
}

impl Selection {
    pub fn at(place: usize) -> Self {
        Self { anchor: place, head: place }
    }

    pub fn range(self) -> Range<usize> {
        self.anchor.min(self.head)..self.anchor.max(self.head)
    }
}

#[derive(Default)]
pub struct Buffer {
    text: String,
    syntax: Syntax,
    history: History,
    pub selection: Selection,
}

impl Buffer {
    pub fn new(text: &str) -> Self {
        Self { text: text.to_owned(), syntax: Syntax::new(text), ..Self::default() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn syntax(&self) -> &Syntax {
        &self.syntax
    }

    /// Leaves the cursor after the new text.
    pub fn replace(&mut self, range: Range<usize>, new: &str) {
        self.change(range, new, false);
    }

    /// The same, but it may be undone together with the keystrokes before it.
    pub fn type_over(&mut self, range: Range<usize>, new: &str) {
        self.change(range, new, true);
    }

    /// Replaces the whole text, and goes to its top.
    pub fn set(&mut self, new: &str) {
        if new != self.text {
            self.replace(0..self.text.len(), new);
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
        let end = self.text[at..].find('\n').map_or(self.text.len(), |end| at + end);
        self.text[..at].rfind('\n').map_or(0, |newline| newline + 1)..end
    }

    fn change(&mut self, range: Range<usize>, new: &str, is_keystroke: bool) {
        if self.text[range.clone()] != *new {
            let removed = self.text[range.clone()].to_owned();
            let inserted = new.to_owned();
            self.history.record(Edit { at: range.start, removed, inserted, selection: self.selection }, is_keystroke);
        }
        self.splice(range, new);
    }

    fn splice(&mut self, range: Range<usize>, new: &str) {
        self.selection = Selection::at(range.start + new.len());
        self.text.replace_range(range, new);
        self.syntax = Syntax::new(&self.text);
    }
}
