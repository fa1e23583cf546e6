//! The Samples pane: where the project's sounds come from, and what they are.

mod embedder;
mod sets;
mod sounds;
mod sources;
mod waveforms;

use egui::{ProgressBar, ScrollArea, Ui};

use super::log::remedy_button;
use crate::editor::action::{Action, SampleAction};
use crate::editor::theme;
use crate::packs::Transfer;
use crate::store::{Snapshot, Store};
pub use embedder::Embedder;
use sets::Sets;
pub use sets::offer;
use sounds::Sounds;
use sources::Folders;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Page {
    #[default]
    Sources,
    Sounds,
    Embedding,
}

#[derive(Default)]
pub struct Samples {
    page: Page,
    sets: Sets,
    folders: Folders,
    sounds: Sounds,
    pub embedder: Embedder,
}

impl Samples {
    pub fn show(&mut self, ui: &mut Ui, snapshot: &Snapshot, store: &Store, actions: &mut Vec<Action>) {
        ui.horizontal(|ui| {
            ui.selectable_value(&mut self.page, Page::Sources, "Sources");
            ui.selectable_value(&mut self.page, Page::Sounds, "Sounds");
            ui.selectable_value(&mut self.page, Page::Embedding, "Embedding");
        });
        match self.page {
            Page::Sources => {
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.sources(ui, snapshot, store, actions));
            }
            Page::Sounds => self.sounds.show(ui, snapshot, actions),
            Page::Embedding => self.embedder.show(ui, snapshot, actions),
        }
    }

    fn sources(&mut self, ui: &mut Ui, snapshot: &Snapshot, store: &Store, actions: &mut Vec<Action>) {
        self.folders.show(ui, snapshot, actions);
        ui.separator();
        self.sets.show(ui, snapshot, &store.depot, actions);
        // Notices come and go by themselves, so they are last, where they move no button under the pointer.
        for notice in &snapshot.samples.notices {
            ui.separator();
            theme::prose(ui, &notice.message, theme::palette(ui).notice);
            if let Some(remedy) = &notice.remedy {
                remedy_button(ui, remedy, actions);
            }
        }
    }

    /// Whether work on another thread has yet to show.
    pub fn is_busy(&self) -> bool {
        self.embedder.is_busy() || self.sets.is_busy() || self.sounds.is_busy()
    }

    /// Takes the answers that have come, whether or not their page is on show.
    pub fn update(&mut self) {
        self.sets.update();
        self.sounds.update();
    }

    /// Ends the threads that only an open window needs.
    pub fn close(&mut self) {
        self.sets = Sets::default();
        self.sounds.close();
    }
}

/// One line with the progress of the downloads.
pub fn progress(ui: &mut Ui, transfer: Transfer, actions: &mut Vec<Action>) {
    ui.horizontal(|ui| {
        if ui.button("Cancel").accessible_name("Cancel the downloads").clicked() {
            actions.push(Action::Samples(SampleAction::Cancel));
        }
        ui.add(ProgressBar::new(transfer.share).text(format!("Downloading: {transfer}")));
    });
}
