//! The host has no window on macOS, since nothing there could press its keys.

use std::ffi::c_void;

use anyhow::{Result, bail};
use rockpool_host::WindowSize;

pub enum Window {}

impl Window {
    pub fn open(_: WindowSize) -> Result<Self> {
        bail!("the test host has no window on macOS")
    }

    pub fn handle(&self) -> *mut c_void {
        match *self {}
    }

    pub fn resize(&self, _: WindowSize) -> Result<()> {
        match *self {}
    }

    pub fn count_spaces(&self) -> Result<usize> {
        match *self {}
    }

    pub fn size_of_child(&self) -> Option<WindowSize> {
        match *self {}
    }
}
