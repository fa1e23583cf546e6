//! The keys that a VST3 host offers by their codes.

use egui::{Key, Modifiers};
use nice_plug::wrapper::vst3::vst3::Steinberg::KeyModifier_::{kAlternateKey, kCommandKey, kControlKey, kShiftKey};
use nice_plug::wrapper::vst3::vst3::Steinberg::VirtualKeyCodes_::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::{KeyModifier, VirtualKeyCodes};

use crate::editor::OfferedKey;

const KEYS: [(VirtualKeyCodes, Key); 15] = [
    (KEY_SPACE, Key::Space),
    (KEY_BACK, Key::Backspace),
    (KEY_DELETE, Key::Delete),
    (KEY_TAB, Key::Tab),
    (KEY_RETURN, Key::Enter),
    (KEY_ENTER, Key::Enter),
    (KEY_ESCAPE, Key::Escape),
    (KEY_LEFT, Key::ArrowLeft),
    (KEY_RIGHT, Key::ArrowRight),
    (KEY_UP, Key::ArrowUp),
    (KEY_DOWN, Key::ArrowDown),
    (KEY_HOME, Key::Home),
    (KEY_END, Key::End),
    (KEY_PAGEUP, Key::PageUp),
    (KEY_PAGEDOWN, Key::PageDown),
];

const SIGNS: [(VirtualKeyCodes, char); 7] = [
    (KEY_SPACE, ' '),
    (KEY_EQUALS, '='),
    (KEY_MULTIPLY, '*'),
    (KEY_ADD, '+'),
    (KEY_SUBTRACT, '-'),
    (KEY_DECIMAL, '.'),
    (KEY_DIVIDE, '/'),
];

/// `None` for a key that the editor has no use for, or that its window gets by itself.
pub(super) fn offered(code: i16, is_down: bool, held: i16) -> Option<OfferedKey> {
    let code = code as VirtualKeyCodes;
    let modifiers = modifiers(held as KeyModifier);
    // With Shift that key is another sign.
    if code == KEY_EQUALS && modifiers.shift {
        return None;
    }
    let key = KEYS.iter().find(|(known, _)| *known == code).map(|(_, key)| *key);
    let digits = (KEY_NUMPAD0..=KEY_NUMPAD9).zip('0'..='9');
    let letter = SIGNS.into_iter().chain(digits).find(|(known, _)| *known == code).map(|(_, letter)| letter);
    (key.is_some() || letter.is_some()).then_some(OfferedKey { key, letter, is_down, modifiers })
}

/// VST3's command key is Cmd on macOS, and Ctrl elsewhere.
fn modifiers(held: KeyModifier) -> Modifiers {
    let is_held = |bit| held & bit != 0;
    let command = is_held(kCommandKey);
    let is_mac = cfg!(target_os = "macos");
    Modifiers {
        alt: is_held(kAlternateKey),
        shift: is_held(kShiftKey),
        command,
        mac_cmd: is_mac && command,
        ctrl: if is_mac { is_held(kControlKey) } else { command },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_gives_a_key_or_a_letter_or_stays_the_hosts() {
        let read = |code, held| offered(code as i16, true, held as i16).map(|offered| (offered.key, offered.letter));
        assert_eq!(read(KEY_SPACE, 0), Some((Some(Key::Space), Some(' '))));
        assert_eq!(read(KEY_NUMPAD7, 0), Some((None, Some('7'))));
        assert_eq!(read(KEY_F5, 0), None);
        assert_eq!(read(KEY_EQUALS, kShiftKey), None);
        assert!(offered(KEY_RETURN as i16, true, kCommandKey as i16).unwrap().modifiers.command);
    }
}
