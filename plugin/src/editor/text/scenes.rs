//! The scenes' texts, kept in step with the store. They outlast the window, and so does what can be undone.

use super::Text;
use crate::editor::host::Host;
use crate::player::SCENES;
use crate::store::Store;

#[derive(Default)]
pub struct SceneTexts([Option<Text>; SCENES]);

impl SceneTexts {
    /// A scene's text, brought up to `stored`. Whatever the host has replaced becomes a step to undo.
    pub fn open(&mut self, scene: usize, stored: &str, store: &Store) -> &mut Text {
        let displaced = store.take_displaced(scene);
        let text = self.0[scene].get_or_insert_with(|| Text::new(displaced.first().map_or(stored, String::as_str)));
        for version in displaced.iter().map(String::as_str).chain([stored]) {
            text.buffer.set(version);
        }
        text
    }
}

/// Hands an edited text to the store, so that it is saved with the project. Returns whether it differed from `stored`.
pub fn keep(text: &Text, scene: usize, stored: &mut String, store: &Store, host: &Host) -> bool {
    let is_edited = text.buffer.text() != stored;
    if is_edited {
        text.buffer.text().clone_into(stored);
        if store.edit(scene, stored) {
            host.mark_modified();
        } else {
            host.mark_still_modified();
        }
    }
    is_edited
}
