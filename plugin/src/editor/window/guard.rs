//! The last defence round the view: a panic in it costs the window's contents and the undo history, and nothing else.

use egui::{CentralPanel, Ui, Vec2};

use crate::editor::host::Host;
use crate::editor::view::View;
use crate::store::Store;
use crate::threads::attempt;

#[derive(Default)]
pub struct PanicGuard {
    pub view: View,
    has_failed: bool,
}

impl PanicGuard {
    /// As [`View::show`].
    pub fn show(&mut self, ui: &mut Ui, store: &Store, host: &Host) -> Option<Vec2> {
        if self.has_failed {
            let is_wanted_back = attempt(|| show_failure(ui, store, host)) == Some(true);
            self.has_failed = !is_wanted_back;
            return None;
        }
        let shown = attempt(|| self.view.show(ui, store, host));
        if shown.is_none() {
            self.close(store, host);
            attempt(|| drop(std::mem::take(&mut self.view)));
            store.remote.silence.set(true);
            self.has_failed = true;
            ui.request_repaint();
        }
        shown.flatten()
    }

    pub fn close(&mut self, store: &Store, host: &Host) {
        attempt(|| self.view.close(store, host));
    }
}

/// Returns whether the user wants the view back. The text is not shown, since the view may have failed on it.
fn show_failure(ui: &mut Ui, store: &Store, host: &Host) -> bool {
    let page = CentralPanel::default().show(ui, |ui| {
        ui.heading("The editor failed; please report it");
        ui.label("Your text is kept, and is saved with the project. The notes were ended, and the score plays on.");
        if ui.button("Copy the text").clicked() {
            ui.copy_text(store.snapshot(host.scene()).text);
        }
        ui.button("Open the editor again").clicked()
    });
    page.inner
}
