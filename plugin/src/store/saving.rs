//! Saves a store with the project, and loads it again. Whatever a state holds is kept, even if it cannot be read.

use std::collections::BTreeMap;

use super::compiled::{Compiled, scores_of};
use super::prelude::Prelude;
use super::sampling::order_of;
use super::{State, Store, scenes_of};
use crate::document::{DOCUMENT, Document, Sheet};
use crate::link::Remembered;
use crate::player::{Change, Due, SCENES};
use crate::presets;

/// What a state holds besides the parameters.
pub type Fields = BTreeMap<String, String>;

const NEWER: &str = "A newer Rockpool saved this. What this one does not know of is not played, and is saved again";
const SALVAGED: &str = "The saved state was damaged, or is of a newer Rockpool. These are the scores that were found \
                        in it: check each scene. The state itself is saved again with the project";
const NOTHING_FOUND: &str =
    "The saved state was damaged, and no score was found in it. It is saved again with the project";

/// Whether loading this damaged state would bring any score.
pub fn has_scores(damaged: &str) -> bool {
    Document::salvaged(damaged).is_some()
}

impl Store {
    pub fn save(&self) -> Fields {
        let mut state = self.state();
        state.note_launches();
        state.is_modified = false;
        let mut fields = state.other_fields.clone();
        fields.insert(DOCUMENT.to_owned(), state.document.write());
        fields
    }

    /// A copy of all that would be saved but the parameters.
    pub fn document(&self) -> Document {
        let mut state = self.state();
        state.note_launches();
        state.document.clone()
    }

    /// Takes in where scenes have been launched. Returns whether that has changed the project.
    pub fn note_launches(&self) -> bool {
        self.state().note_launches()
    }

    /// Compiles and loads samples before it returns: loading does not activate the plugin again, and a bounce may
    /// start at once. With no fields at all, the scores stay as they are.
    pub fn load(&self, fields: &Fields) {
        let mut others = fields.clone();
        match others.remove(DOCUMENT).map(|saved| Document::read(&saved)) {
            Some(Ok(document)) => {
                let notice = if document.is_newer() { Some(NEWER) } else { None };
                self.replace(document, others, notice);
            }
            Some(Err(found)) => self.replace(*found, others, Some(SALVAGED)),
            None if fields.is_empty() => {}
            // A field of another name may be the document, under a name that is corrupt or newer.
            None => self.load_damaged(&serde_json::to_string(fields).unwrap_or_default()),
        }
    }

    /// Has the editor say that the state which was just loaded is of a newer version.
    pub fn report_newer(&self) {
        self.state().load_notice.get_or_insert(NEWER);
    }

    /// Loads what is found in the text of a state that cannot be parsed.
    ///
    /// If it has no scores, the user's own play on. The one that an instance comes with would hide the loss.
    pub fn load_damaged(&self, damaged: &str) {
        let (mut document, notice) = match Document::salvaged(damaged) {
            Some(found) => (found, SALVAGED),
            None if self.state().is_untouched() => (Document::lost(), NOTHING_FOUND),
            None => {
                let mut state = self.state();
                state.document.keep_damaged(damaged);
                state.load_notice = Some(NOTHING_FOUND);
                return;
            }
        };
        document.keep_damaged(damaged);
        self.replace(document, Fields::new(), Some(notice));
    }

    fn replace(&self, mut document: Document, other_fields: Fields, notice: Option<&'static str>) {
        let compiled = Compiled::all(&mut document);
        let prelude = Prelude::new(document.prelude());
        let samples = self.state().samples.read(order_of(&document, &compiled));
        samples.wait();
        let state = &mut *self.state();
        state.displaced.keep(&state.document, &document);
        // A preset that says nothing about the window leaves it as it is.
        if document.editor.is_null() {
            document.editor = state.document.editor.take();
        }
        state.document = document;
        state.other_fields = other_fields;
        state.load_notice = notice;
        state.compiled = compiled;
        state.prelude = prelude;
        state.is_modified = false;
        state.is_new = state.is_untouched();
        state.knob_moves = [None; _];
        state.loads = state.loads.next();
        state.loaded_launches.write(Remembered { load: state.loads, launches: state.document.launches() });
        self.tell_setup(&state.document);
        let sent = state.outbox.send(Change::new(scenes_of(&state.document, &state.compiled), Due::Now));
        for compiled in &mut state.compiled {
            compiled.sent = sent;
        }
    }
}

impl State {
    fn note_launches(&mut self) -> bool {
        if !self.launches.update() {
            return false;
        }
        let Remembered { load, launches } = self.launches.output_buffer();
        let has_changed = *load == self.loads && self.document.set_launches(launches);
        if has_changed {
            self.document.follow(&scores_of(&self.compiled));
        }
        has_changed
    }

    /// Whether the texts are those that an instance comes with.
    fn is_untouched(&self) -> bool {
        let mut texts = (0..SCENES).map(|scene| self.document.scene(scene).editor_text());
        let has_first_prelude = ["", &self.library].contains(&self.document.editor_text(Sheet::Prelude));
        texts.next() == Some(presets::DEFAULT) && texts.all(str::is_empty) && has_first_prelude
    }
}
