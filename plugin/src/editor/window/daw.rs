//! The host, as the window and the window library reach it.

use std::rc::Rc;
use std::sync::Arc;

use baseview::dpi::NativeSize;
use baseview::host::{Host, HostCallbacks, HostMainThreadCaller};
use baseview::{HandlerError, WindowSize};

use crate::editor::host::Edit;

/// In the host's units: points on macOS, and pixels elsewhere.
pub type Size = NativeSize<u32>;

/// A host, as the window's thread reaches it.
pub trait Daw: Send + Sync {
    /// Passes on what one frame has changed. No lock of the editor is held.
    fn tell(&self, edits: &[Edit]);
    /// Has the host's main thread call `Window::on_main_thread`. Only X11 needs this.
    fn wake(&self);
}

/// The host's window round ours. Its methods are only called on the main thread.
pub trait HostWindow {
    /// Returns whether the host agrees. The host may call back before this returns.
    fn resize(&self, size: Size) -> bool;
    /// Our window has gone without the host's asking.
    fn closed(&self);
}

/// A host and its window, in the form that the window library wants.
pub(super) fn library_host(daw: Arc<dyn Daw>, window: Rc<dyn HostWindow>) -> Host {
    Host::new().with_callbacks(Callbacks(window)).with_main_thread(Waker(daw))
}

struct Callbacks(Rc<dyn HostWindow>);

impl HostCallbacks for Callbacks {
    /// On X11 the library resizes its own window first, and asks the host for whatever size that then has. A parent
    /// that manages its children, as Ardour's does, refuses the first step, and would be asked for the old size back.
    /// So there these requests are dropped, and `Window::on_main_thread` makes ours in their place.
    fn request_resize(&mut self, size: WindowSize) -> Result<(), HandlerError> {
        if cfg!(target_os = "linux") || self.0.resize(size.into()) {
            Ok(())
        } else {
            Err(HandlerError::from_boxed("the host has refused the size".into()))
        }
    }

    fn destroyed(&mut self) {
        self.0.closed();
    }
}

struct Waker(Arc<dyn Daw>);

impl HostMainThreadCaller for Waker {
    fn call_main_thread(&mut self) {
        self.0.wake();
    }
}
