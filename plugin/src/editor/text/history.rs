//! The edits of one text, to be undone and done again.

use std::collections::VecDeque;

use super::buffer::Selection;
use crate::limits::HISTORY_BYTES;

/// The bytes `removed` at a place gave way to those `inserted`.
#[derive(Clone, Debug)]
pub struct Edit {
    pub at: usize,
    pub removed: String,
    pub inserted: String,
    /// Before the edit.
    pub selection: Selection,
}

impl Edit {
    fn bytes(&self) -> usize {
        size_of::<Self>() + self.removed.len() + self.inserted.len()
    }

    /// Takes in the next keystroke if it goes on with the same word, or goes on deleting.
    fn absorbs(&mut self, next: &Self) -> bool {
        let begins_word =
            next.inserted.starts_with(char::is_whitespace) && !self.inserted.ends_with(char::is_whitespace);
        if next.removed.is_empty()
            && !self.inserted.is_empty()
            && next.at == self.at + self.inserted.len()
            && !begins_word
        {
            self.inserted.push_str(&next.inserted);
        } else if !(self.inserted.is_empty() && next.inserted.is_empty()) {
            return false;
        } else if next.at == self.at {
            self.removed.push_str(&next.removed);
        } else if next.at + next.removed.len() == self.at {
            self.at = next.at;
            self.removed.insert_str(0, &next.removed);
        } else {
            return false;
        }
        true
    }
}

#[derive(Default)]
pub struct History {
    done: VecDeque<Edit>,
    undone: Vec<Edit>,
    /// The last edit was a keystroke.
    is_typing: bool,
}

impl History {
    pub fn record(&mut self, edit: Edit, is_keystroke: bool) {
        let goes_on = std::mem::replace(&mut self.is_typing, is_keystroke) && is_keystroke;
        self.undone.clear();
        if !(goes_on && self.done.back_mut().is_some_and(|last| last.absorbs(&edit))) {
            self.done.push_back(edit);
            let mut bytes: usize = self.done.iter().map(Edit::bytes).sum();
            while bytes > HISTORY_BYTES && self.done.len() > 1 {
                bytes -= self.done.pop_front().map_or(0, |oldest| oldest.bytes());
            }
        }
    }

    /// Makes the next keystroke a step of its own.
    pub fn pause(&mut self) {
        self.is_typing = false;
    }

    pub fn undo(&mut self) -> Option<Edit> {
        self.pause();
        self.done.pop_back().inspect(|edit| self.undone.push(edit.clone()))
    }

    pub fn redo(&mut self) -> Option<Edit> {
        self.undone.pop().inspect(|edit| self.done.push_back(edit.clone()))
    }
}
