//! The row of scene tabs, and which scene the editor shows.

use egui::{Button, RichText, Stroke, Ui, vec2};

use super::{Host, theme};
use crate::store::Snapshot;

#[derive(Default)]
pub struct Tabs {
    /// The scene to show though the host may have chosen another.
    pinned: Option<usize>,
}

impl Tabs {
    pub fn shown(&self, host: &impl Host) -> usize {
        self.pinned.unwrap_or_else(|| host.scene())
    }

    /// Keeps a scene on show, so that automation cannot take the text from under the cursor.
    pub fn pin(&mut self, scene: usize) {
        self.pinned = Some(scene);
    }

    /// Follows the host again, if it has chosen the scene that is on show.
    pub fn unpin(&mut self, host: &impl Host) {
        self.pinned.take_if(|pinned| *pinned == host.scene());
    }

    pub fn choose(&mut self, scene: usize, host: &impl Host) {
        self.pinned = None;
        host.choose_scene(scene);
    }

    pub fn show(&mut self, ui: &mut Ui, snapshot: &Snapshot, host: &impl Host) {
        ui.spacing_mut().item_spacing.x = 3.0;
        for (scene, filled) in snapshot.filled.into_iter().enumerate() {
            let label = RichText::new((scene + 1).to_string()).size(14.0);
            let outline = if scene == snapshot.position.scene { theme::ACCENT } else { theme::ROCK };
            let fill = if scene == self.shown(host) { theme::EDGE } else { theme::ROCK };
            let tab = Button::new(label.color(if filled { theme::TEXT } else { theme::FAINT })).fill(fill);
            let response = ui.add(tab.stroke(Stroke::new(1.0, outline)).min_size(vec2(26.0, 24.0)));
            response.clone().accessible_name(format!("Scene {}", scene + 1));
            if response.secondary_clicked() {
                self.pin(scene);
            } else if response.clicked() {
                self.choose(scene, host);
            }
            response.on_hover_text("Click to play this scene.\nRight-click to edit it while another plays.");
        }
    }
}
