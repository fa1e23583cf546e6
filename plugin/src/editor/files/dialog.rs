//! Asks for a path. The dialog is inside the window: the system's own would hold up the host, or open behind it.

use std::path::{Path, PathBuf};

use egui::text::{CCursor, CCursorRange};
use egui::{Align2, Id, Modal, Order, TextEdit, Ui, Vec2, vec2};
use egui_file::FileDialog;
use rockpool_engine::Language;

use crate::document::Sheet;
use crate::editor::action::FileAction;
use crate::project_file;

/// What a path is wanted for.
#[derive(Clone, Copy)]
pub struct Purpose {
    pub action: FileAction,
    /// The text and the scene that were on show when the action was asked for.
    pub sheet: Sheet,
    pub scene: usize,
    pub language: Language,
}

enum Question {
    Path(Box<FileDialog>),
    Replace(PathBuf),
}

struct Asking {
    purpose: Purpose,
    question: Question,
}

/// What a frame has made of a question.
enum Reply {
    Open(Question),
    Chosen(PathBuf),
    Cancelled,
}

#[derive(Default)]
pub struct PathDialog {
    asking: Option<Asking>,
    /// The last file that was chosen. The next dialog starts beside it.
    last: Option<PathBuf>,
    /// The letters of the name to select, until its field has been given the focus.
    unfocused: Option<usize>,
}

/// The extension of the file that an action writes.
fn extension(Purpose { action, language, .. }: Purpose) -> Option<&'static str> {
    match action {
        FileAction::Open | FileAction::AddSamples | FileAction::AddFont => None,
        FileAction::LocateFolder | FileAction::LocateFile | FileAction::ExportStems => None,
        FileAction::Save if language == Language::Tidal => Some("tidal"),
        FileAction::Save => Some("strudel"),
        FileAction::SaveAll => Some(project_file::EXTENSION),
        FileAction::ExportMidi => Some("mid"),
        FileAction::ExportWav => Some("wav"),
    }
}

fn is_about_samples(action: FileAction) -> bool {
    matches!(action, FileAction::AddSamples | FileAction::AddFont | FileAction::LocateFolder | FileAction::LocateFile)
}

impl PathDialog {
    pub fn is_asking(&self) -> bool {
        self.asking.is_some()
    }

    pub fn ask(&mut self, mut purpose: Purpose) {
        if purpose.action == FileAction::Save && self.last.as_deref().is_some_and(project_file::has_extension) {
            purpose.action = FileAction::SaveAll;
        }
        let action = purpose.action;
        let choosing =
            |dialog: FileDialog, verb: &'static str| dialog.open_button_text(verb.into()).show_new_folder(false);
        let dialog = match action {
            FileAction::Open => {
                FileDialog::open_file().title("Open a score or a .rockpool file").show_new_folder(false)
            }
            FileAction::AddSamples => choosing(FileDialog::select_folder().title("Add a sample folder"), "Add"),
            FileAction::AddFont => choosing(FileDialog::open_file().title("Add a SoundFont"), "Add"),
            FileAction::LocateFolder => choosing(FileDialog::select_folder().title("Where is the folder now?"), "Use"),
            FileAction::LocateFile => choosing(FileDialog::open_file().title("Where is the file now?"), "Use"),
            FileAction::Save => FileDialog::save_file().title("Save the score, or everything as .rockpool"),
            FileAction::SaveAll => FileDialog::save_file().title("Save everything, or the score as .strudel or .tidal"),
            FileAction::ExportStems => {
                choosing(FileDialog::select_folder().title("Put a folder of stems in"), "Write the stems")
            }
            FileAction::ExportMidi | FileAction::ExportWav => FileDialog::save_file().title("Export"),
        };
        let last = self.last.as_deref();
        let folder = match last.and_then(Path::parent) {
            Some(folder) => folder.to_owned(),
            None => std::env::home_dir().unwrap_or_default(),
        };
        let stem = last.and_then(Path::file_stem).map_or("score".into(), |stem| stem.to_string_lossy());
        let name = extension(purpose).map(|extension| format!("{stem}.{extension}")).unwrap_or_default();
        self.unfocused = if is_about_samples(action) || action == FileAction::ExportStems {
            None
        } else {
            Some(stem.chars().count())
        };
        let dialog = dialog.initial_path(folder).default_filename(name).show_rename(false).resizable(false);
        let mut dialog = dialog.anchor(Align2::CENTER_CENTER, Vec2::ZERO).default_size(vec2(520.0, 340.0));
        dialog.open();
        self.asking = Some(Asking { purpose, question: Question::Path(Box::new(dialog)) });
    }

    /// Gives the path and what it is for, once that is settled.
    pub fn show(&mut self, ui: &Ui) -> Option<(Purpose, PathBuf)> {
        let Asking { purpose, question } = self.asking.take()?;
        let reply = match question {
            Question::Path(dialog) => self.ask_for_path(ui, dialog, purpose),
            Question::Replace(path) => ask_to_replace(ui, path),
        };
        match reply {
            Reply::Open(question) => {
                self.asking = Some(Asking { purpose, question });
                None
            }
            Reply::Chosen(path) => {
                if !is_about_samples(purpose.action) && purpose.action != FileAction::ExportStems {
                    self.last = Some(path.clone());
                }
                Some((purpose, path))
            }
            Reply::Cancelled => None,
        }
    }

    fn ask_for_path(&mut self, ui: &Ui, mut dialog: Box<FileDialog>, purpose: Purpose) -> Reply {
        if !dialog.show(ui.ctx()).selected() {
            if let Some(letters) = self.unfocused
                && focus_name(ui, letters)
            {
                self.unfocused = None;
            }
            return if dialog.visible() { Reply::Open(Question::Path(dialog)) } else { Reply::Cancelled };
        }
        let mut path = dialog.path().unwrap_or(dialog.directory()).to_owned();
        let Some(extension) = extension(purpose) else { return Reply::Chosen(path) };
        if path.extension().is_none() {
            path.set_extension(extension);
        }
        if path.exists() { Reply::Open(Question::Replace(path)) } else { Reply::Chosen(path) }
    }
}

/// Gives the focus to the field for the name, with so many letters selected. Returns whether that field is there yet.
///
/// The dialog has no way to do this, nor a name for the field. The field is the lowest in the only window.
fn focus_name(ui: &Ui, letters: usize) -> bool {
    let mut widgets: Vec<_> = ui.viewport(|viewport| {
        let layers = viewport.this_pass.widgets.layers().filter(|(layer, _)| layer.order == Order::Middle);
        layers.flat_map(|(_, widgets)| widgets).filter(|widget| widget.enabled).copied().collect()
    });
    widgets.sort_by(|a, b| a.rect.top().total_cmp(&b.rect.top()));
    let mut fields = widgets.iter().filter_map(|widget| Some((widget.id, TextEdit::load_state(ui.ctx(), widget.id)?)));
    let Some((id, mut state)) = fields.next_back() else { return false };
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(letters))));
    state.store(ui.ctx(), id);
    ui.memory_mut(|memory| memory.request_focus(id));
    true
}

fn ask_to_replace(ui: &Ui, path: PathBuf) -> Reply {
    let modal = Modal::new(Id::unique("replace")).show(ui.ctx(), |ui| {
        ui.set_max_width(420.0);
        ui.label(format!("{} exists already.", path.display()));
        ui.horizontal(|ui| [ui.button("Keep it"), ui.button("Replace it")]).inner
    });
    let [keep, replace] = &modal.inner;
    if replace.clicked() {
        Reply::Chosen(path)
    } else if keep.clicked() || modal.should_close() {
        Reply::Cancelled
    } else {
        Reply::Open(Question::Replace(path))
    }
}
