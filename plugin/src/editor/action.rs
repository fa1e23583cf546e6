//! What a button or a shortcut asks for. It is done once the frame is drawn, so both do the same.

use std::ops::Range;

use egui::{Event, Key, Modifiers, Ui};

use super::files::Errand;
use super::preferences::Pane;

#[derive(Clone, Debug)]
pub enum Action {
    Evaluate,
    Audition,
    Panic,
    Scene(usize),
    /// Opens it, or closes it if it is open.
    Pane(Pane),
    File(Errand),
    /// As if it came from the keyboard, for the text.
    Press(Event),
    Paste,
    Example(&'static str),
    /// Replaces the text, and evaluates it.
    Load(String),
    Reveal(Range<usize>),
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
    // Without a focused text the key is the host's, which may have a meaning of its own for it.
    let is_typing = ui.egui_wants_keyboard_input();
    let action = |event: &Event| match *event {
        Event::Key { key, pressed: true, modifiers: held, .. } if (held.command || held.ctrl) && !held.alt => match key
        {
            Key::Enter => Some(Action::Evaluate),
            _ if !is_typing || !held.command => None,
            Key::L => Some(Action::Audition),
            Key::P => Some(Action::Panic),
            Key::R => Some(Action::Pane(Pane::Reference)),
            Key::O => Some(Action::File(Errand::Open)),
            Key::S => Some(Action::File(Errand::Save)),
            _ => key
                .name()
                .parse()
                .ok()
                .filter(|digit| (1..=8).contains(digit))
                .map(|digit: usize| Action::Scene(digit - 1)),
        },
        _ => None,
    };
    let mut actions = Vec::new();
    ui.input_mut(|input| input.events.retain(|event| action(event).map(|action| actions.push(action)).is_none()));
    actions
}
