//! VST3's way to the editor's window. The host makes all of these calls on its UI thread.

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_void};
use std::ptr::null_mut;
use std::rc::Rc;
use std::sync::Arc;

use nice_plug::wrapper::vst3::vst3::Steinberg::{
    FIDString, IPlugFrame, IPlugFrameTrait, IPlugView, IPlugViewContentScaleSupport, IPlugViewContentScaleSupportTrait,
    IPlugViewTrait, TBool, ViewRect, char16, kInvalidArgument, kNotImplemented, kPlatformTypeHWND, kPlatformTypeNSView,
    kPlatformTypeX11EmbedWindowID, kResultFalse, kResultOk, tresult,
};
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComRef, ComWrapper};

use super::handler::Handler;
#[cfg(target_os = "linux")]
use super::run_loop::{PendingEdits, Subscription};
use super::{keys, verdict};
use crate::editor::{Editor, HostWindow, Parent, Size};
use crate::plugin::embedding::Embedding;

const PLATFORM: FIDString = if cfg!(windows) {
    kPlatformTypeHWND
} else if cfg!(target_os = "macos") {
    kPlatformTypeNSView
} else {
    kPlatformTypeX11EmbedWindowID
};

pub(super) struct View {
    embedding: Rc<Embedding>,
    frame: Rc<Frame>,
    #[cfg(not(target_os = "linux"))]
    daw: Arc<Handler>,
    #[cfg(target_os = "linux")]
    daw: Arc<PendingEdits>,
    #[cfg(target_os = "linux")]
    subscription: Cell<Option<Subscription>>,
}

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport);
}

struct Frame {
    host: RefCell<Option<ComPtr<IPlugFrame>>>,
    /// The view that holds this. The pointer is not counted, or the view would never be freed.
    view: Cell<*mut IPlugView>,
}

impl HostWindow for Frame {
    fn resize(&self, size: Size) -> bool {
        let host = self.host.borrow().clone();
        // SAFETY: the view closes its window before it goes, and only an open window asks for a size.
        host.is_some_and(|host| unsafe { host.resizeView(self.view.get(), &mut rectangle(0, 0, size)) } == kResultOk)
    }

    /// VST3 has no way to tell a host this.
    fn closed(&self) {}
}

impl View {
    /// Makes a view. The caller owns a reference to it.
    pub fn create(editor: Arc<Editor>, handler: Arc<Handler>) -> *mut IPlugView {
        let frame = Rc::new(Frame { host: RefCell::new(None), view: Cell::new(null_mut()) });
        let view = ComWrapper::new(Self {
            embedding: Rc::new(Embedding::new(editor, frame.clone())),
            frame: frame.clone(),
            #[cfg(not(target_os = "linux"))]
            daw: handler,
            #[cfg(target_os = "linux")]
            daw: Arc::new(PendingEdits::new(handler)),
            #[cfg(target_os = "linux")]
            subscription: Cell::new(None),
        });
        frame.view.set(view.to_com_ptr::<IPlugView>().map_or(null_mut(), ComPtr::into_raw));
        frame.view.get()
    }

    /// Brings the host up to date, and has its run loop keep it so while there are both a frame and a window.
    #[cfg(target_os = "linux")]
    fn reconnect(&self) {
        self.subscription.set(None);
        let host = self.frame.host.borrow().clone();
        if let (Some(host), Some(_)) = (host, self.embedding.window()) {
            let pending = self.daw.clone();
            let embedding = Rc::downgrade(&self.embedding);
            let woken = move || {
                pending.deliver();
                if let Some(window) = embedding.upgrade().and_then(|embedding| embedding.window()) {
                    window.on_main_thread();
                }
            };
            self.subscription.set(Subscription::new(&host, self.daw.clone(), woken));
        }
        self.daw.deliver();
    }

    #[cfg(not(target_os = "linux"))]
    fn reconnect(&self) {}

    fn close(&self) -> bool {
        let was_open = self.embedding.close();
        self.reconnect();
        was_open
    }

    fn offer_key(&self, code: i16, is_down: bool, modifiers: i16) -> tresult {
        let offered = keys::offered(code, is_down, modifiers).zip(self.embedding.window());
        verdict(offered.is_some_and(|(key, window)| window.offer_key(key)))
    }
}

impl Drop for View {
    fn drop(&mut self) {
        self.close();
    }
}

impl IPlugViewTrait for View {
    unsafe fn isPlatformTypeSupported(&self, platform: FIDString) -> tresult {
        // SAFETY: a name that is not null is a C string.
        verdict(!platform.is_null() && unsafe { CStr::from_ptr(platform) == CStr::from_ptr(PLATFORM) })
    }

    unsafe fn attached(&self, parent: *mut c_void, platform: FIDString) -> tresult {
        // SAFETY: the name is the host's.
        if unsafe { self.isPlatformTypeSupported(platform) } != kResultOk {
            return kInvalidArgument;
        }
        // SAFETY: it is a window of that platform, which the host keeps until it has called `removed`.
        let Some(parent) = (unsafe { Parent::of(parent) }) else { return kInvalidArgument };
        if !self.embedding.open(parent, self.daw.clone()) {
            return kResultFalse;
        }
        self.reconnect();
        if !self.embedding.window().is_some_and(|window| window.show()) {
            self.close();
            return kResultFalse;
        }
        self.embedding.correct_size();
        kResultOk
    }

    unsafe fn removed(&self) -> tresult {
        verdict(self.close())
    }

    unsafe fn onWheel(&self, _: f32) -> tresult {
        kNotImplemented
    }

    unsafe fn onKeyDown(&self, _: char16, code: i16, modifiers: i16) -> tresult {
        self.offer_key(code, true, modifiers)
    }

    unsafe fn onKeyUp(&self, _: char16, code: i16, modifiers: i16) -> tresult {
        self.offer_key(code, false, modifiers)
    }

    unsafe fn getSize(&self, place: *mut ViewRect) -> tresult {
        // SAFETY: the host has given this place for the answer.
        let Some(place) = (unsafe { place.as_mut() }) else { return kInvalidArgument };
        *place = rectangle(0, 0, self.embedding.tell_size());
        kResultOk
    }

    unsafe fn onSize(&self, new: *mut ViewRect) -> tresult {
        // SAFETY: it is valid during the call.
        verdict(unsafe { new.as_ref() }.is_some_and(|new| self.embedding.set_size(size_of_rectangle(new))))
    }

    unsafe fn onFocus(&self, _: TBool) -> tresult {
        kNotImplemented
    }

    unsafe fn setFrame(&self, frame: *mut IPlugFrame) -> tresult {
        // SAFETY: it is the host's frame, or null.
        self.frame.host.replace(unsafe { ComRef::from_raw(frame) }.map(|frame| frame.to_com_ptr()));
        self.reconnect();
        kResultOk
    }

    unsafe fn canResize(&self) -> tresult {
        kResultOk
    }

    unsafe fn checkSizeConstraint(&self, wanted: *mut ViewRect) -> tresult {
        // SAFETY: the host has given it to be changed in place.
        let Some(wanted) = (unsafe { wanted.as_mut() }) else { return kInvalidArgument };
        *wanted = rectangle(wanted.left, wanted.top, self.embedding.adjusted(size_of_rectangle(wanted)));
        kResultOk
    }
}

impl IPlugViewContentScaleSupportTrait for View {
    unsafe fn setContentScaleFactor(&self, scale: f32) -> tresult {
        let is_set = self.embedding.set_scale(scale.into());
        self.embedding.correct_size();
        verdict(is_set)
    }
}

fn rectangle(left: i32, top: i32, size: Size) -> ViewRect {
    let right = left.saturating_add_unsigned(size.width);
    let bottom = top.saturating_add_unsigned(size.height);
    ViewRect { left, top, right, bottom }
}

fn size_of_rectangle(rectangle: &ViewRect) -> Size {
    let between = |low: i32, high: i32| high.saturating_sub(low).max(0) as u32;
    Size::new(between(rectangle.left, rectangle.right), between(rectangle.top, rectangle.bottom))
}
