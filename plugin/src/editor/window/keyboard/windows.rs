//! Reads the keyboard on Windows, in place of the window library.
//!
//! The library takes every key out of the host's message loop before Windows has turned it into text. So no dead key
//! works, and the host never gets Space. A hook of ours runs before the library's: it lets Windows compose the text of
//! the editor's keys, and readdresses the others to the host's window.

#![expect(unsafe_code, reason = "Win32 is a C interface")]

use std::cell::RefCell;
use std::ptr::{null, null_mut};

use egui::{Event, Key, Modifiers};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use windows_sys::Win32::Foundation::{FALSE, HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::Graphics::Gdi::{InvalidateRect, UpdateWindow};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;
use windows_sys::Win32::UI::WindowsAndMessaging::*;

use super::HostKeys;
use super::press::{Owner, Press};
use crate::editor::clipboard;
use crate::threads::attempt;

const NAMED: [(VIRTUAL_KEY, Key); 15] = [
    (VK_RETURN, Key::Enter),
    (VK_TAB, Key::Tab),
    (VK_ESCAPE, Key::Escape),
    (VK_SPACE, Key::Space),
    (VK_BACK, Key::Backspace),
    (VK_DELETE, Key::Delete),
    (VK_INSERT, Key::Insert),
    (VK_LEFT, Key::ArrowLeft),
    (VK_RIGHT, Key::ArrowRight),
    (VK_UP, Key::ArrowUp),
    (VK_DOWN, Key::ArrowDown),
    (VK_HOME, Key::Home),
    (VK_END, Key::End),
    (VK_PRIOR, Key::PageUp),
    (VK_NEXT, Key::PageDown),
];

thread_local! {
    /// The open windows. A hook is given nothing of its own, so it looks its window up here.
    static WINDOWS: RefCell<Vec<(HWND, HostKeys)>> = const { RefCell::new(Vec::new()) };
    /// The first half of a letter that takes two messages.
    static SURROGATE: RefCell<Vec<u16>> = const { RefCell::new(Vec::new()) };
}

/// A listener is made and dropped on the window's thread. Its handles are numbers, since the library wants it `Send`.
pub struct Listener {
    window: usize,
    hook: usize,
}

impl Listener {
    /// The library has set its hook by now, and Windows calls the newest hook first.
    pub fn new(window: &impl HasWindowHandle, keys: HostKeys) -> Option<Self> {
        let RawWindowHandle::Win32(window) = window.window_handle().ok()?.as_raw() else { return None };
        // SAFETY: the hook is for this thread alone, and is removed before the window goes.
        let hook = unsafe { SetWindowsHookExW(WH_GETMESSAGE, Some(intercept), null_mut(), GetCurrentThreadId()) };
        if hook.is_null() {
            return None;
        }
        let window = window.hwnd.get() as HWND;
        WINDOWS.with_borrow_mut(|windows| windows.push((window, keys)));
        Some(Self { window: window as usize, hook: hook as usize })
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        // SAFETY: it is the hook that `new` has set.
        unsafe { UnhookWindowsHookEx(self.hook as HHOOK) };
        let _ = WINDOWS.try_with(|windows| windows.borrow_mut().retain(|(window, _)| *window as usize != self.window));
    }
}

unsafe extern "system" fn intercept(code: i32, removal: WPARAM, message: LPARAM) -> LRESULT {
    if code == HC_ACTION as i32 && removal as u32 & PM_REMOVE != 0 {
        // SAFETY: this kind of hook is given a message, which it may change.
        attempt(|| route(unsafe { &mut *(message as *mut MSG) }));
    }
    // SAFETY: the call is passed on as it came.
    unsafe { CallNextHookEx(null_mut(), code, removal, message) }
}

fn route(message: &mut MSG) {
    if !(WM_KEYFIRST..=WM_KEYLAST).contains(&message.message) {
        return;
    }
    let window = message.hwnd;
    let find = |windows: &Vec<(HWND, HostKeys)>| windows.iter().find(|(own, _)| *own == window).cloned();
    let Some((_, keys)) = WINDOWS.with_borrow(find) else { return };
    let is_press = matches!(message.message, WM_KEYDOWN | WM_SYSKEYDOWN);
    let press = Press { key: if is_press { key(message.wParam as VIRTUAL_KEY) } else { None }, modifiers: modifiers() };
    let owner = press.owner(keys.is_typing());
    if owner != Owner::Host {
        keys.add(press.events(|| clipboard::text().unwrap_or_default()));
        if message.message == WM_CHAR
            && !press.is_shortcut()
            && let Some(text) = text(message.wParam as u16)
        {
            keys.add([Event::Text(text)]);
        }
        // Only after a frame is it known whose the keys are that follow an Escape.
        redraw(window, press.key == Some(Key::Escape));
    }
    if owner == Owner::Editor {
        consume(message);
    } else {
        readdress(message);
    }
}

/// Has Windows post the key's text, and leaves the host an empty message.
fn consume(message: &mut MSG) {
    // SAFETY: it is a message of this thread's, for one of its windows.
    unsafe {
        TranslateMessage(message);
        // Alt+F4 is the system's.
        if message.message == WM_SYSKEYDOWN {
            DefWindowProcW(message.hwnd, message.message, message.wParam, message.lParam);
        }
    }
    *message = MSG { message: WM_NULL, ..MSG::default() };
}

fn readdress(message: &mut MSG) {
    // SAFETY: the call checks its window.
    let parent = unsafe { GetParent(message.hwnd) };
    if !parent.is_null() {
        message.hwnd = parent;
    }
}

fn redraw(window: HWND, at_once: bool) {
    // SAFETY: the calls check their window.
    unsafe {
        InvalidateRect(window, null(), FALSE);
        if at_once {
            UpdateWindow(window);
        }
    }
}

/// A letter's or a digit's code is that letter or digit, in any layout.
fn key(code: VIRTUAL_KEY) -> Option<Key> {
    if let Some((_, key)) = NAMED.iter().find(|(known, _)| *known == code) {
        return Some(*key);
    }
    let letter = match code {
        VK_0..=VK_9 | VK_A..=VK_Z => code.into(),
        // SAFETY: it only reads the layout.
        _ => unsafe { MapVirtualKeyW(code.into(), MAPVK_VK_TO_CHAR) },
    };
    Key::from_name(&char::from_u32(letter)?.to_string())
}

/// The modifiers as they were when the message was sent.
fn modifiers() -> Modifiers {
    // SAFETY: it only reads this thread's state.
    let is_held = |code: VIRTUAL_KEY| unsafe { GetKeyState(code.into()) } < 0;
    let ctrl = is_held(VK_CONTROL);
    Modifiers { shift: is_held(VK_SHIFT), ctrl, alt: is_held(VK_MENU), command: ctrl, mac_cmd: false }
}

fn text(unit: u16) -> Option<String> {
    const FIRST_HALVES: std::ops::Range<u16> = 0xD800..0xDC00;
    let mut units = SURROGATE.take();
    units.push(unit);
    if FIRST_HALVES.contains(&unit) {
        SURROGATE.set(units);
        return None;
    }
    String::from_utf16(&units).ok().filter(|text| !text.contains(char::is_control))
}
