//! Asks for a path, and reads and writes a score.
//!
//! The dialog is inside the window. The system's own would hold up the host, or open behind it.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use egui::text::{CCursor, CCursorRange};
use egui::{Align2, Id, Modal, Order, TextEdit, Ui, Vec2, vec2};
use egui_file::FileDialog;

use super::log::Outcome;
use crate::encoding::decode;
use crate::export::Draft;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Errand {
    Open,
    Save,
    Samples,
    Midi,
    Wav,
}

impl Errand {
    /// That of the file which it writes.
    fn extension(self) -> Option<&'static str> {
        match self {
            Self::Open | Self::Samples => None,
            Self::Save => Some("strudel"),
            Self::Midi => Some("mid"),
            Self::Wav => Some("wav"),
        }
    }
}

enum Question {
    Path(Box<FileDialog>),
    Replace(PathBuf),
}

#[derive(Default)]
pub struct Files {
    /// With the scene that it was asked for.
    asking: Option<(Errand, usize, Question)>,
    /// The last file that was chosen. The next dialog starts beside it.
    last: Option<PathBuf>,
    /// The letters of the name to select, until its field has been given the focus.
    unfocused: Option<usize>,
}

impl Files {
    pub fn is_asking(&self) -> bool {
        self.asking.is_some()
    }

    pub fn ask(&mut self, errand: Errand, scene: usize) {
        let dialog = match errand {
            Errand::Open => FileDialog::open_file().title("Open a score").show_new_folder(false),
            Errand::Samples => FileDialog::select_folder()
                .title("Add a sample folder")
                .open_button_text("Add".into())
                .show_new_folder(false),
            Errand::Save => FileDialog::save_file().title("Save the score"),
            Errand::Midi | Errand::Wav => FileDialog::save_file().title("Export"),
        };
        let last = self.last.as_deref();
        let folder = last.and_then(Path::parent).map(Path::to_owned).or_else(std::env::home_dir).unwrap_or_default();
        let stem = last.and_then(Path::file_stem).map_or("score".into(), |stem| stem.to_string_lossy());
        let name = errand.extension().map(|extension| format!("{stem}.{extension}")).unwrap_or_default();
        self.unfocused = (errand != Errand::Samples).then(|| stem.chars().count());
        let dialog = dialog.initial_path(folder).default_filename(name).show_rename(false).resizable(false);
        let mut dialog = dialog.anchor(Align2::CENTER_CENTER, Vec2::ZERO).default_size(vec2(520.0, 340.0));
        dialog.open();
        self.asking = Some((errand, scene, Question::Path(Box::new(dialog))));
    }

    /// Gives the errand, its scene and its path, once that is settled.
    pub fn show(&mut self, ui: &Ui) -> Option<(Errand, usize, PathBuf)> {
        let (errand, scene, question) = self.asking.take()?;
        let path = match question {
            Question::Path(mut dialog) => {
                if !dialog.show(ui.ctx()).selected() {
                    self.unfocused.take_if(|letters| focus_name(ui, *letters).is_some());
                    self.asking = dialog.visible().then_some((errand, scene, Question::Path(dialog)));
                    return None;
                }
                let mut path = dialog.path().unwrap_or(dialog.directory()).to_owned();
                if let Some(extension) = errand.extension().filter(|_| path.extension().is_none()) {
                    path.set_extension(extension);
                }
                if errand.extension().is_some() && path.exists() {
                    self.asking = Some((errand, scene, Question::Replace(path)));
                    return None;
                }
                path
            }
            Question::Replace(path) => match may_replace(ui, &path) {
                None => {
                    self.asking = Some((errand, scene, Question::Replace(path)));
                    return None;
                }
                Some(may) => may.then_some(path)?,
            },
        };
        if errand != Errand::Samples {
            self.last = Some(path.clone());
        }
        Some((errand, scene, path))
    }
}

/// The dialog has no way to do this, nor a name for the field. It is the lowest one in the only window.
fn focus_name(ui: &Ui, letters: usize) -> Option<()> {
    let widgets: Vec<_> = ui.viewport(|viewport| {
        let layers = viewport.this_pass.widgets.layers().filter(|(layer, _)| layer.order == Order::Middle);
        layers.flat_map(|(_, widgets)| widgets).filter(|it| it.enabled).map(|it| (it.id, it.rect.top())).collect()
    });
    let fields = widgets.into_iter().filter_map(|(id, top)| Some((id, top, TextEdit::load_state(ui.ctx(), id)?)));
    let (id, _, mut state) = fields.max_by(|a, b| a.1.total_cmp(&b.1))?;
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(letters))));
    state.store(ui.ctx(), id);
    ui.memory_mut(|memory| memory.request_focus(id));
    Some(())
}

fn may_replace(ui: &Ui, path: &Path) -> Option<bool> {
    let modal = Modal::new(Id::unique("replace")).show(ui.ctx(), |ui| {
        ui.set_max_width(420.0);
        ui.label(format!("{} exists already.", path.display()));
        ui.horizontal(|ui| [ui.button("Keep it"), ui.button("Replace it")].iter().position(|it| it.clicked())).inner
    });
    modal.inner.map(|place| place == 1).or(modal.should_close().then_some(false))
}

/// Only a plain file is opened, since a pipe or a device might never answer.
pub fn read(path: &Path) -> Result<String, String> {
    let text = fs::metadata(path).and_then(|about| match about.is_file() {
        true => File::open(path).and_then(decode),
        false => Err(io::Error::other("it is not a file")),
    });
    text.map_err(|error| format!("Cannot open {}: {error}", path.display()))
}

/// A file that is to take the place of `path`, which for the same reason must not be a pipe or a device.
pub fn draft(path: &Path) -> io::Result<Draft> {
    match fs::metadata(path) {
        Ok(about) if !about.is_file() => Err(io::Error::other("it is not a file")),
        _ => Draft::new(path),
    }
}

pub fn write(path: &Path, text: &str) -> Outcome {
    match draft(path).and_then(|draft| draft.finish_with(text.as_bytes())) {
        Ok(()) => Ok(format!("Saved {}", path.display())),
        Err(error) => Err(format!("Cannot save {}: {error}", path.display())),
    }
}
