//! Turns X11's key presses into egui's events.

use egui::{Event, Key, Modifiers};
use x11rb::protocol::xproto::KeyButMask;
use xkeysym::Keysym;

use crate::editor::window::keyboard::press::Press;

/// The dead keys that a score needs. Each types its sign at once. US-International has its quotes on the last two.
const DEAD: [(Keysym, char); 5] = [
    (Keysym::dead_grave, '`'),
    (Keysym::dead_circumflex, '^'),
    (Keysym::dead_tilde, '~'),
    (Keysym::dead_acute, '\''),
    (Keysym::dead_diaeresis, '"'),
];

const NAMED: [(Key, &[Keysym]); 14] = [
    (Key::Enter, &[Keysym::Return, Keysym::KP_Enter]),
    (Key::Tab, &[Keysym::Tab, Keysym::ISO_Left_Tab]),
    (Key::Escape, &[Keysym::Escape]),
    (Key::Backspace, &[Keysym::BackSpace]),
    (Key::Delete, &[Keysym::Delete, Keysym::KP_Delete]),
    (Key::Insert, &[Keysym::Insert, Keysym::KP_Insert]),
    (Key::ArrowLeft, &[Keysym::Left, Keysym::KP_Left]),
    (Key::ArrowRight, &[Keysym::Right, Keysym::KP_Right]),
    (Key::ArrowUp, &[Keysym::Up, Keysym::KP_Up]),
    (Key::ArrowDown, &[Keysym::Down, Keysym::KP_Down]),
    (Key::Home, &[Keysym::Home, Keysym::KP_Home]),
    (Key::End, &[Keysym::End, Keysym::KP_End]),
    (Key::PageUp, &[Keysym::Page_Up, Keysym::KP_Page_Up]),
    (Key::PageDown, &[Keysym::Page_Down, Keysym::KP_Page_Down]),
];

/// The code of the first key of each row, and the American keys from there on.
const ROWS: [(u8, &str); 4] = [(10, "1234567890"), (24, "qwertyuiop"), (38, "asdfghjkl"), (52, "zxcvbnm")];

/// Frames by which the library may lag behind with a key.
const LAG: u8 = 3;

pub struct Stroke {
    pub code: u8,
    pub symbol: Keysym,
    pub state: KeyButMask,
}

impl Stroke {
    pub fn press(&self) -> Press {
        let shift = self.state.contains(KeyButMask::SHIFT);
        let ctrl = self.state.contains(KeyButMask::CONTROL);
        let alt = self.state.contains(KeyButMask::MOD1);
        Press { key: self.key(ctrl), modifiers: Modifiers { shift, ctrl, alt, command: ctrl, mac_cmd: false } }
    }

    fn letter(&self) -> Option<char> {
        self.symbol.key_char().filter(|letter| !letter.is_control())
    }

    /// A shortcut goes by its letter. It goes by its place in the row of digits, and if the layout is not Latin.
    fn key(&self, has_control: bool) -> Option<Key> {
        let named = NAMED.iter().find(|(_, symbols)| symbols.contains(&self.symbol)).map(|(key, _)| *key);
        let placed = ROWS.iter().find_map(|(first, row)| row.chars().nth(self.code.checked_sub(*first)?.into()));
        let letter = match (self.letter(), placed) {
            (Some('/'), _) => Some('/'),
            (Some(own), Some(placed)) if has_control && (placed.is_ascii_digit() || !own.is_ascii()) => Some(placed),
            (own, _) => own,
        };
        named.or_else(|| Key::from_name(&letter?.to_string()))
    }
}

#[derive(Default)]
pub struct StrokeReader {
    /// Frames for which the library's keys are still copies of ours.
    copies: u8,
    /// A dead key has typed its sign, so the space that habit adds is left out.
    expects_space: bool,
}

impl StrokeReader {
    /// Takes the library's keys out of a frame. A host may hand keys to the library alone, and then those stay.
    pub fn drop_copies(&mut self, events: &mut Vec<Event>, has_heard_keys: bool) {
        self.copies = if has_heard_keys { LAG } else { self.copies.saturating_sub(1) };
        if self.copies > 0 {
            events.retain(|event| !matches!(event, Event::Text(_) | Event::Key { .. } | Event::Cut | Event::Copy));
        }
    }

    pub fn read(&mut self, stroke: &Stroke, events: &mut Vec<Event>, clipboard: impl Fn() -> String) {
        if stroke.symbol.is_modifier_key() {
            return;
        }
        let press = stroke.press();
        let dead = DEAD.iter().find(|(symbol, _)| *symbol == stroke.symbol).map(|(_, sign)| *sign);
        let follows_dead_key = self.expects_space;
        self.expects_space = dead.is_some();
        if follows_dead_key && press.key == Some(Key::Space) && !press.modifiers.ctrl {
            return;
        }
        events.extend(press.events(clipboard));
        let is_shortcut = stroke.state.intersects(KeyButMask::CONTROL | KeyButMask::MOD1 | KeyButMask::MOD4);
        if !is_shortcut && let Some(letter) = dead.or(stroke.letter()) {
            events.push(Event::Text(letter.to_string()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What was typed, with each key that typed nothing in braces.
    fn read(reader: &mut StrokeReader, library: &str, state: KeyButMask, keys: &[(u8, Keysym)]) -> String {
        let mut events: Vec<_> = library.chars().map(|letter| Event::Text(letter.to_string())).collect();
        reader.drop_copies(&mut events, !keys.is_empty());
        for &(code, symbol) in keys {
            reader.read(&Stroke { code, symbol, state }, &mut events, || "pasted".to_owned());
        }
        let word = |event: &Event| match event {
            Event::Text(text) => text.clone(),
            Event::Key { key, pressed: true, modifiers, .. } if modifiers.ctrl || *key == Key::Enter => {
                format!("{{{key:?}}}")
            }
            Event::Cut => "{Cut}".to_owned(),
            _ => String::new(),
        };
        events.iter().map(word).collect()
    }

    #[test]
    fn a_german_keyboard_types_every_sign() {
        let keys = [
            (94, Keysym::less),
            (50, Keysym::Shift_L),
            (94, Keysym::greater),
            (21, Keysym::dead_acute),
            (35, Keysym::dead_tilde),
            (65, Keysym::space),
            (65, Keysym::space),
            (47, Keysym::odiaeresis),
            (104, Keysym::KP_Enter),
        ];
        assert_eq!(read(&mut StrokeReader::default(), "\\|  ö", KeyButMask::default(), &keys), "<>'~ ö{Enter}");
    }

    #[test]
    fn a_shortcut_goes_by_its_letter_unless_the_layout_has_none() {
        let german = (29, Keysym::z);
        let russian = (45, Keysym::Cyrillic_el);
        let french = (10, Keysym::ampersand);
        let dvorak = (56, Keysym::x);
        let keys = [german, russian, french, dvorak, (55, Keysym::v)];
        assert_eq!(read(&mut StrokeReader::default(), "", KeyButMask::CONTROL, &keys), "{Z}{K}{Num1}{Cut}pasted");
    }

    #[test]
    fn a_key_counts_once_whichever_hears_it() {
        let mut reader = StrokeReader::default();
        let plain = KeyButMask::default();
        let frames = [("a", &[][..]), ("", &[(56, Keysym::b)]), ("b", &[]), ("", &[]), ("c", &[])];
        assert_eq!(frames.map(|(library, keys)| read(&mut reader, library, plain, keys)).concat(), "abc");
    }
}
