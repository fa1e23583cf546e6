//! A connection of our own to the X server, for what the window library does not tell.

use std::sync::Arc;

use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::protocol::xproto::{ConnectionExt as _, MapState, Window};
use x11rb::rust_connection::RustConnection;

#[derive(Clone)]
pub struct Line {
    pub connection: Arc<RustConnection>,
    pub window: Window,
}

impl Line {
    pub fn new(window: &impl HasWindowHandle) -> Option<Self> {
        let RawWindowHandle::Xlib(window) = window.window_handle().ok()?.as_raw() else { return None };
        Some(Self { connection: Arc::new(x11rb::connect(None).ok()?.0), window: window.window.try_into().ok()? })
    }

    /// Ardour closes a plugin's window by hiding its parent, without a word. Showing it again brings a frame.
    pub fn is_hidden(&self) -> bool {
        let attributes = self.connection.get_window_attributes(self.window).ok().and_then(|asked| asked.reply().ok());
        attributes.is_some_and(|it| it.map_state != MapState::VIEWABLE)
    }
}
