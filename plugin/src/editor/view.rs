//! The editor's layout, and what its keys and buttons do.

use std::time::Duration;

use egui::{Align, Button, CentralPanel, Color32, Frame, Key, Label, Layout, Margin, Modifiers, Panel, RichText, Ui};

use super::folders::Folders;
use super::knobs::Knobs;
use super::marks::marks;
use super::scenes::Tabs;
use super::{Host, text, theme};
use crate::presets;
use crate::store::{Snapshot, Store};

/// How often an open editor looks at the transport, the knobs and the audio thread's reports.
const REFRESH: Duration = Duration::from_millis(50);

/// Messages below the text. Any more are still underlined.
const MOST_MESSAGES: usize = 3;

#[derive(Default)]
pub struct View {
    knobs: Knobs,
    tabs: Tabs,
    folders: Folders,
    /// An evaluation was just made, so its error should be scrolled to.
    reveal: bool,
}

impl View {
    pub fn show(&mut self, ui: &mut Ui, store: &Store, host: &impl Host) {
        // Taken before the text area can see it. `COMMAND` is Cmd on macOS.
        let mut evaluate = ui.input_mut(|input| {
            [Modifiers::COMMAND, Modifiers::CTRL].iter().any(|held| input.consume_key(*held, Key::Enter))
        });
        let scene = self.tabs.shown(host);
        let mut snapshot = store.snapshot(scene);
        let marks = marks(&snapshot);
        let bar = |fill: Color32, top| Frame::NONE.fill(fill).inner_margin(Margin::symmetric(14, top));

        Panel::top("header")
            .frame(bar(theme::ROCK, 8))
            .show(ui, |ui| evaluate |= self.header(ui, scene, &snapshot, store, host));
        if self.folders.is_open {
            let panel = Panel::top("folders").resizable(false).frame(bar(theme::ROCK, 8));
            if let Some(folders) = panel.show(ui, |ui| self.folders.show(ui, &snapshot.sample_folders)).inner {
                store.set_sample_folders(folders);
                host.mark_modified();
            }
        }
        Panel::bottom("knobs").frame(bar(theme::ROCK, 6)).show(ui, |ui| self.knobs.show(ui, &snapshot.score, host));
        if !marks.is_empty() {
            Panel::bottom("messages").resizable(false).frame(bar(theme::WATER, 8)).show(ui, |ui| {
                for mark in marks.iter().take(MOST_MESSAGES) {
                    ui.add(Label::new(RichText::new(&mark.message).color(mark.colour).size(14.0)).wrap());
                }
            });
        }
        let reveal = std::mem::take(&mut self.reveal);
        let central = CentralPanel::default().frame(Frame::NONE.fill(theme::WATER));
        let edited = central.show(ui, |ui| text::show(ui, scene, &mut snapshot.text, &marks, reveal)).inner;

        if edited {
            self.tabs.pin(scene);
            if store.edit(scene, &snapshot.text) {
                host.mark_modified();
            }
        }
        if evaluate {
            store.evaluate(scene, host.scene()).into_iter().for_each(|(knob, start)| host.set_knob(knob, start as f32));
            if store.snapshot(scene).refused.is_none() {
                self.tabs.unpin(host);
            }
            host.mark_modified();
            self.reveal = true;
            ui.memory_mut(|memory| memory.request_focus(text::id(scene)));
        }
        ui.ctx().request_repaint_after(if edited || evaluate { Duration::ZERO } else { REFRESH });
    }

    pub fn close(&mut self, host: &impl Host) {
        self.knobs.let_go(host);
    }

    /// Returns whether Evaluate was clicked.
    fn header(&mut self, ui: &mut Ui, scene: usize, snapshot: &Snapshot, store: &Store, host: &impl Host) -> bool {
        let row = ui.horizontal(|ui| {
            ui.label(RichText::new("Rockpool").size(19.0).color(theme::ACCENT));
            ui.add_space(10.0);
            ui.scope(|ui| self.tabs.show(ui, snapshot, host));
            ui.add_space(6.0);
            let (status, colour) = status(snapshot, scene == host.scene());
            ui.label(RichText::new(status).size(14.0).color(colour));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().button_padding = egui::vec2(12.0, 4.0);
                let keys = if cfg!(target_os = "macos") { "Cmd+Enter" } else { "Ctrl+Enter" };
                let clicked = ui.add(Button::new(RichText::new("Evaluate").size(14.0))).on_hover_text(keys).clicked();
                ui.spacing_mut().button_padding.x = 6.0;
                ui.toggle_value(&mut self.folders.is_open, "Samples");
                ui.menu_button("Presets", |ui| self.presets(ui, snapshot, store, host));
                clicked
            })
        });
        row.inner.inner
    }

    /// A preset opens in a scene that has nothing to lose.
    fn presets(&mut self, ui: &mut Ui, snapshot: &Snapshot, store: &Store, host: &impl Host) {
        if snapshot.spare_scene.is_none() {
            ui.label("Empty a scene to open a preset");
        }
        for (name, text) in presets::ALL {
            let clicked = ui.add_enabled(snapshot.spare_scene.is_some(), Button::new(name)).clicked();
            if let Some(scene) = snapshot.spare_scene.filter(|_| clicked) {
                store.edit(scene, text);
                store.evaluate(scene, scene);
                self.tabs.choose(scene, host);
                host.mark_modified();
            }
        }
    }
}

/// `chosen` says whether the Scene parameter names this scene.
fn status(snapshot: &Snapshot, chosen: bool) -> (String, Color32) {
    let (status, colour) = match snapshot.position.cycle {
        _ if snapshot.refused.as_ref().is_some_and(|refused| refused.text == snapshot.text) => {
            ("Not evaluated: the last good score stays", theme::ERROR)
        }
        _ if snapshot.text != snapshot.score.text() => ("Edited, not evaluated", theme::NOTICE),
        Some(cycle) if snapshot.launched => return (format!("Playing cycle {}", cycle.floor()), theme::TEXT),
        _ if !chosen => ("Click its number to play this scene", theme::FAINT),
        Some(_) => ("Waiting for its launch", theme::NOTICE),
        None => ("Ready: start the DAW to hear it", theme::FAINT),
    };
    (status.to_owned(), colour)
}
