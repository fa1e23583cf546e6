//! The edits of one text, to be undone and done again.

use std::collections::VecDeque;

use super::selection::Selection;
use crate::limits::HISTORY_BYTES;

/// The bytes `removed` at a place gave way to those `inserted`.
#[derive(Clone, Debug)]
pub struct Edit {
    pub at: usize,
    pub removed: String,
    pub inserted: String,
    /// The selection before the edit.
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
        let is_typing_on =
            next.removed.is_empty() && !self.inserted.is_empty() && next.at == self.at + self.inserted.len();
        let is_deleting = self.inserted.is_empty() && next.inserted.is_empty();
        if is_typing_on && !begins_word {
            self.inserted.push_str(&next.inserted);
        } else if is_deleting && next.at == self.at {
            self.removed.push_str(&next.removed);
        } else if is_deleting && next.at + next.removed.len() == self.at {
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
        let goes_on = self.is_typing && is_keystroke;
        self.is_typing = is_keystroke;
        self.undone.clear();
        if goes_on
            && let Some(last) = self.done.back_mut()
            && last.absorbs(&edit)
        {
            return;
        }
        self.done.push_back(edit);
        let mut bytes: usize = self.done.iter().map(Edit::bytes).sum();
        while bytes > HISTORY_BYTES && self.done.len() > 1 {
            bytes -= self.done.pop_front().map_or(0, |oldest| oldest.bytes());
        }
    }

    /// Makes the next keystroke a step of its own.
    pub fn pause(&mut self) {
        self.is_typing = false;
    }

    pub fn undo(&mut self) -> Option<Edit> {
        self.pause();
        let edit = self.done.pop_back()?;
        self.undone.push(edit.clone());
        Some(edit)
    }

    pub fn redo(&mut self) -> Option<Edit> {
        let edit = self.undone.pop()?;
        self.done.push_back(edit.clone());
        Some(edit)
    }
}
