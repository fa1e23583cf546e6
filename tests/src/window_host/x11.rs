//! The host's window on X11.

use std::ffi::c_void;

use anyhow::Result;
use rockpool_host::WindowSize;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{ConfigureWindowAux, ConnectionExt, CreateWindowAux, EventMask, Keycode, WindowClass};
use x11rb::rust_connection::RustConnection;

const SPACE: Keycode = 65;

/// The window closes with its connection.
pub struct Window {
    connection: RustConnection,
    id: u32,
}

impl Window {
    pub fn open(size: WindowSize) -> Result<Self> {
        let (connection, screen) = x11rb::connect(None)?;
        let id = connection.generate_id()?;
        let root = connection.setup().roots[screen].root;
        let width = size.width as u16;
        let height = size.height as u16;
        let keys = CreateWindowAux::new().event_mask(EventMask::KEY_PRESS);
        connection.create_window(0, id, root, 0, 0, width, height, 0, WindowClass::INPUT_OUTPUT, 0, &keys)?;
        connection.map_window(id)?.check()?;
        Ok(Self { connection, id })
    }

    pub fn handle(&self) -> *mut c_void {
        std::ptr::without_provenance_mut(self.id as usize)
    }

    pub fn resize(&self, WindowSize { width, height }: WindowSize) -> Result<()> {
        let size = ConfigureWindowAux::new().width(width).height(height);
        Ok(self.connection.configure_window(self.id, &size)?.check()?)
    }

    /// Handles the waiting events, and counts the presses of Space among them.
    pub fn count_spaces(&self) -> Result<usize> {
        let mut spaces = 0;
        while let Some(event) = self.connection.poll_for_event()? {
            if let Event::KeyPress(press) = event
                && press.detail == SPACE
            {
                spaces += 1;
            }
        }
        Ok(spaces)
    }

    pub fn size_of_child(&self) -> Option<WindowSize> {
        let child = self.connection.query_tree(self.id).ok()?.reply().ok()?.children.pop()?;
        let geometry = self.connection.get_geometry(child).ok()?.reply().ok()?;
        Some(WindowSize { width: geometry.width.into(), height: geometry.height.into() })
    }
}
