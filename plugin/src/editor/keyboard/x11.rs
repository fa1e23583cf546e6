//! Reads the keyboard on X11, in place of the window library, which gets much of it wrong.
//!
//! It takes the key beside the left Shift for `\` and `|`, where most of Europe has `<` and `>`, and types nothing for a
//! dead key. With Ctrl it names a letter by its place, which swaps undo and redo on a German keyboard. It misses a change
//! of layout, and a Ctrl or Shift that is released over another window stays down for good. So a second connection
//! listens to the same window, and asks the server what each key means.

mod stroke;

use std::sync::Arc;

use egui::{Context, Event, RawInput};
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::xkb::{self, ConnectionExt as _, GetMapRequest, MapPart};
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, ConnectionExt as _, EventMask, KeyPressEvent};
use x11rb::rust_connection::RustConnection;
use xkeysym::Keysym;

use crate::editor::x11::Line;
use stroke::{Reader, Stroke};

pub struct Listener {
    connection: Arc<RustConnection>,
    reader: Reader,
}

impl Listener {
    pub fn new(Line { connection, window }: Line) -> Option<Self> {
        connection.xkb_use_extension(1, 0).ok()?.reply().ok()?;
        let keys = ChangeWindowAttributesAux::new().event_mask(EventMask::KEY_PRESS);
        connection.change_window_attributes(window, &keys).ok()?.check().ok()?;
        Some(Self { connection, reader: Reader::default() })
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
        let map = self.connection.send_trait_request_with_reply(request).ok()?.reply().ok()?.map;
        let (key, state) = (map.syms_rtrn?.pop()?, u16::from(press.state));
        let group = usize::from(state >> 13 & 3).checked_rem(usize::from(key.group_info & 15))?;
        let kind = map.types_rtrn?.into_iter().nth(key.kt_index[group].into())?;
        let held = state & u16::from(kind.mods_mask);
        let level = kind.map.iter().find(|it| it.active && u16::from(it.mods_mask) == held).map_or(0, |it| it.level);
        key.syms.get(group * usize::from(key.width) + usize::from(level)).map(|symbol| Keysym::new(*symbol))
    }
}

impl egui::Plugin for Listener {
    fn debug_name(&self) -> &'static str {
        "X11 keys"
    }

    fn input_hook(&mut self, _: &Context, input: &mut RawInput) {
        if input.events.iter().any(|event| matches!(event, Event::Text(_) | Event::Key { .. })) {
            // After a round trip, this connection has every key that the library has had.
            let _ = self.connection.get_input_focus().map(|asked| asked.reply());
        }
        let strokes = std::iter::from_fn(|| self.connection.poll_for_event().ok()?).filter_map(|event| {
            let x11rb::protocol::Event::KeyPress(press) = event else { return None };
            Some(Stroke { code: press.detail, symbol: self.symbol(&press)?, state: press.state })
        });
        let strokes: Vec<_> = strokes.collect();
        self.reader.replace(&mut input.events, &strokes, || super::clipboard().unwrap_or_default());
    }
}
