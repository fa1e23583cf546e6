//! The part of the editor that outlasts its windows, and says how the next one is to open.

#![expect(clippy::disallowed_types, reason = "the audio thread never comes here")]

use std::sync::{Arc, Mutex};
use std::time::Duration;

use baseview::dpi::LogicalSize;
use egui_baseview::EguiWindowSettings;

use super::daw::Size;
use super::guard::PanicGuard;
use super::parent::Parent;
use crate::editor::preferences::{Preferences, SMALLEST};
use crate::handle::Handle;
use crate::threads::{Switch, lock};

/// The window library fixes the least size when the window opens, so that must do for the menu's smallest zoom.
const LEAST_ZOOM: f32 = 0.75;

/// The adapter's timer asks for a frame even if the window is not on the screen yet. On X11 the answer is then lost,
/// and the window stays blank for good. So that timer is put off for a week, and the view asks for its own frames.
const NEVER: Duration = Duration::from_secs(7 * 24 * 3600);

/// What lasts as long as the plugin, such as the undo history.
pub struct Editor {
    pub(super) handle: Arc<Handle>,
    pub(super) view: Mutex<PanicGuard>,
    /// The last known scale of the screen.
    scale: Mutex<Option<f64>>,
    pub(super) is_open: Switch,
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

    pub(super) fn window_settings(&self, parent: Parent) -> EguiWindowSettings {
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
            .with_repaint_poll_interval(NEVER)
    }
}
