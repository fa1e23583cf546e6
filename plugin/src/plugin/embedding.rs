//! The editor's place in a host's window, as both formats see it. Only the main thread uses it.
//!
//! A host may call back from inside any call that it is given, even to close the window. So nothing here stays borrowed
//! while the host or the window is at work.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use crate::editor::{Daw, Editor, HostWindow, Parent, Size, Window};
use crate::limits::SCREEN_SCALES;

pub struct Embedding {
    editor: Arc<Editor>,
    host: Rc<SizedHost>,
    window: RefCell<Option<Rc<Window>>>,
    /// What the host has said of the screen.
    scale: Cell<Option<f64>>,
}

/// The host's window, with the size that the host believes ours to have.
struct SizedHost {
    window: Rc<dyn HostWindow>,
    size: Cell<Option<Size>>,
}

impl HostWindow for SizedHost {
    fn resize(&self, size: Size) -> bool {
        let is_agreed = self.window.resize(size);
        if is_agreed {
            self.size.set(Some(size));
        }
        is_agreed
    }

    fn closed(&self) {
        self.window.closed();
    }
}

impl Embedding {
    pub fn new(editor: Arc<Editor>, host: Rc<dyn HostWindow>) -> Self {
        let host = Rc::new(SizedHost { window: host, size: Cell::new(None) });
        Self { editor, host, window: RefCell::new(None), scale: Cell::new(None) }
    }

    pub fn window(&self) -> Option<Rc<Window>> {
        self.window.borrow().clone()
    }

    pub fn open(&self, parent: Parent, daw: Arc<dyn Daw>) -> bool {
        let Some(window) = Window::open(&self.editor, parent, daw, self.host.clone()) else { return false };
        if let Some(scale) = self.scale.get() {
            window.set_scale(scale);
        }
        self.window.replace(Some(Rc::new(window)));
        true
    }

    /// Returns whether the window was open.
    pub fn close(&self) -> bool {
        self.host.size.set(None);
        self.window.take().is_some()
    }

    /// Only a window that is in its parent knows the scale of its screen. The host may have made room for it by then.
    pub fn correct_size(&self) {
        let Some(size) = self.window().map(|window| window.size()) else { return };
        if self.host.size.get().is_some_and(|believed| believed != size) {
            self.host.resize(size);
        }
    }

    pub fn tell_size(&self) -> Size {
        let size = self.window().map_or_else(|| self.editor.size(), |window| window.size());
        self.host.size.set(Some(size));
        size
    }

    /// With no window yet this has no effect, since a window opens at the size that the project remembers.
    pub fn set_size(&self, size: Size) -> bool {
        if size.width == 0 || size.height == 0 {
            return false;
        }
        self.host.size.set(Some(size));
        self.window().is_none_or(|window| window.set_size(size))
    }

    pub fn adjusted(&self, size: Size) -> Size {
        self.window().map_or(size, |window| window.adjusted(size))
    }

    /// On macOS sizes are in points, and a host has no say in the scale.
    pub fn set_scale(&self, scale: f64) -> bool {
        if cfg!(target_os = "macos") || !SCREEN_SCALES.contains(&scale) {
            return false;
        }
        self.scale.set(Some(scale));
        self.editor.set_scale(scale);
        self.window().is_none_or(|window| window.set_scale(scale))
    }
}
