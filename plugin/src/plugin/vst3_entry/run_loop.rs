//! On Linux the editor has a thread of its own. This brings its edits to the host's UI thread, by way of a socket that
//! the host's run loop watches.

#![expect(clippy::disallowed_types, reason = "the audio thread never comes here")]

use std::io::{Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use nice_plug::wrapper::vst3::vst3::Steinberg::Linux::{
    FileDescriptor, IEventHandler, IEventHandlerTrait, IRunLoop, IRunLoopTrait,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{IPlugFrame, kResultOk};
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComWrapper};

use super::handler::Handler;
use crate::editor::{Daw, Edit};
use crate::threads::lock;

/// The edits that wait for the UI thread.
pub(super) struct PendingEdits {
    handler: Arc<Handler>,
    edits: Mutex<Vec<Edit>>,
    /// The socket that wakes the host, while its run loop watches the other end.
    waker: Mutex<Option<UnixStream>>,
}

impl PendingEdits {
    pub fn new(handler: Arc<Handler>) -> Self {
        Self { handler, edits: Mutex::default(), waker: Mutex::default() }
    }

    /// On the UI thread.
    pub fn deliver(&self) {
        let edits = std::mem::take(&mut *lock(&self.edits));
        self.handler.deliver(&edits);
    }
}

impl Daw for PendingEdits {
    fn tell(&self, edits: &[Edit]) {
        lock(&self.edits).extend(edits);
        // A host with no run loop hears of them only when the window closes, but the knobs must work before that.
        if lock(&self.waker).is_none() {
            for edit in edits {
                edit.apply(&self.handler.controls);
            }
        }
        self.wake();
    }

    fn wake(&self) {
        if let Some(waker) = &mut *lock(&self.waker) {
            // A socket that is full will wake the host anyway.
            let _ = waker.write(&[0]);
        }
    }
}

/// While a subscription lasts, the host's run loop calls a function each time that [`PendingEdits`] wakes the loop.
pub(super) struct Subscription {
    run_loop: ComPtr<IRunLoop>,
    listener: ComPtr<IEventHandler>,
    pending: Arc<PendingEdits>,
}

impl Subscription {
    pub fn new(frame: &ComPtr<IPlugFrame>, pending: Arc<PendingEdits>, woken: impl Fn() + 'static) -> Option<Self> {
        let run_loop = frame.cast::<IRunLoop>()?;
        let (waker, watched) = UnixStream::pair().ok()?;
        waker.set_nonblocking(true).ok()?;
        watched.set_nonblocking(true).ok()?;
        let descriptor = watched.as_raw_fd();
        let listener = ComWrapper::new(Listener { watched, woken: Rc::new(woken) }).to_com_ptr::<IEventHandler>()?;
        // SAFETY: the listener and its socket last until they are unregistered.
        if unsafe { run_loop.registerEventHandler(listener.as_ptr(), descriptor) } != kResultOk {
            return None;
        }
        *lock(&pending.waker) = Some(waker);
        Some(Self { run_loop, listener, pending })
    }
}

impl Drop for Subscription {
    fn drop(&mut self) {
        // SAFETY: it is the listener that `new` has registered.
        unsafe { self.run_loop.unregisterEventHandler(self.listener.as_ptr()) };
        *lock(&self.pending.waker) = None;
    }
}

struct Listener {
    watched: UnixStream,
    woken: Rc<dyn Fn()>,
}

impl Class for Listener {
    type Interfaces = (IEventHandler,);
}

impl IEventHandlerTrait for Listener {
    unsafe fn onFDIsSet(&self, _: FileDescriptor) {
        while (&self.watched).read(&mut [0; 64]).is_ok_and(|count| count > 0) {}
        // The host may close the window during the call, which frees this listener.
        let woken = self.woken.clone();
        woken();
    }
}
