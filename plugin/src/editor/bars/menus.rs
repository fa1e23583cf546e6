//! The menus. Every shortcut has an item here or a button, since a host may keep the keys for itself.

use egui::{Button, Event, Key, Modifiers, Popup, ScrollArea, Ui};

use crate::editor::action::{Action, FileAction, shortcut};
use crate::editor::preferences::{Pane, Preferences};
use crate::presets;

const ZOOMS: [u8; 7] = [75, 90, 100, 110, 125, 150, 200];

/// Points of the window that a long menu leaves free.
const ABOVE_MENU: f32 = 60.0;

fn menu(ui: &mut Ui, title: &str, items: impl FnOnce(&mut Ui)) {
    Popup::menu(&ui.add(Button::new(title).frame_when_inactive(false))).show(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.spacing_mut().button_padding.x = 8.0;
        ui.set_min_width(170.0);
        items(ui);
    });
}

pub fn show(ui: &mut Ui, preferences: &mut Preferences, actions: &mut Vec<Action>) {
    ui.spacing_mut().item_spacing.x = 0.0;
    let mut item = |ui: &mut Ui, name: &str, keys: String, action: Action| {
        if ui.add(Button::new(name).shortcut_text(keys)).accessible_name(name).clicked() {
            actions.push(action);
        }
    };
    menu(ui, "File", |ui| {
        item(ui, "Open a score…", shortcut("O"), Action::File(FileAction::Open));
        item(ui, "Save the score…", shortcut("S"), Action::File(FileAction::Save));
        item(ui, "Save everything…", String::new(), Action::File(FileAction::SaveAll));
        item(ui, "Save the prelude as my library", String::new(), Action::SaveLibrary);
        ui.separator();
        item(ui, "Add a sample folder…", String::new(), Action::File(FileAction::AddSamples));
        if preferences.pane != Some(Pane::Export) {
            item(ui, "Export MIDI or WAV…", String::new(), Action::Pane(Pane::Export));
        }
    });
    menu(ui, "Edit", |ui| {
        let command = |key| Action::key(key, Modifiers::COMMAND);
        item(ui, "Undo", shortcut("Z"), command(Key::Z));
        item(ui, "Redo", shortcut("Y"), command(Key::Y));
        ui.separator();
        item(ui, "Cut", shortcut("X"), Action::Press(Event::Cut));
        item(ui, "Copy", shortcut("C"), Action::Press(Event::Copy));
        item(ui, "Paste", shortcut("V"), Action::Paste);
        item(ui, "Select all", shortcut("A"), command(Key::A));
        item(ui, "Copy as Strudel link", String::new(), Action::CopyLink);
        ui.separator();
        item(ui, "Toggle comment", shortcut("K"), command(Key::K));
        item(ui, "Indent", "Tab".to_owned(), Action::key(Key::Tab, Modifiers::NONE));
        item(ui, "Outdent", "Shift+Tab".to_owned(), Action::key(Key::Tab, Modifiers::SHIFT));
        item(ui, "Suggest", "Ctrl+Space".to_owned(), Action::key(Key::Space, Modifiers::CTRL));
        ui.separator();
        item(ui, "Name the scene…", String::new(), Action::NameScene);
    });
    menu(ui, "View", |ui| {
        ui.checkbox(&mut preferences.light, "Light");
        ui.checkbox(&mut preferences.timeline, "Timeline");
        ui.checkbox(&mut preferences.stage, "Stage");
        ui.separator();
        for percent in ZOOMS {
            let zoom = f32::from(percent) / 100.0;
            if ui.selectable_label(ui.zoom_factor() == zoom, format!("Zoom {percent} %")).clicked() {
                ui.set_zoom_factor(zoom);
            }
        }
    });
    menu(ui, "Presets", |ui| {
        let height = ui.ctx().content_rect().height() - ABOVE_MENU;
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
            for (name, text) in presets::ALL {
                item(ui, name, String::new(), Action::Load(text.to_owned()));
            }
        });
    });
}
