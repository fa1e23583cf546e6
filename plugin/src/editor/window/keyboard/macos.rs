//! Makes dead keys work on macOS, where the window library types the key's plain letter: `n` for Option+N.
//!
//! A monitor sees each key before the window does. It holds a dead key back, and gives the key after it the text that
//! the two make in the user's layout.

#![expect(unsafe_code, reason = "AppKit and the keyboard layouts are C interfaces")]

use std::cell::RefCell;
use std::ffi::{c_ulong, c_void};
use std::ptr::{NonNull, null_mut};

use block2::RcBlock;
use objc2::MainThreadMarker;
use objc2::rc::Retained;
use objc2::runtime::AnyObject;
use objc2_app_kit::{NSEvent, NSEventMask, NSEventModifierFlags};
use objc2_foundation::NSString;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};

use super::HostKeys;
use super::dead_keys::{Composer, DeadState, Verdict};
use crate::threads::attempt;

#[link(name = "Carbon", kind = "framework")]
unsafe extern "C" {
    static kTISPropertyUnicodeKeyLayoutData: *const c_void;
    fn TISCopyCurrentKeyboardLayoutInputSource() -> *const c_void;
    fn TISGetInputSourceProperty(source: *const c_void, key: *const c_void) -> *const c_void;
    fn LMGetKbdType() -> u8;
    fn UCKeyTranslate(
        layout: *const u8,
        key: u16,
        action: u16,
        modifiers: u32,
        keyboard: u32,
        options: u32,
        dead_state: *mut DeadState,
        room: c_ulong,
        length: *mut c_ulong,
        text: *mut u16,
    ) -> i32;
}

#[link(name = "CoreFoundation", kind = "framework")]
unsafe extern "C" {
    fn CFDataGetBytePtr(data: *const c_void) -> *const u8;
    fn CFRelease(object: *const c_void);
}

/// The bits by which `UCKeyTranslate` knows the modifiers.
const MODIFIERS: [(NSEventModifierFlags, u32); 3] =
    [(NSEventModifierFlags::Shift, 2), (NSEventModifierFlags::CapsLock, 4), (NSEventModifierFlags::Option, 8)];

const KEY_DOWN: u16 = 0;

pub struct Listener(Retained<AnyObject>);

// SAFETY: the window library asks for it, but on macOS makes and drops a window's parts on the main thread only.
unsafe impl Send for Listener {}

impl Listener {
    pub fn new(window: &impl HasWindowHandle, keys: HostKeys) -> Option<Self> {
        let RawWindowHandle::AppKit(window) = window.window_handle().ok()?.as_raw() else { return None };
        let composer = RefCell::new(Composer::default());
        let monitor = RcBlock::new(move |event: NonNull<NSEvent>| {
            // SAFETY: AppKit passes an event that lasts through the call.
            let key = unsafe { event.as_ref() };
            let is_ours = keys.is_typing() && is_for(key, window.ns_view);
            match attempt(|| judge(key, is_ours, &mut composer.borrow_mut())) {
                Some(Verdict::Swallow) => null_mut(),
                Some(Verdict::Type(text)) => with_text(key, &text).map_or(event.as_ptr(), Retained::autorelease_ptr),
                Some(Verdict::Pass) | None => event.as_ptr(),
            }
        });
        // SAFETY: the block returns an event or null.
        unsafe { NSEvent::addLocalMonitorForEventsMatchingMask_handler(NSEventMask::KeyDown, &monitor) }.map(Self)
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        // SAFETY: it is the monitor that `new` has added.
        unsafe { NSEvent::removeMonitor(&self.0) };
    }
}

fn is_for(key: &NSEvent, view: NonNull<c_void>) -> bool {
    let responder = MainThreadMarker::new().and_then(|main| key.window(main)?.firstResponder());
    responder.is_some_and(|responder| Retained::as_ptr(&responder).cast() == view.as_ptr().cast_const())
}

fn judge(key: &NSEvent, is_ours: bool, composer: &mut Composer) -> Verdict {
    if !is_ours || key.modifierFlags().intersects(NSEventModifierFlags::Command | NSEventModifierFlags::Control) {
        composer.cancel();
        return Verdict::Pass;
    }
    composer.press(|state| translate(key, state))
}

/// The text that a key types in the user's layout. It is empty if the layout cannot be read.
fn translate(key: &NSEvent, state: &mut DeadState) -> String {
    let held = MODIFIERS.iter().filter(|(flag, _)| key.modifierFlags().contains(*flag)).map(|(_, bit)| bit).sum();
    let mut text = [0; 8];
    let mut length = 0;
    // SAFETY: this is the main thread. The layout lasts until its source is released, and `text` has that much room.
    unsafe {
        let source = TISCopyCurrentKeyboardLayoutInputSource();
        if source.is_null() {
            return String::new();
        }
        let layout = TISGetInputSourceProperty(source, kTISPropertyUnicodeKeyLayoutData);
        if !layout.is_null() {
            let layout = CFDataGetBytePtr(layout);
            let keyboard = LMGetKbdType().into();
            let room = text.len() as c_ulong;
            UCKeyTranslate(
                layout,
                key.keyCode(),
                KEY_DOWN,
                held,
                keyboard,
                0,
                state,
                room,
                &mut length,
                text.as_mut_ptr(),
            );
        }
        CFRelease(source);
    }
    String::from_utf16_lossy(text.get(..length as usize).unwrap_or_default())
}

fn with_text(key: &NSEvent, text: &str) -> Option<Retained<NSEvent>> {
    let text = NSString::from_str(text);
    NSEvent::keyEventWithType_location_modifierFlags_timestamp_windowNumber_context_characters_charactersIgnoringModifiers_isARepeat_keyCode(
        key.r#type(),
        key.locationInWindow(),
        key.modifierFlags(),
        key.timestamp(),
        key.windowNumber(),
        None,
        &text,
        &text,
        key.isARepeat(),
        key.keyCode(),
    )
}
