//! A connection of our own to the X server, for what the window library does not tell.

use std::sync::Arc;

use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ConnectionExt as _, EventMask, KeyPressEvent, MapState, Window};
use x11rb::rust_connection::RustConnection;

/// The bit of an event's type which says that a program has sent it, and no keyboard.
const SENT: u8 = 0x80;

#[derive(Clone)]
pub struct ServerConnection {
    pub connection: Arc<RustConnection>,
    pub window: Window,
}

impl ServerConnection {
    pub fn new(window: &impl HasWindowHandle) -> Option<Self> {
        let RawWindowHandle::Xlib(window) = window.window_handle().ok()?.as_raw() else { return None };
        Some(Self { connection: Arc::new(x11rb::connect(None).ok()?.0), window: window.window.try_into().ok()? })
    }

    /// Ardour closes a plugin's window by hiding its parent, without a word. Showing it again brings a frame.
    pub fn is_hidden(&self) -> bool {
        let attributes = self.connection.get_window_attributes(self.window).ok().and_then(|asked| asked.reply().ok());
        attributes.is_some_and(|attributes| attributes.map_state != MapState::VIEWABLE)
    }

    /// Sends a press or a release to the window that would have had it if ours did not listen for keys.
    pub fn pass_to_host(&self, event: KeyPressEvent) {
        // The host has had a key that it has sent us, and might send it again.
        if event.response_type & SENT != 0 {
            return;
        }
        if let Some(listener) = self.listening_ancestor() {
            let event = KeyPressEvent { event: listener, child: x11rb::NONE, ..event };
            let _ = self.connection.send_event(false, listener, EventMask::KEY_PRESS, event);
            let _ = self.connection.flush();
        }
    }

    fn listening_ancestor(&self) -> Option<Window> {
        let mut window = self.window;
        loop {
            let family = self.connection.query_tree(window).ok()?.reply().ok()?;
            if family.parent == family.root {
                return None;
            }
            window = family.parent;
            let attributes = self.connection.get_window_attributes(window).ok()?.reply().ok()?;
            if attributes.all_event_masks.contains(EventMask::KEY_PRESS) {
                return Some(window);
            }
        }
    }
}
