//! The host's window, which ours goes into.

use std::ffi::c_void;
use std::num::NonZeroIsize;
use std::ptr::NonNull;

use raw_window_handle::{AppKitWindowHandle, RawWindowHandle, Win32WindowHandle, WindowHandle, XlibWindowHandle};

#[derive(Clone, Copy)]
pub enum Parent {
    /// The window stands alone.
    #[cfg(feature = "standalone")]
    Desktop,
    /// The host will name the parent once our window exists.
    Later,
    Window(RawWindowHandle),
}

#[expect(unsafe_code, reason = "a host hands its window over as a bare pointer")]
impl Parent {
    /// # Safety
    /// Unless the pointer is null, it must be this system's kind of window, and outlive ours: an `HWND`, an `NSView` or
    /// an X11 id.
    pub unsafe fn of(window: *mut c_void) -> Option<Self> {
        let window = NonNull::new(window)?;
        Some(Self::Window(if cfg!(windows) {
            Win32WindowHandle::new(NonZeroIsize::new(window.as_ptr() as isize)?).into()
        } else if cfg!(target_os = "macos") {
            AppKitWindowHandle::new(window).into()
        } else {
            XlibWindowHandle::new(window.as_ptr() as _).into()
        }))
    }

    pub(super) fn handle(&self) -> Option<WindowHandle<'_>> {
        let Self::Window(window) = self else { return None };
        // SAFETY: the caller of `of` has vouched for it.
        Some(unsafe { WindowHandle::borrow_raw(*window) })
    }
}
