//! The list of sample folders.

use std::path::{self, Path};

use egui::{Event, Key, Label, RichText, ScrollArea, TextEdit, Ui, vec2};

use crate::editor::action::{Action, FileAction};
use crate::editor::theme;
use crate::store::Snapshot;

/// Sounds that are listed. Completion knows them all.
const MOST_NAMES: usize = 400;

#[derive(Default)]
pub struct Folders {
    typed: String,
}

/// The list with `folder` at its end, where its sounds win over the others.
pub fn with(folders: &[String], folder: String) -> Vec<String> {
    [without(folders, &folder), vec![folder]].concat()
}

fn without(folders: &[String], gone: &str) -> Vec<String> {
    folders.iter().filter(|folder| *folder != gone).cloned().collect()
}

impl Folders {
    /// Returns the new list if it was changed.
    pub fn show(&mut self, ui: &mut Ui, snapshot: &Snapshot, actions: &mut Vec<Action>) -> Option<Vec<String>> {
        let folders = &snapshot.sample_folders;
        let palette = theme::palette(ui);
        let mut changed = None;
        ui.heading("Sample folders");
        theme::prose(ui, "A folder that holds `name/*.wav` plays as `s(\"name\")`.", palette.faint);
        ui.horizontal(|ui| {
            if ui.button("Add a folder…").clicked() {
                actions.push(Action::File(FileAction::AddSamples));
            }
            let field = TextEdit::singleline(&mut self.typed).hint_text("or paste its path").margin(vec2(8.0, 4.0));
            let field = ui.add(field.desired_width(f32::INFINITY)).accessible_name("Path");
            if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
                changed = whole_path(&std::mem::take(&mut self.typed)).map(|folder| with(folders, folder));
            }
        });
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for folder in folders {
                ui.horizontal(|ui| {
                    if ui.button("Remove").clicked() {
                        changed = Some(without(folders, folder));
                    }
                    ui.add(Label::new(folder).truncate());
                });
            }
            for notice in &snapshot.sample_notices {
                theme::prose(ui, notice, palette.notice);
            }
            ui.horizontal_wrapped(|ui| {
                for name in snapshot.sample_names.iter().take(MOST_NAMES) {
                    let button = ui.button(RichText::new(name).font(theme::SNIPPET).color(palette.word));
                    if button.clicked() {
                        actions.push(Action::Press(Event::Paste(name.clone())));
                    }
                }
            });
        });
        changed
    }
}

/// A path as a file manager copies it, or with `~` for the home folder, made whole so that it does not depend on where
/// the host was started.
fn whole_path(typed: &str) -> Option<String> {
    let typed = Path::new(typed.trim().trim_matches(['"', '\'']));
    let whole = match typed.strip_prefix("~") {
        Ok(rest) => std::env::home_dir()?.join(rest),
        Err(_) => path::absolute(typed).ok()?,
    };
    whole.into_os_string().into_string().ok()
}
