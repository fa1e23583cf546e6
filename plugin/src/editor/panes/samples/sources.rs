//! The project's own folders and SoundFonts.

use std::path::{self, Path, PathBuf};

use egui::{Key, Label, TextEdit, Ui, vec2};

use crate::editor::action::{Action, FileAction, SampleAction};
use crate::editor::theme;
use crate::store::Snapshot;

#[derive(Default)]
pub struct Folders {
    typed: String,
}

impl Folders {
    pub fn show(&mut self, ui: &mut Ui, snapshot: &Snapshot, actions: &mut Vec<Action>) {
        let palette = theme::palette(ui);
        ui.heading("Your own samples");
        theme::prose(ui, "A folder that holds `name/*.wav` plays as `s(\"name\")`.", palette.faint);
        ui.horizontal_wrapped(|ui| {
            for (name, action) in [("Add a folder…", FileAction::AddSamples), ("Add a SoundFont…", FileAction::AddFont)]
            {
                if ui.button(name).clicked() {
                    actions.push(Action::File(action));
                }
            }
        });
        let field = TextEdit::singleline(&mut self.typed).hint_text("or paste a path").margin(vec2(8.0, 4.0));
        let field = ui.add(field.desired_width(f32::INFINITY)).accessible_name("Path");
        if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
            actions.extend(whole_path(&std::mem::take(&mut self.typed)).map(SampleAction::Add).map(Action::Samples));
        }
        for folder in &snapshot.sources.folders {
            ui.horizontal(|ui| {
                if ui.button("Remove").clicked() {
                    actions.push(Action::Samples(SampleAction::Remove(folder.clone())));
                }
                ui.add(Label::new(folder.to_string_lossy()).truncate());
            });
        }
    }
}

/// A path as a file manager copies it, or with `~` for the home folder, made whole so that it does not depend on where
/// the host was started.
fn whole_path(typed: &str) -> Option<PathBuf> {
    let typed = typed.trim().trim_matches(['"', '\'']);
    if typed.starts_with("file://") {
        return url::Url::parse(typed).ok()?.to_file_path().ok();
    }
    match Path::new(typed).strip_prefix("~") {
        Ok(rest) => Some(std::env::home_dir()?.join(rest)),
        Err(_) => path::absolute(typed).ok(),
    }
}
