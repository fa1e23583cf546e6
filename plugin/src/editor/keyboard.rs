//! The keys that the window itself would miss or misread.

#![expect(clippy::disallowed_types, reason = "the audio thread never comes here")]

#[cfg(target_os = "linux")]
pub mod x11;

use std::sync::{Arc, Mutex, MutexGuard};

use crate::threads::lock;
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{Context, Event, Key, Modifiers, RawInput, Ui};
use nice_plug::editor::{self, VirtualKeyCode};

pub fn clipboard() -> Result<String, String> {
    ClipboardContext::new().and_then(|mut clipboard| clipboard.get_contents()).map_err(|error| error.to_string())
}

/// The keys that a host offers to a VST3 in place of sending them to its window, as REAPER does.
#[derive(Clone, Default)]
pub struct HostKeys(Arc<Mutex<Offered>>);

#[derive(Default)]
struct Offered {
    events: Vec<Event>,
    /// A text has the focus. Otherwise the keys stay the host's, so that Space starts its transport.
    is_wanted: bool,
}

const KEYS: [(VirtualKeyCode, Key); 15] = [
    (VirtualKeyCode::Space, Key::Space),
    (VirtualKeyCode::Backspace, Key::Backspace),
    (VirtualKeyCode::Delete, Key::Delete),
    (VirtualKeyCode::Tab, Key::Tab),
    (VirtualKeyCode::Return, Key::Enter),
    (VirtualKeyCode::NumpadEnter, Key::Enter),
    (VirtualKeyCode::Escape, Key::Escape),
    (VirtualKeyCode::ArrowLeft, Key::ArrowLeft),
    (VirtualKeyCode::ArrowRight, Key::ArrowRight),
    (VirtualKeyCode::ArrowUp, Key::ArrowUp),
    (VirtualKeyCode::ArrowDown, Key::ArrowDown),
    (VirtualKeyCode::Home, Key::Home),
    (VirtualKeyCode::End, Key::End),
    (VirtualKeyCode::PageUp, Key::PageUp),
    (VirtualKeyCode::PageDown, Key::PageDown),
];

const LETTERS: [(VirtualKeyCode, char); 17] = [
    (VirtualKeyCode::Space, ' '),
    (VirtualKeyCode::Equals, '='),
    (VirtualKeyCode::NumpadMultiply, '*'),
    (VirtualKeyCode::NumpadAdd, '+'),
    (VirtualKeyCode::NumpadSubtract, '-'),
    (VirtualKeyCode::NumpadDecimal, '.'),
    (VirtualKeyCode::NumpadDivide, '/'),
    (VirtualKeyCode::Numpad0, '0'),
    (VirtualKeyCode::Numpad1, '1'),
    (VirtualKeyCode::Numpad2, '2'),
    (VirtualKeyCode::Numpad3, '3'),
    (VirtualKeyCode::Numpad4, '4'),
    (VirtualKeyCode::Numpad5, '5'),
    (VirtualKeyCode::Numpad6, '6'),
    (VirtualKeyCode::Numpad7, '7'),
    (VirtualKeyCode::Numpad8, '8'),
    (VirtualKeyCode::Numpad9, '9'),
];

impl HostKeys {
    fn offered(&self) -> MutexGuard<'_, Offered> {
        lock(&self.0)
    }

    /// Returns whether the key was taken.
    pub fn offer(&self, code: VirtualKeyCode, pressed: bool, held: editor::Modifiers) -> bool {
        let [shift, alt, command, control] =
            [editor::Modifiers::SHIFT, editor::Modifiers::ALT, editor::Modifiers::COMMAND, editor::Modifiers::CONTROL]
                .map(|it| held.contains(it));
        let is_mac = cfg!(target_os = "macos");
        let modifiers =
            Modifiers { alt, shift, command, mac_cmd: is_mac && command, ctrl: if is_mac { control } else { command } };
        let key = KEYS.iter().find(|(known, _)| *known == code).map(|(_, key)| *key);
        // With Shift that key is another sign, which the window gets by itself.
        let letter = LETTERS.iter().find(|(known, _)| *known == code && !(shift && code == VirtualKeyCode::Equals));
        let mut offered = self.offered();
        let is_taken = offered.is_wanted && (key.is_some() || letter.is_some());
        if is_taken {
            offered.events.extend(key.map(|key| Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers,
            }));
            offered
                .events
                .extend(letter.filter(|_| pressed && !command && !control).map(|(_, it)| Event::Text(it.to_string())));
        }
        is_taken
    }

    pub fn refuse(&self) {
        *self.offered() = Offered::default();
    }
}

impl egui::Plugin for HostKeys {
    fn debug_name(&self) -> &'static str {
        "host keys"
    }

    fn input_hook(&mut self, _: &Context, input: &mut RawInput) {
        input.events.append(&mut self.offered().events);
    }

    fn on_end_pass(&mut self, ui: &mut Ui) {
        self.offered().is_wanted = ui.text_edit_focused() && ui.input(|input| input.viewport().focused != Some(false));
    }
}
