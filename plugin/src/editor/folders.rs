//! The list of sample folders.

use std::path::{self, Path};

use egui::{Button, Key, Label, RichText, TextEdit, Ui};

use super::theme;

#[derive(Default)]
pub struct Folders {
    pub is_open: bool,
    typed: String,
}

impl Folders {
    /// Returns the new list if it was changed.
    pub fn show(&mut self, ui: &mut Ui, folders: &[String]) -> Option<Vec<String>> {
        let without = |gone: &str| folders.iter().filter(|folder| *folder != gone).cloned().collect::<Vec<_>>();
        let mut changed = None;
        for folder in folders {
            ui.horizontal(|ui| {
                if ui.button("Remove").clicked() {
                    changed = Some(without(folder));
                }
                ui.add(Label::new(folder).truncate());
            });
        }
        ui.horizontal(|ui| {
            let folder = whole_path(&self.typed);
            let clicked = ui.add_enabled(folder.is_some(), Button::new("Add")).clicked();
            let hint = RichText::new("The path of a folder that holds name/*.wav").color(theme::FAINT);
            let field = ui.add(TextEdit::singleline(&mut self.typed).hint_text(hint).desired_width(f32::INFINITY));
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if let Some(folder) = folder.filter(|_| clicked || entered) {
                changed = Some([without(&folder), vec![folder]].concat());
                self.typed.clear();
            }
        });
        changed
    }
}

/// A path as a file manager copies it, or with `~` for the home folder. It must not depend on where the host was started.
fn whole_path(typed: &str) -> Option<String> {
    let typed = Path::new(typed.trim().trim_matches(['"', '\'']));
    let whole = match typed.strip_prefix("~") {
        Ok(rest) => std::env::home_dir()?.join(rest),
        Err(_) => path::absolute(typed).ok()?,
    };
    whole.into_os_string().into_string().ok()
}
