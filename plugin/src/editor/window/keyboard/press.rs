//! What a key means on the systems where we read the keyboard ourselves, which are X11 and Windows.

use egui::{Event, Key, Modifiers};

#[derive(Clone, Copy)]
pub struct Press {
    pub key: Option<Key>,
    pub modifiers: Modifiers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Editor,
    Host,
    Both,
}

impl Press {
    /// Ctrl+Enter evaluates wherever the focus is, and Escape also closes a menu or leaves the full stage.
    pub fn owner(self, is_typing: bool) -> Owner {
        match self.key {
            _ if is_typing => Owner::Editor,
            Some(Key::Enter) if self.is_shortcut() => Owner::Editor,
            Some(Key::Escape) => Owner::Both,
            _ => Owner::Host,
        }
    }

    /// Windows reports AltGr as Ctrl and Alt together.
    pub fn is_shortcut(self) -> bool {
        self.modifiers.ctrl && !self.modifiers.alt
    }

    /// The events of this press, but for the text that it types.
    pub fn events(self, clipboard: impl FnOnce() -> String) -> Vec<Event> {
        let Self { key: Some(key), modifiers } = self else { return Vec::new() };
        let stroke = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        match key {
            Key::X if self.is_shortcut() => vec![Event::Cut],
            Key::Delete if modifiers.shift_only() => vec![Event::Cut],
            Key::C | Key::Insert if self.is_shortcut() => vec![Event::Copy],
            Key::V if self.is_shortcut() => vec![Event::Text(clipboard())],
            Key::Insert if modifiers.shift => vec![Event::Text(clipboard())],
            _ => vec![stroke(true), stroke(false)],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn outside_the_text_only_evaluating_is_kept_from_the_host() {
        let owner = |key, modifiers, is_typing| Press { key: Some(key), modifiers }.owner(is_typing);
        assert_eq!(owner(Key::Space, Modifiers::NONE, true), Owner::Editor);
        assert_eq!(owner(Key::Space, Modifiers::NONE, false), Owner::Host);
        assert_eq!(owner(Key::S, Modifiers::CTRL, false), Owner::Host);
        assert_eq!(owner(Key::Enter, Modifiers::CTRL, false), Owner::Editor);
        assert_eq!(owner(Key::Escape, Modifiers::NONE, false), Owner::Both);
    }

    #[test]
    fn alt_gr_with_a_letter_is_not_the_clipboard() {
        let press = Press { key: Some(Key::V), modifiers: Modifiers::CTRL | Modifiers::ALT };
        assert!(matches!(press.events(|| "pasted".to_owned())[..], [Event::Key { .. }, Event::Key { .. }]));
    }
}
