//! The editor's window, as a host's main thread opens, sizes and closes it.
//!
//! On X11 the window draws on a thread of its own, and elsewhere on the main thread. So it never calls a host itself:
//! it goes through a [`Daw`], which knows what its format allows on which thread.

#![expect(clippy::disallowed_types, reason = "the audio thread never comes here")]

mod app;
pub(super) mod guard;
pub(super) mod keyboard;
mod opening;
mod parent;
mod thread;
#[cfg(target_os = "linux")]
mod x11;

use std::error::Error;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use baseview::dpi::{LogicalSize, NativeSize};
use baseview::host::{HostCallbacks, HostMainThreadCaller};
use baseview::{HandlerError, WindowSize};
use egui_baseview::{EguiWindow, EguiWindowSettings};

use super::host::Edit;

use super::preferences::{Preferences, SMALLEST};

use crate::handle::Handle;
use crate::threads::{Switch, attempt, lock};
use app::App;
use guard::PanicGuard;
pub use keyboard::OfferedKey;
use opening::Opening;
pub use parent::Parent;

/// In the host's units: points on macOS, and pixels elsewhere.
pub type Size = NativeSize<u32>;

/// The window library fixes the least size when the window opens, so that must do for the menu's smallest zoom.
const LEAST_ZOOM: f32 = 0.75;

/// A host, as the window's thread reaches it.
pub trait Daw: Send + Sync {
    /// Passes on what one frame has changed. No lock of the editor is held.
    fn tell(&self, edits: &[Edit]);
    /// Has the host's main thread call [`Window::on_main_thread`]. Only X11 needs it.
    fn wake(&self);
}

/// The host's window round ours. It is only called on the main thread.
pub trait HostWindow {
    /// Returns whether the host agrees. It may call back before it returns.
    fn resize(&self, size: Size) -> bool;
    /// Our window has gone without the host's asking.
    fn closed(&self);
}

/// What lasts as long as the plugin, such as the undo history.
pub struct Editor {
    handle: Arc<Handle>,
    view: Mutex<PanicGuard>,
    /// The last known scale of the screen.
    scale: Mutex<Option<f64>>,
    is_open: Switch,
}

impl Editor {
    pub fn new(handle: Arc<Handle>) -> Self {
        Self { handle, view: Mutex::default(), scale: Mutex::default(), is_open: Switch::default() }
    }

    /// Before macOS 14 the window library calls a method that does not exist, which would end the host.
    pub fn is_supported() -> bool {
        #[cfg(target_os = "macos")]
        return objc2::available!(macos = 14.0);
        #[cfg(not(target_os = "macos"))]
        true
    }

    /// The size of the next window to be opened.
    pub fn size(&self) -> Size {
        let Preferences { size, zoom, .. } = self.preferences();
        let zoomed = LogicalSize::<f32>::from(size.map(|points| points * zoom));
        Size::from_size(zoomed.into(), lock(&self.scale).unwrap_or(1.0))
    }

    pub fn set_scale(&self, scale: f64) {
        *lock(&self.scale) = Some(scale);
    }

    fn preferences(&self) -> Preferences {
        Preferences::read(&self.handle.store.editor_settings())
    }

    fn window_settings(&self, parent: Parent) -> EguiWindowSettings {
        let Preferences { size, zoom, .. } = self.preferences();
        // On Windows a window that learnt its scale later would grow twice. On X11 one that had it now would not grow.
        let scale = if cfg!(windows) { *lock(&self.scale) } else { None };
        EguiWindowSettings::new()
            .with_title("Rockpool")
            .with_size(LogicalSize::<f32>::from(size))
            .with_min_size(Some(LogicalSize::<f32>::from(SMALLEST.map(|points| LEAST_ZOOM * points))))
            .with_zoom_factor(zoom)
            .with_fallback_scale_factor(scale)
            .with_parent(parent.handle().as_ref())
            .with_wait_for_parent(matches!(parent, Parent::Later))
            .with_repaint_poll_interval(app::NEVER)
    }
}

pub struct Window {
    /// The library's window, until it closes.
    window: Option<baseview::Window>,
    opening: Arc<Opening>,
    host_window: Rc<dyn HostWindow>,
}

impl Window {
    /// `None` if the editor is open already or cannot be opened, which is logged.
    pub fn open(editor: &Arc<Editor>, parent: Parent, daw: Arc<dyn Daw>, host: Rc<dyn HostWindow>) -> Option<Self> {
        if !Editor::is_supported() || editor.is_open.is_on() {
            return None;
        }
        let opening = Arc::new(Opening::new(editor.clone(), daw.clone()));
        let methods = baseview::host::Host::new().with_callbacks(Callbacks(host.clone())).with_main_thread(Waker(daw));
        let app = App::new(opening.clone(), matches!(parent, Parent::Later | Parent::Window(_)));
        let create = || EguiWindow::create_with_host(editor.window_settings(parent), app, Some(methods));
        let window = logged("open the editor", attempt(create)?)?;
        editor.is_open.set(true);
        Some(Self { window: Some(window), opening, host_window: host })
    }

    /// Does something to the library's window. A failure is logged, and a panic is kept from the host.
    fn try_to(&self, what: &str, work: impl FnOnce(&baseview::Window) -> Result<(), baseview::Error>) -> bool {
        let result = self.window.as_ref().and_then(|window| attempt(|| work(window)));
        result.and_then(|result| logged(what, result)).is_some()
    }

    pub fn set_parent(&self, parent: Parent) -> bool {
        parent.handle().is_some_and(|parent| self.try_to("embed the editor", |window| window.set_parent(&parent)))
    }

    pub fn show(&self) -> bool {
        self.opening.is_hidden.set(false);
        let is_shown = self.try_to("show the editor", baseview::Window::show);
        self.opening.repaint();
        is_shown
    }

    pub fn hide(&self) -> bool {
        self.opening.is_hidden.set(true);
        // On X11 this waits for a frame that is under way, so that frame's edits come before those of closing.
        let is_hidden = self.try_to("hide the editor", baseview::Window::hide);
        self.opening.close();
        is_hidden
    }

    pub fn size(&self) -> Size {
        self.window.as_ref().map_or_else(|| self.opening.editor.size(), |window| window.size().into())
    }

    pub fn set_size(&self, size: Size) -> bool {
        self.try_to("resize the editor", |window| window.resize(size))
    }

    /// The nearest size that it can have.
    pub fn adjusted(&self, size: Size) -> Size {
        self.window.as_ref().map_or(size, |window| window.adjust_size(size))
    }

    /// A scale counts only where the system itself has no scale to tell.
    pub fn set_scale(&self, scale: f64) -> bool {
        self.try_to("scale the editor", |window| window.suggest_fallback_scale_factor(scale))
    }

    /// Returns whether the editor takes the key.
    pub fn offer_key(&self, key: OfferedKey) -> bool {
        let is_taken = self.opening.keys.offer(key);
        self.opening.repaint();
        is_taken
    }

    /// Returns the new size that the host has agreed to, if the user has asked for one.
    pub fn on_main_thread(&self) -> Option<Size> {
        if let Some(window) = &self.window {
            attempt(|| window.host_main_thread_callback());
        }
        let size = self.opening.take_wanted_size()?;
        self.host_window.resize(size).then_some(size)
    }

    #[cfg(feature = "standalone")]
    pub fn run_until_closed(mut self) -> Result<(), baseview::Error> {
        self.window.take().map_or(Ok(()), baseview::Window::run_until_closed)
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        // On X11 an order to stop is lost if the thread's loop has not begun, and closing would then wait for ever. The
        // answer to any request shows that it has begun.
        if cfg!(target_os = "linux") && self.window.as_ref().is_some_and(baseview::Window::is_open) {
            self.try_to("hide the editor", baseview::Window::hide);
        }
        if let Some(window) = self.window.take() {
            self.opening.editor.set_scale(window.size().scale_factor);
            attempt(|| window.close());
        }
        self.opening.thread.wait_for_end();
        self.opening.close();
        self.opening.editor.is_open.set(false);
    }
}

fn logged<T>(what: &str, result: Result<T, impl Error>) -> Option<T> {
    result.inspect_err(|error| nice_plug::nice_error!("Cannot {what}: {error}")).ok()
}

struct Callbacks(Rc<dyn HostWindow>);

impl HostCallbacks for Callbacks {
    /// On X11 the library resizes its own window first, and asks the host for whatever size that then has. A parent that
    /// manages its children, as Ardour's does, refuses the first step, and would be asked for the old size back. So there
    /// these requests are dropped, and [`Window::on_main_thread`] makes ours in their place.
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
