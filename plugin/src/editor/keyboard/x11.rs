//! Mends the keys that the window library gets wrong on X11, on layouts other than the American one.
//!
//! It takes the key beside the left Shift for `\` and `|`, where most of Europe has `<` and `>`. It types nothing for
//! a dead `~`, `^` or backtick. And with Ctrl it names a letter by its place, which swaps undo and redo on a German
//! keyboard. So a second connection listens to the same window, and says what each such key really was.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use egui::{Context, Event, Key, RawInput};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::connection::Connection;
use x11rb::protocol::xkb::{self, ConnectionExt as _, MapPart};
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, ConnectionExt as _, EventMask, KeyButMask, KeyPressEvent};
use x11rb::rust_connection::RustConnection;

/// The code of the key beside the left Shift.
const EXTRA_KEY: u8 = 94;

/// The dead keys that a score needs, by their symbols.
const DEAD: [(u32, char); 3] = [(0xfe50, '`'), (0xfe52, '^'), (0xfe53, '~')];
const ANY_DEAD: RangeInclusive<u32> = 0xfe50..=0xfe93;

/// The code of the first key of each row of letters, and the American letters from there on.
const ROWS: [(u8, &str); 3] = [(24, "QWERTYUIOP"), (38, "ASDFGHJKL"), (52, "ZXCVBNM")];

/// A key that the window has not reported by then never reached it.
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Misreading {
    /// It comes as `\` or `|`.
    Stroke(Option<char>),
    /// It comes as an empty text.
    Dead(Option<char>),
    /// It comes as the first of these.
    Shortcut(Key, Key),
}

impl Misreading {
    fn of(code: u8, symbol: u32, has_control: bool) -> Option<Self> {
        let letter = u8::try_from(symbol).ok().map(char::from).filter(|letter| !letter.is_control());
        if has_control {
            let placed = ROWS.iter().find_map(|(first, row)| row.chars().nth(code.checked_sub(*first)?.into()))?;
            let key = |letter: char| Key::from_name(&letter.to_ascii_uppercase().to_string());
            return Some(Self::Shortcut(key(placed)?, key(letter.filter(char::is_ascii_alphabetic)?)?));
        }
        match letter {
            _ if code == EXTRA_KEY => Some(Self::Stroke(letter)),
            Some('\\' | '|') => Some(Self::Stroke(letter)),
            _ => ANY_DEAD
                .contains(&symbol)
                .then(|| Self::Dead(DEAD.iter().find(|(it, _)| *it == symbol).map(|(_, it)| *it))),
        }
    }

    /// Returns whether the event was this one.
    fn mend(self, event: &mut Event) -> bool {
        match (self, event) {
            (Self::Stroke(real), Event::Text(text)) if text == "\\" || text == "|" => {
                *text = real.map_or(text.clone(), String::from)
            }
            (Self::Dead(real), Event::Text(text)) if text.is_empty() => text.extend(real),
            (Self::Shortcut(placed, real), Event::Key { key, pressed: true, modifiers, .. })
                if modifiers.ctrl && *key == placed =>
            {
                *key = real
            }
            _ => return false,
        }
        true
    }
}

#[derive(Default)]
struct Mender {
    waiting: VecDeque<(Instant, Misreading)>,
    /// A dead key has typed its sign, so the space that habit adds is left out.
    expects_space: bool,
}

impl Mender {
    fn mend(&mut self, events: &mut Vec<Event>) {
        events.retain_mut(|event| {
            let place = self.waiting.iter().position(|(_, misreading)| misreading.mend(event));
            let mended = place.and_then(|place| self.waiting.remove(place));
            let is_dead = matches!(mended, Some((_, Misreading::Dead(Some(_)))));
            match event {
                Event::Text(text) => !(std::mem::replace(&mut self.expects_space, is_dead) && text == " "),
                _ => true,
            }
        });
        self.waiting.retain(|(since, _)| since.elapsed() < PATIENCE);
    }
}

pub struct Listener {
    connection: RustConnection,
    mender: Mender,
}

impl Listener {
    pub fn new(window: &impl HasWindowHandle) -> Option<Self> {
        let RawWindowHandle::Xlib(window) = window.window_handle().ok()?.as_raw() else { return None };
        let (connection, _) = x11rb::connect(None).ok()?;
        connection.xkb_use_extension(1, 0).ok()?.reply().ok()?;
        let keys = ChangeWindowAttributesAux::new().event_mask(EventMask::KEY_PRESS);
        connection.change_window_attributes(window.window.try_into().ok()?, &keys).ok()?.check().ok()?;
        Some(Self { connection, mender: Mender::default() })
    }

    /// It is asked for each time, since the layout can change.
    fn symbol(&self, press: &KeyPressEvent) -> Option<u32> {
        let (keyboard, nothing) = (xkb::ID::USE_CORE_KBD.into(), MapPart::default());
        let map = self.connection.xkb_get_map(
            keyboard,
            nothing,
            MapPart::KEY_SYMS,
            0,
            0,
            press.detail,
            1,
            0,
            0,
            0,
            0,
            Default::default(),
            0,
            0,
            0,
            0,
            0,
            0,
        );
        let key = map.ok()?.reply().ok()?.map.syms_rtrn?.pop()?;
        let group = usize::from(u16::from(press.state) >> 13 & 3).checked_rem(usize::from(key.group_info & 15))?;
        let levels = key.syms.chunks(usize::from(key.width).max(1)).nth(group)?;
        let [shift, alt_gr] = [KeyButMask::SHIFT, KeyButMask::MOD5].map(|it| usize::from(press.state.contains(it)));
        [shift + 2 * alt_gr, shift, 0]
            .into_iter()
            .find_map(|level| levels.get(level).copied().filter(|symbol| *symbol != 0))
    }
}

impl egui::Plugin for Listener {
    fn debug_name(&self) -> &'static str {
        "X11 keys"
    }

    fn input_hook(&mut self, _: &Context, input: &mut RawInput) {
        if !input.events.iter().any(|event| matches!(event, Event::Text(_) | Event::Key { pressed: true, .. })) {
            return;
        }
        // After a round trip, this connection has every key that the other one has had.
        let _ = self.connection.get_input_focus().map(|asked| asked.reply());
        while let Ok(Some(event)) = self.connection.poll_for_event() {
            let x11rb::protocol::Event::KeyPress(press) = event else { continue };
            let misreading = self
                .symbol(&press)
                .and_then(|it| Misreading::of(press.detail, it, press.state.contains(KeyButMask::CONTROL)));
            self.mender.waiting.extend(misreading.map(|misreading| (Instant::now(), misreading)));
        }
        self.mender.mend(&mut input.events);
    }
}

#[cfg(test)]
mod tests {
    use egui::Modifiers;

    use super::*;

    fn mended(presses: &[(u8, u32, bool)], mut events: Vec<Event>) -> Vec<Event> {
        let misreadings = presses.iter().filter_map(|&(code, symbol, control)| Misreading::of(code, symbol, control));
        Mender { waiting: misreadings.map(|it| (Instant::now(), it)).collect(), expects_space: false }
            .mend(&mut events);
        events
    }

    #[test]
    fn a_german_keyboard_types_every_sign() {
        let texts = |texts: &[&str]| texts.iter().map(|text| Event::Text((*text).to_owned())).collect::<Vec<_>>();
        let presses =
            [(94, '<'.into()), (20, '\\'.into()), (94, '>'.into()), (21, 0xfe51), (35, 0xfe53), (94, '|'.into())];
        let events = texts(&["\\", "\\", "|", "", "", " ", " ", "\\"]);
        assert_eq!(
            mended(&presses.map(|(code, symbol)| (code, symbol, false)), events),
            texts(&["<", "\\", ">", "", "~", " ", "|"])
        );
    }

    #[test]
    fn a_shortcut_goes_by_its_letter_unless_the_layout_has_none() {
        let key =
            |key| Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers: Modifiers::CTRL };
        let presses = [(29, 'z'.into(), true), (52, 'y'.into(), true), (45, 0x6cc, true)];
        assert_eq!(mended(&presses, [Key::Y, Key::Z, Key::K].map(key).into()), [Key::Z, Key::Y, Key::K].map(key));
    }
}
