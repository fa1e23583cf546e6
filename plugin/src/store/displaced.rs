//! The texts that loading has replaced, until the editor takes them into its undo history.

use crate::document::{Document, Sheet};
use crate::limits::DISPLACED_TEXTS;
use crate::presets;

/// Each sheet's texts, oldest first.
#[derive(Default)]
pub(super) struct Displaced([Vec<String>; Sheet::COUNT]);

impl Displaced {
    /// Keeps the work in `old` that `new` is about to replace.
    pub fn keep(&mut self, old: &Document, new: &Document) {
        for (sheet, kept) in Sheet::ALL.into_iter().zip(&mut self.0) {
            let text = old.editor_text(sheet);
            if ["", presets::DEFAULT, new.editor_text(sheet)].contains(&text) {
                continue;
            }
            // The oldest stays: it is the user's own, and the rest are presets that were tried after it.
            if kept.len() == DISPLACED_TEXTS {
                kept.remove(1);
            }
            kept.push(text.to_owned());
        }
    }

    pub fn take(&mut self, sheet: Sheet) -> Vec<String> {
        std::mem::take(&mut self.0[sheet.index()])
    }
}
