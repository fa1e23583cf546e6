//! Evaluates the prelude, and with it every scene.

use std::sync::Arc;

use rockpool_engine::{Definition, analyse};

use super::Store;
use super::compiled::{Compiled, KnobMove};
use crate::document::{Document, Sheet};
use crate::player::SCENES;

/// The last good prelude, compiled alone.
#[derive(Default)]
pub(super) struct Prelude {
    pub compiled: Compiled,
    pub definitions: Arc<[Definition]>,
}

impl Prelude {
    pub fn new(text: &str) -> Self {
        Self { compiled: Compiled::prelude(text), definitions: analyse(text).definitions().into() }
    }

    /// Gives a new document a copy of the user's library. One that has a mistake is only shown, so that the scenes play.
    pub fn from_library(library: &str, document: &mut Document) -> Self {
        let prelude = Self::new(library);
        match prelude.compiled.refused {
            Some(_) => document.edit(Sheet::Prelude, library),
            None => document.set_prelude(library),
        }
        prelude
    }
}

impl Store {
    /// Launches every scene anew after the editor's text of the prelude, or else keeps its error and changes nothing.
    ///
    /// A scene that does not compile after it keeps that error, and plays on after the prelude that it had. Returns a move
    /// for each slider of the `chosen` scene that is new or was rewritten.
    pub fn evaluate_prelude(&self, chosen: usize) -> Vec<KnobMove> {
        let texts_of = |document: &Document| -> [String; SCENES] {
            std::array::from_fn(|scene| document.scene(scene).text.clone())
        };
        let text = self.state().document.editor_text(Sheet::Prelude).to_owned();
        let scene_texts = texts_of(&self.state().document);
        let prelude = Prelude::new(&text);
        let is_good = prelude.compiled.refused.is_none();
        let compiled = |scene: &String| Compiled::new(&text, scene);
        let scenes = if is_good { scene_texts.iter().map(compiled).collect() } else { Vec::new() };

        let state = &mut *self.state();
        // The host may have loaded another document in the meantime.
        if state.document.editor_text(Sheet::Prelude) != text || texts_of(&state.document) != scene_texts {
            return Vec::new();
        }
        if !is_good {
            state.prelude.compiled.refused = prelude.compiled.refused;
            return Vec::new();
        }
        state.document.set_prelude(&text);
        state.prelude = prelude;
        let mut moves = Vec::new();
        let mut replaced = Vec::new();
        for (scene, mut new) in scenes.into_iter().enumerate() {
            if new.refused.is_some() {
                state.document.scene_mut(scene).last_prelude = Some(state.compiled[scene].score.prelude().to_owned());
                state.compiled[scene].refused = new.refused;
                continue;
            }
            new.keep_places(scene, &state.compiled);
            if scene == chosen {
                moves = new.changed_sliders(&state.compiled[scene]);
            }
            state.compiled[scene] = new;
            replaced.push(scene);
        }
        state.is_modified = true;
        state.load_notice = None;
        state.follow_scores();
        let sent = state.send_scores(&moves);
        for scene in replaced {
            state.compiled[scene].sent = sent;
        }
        moves
    }
}
