//! The row of scene tabs, and which scene the editor shows.

use egui::{Button, RichText, Ui, vec2};

use crate::editor::action::{Action, shortcut};
use crate::editor::host::Host;
use crate::editor::theme;
use crate::params::Control;
use crate::store::Snapshot;

#[derive(Default)]
pub struct Tabs {
    /// The scene to show though the host may have chosen another.
    pinned: Option<usize>,
}

impl Tabs {
    pub fn shown(&self, host: &Host) -> usize {
        self.pinned.unwrap_or_else(|| host.scene())
    }

    /// Keeps a scene on show, so that automation cannot take the text from under the cursor.
    pub fn pin(&mut self, scene: usize) {
        self.pinned = Some(scene);
    }

    /// Follows the host again, if it has chosen the scene that is on show.
    pub fn unpin(&mut self, host: &Host) {
        self.pinned.take_if(|pinned| *pinned == host.scene());
    }

    pub fn choose(&mut self, scene: usize, host: &Host) {
        self.pinned = None;
        host.choose(Control::Scene, scene);
    }

    /// A line is under the scene that plays, and one of another colour under a scene that waits.
    pub fn show(&mut self, ui: &mut Ui, snapshot: &Snapshot, host: &Host, actions: &mut Vec<Action>) {
        let palette = theme::palette(ui);
        let position = snapshot.position;
        let playing = if position.place.is_some() { position.scene } else { host.scene() };
        ui.spacing_mut().item_spacing.x = 1.0;
        for (scene, is_filled) in snapshot.filled.into_iter().enumerate() {
            let number = (scene + 1).to_string();
            let label =
                RichText::new(&number).color(if is_filled { palette.text } else { palette.faint.gamma_multiply(0.7) });
            let tab = Button::new(label).frame_when_inactive(scene == self.shown(host)).min_size(vec2(25.0, 26.0));
            let response = ui.add(tab).accessible_name(format!("Scene {number}"));
            if scene == playing || scene == host.scene() {
                let rect = response.rect;
                let colour = if scene == playing { palette.accent } else { palette.notice };
                ui.painter().hline(rect.x_range().shrink(5.0), rect.bottom() - 1.0, (2.0, colour));
            }
            if response.secondary_clicked() {
                self.pin(scene);
            }
            if response.clicked() {
                actions.push(Action::Scene(scene));
            }
            response.on_hover_text(format!(
                "Play scene {number} ({})\nRight-click to edit it while another plays.",
                shortcut(&number)
            ));
        }
    }
}
