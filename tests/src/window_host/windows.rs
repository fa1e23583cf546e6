//! The host's window on Windows, with the message loop of an ordinary program.

#![expect(unsafe_code, reason = "Win32 is a C interface")]
#![expect(clippy::undocumented_unsafe_blocks, reason = "each is a call for this thread's own window")]

use std::cell::Cell;
use std::ffi::c_void;
use std::ptr::{null, null_mut};

use anyhow::{Result, ensure};
use rockpool_host::WindowSize;
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, RECT, WPARAM};
use windows_sys::Win32::UI::WindowsAndMessaging::*;

thread_local!(static SPACES: Cell<usize> = const { Cell::new(0) });

/// An editor that is slow to draw always has one more message, so there is a limit.
const MESSAGES_PER_TURN: usize = 16;

pub struct Window(HWND);

unsafe extern "system" fn receive(window: HWND, message: u32, first: WPARAM, second: LPARAM) -> LRESULT {
    if message == WM_KEYDOWN && first == usize::from(b' ') {
        SPACES.set(SPACES.get() + 1);
    }
    unsafe { DefWindowProcW(window, message, first, second) }
}

impl Window {
    pub fn open(size: WindowSize) -> Result<Self> {
        let name = windows_sys::w!("Test host");
        let width = size.width.cast_signed();
        let height = size.height.cast_signed();
        let style = WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN;
        let window = unsafe {
            RegisterClassW(&WNDCLASSW { lpfnWndProc: Some(receive), lpszClassName: name, ..WNDCLASSW::default() });
            CreateWindowExW(0, name, name, style, 0, 0, width, height, null_mut(), null_mut(), null_mut(), null())
        };
        ensure!(!window.is_null(), "cannot open a window");
        Ok(Self(window))
    }

    pub fn handle(&self) -> *mut c_void {
        self.0
    }

    pub fn resize(&self, size: WindowSize) -> Result<()> {
        let width = size.width.cast_signed();
        let height = size.height.cast_signed();
        ensure!(unsafe { SetWindowPos(self.0, null_mut(), 0, 0, width, height, SWP_NOZORDER) } != 0, "cannot resize");
        Ok(())
    }

    /// Handles the waiting messages, and counts the presses of Space among them.
    pub fn count_spaces(&self) -> Result<usize> {
        let mut message = MSG::default();
        for _ in 0..MESSAGES_PER_TURN {
            unsafe {
                if PeekMessageW(&mut message, null_mut(), 0, 0, PM_REMOVE) == 0 {
                    break;
                }
                TranslateMessage(&message);
                DispatchMessageW(&message);
            }
        }
        Ok(SPACES.take())
    }

    pub fn size_of_child(&self) -> Option<WindowSize> {
        let mut area = RECT::default();
        let is_found = unsafe { GetClientRect(GetWindow(self.0, GW_CHILD), &mut area) } != 0;
        is_found.then_some(WindowSize { width: area.right as u32, height: area.bottom as u32 })
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        unsafe { DestroyWindow(self.0) };
    }
}
