//! The texts of the scenes and the prelude, kept in step with the store. They outlast the window, and so does what can be undone.

use super::Text;
use crate::document::Sheet;
use crate::editor::host::Host;
use crate::store::Store;

#[derive(Default)]
pub struct SceneTexts([Option<Text>; Sheet::COUNT]);

impl SceneTexts {
    /// A sheet's text, brought up to `stored`. Whatever the host has replaced becomes a step to undo.
    pub fn open(&mut self, sheet: Sheet, stored: &str, store: &Store) -> &mut Text {
        let displaced = store.take_displaced(sheet);
        let text =
            self.0[sheet.index()].get_or_insert_with(|| Text::new(displaced.first().map_or(stored, String::as_str)));
        for version in displaced.iter().map(String::as_str).chain([stored]) {
            text.buffer.set(version);
        }
        text
    }
}

/// Hands an edited text to the store, so that it is saved with the project. Returns whether it differed from `stored`.
pub fn keep(text: &Text, sheet: Sheet, stored: &mut String, store: &Store, host: &Host) -> bool {
    let is_edited = text.buffer.text() != stored;
    if is_edited {
        text.buffer.text().clone_into(stored);
        if store.edit(sheet, stored) {
            host.mark_modified();
        } else {
            host.mark_still_modified();
        }
    }
    is_edited
}
