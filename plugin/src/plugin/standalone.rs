//! The editor as nice-plug's standalone app wants it. With no host round the window, there is little to do.

use std::cell::Cell;
use std::error::Error;
use std::rc::Rc;
use std::sync::Arc;

use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{EditorHandle, HostMethods, ParentWindowHandle, SpawnedEditor};

use super::Rockpool;
use crate::editor::{Daw, Edit, Editor, HostWindow, Parent, Size, Window};
use crate::handle::Handle;

thread_local! {
    /// The editor that nice-plug is about to ask a [`Rockpool`] for. That has no way to one of its own.
    static NEXT: Cell<Option<Standalone>> = const { Cell::new(None) };
}

/// Runs the app until its window is closed. Returns whether it could run.
pub fn run() -> bool {
    let handle = Rockpool::prepare_next();
    NEXT.set(Some(Standalone { editor: Arc::new(Editor::new(handle.clone())), handle }));
    nice_plug::nice_export_standalone::<Rockpool>()
}

pub struct Standalone {
    editor: Arc<Editor>,
    handle: Arc<Handle>,
}

impl Standalone {
    /// The editor of the app that is starting.
    pub fn take() -> Option<Self> {
        NEXT.take()
    }
}

impl nice_plug::editor::Editor for Standalone {
    type Handle = Desktop;

    fn spawn(
        &self,
        _: Option<ParentWindowHandle>,
        _: bool,
        _: Option<f64>,
        _: GuiContext,
        _: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Desktop>, Box<dyn Error>> {
        let daw = Arc::new(NoDaw(self.handle.clone()));
        let window = Window::open(&self.editor, Parent::Desktop, daw, Rc::new(Desktop));
        Ok(SpawnedEditor { handle: Desktop, window: window.ok_or("the window could not be opened")? })
    }

    fn size(&self) -> NativeSize<u32> {
        let Size { width, height } = self.editor.size();
        NativeSize { width, height }
    }
}

struct NoDaw(Arc<Handle>);

impl Daw for NoDaw {
    fn tell(&self, edits: &[Edit]) {
        for edit in edits {
            edit.apply(&self.0.controls);
        }
    }

    fn wake(&self) {}
}

pub struct Desktop;

impl HostWindow for Desktop {
    fn resize(&self, _: Size) -> bool {
        true
    }

    fn closed(&self) {}
}

impl EditorHandle for Desktop {
    type Window = Window;
    type Error = baseview::Error;

    fn run_until_closed(window: Window) -> Result<(), Self::Error> {
        window.run_until_closed()
    }

    fn set_parent(&self, _: ParentWindowHandle, _: &Window) -> Result<(), Self::Error> {
        Ok(())
    }

    fn show(&self, _: &Window) -> Result<(), Self::Error> {
        Ok(())
    }

    fn hide(&self, _: &Window) -> Result<(), Self::Error> {
        Ok(())
    }

    fn set_size(&self, _: NativeSize<u32>, _: &Window) -> Result<(), Self::Error> {
        Ok(())
    }

    fn host_main_thread_callback(&self, _: &Window) {}

    fn param_value_changed(&self, _: &str, _: f32) {}

    fn param_modulation_changed(&self, _: &str, _: f32) {}
}
