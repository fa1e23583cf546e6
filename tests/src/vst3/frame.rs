//! What a VST3's view can call: the frame round it, and on Linux the run loop. All of it is for the UI thread.

use std::cell::RefCell;
use std::sync::Arc;

use vst3::Steinberg::Linux::{
    FileDescriptor, IEventHandler, IEventHandlerTrait, IRunLoop, IRunLoopTrait, ITimerHandler,
};
use vst3::Steinberg::{
    IPlugFrame, IPlugFrameTrait, IPlugView, IPlugViewTrait, ViewRect, kInvalidArgument, kNotImplemented, kResultOk,
    tresult,
};
use vst3::{Class, ComPtr, ComRef};

use crate::watch::{Thread, Watch};
use crate::{Call, WindowSize};

pub(super) struct Frame {
    watch: Arc<Watch>,
    handlers: RefCell<Vec<(ComPtr<IEventHandler>, FileDescriptor)>>,
}

impl Class for Frame {
    type Interfaces = (IPlugFrame, IRunLoop);
}

pub(super) fn size(rectangle: &ViewRect) -> WindowSize {
    WindowSize { width: rectangle.right.abs_diff(rectangle.left), height: rectangle.bottom.abs_diff(rectangle.top) }
}

impl Frame {
    pub fn new(watch: Arc<Watch>) -> Self {
        Self { watch, handlers: RefCell::default() }
    }

    /// Takes one turn of it.
    pub fn run_loop(&self) {
        let handlers = self.handlers.borrow().clone();
        for (handler, descriptor) in handlers {
            if is_readable(descriptor) {
                unsafe { handler.onFDIsSet(descriptor) };
            }
        }
    }

    /// A handler that outlives its view would be called after its library has been unloaded.
    pub fn check_released(&self) {
        if !self.handlers.take().is_empty() {
            self.watch.breach("a closed view has left a handler in the run loop".to_owned());
        }
    }
}

#[cfg(target_os = "linux")]
fn is_readable(descriptor: FileDescriptor) -> bool {
    unsafe { libc::poll(&mut libc::pollfd { fd: descriptor, events: libc::POLLIN, revents: 0 }, 1, 0) > 0 }
}

#[cfg(not(target_os = "linux"))]
fn is_readable(_: FileDescriptor) -> bool {
    false
}

impl IPlugFrameTrait for Frame {
    /// As VST3 describes it, the view is called back before this returns.
    unsafe fn resizeView(&self, view: *mut IPlugView, rectangle: *mut ViewRect) -> tresult {
        self.watch.check_thread("resizeView", Thread::Main);
        unsafe {
            let Some(view) = ComRef::from_raw(view) else { return kInvalidArgument };
            self.watch.record(Call::Resize(size(&*rectangle)));
            view.getSize(&mut std::mem::zeroed());
            view.onSize(rectangle)
        }
    }
}

impl IRunLoopTrait for Frame {
    unsafe fn registerEventHandler(&self, handler: *mut IEventHandler, descriptor: FileDescriptor) -> tresult {
        self.watch.check_thread("registerEventHandler", Thread::Main);
        let Some(handler) = (unsafe { ComRef::from_raw(handler) }) else { return kInvalidArgument };
        self.handlers.borrow_mut().push((handler.to_com_ptr(), descriptor));
        kResultOk
    }

    unsafe fn unregisterEventHandler(&self, handler: *mut IEventHandler) -> tresult {
        self.watch.check_thread("unregisterEventHandler", Thread::Main);
        self.handlers.borrow_mut().retain(|(known, _)| known.as_ptr() != handler);
        kResultOk
    }

    unsafe fn registerTimer(&self, _: *mut ITimerHandler, _: u64) -> tresult {
        kNotImplemented
    }

    unsafe fn unregisterTimer(&self, _: *mut ITimerHandler) -> tresult {
        kNotImplemented
    }
}
