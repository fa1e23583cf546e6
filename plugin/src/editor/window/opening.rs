//! What lasts as long as one window, and is shared by its thread and the main thread.

#![expect(clippy::disallowed_types, reason = "the audio thread never comes here")]

use std::cell::RefCell;
use std::sync::{Arc, Mutex, OnceLock};

use super::daw::{Daw, Size};
use super::editor::Editor;
use super::guard::PanicGuard;
use super::keyboard::HostKeys;
use super::thread::WindowThread;
use crate::editor::host::Host;
use crate::handle::Handle;
use crate::store::Store;
use crate::threads::{Switch, attempt, lock};

pub(super) struct Opening {
    pub editor: Arc<Editor>,
    pub keys: HostKeys,
    pub is_hidden: Switch,
    /// egui's context, from the first frame on.
    pub drawn: OnceLock<egui::Context>,
    pub thread: WindowThread,
    daw: Arc<dyn Daw>,
    wanted_size: Mutex<Option<Size>>,
}

impl Opening {
    pub fn new(editor: Arc<Editor>, daw: Arc<dyn Daw>) -> Self {
        Self {
            editor,
            keys: HostKeys::default(),
            is_hidden: Switch::default(),
            drawn: OnceLock::new(),
            thread: WindowThread::default(),
            daw,
            wanted_size: Mutex::default(),
        }
    }

    /// Works on the view, and then tells the host of the edits. By then the view is free, for a host that calls back.
    pub fn with_view<T>(&self, work: impl FnOnce(&mut PanicGuard, &Store, &Host) -> T) -> T {
        let Handle { controls, store } = &*self.editor.handle;
        let edits = RefCell::new(Vec::new());
        let host = Host { controls, tell: &|edit| edits.borrow_mut().push(edit) };
        let result = work(&mut lock(&self.editor.view), store, &host);
        let edits = edits.take();
        if !edits.is_empty() {
            attempt(|| self.daw.tell(&edits));
        }
        result
    }

    /// Ends any gesture, and all work that only a visible window needs.
    pub fn close(&self) {
        self.keys.refuse();
        self.with_view(PanicGuard::close);
    }

    pub fn repaint(&self) {
        if let Some(egui) = self.drawn.get() {
            egui.request_repaint();
        }
    }

    /// Has the main thread ask the host for this size, unless another is wanted before it gets to it.
    pub fn want_size(&self, size: Size) {
        *lock(&self.wanted_size) = Some(size);
        self.daw.wake();
    }

    pub fn take_wanted_size(&self) -> Option<Size> {
        lock(&self.wanted_size).take()
    }
}
