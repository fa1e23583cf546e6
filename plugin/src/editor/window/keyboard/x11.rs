//! Reads the keyboard on X11, in place of the window library, which gets much of it wrong.
//!
//! The library takes the key beside the left Shift for `\` and `|`, where most of Europe has `<` and `>`, and types
//! nothing for a dead key. With Ctrl it names a letter by its place, which swaps undo and redo on a German keyboard. It
//! misses a change of layout, and a Ctrl or Shift that is released over another window stays down for good. So a second
//! connection listens to the same window, asks the server what each key means, and passes on the host's keys.

mod stroke;

use std::collections::{HashSet, VecDeque};

use egui::{Context, Event, Key, RawInput};
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::Event as XEvent;
use x11rb::protocol::xkb::{self, ConnectionExt as _, GetMapRequest, MapPart};
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, ConnectionExt as _, EventMask, KeyPressEvent, Keycode};
use xkeysym::Keysym;

use super::HostKeys;
use super::press::Owner;
use crate::editor::clipboard;
use crate::editor::window::x11::ServerConnection;
use stroke::{Stroke, StrokeReader};

pub struct Listener {
    server: ServerConnection,
    keys: HostKeys,
    reader: StrokeReader,
    /// What has been heard and not yet handled.
    heard: VecDeque<XEvent>,
    /// The keys whose press the host has had, so that it gets their release too.
    passed_on: HashSet<Keycode>,
}

impl Listener {
    pub fn new(server: ServerConnection, keys: HostKeys) -> Option<Self> {
        server.connection.xkb_use_extension(1, 0).ok()?.reply().ok()?;
        let mask = ChangeWindowAttributesAux::new().event_mask(EventMask::KEY_PRESS | EventMask::KEY_RELEASE);
        server.connection.change_window_attributes(server.window, &mask).ok()?.check().ok()?;
        Some(Self { server, keys, reader: StrokeReader::default(), heard: VecDeque::new(), passed_on: HashSet::new() })
    }

    /// Returns the key, if the editor has had it.
    fn press(&mut self, event: KeyPressEvent, events: &mut Vec<Event>) -> Option<Key> {
        let stroke = Stroke { code: event.detail, symbol: self.symbol(&event)?, state: event.state };
        let owner = stroke.press().owner(self.keys.is_typing());
        if owner != Owner::Editor {
            self.passed_on.insert(event.detail);
            self.server.pass_to_host(event);
        }
        if owner == Owner::Host {
            return None;
        }
        self.reader.read(&stroke, events, || clipboard::text().unwrap_or_default());
        stroke.press().key
    }

    /// The map is asked for each time, since the layout can change.
    fn symbol(&self, press: &KeyPressEvent) -> Option<Keysym> {
        let request = GetMapRequest {
            device_spec: xkb::ID::USE_CORE_KBD.into(),
            full: MapPart::KEY_TYPES,
            partial: MapPart::KEY_SYMS,
            first_key_sym: press.detail,
            n_key_syms: 1,
            ..GetMapRequest::default()
        };
        let map = self.server.connection.send_trait_request_with_reply(request).ok()?.reply().ok()?.map;
        let key = map.syms_rtrn?.pop()?;
        let state = u16::from(press.state);
        let group = usize::from((state >> 13) & 3).checked_rem(usize::from(key.group_info & 15))?;
        let kind = map.types_rtrn?.into_iter().nth(key.kt_index[group].into())?;
        let held = state & u16::from(kind.mods_mask);
        let entry = kind.map.iter().find(|entry| entry.active && u16::from(entry.mods_mask) == held);
        let level = entry.map_or(0, |entry| entry.level);
        key.syms.get(group * usize::from(key.width) + usize::from(level)).map(|symbol| Keysym::new(*symbol))
    }
}

impl egui::Plugin for Listener {
    fn debug_name(&self) -> &'static str {
        "X11 keys"
    }

    fn input_hook(&mut self, egui: &Context, input: &mut RawInput) {
        let connection = &self.server.connection;
        if input.events.iter().any(|event| matches!(event, Event::Text(_) | Event::Key { .. })) {
            // After a round trip, this connection has every key that the library has had.
            let _ = connection.get_input_focus().map(|asked| asked.reply());
        }
        self.heard.extend(std::iter::from_fn(|| connection.poll_for_event().ok()?));
        let has_heard_keys = self.heard.iter().any(|event| matches!(event, XEvent::KeyPress(_)));
        self.reader.drop_copies(&mut input.events, has_heard_keys);
        while let Some(event) = self.heard.pop_front() {
            match event {
                XEvent::KeyPress(press) => {
                    let key = self.press(press, &mut input.events);
                    // Only after this frame is it known whose the keys are that follow an Escape.
                    if key == Some(Key::Escape) {
                        return egui.request_repaint();
                    }
                }
                XEvent::KeyRelease(release) if self.passed_on.remove(&release.detail) => {
                    self.server.pass_to_host(release);
                }
                _ => {}
            }
        }
    }
}
