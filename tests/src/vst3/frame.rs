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

use crate::monitor::{Monitor, Thread};
use crate::{Call, WindowSize};

/// A handler that is to be called when its descriptor can be read.
#[derive(Clone)]
struct Registration {
    handler: ComPtr<IEventHandler>,
    descriptor: FileDescriptor,
}

pub(super) struct Frame {
    monitor: Arc<Monitor>,
    handlers: RefCell<Vec<Registration>>,
}

impl Class for Frame {
    type Interfaces = (IPlugFrame, IRunLoop);
}

pub(super) fn size(rectangle: &ViewRect) -> WindowSize {
    WindowSize { width: rectangle.right.abs_diff(rectangle.left), height: rectangle.bottom.abs_diff(rectangle.top) }
}

impl Frame {
    pub fn new(monitor: Arc<Monitor>) -> Self {
        Self { monitor, handlers: RefCell::default() }
    }

    /// Takes one turn of the run loop.
    pub fn run_loop(&self) {
        let handlers = self.handlers.borrow().clone();
        for Registration { handler, descriptor } in handlers {
            if is_readable(descriptor) {
                unsafe { handler.onFDIsSet(descriptor) };
            }
        }
    }

    /// A handler that outlives its view would be called after its library has been unloaded.
    pub fn check_released(&self) {
        if !self.handlers.take().is_empty() {
            self.monitor.add_violation("a closed view has left a handler in the run loop".to_owned());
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
        self.monitor.check_thread("resizeView", Thread::Main);
        unsafe {
            let Some(view) = ComRef::from_raw(view) else { return kInvalidArgument };
            self.monitor.record(Call::Resize(size(&*rectangle)));
            view.getSize(&mut std::mem::zeroed());
            view.onSize(rectangle)
        }
    }
}

impl IRunLoopTrait for Frame {
    unsafe fn registerEventHandler(&self, handler: *mut IEventHandler, descriptor: FileDescriptor) -> tresult {
        self.monitor.check_thread("registerEventHandler", Thread::Main);
        let Some(handler) = (unsafe { ComRef::from_raw(handler) }) else { return kInvalidArgument };
        self.handlers.borrow_mut().push(Registration { handler: handler.to_com_ptr(), descriptor });
        kResultOk
    }

    unsafe fn unregisterEventHandler(&self, handler: *mut IEventHandler) -> tresult {
        self.monitor.check_thread("unregisterEventHandler", Thread::Main);
        self.handlers.borrow_mut().retain(|known| known.handler.as_ptr() != handler);
        kResultOk
    }

    unsafe fn registerTimer(&self, _: *mut ITimerHandler, _: u64) -> tresult {
        kNotImplemented
    }

    unsafe fn unregisterTimer(&self, _: *mut ITimerHandler) -> tresult {
        kNotImplemented
    }
}
