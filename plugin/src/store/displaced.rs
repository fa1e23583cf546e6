//! The texts that loading has replaced, until the editor takes them into its undo history.

use crate::document::Document;
use crate::limits::DISPLACED_TEXTS;
use crate::player::SCENES;
use crate::presets;

/// Each scene's texts, oldest first.
#[derive(Default)]
pub(super) struct Displaced([Vec<String>; SCENES]);

impl Displaced {
    /// Keeps the work in `old` that `new` is about to replace.
    pub fn keep(&mut self, old: &Document, new: &Document) {
        for (scene, kept) in self.0.iter_mut().enumerate() {
            let text = old.scene(scene).editor_text();
            if ["", presets::DEFAULT, new.scene(scene).editor_text()].contains(&text) {
                continue;
            }
            // The oldest stays: it is the user's own, and the rest are presets that were tried after it.
            if kept.len() == DISPLACED_TEXTS {
                kept.remove(1);
            }
            kept.push(text.to_owned());
        }
    }

    pub fn take(&mut self, scene: usize) -> Vec<String> {
        std::mem::take(&mut self.0[scene])
    }
}
