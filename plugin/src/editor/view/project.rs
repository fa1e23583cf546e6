//! Saves the whole instance as a `.rockpool` file, and opens one. It also saves the user's library.

use std::path::Path;

use super::{FrameState, View};
use crate::document::{DOCUMENT, Sheet};
use crate::editor::action::shortcut;
use crate::editor::files::{self, Outcome};
use crate::library;
use crate::params::Control;
use crate::project_file::ProjectFile;
use crate::store::{Fields, has_scores};

pub(super) fn save(path: &Path, FrameState { store, host, .. }: &FrameState) -> Outcome {
    let project = ProjectFile { document: store.document(), values: host.controls.values() };
    let text = project.text().map_err(|error| format!("Cannot save {}: {error}", path.display()))?;
    files::write(path, &text).map(|saved| format!("{saved}, with every scene and parameter"))
}

pub(super) fn save_library(FrameState { store, scene, .. }: &FrameState) -> Outcome {
    let prelude = store.snapshot_showing(Sheet::Prelude, *scene);
    if prelude.is_edited() {
        return Err("Evaluate the prelude first, so that a library with a mistake is not saved".to_owned());
    }
    let path =
        library::write(&store.depot, &prelude.text).map_err(|error| format!("Cannot save the library: {error}"))?;
    Ok(format!("Saved {}. Each new project's prelude begins as a copy of it", path.display()))
}

impl View {
    /// A file in which no score is found changes nothing.
    pub(super) fn open_project(&mut self, path: &Path, FrameState { store, host, .. }: &FrameState) -> Outcome {
        let text = files::read_project(path)?;
        let project = match ProjectFile::parse(&text) {
            Ok(project) => project,
            Err(error) if has_scores(&text) => {
                store.load_damaged(&text);
                host.mark_modified();
                return Err(format!("{} is damaged ({error}), so only its scores were opened", path.display()));
            }
            Err(error) => return Err(format!("Cannot open {}: {error}", path.display())),
        };
        store.load(&Fields::from([(DOCUMENT.to_owned(), project.document.write())]));
        let saved = project.controls();
        for control in Control::all() {
            let position = saved.get(control).position();
            if position != host.get(control).position() {
                host.set(control, position);
            }
        }
        self.tabs.turn_to(saved.scene());
        host.mark_modified();
        Ok(format!("Opened {}. In each tab, Undo ({}) brings back the old text", path.display(), shortcut("Z")))
    }
}
