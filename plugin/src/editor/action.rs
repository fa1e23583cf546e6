//! What a button or a shortcut asks for. An action is performed once the frame is drawn, so both do the same.

use std::path::PathBuf;

use egui::{Event, Key, Modifiers, Ui};

use super::preferences::Pane;
use crate::document::Sheet;
use crate::packs::{Set, Source};
use crate::player::SCENES;
use crate::player::tone::Tone;
use crate::samples::Remedy;
use crate::store::Setup;

/// Something that needs a path from the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileAction {
    Open,
    Save,
    /// Save every scene, with the parameters.
    SaveAll,
    AddSamples,
    AddFont,
    /// Say where something has moved to.
    LocateFolder,
    LocateFile,
    ExportMidi,
    ExportWav,
    ExportStems,
}

/// Something to drag out of the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clip {
    /// The place of a lane, or `None` for the whole scene.
    pub lane: Option<usize>,
    pub is_audio: bool,
}

/// A byte of one of the texts.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub sheet: Sheet,
    pub byte: usize,
}

#[derive(Clone, Debug)]
pub enum SampleAction {
    Add(PathBuf),
    Remove(PathBuf),
    /// Uses the sets in this project, and agrees to downloads from them.
    Use(Vec<Set>),
    Leave(Set),
    GetAll(Source),
    Renew(Source),
    Cancel,
    Remedy(Remedy),
    Embed,
    Unembed,
    Try(Box<Tone>),
}

#[derive(Clone, Debug)]
pub enum Action {
    /// Evaluates the text, or in Tidal the blocks at the cursor.
    Evaluate,
    /// Evaluates the whole text, in place of all that its scene plays.
    EvaluateAll,
    Audition,
    Panic,
    Scene(usize),
    /// Shows the prelude's text. The scene that plays goes on.
    Prelude,
    /// Has the tab of the scene on show ask for a name.
    NameScene,
    SetUp(Setup),
    Drag(Clip),
    /// Opens the pane, or closes it if it is open.
    Pane(Pane),
    File(FileAction),
    Samples(SampleAction),
    /// Gives the text an event, as if it came from the keyboard.
    Press(Event),
    Paste,
    /// Adds a score to the text, so that both play.
    Example(&'static str),
    /// Replaces the text, and evaluates it.
    Load(String),
    /// Shows a sheet, and puts the cursor at a byte of it.
    Reveal(Spot),
    CopyLink,
    /// Makes the prelude the start of each new project's.
    SaveLibrary,
}

impl Action {
    pub fn key(key: Key, modifiers: Modifiers) -> Self {
        Self::Press(Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers })
    }
}

/// How a shortcut with Ctrl, or Cmd on macOS, is written.
pub fn shortcut(key: &str) -> String {
    format!("{}+{key}", if cfg!(target_os = "macos") { "Cmd" } else { "Ctrl" })
}

/// Takes the shortcuts out of this frame's keys. Only Enter, letters and digits reach a plugin's window with Ctrl.
pub fn from_keys(ui: &Ui) -> Vec<Action> {
    let is_typing = ui.egui_wants_keyboard_input();
    let mut actions = Vec::new();
    ui.input_mut(|input| {
        for event in std::mem::take(&mut input.events) {
            match of_shortcut(&event, is_typing) {
                Some(action) => actions.push(action),
                None => input.events.push(event),
            }
        }
    });
    actions
}

fn of_shortcut(event: &Event, is_typing: bool) -> Option<Action> {
    let Event::Key { key, pressed: true, modifiers: held, .. } = *event else { return None };
    if held.alt {
        return None;
    }
    if key == Key::Enter {
        return (held.command || held.ctrl).then_some(if held.shift { Action::EvaluateAll } else { Action::Evaluate });
    }
    // Without a focused text the key is the host's, which may have a meaning of its own for it.
    if !is_typing || !held.command {
        return None;
    }
    match key {
        Key::L => Some(Action::Audition),
        Key::Num0 => Some(Action::Prelude),
        Key::P => Some(Action::Panic),
        Key::R => Some(Action::Pane(Pane::Reference)),
        Key::O => Some(Action::File(FileAction::Open)),
        Key::S => Some(Action::File(FileAction::Save)),
        _ => {
            let digit: usize = key.name().parse().ok()?;
            if (1..=SCENES).contains(&digit) { Some(Action::Scene(digit - 1)) } else { None }
        }
    }
}
