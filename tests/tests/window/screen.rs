//! A private X server, with a keyboard and a mouse. Keys are pressed by their places, as fingers do.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    AtomEnum, BUTTON_PRESS_EVENT, BUTTON_RELEASE_EVENT, ConnectionExt as _, KEY_PRESS_EVENT, KEY_RELEASE_EVENT,
    Keycode, MOTION_NOTIFY_EVENT, PropMode,
};
use x11rb::protocol::xtest::ConnectionExt as _;
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;
use xkeysym::Keysym;

const SHIFT: Keycode = 50;
const CONTROL: Keycode = 37;
const ALT_GR: Keycode = 108;

/// The keys of a usual keyboard's main block.
const MAIN_BLOCK: [std::ops::RangeInclusive<Keycode>; 3] = [9..=61, 65..=65, 94..=94];

/// The columns of a key's symbols, and the modifiers that reach each.
const LEVELS: [(usize, &[Keycode]); 3] = [(0, &[]), (1, &[SHIFT]), (4, &[ALT_GR])];

const DEAD: [(char, Keysym); 3] =
    [('~', Keysym::dead_tilde), ('^', Keysym::dead_circumflex), ('`', Keysym::dead_grave)];
const DEAD_QUOTES: [(char, Keysym); 2] = [('\'', Keysym::dead_acute), ('"', Keysym::dead_diaeresis)];

/// The editor must see the pointer arrive before it sees the button go down.
const MOUSE_PAUSE: Duration = Duration::from_millis(400);
const KEY_PAUSE: Duration = Duration::from_millis(30);

pub struct Screen {
    pub display: String,
    pub dots_an_inch: u32,
    has_dead_quotes: bool,
    server: Child,
    connection: RustConnection,
}

impl Screen {
    pub fn new(layout: &str) -> Self {
        let mut command = Command::new("Xvfb");
        command.args(["-displayfd", "1", "-screen", "0", "1600x1100x24", "-nolisten", "tcp", "-noreset"]);
        let mut server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb is installed");
        let mut number = String::new();
        BufReader::new(server.stdout.take().unwrap()).read_line(&mut number).unwrap();
        let display = format!(":{}", number.trim());
        let connection = x11rb::connect(Some(&display)).unwrap().0;
        let screen = Self { display, dots_an_inch: 96, has_dead_quotes: layout == "us(intl)", server, connection };
        // The first key makes the test keyboard the one in use, and so the one that gets the layout.
        screen.strike(&[SHIFT]);
        assert!(Command::new("setxkbmap").args(["-display", &screen.display, layout]).status().unwrap().success());
        screen
    }

    pub fn scaled(dots_an_inch: u32) -> Self {
        let mut screen = Self::new("us");
        screen.dots_an_inch = dots_an_inch;
        let setting = format!("Xft.dpi:\t{dots_an_inch}\n");
        let set = screen.connection.change_property8(
            PropMode::REPLACE,
            screen.root(),
            AtomEnum::RESOURCE_MANAGER,
            AtomEnum::STRING,
            setting.as_bytes(),
        );
        set.unwrap().check().unwrap();
        screen
    }

    fn root(&self) -> u32 {
        self.connection.setup().roots[0].root
    }

    fn fake(&self, kind: u8, detail: u8, (x, y): (i16, i16)) {
        self.connection.xtest_fake_input(kind, detail, 0, self.root(), x, y, 0).unwrap().check().unwrap();
    }

    fn mouse(&self, kind: u8, place: (i16, i16)) {
        self.fake(kind, u8::from(kind != MOTION_NOTIFY_EVENT), place);
        sleep(MOUSE_PAUSE);
    }

    pub fn click(&self, place: (i16, i16)) {
        self.mouse(MOTION_NOTIFY_EVENT, place);
        self.fake(BUTTON_PRESS_EVENT, 1, place);
        self.mouse(BUTTON_RELEASE_EVENT, place);
    }

    /// Drags, and keeps the button down.
    pub fn hold(&self, (x, y): (i16, i16), (right, down): (i16, i16)) {
        self.mouse(MOTION_NOTIFY_EVENT, (x, y));
        self.mouse(BUTTON_PRESS_EVENT, (x, y));
        self.mouse(MOTION_NOTIFY_EVENT, (x + right / 2, y + down / 2));
        self.mouse(MOTION_NOTIFY_EVENT, (x + right, y + down));
    }

    pub fn drag(&self, from: (i16, i16), by: (i16, i16)) {
        self.hold(from, by);
        self.mouse(BUTTON_RELEASE_EVENT, from);
    }

    /// Presses these keys together.
    fn strike(&self, keys: &[Keycode]) {
        for key in keys {
            self.fake(KEY_PRESS_EVENT, *key, (0, 0));
        }
        for key in keys.iter().rev() {
            self.fake(KEY_RELEASE_EVENT, *key, (0, 0));
        }
        sleep(KEY_PAUSE);
    }

    /// The keys that make a symbol on this layout.
    fn keys_for(&self, symbol: Keysym) -> Option<Vec<Keycode>> {
        LEVELS.into_iter().find_map(|(column, modifiers)| {
            let has_symbol = |key: &Keycode| {
                let symbols = self.connection.get_keyboard_mapping(*key, 1).unwrap().reply().unwrap().keysyms;
                symbols.get(column) == Some(&symbol.raw())
            };
            Some([modifiers, &[MAIN_BLOCK.into_iter().flatten().find(has_symbol)?]].concat())
        })
    }

    pub fn press(&self, symbol: Keysym) {
        self.strike(&self.keys_for(symbol).unwrap_or_else(|| panic!("no key has {symbol:?}")));
    }

    pub fn press_with_control(&self, symbol: Keysym) {
        self.strike(&[vec![CONTROL], self.keys_for(symbol).unwrap()].concat());
    }

    /// A sign that has a dead key is typed with that, and then Space.
    pub fn type_text(&self, text: &str) {
        let dead_keys = DEAD.iter().chain(if self.has_dead_quotes { &DEAD_QUOTES[..] } else { &[] });
        for letter in text.chars() {
            let dead = dead_keys.clone().find(|(sign, _)| *sign == letter);
            match dead.and_then(|(_, symbol)| self.keys_for(*symbol)) {
                Some(keys) => {
                    self.strike(&keys);
                    self.press(Keysym::space);
                }
                None => self.press(Keysym::from_char(letter)),
            }
        }
    }
}

impl Drop for Screen {
    /// Asked politely, the server removes its socket and its lock.
    fn drop(&mut self) {
        let _ = Command::new("kill").arg(self.server.id().to_string()).status();
        let _ = self.server.wait();
    }
}
