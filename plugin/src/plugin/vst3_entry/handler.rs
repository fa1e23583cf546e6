//! Tells a VST3 host of the editor's edits. VST3 allows each of these calls on the host's UI thread only.

use std::sync::Arc;

use nice_plug::wrapper::vst3::vst3::ComPtr;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    IComponentHandler, IComponentHandler2, IComponentHandler2Trait, IComponentHandlerTrait,
};

use crate::editor::Edit;
use crate::params::Controls;
use crate::threads::{Switch, lock};

pub(super) struct Handler {
    pub controls: Arc<Controls>,
    /// While the plugin is processing, the host sends each value back with a buffer, on the sample at which it records
    /// it.
    pub is_processing: Switch,
    #[expect(clippy::disallowed_types, reason = "the audio thread only sets `is_processing`")]
    host: std::sync::Mutex<Option<ComPtr<IComponentHandler>>>,
}

impl Handler {
    pub fn new(controls: Arc<Controls>) -> Self {
        Self { controls, is_processing: Switch::default(), host: None.into() }
    }

    pub fn set_host(&self, host: Option<ComPtr<IComponentHandler>>) {
        *lock(&self.host) = host;
    }

    /// On the UI thread.
    pub fn deliver(&self, edits: &[Edit]) {
        let host = lock(&self.host).clone();
        for &edit in edits {
            if host.is_none() || !self.is_processing.is_on() {
                edit.apply(&self.controls);
            }
            if let Some(host) = &host {
                self.call(host, edit);
            }
        }
    }

    fn call(&self, host: &ComPtr<IComponentHandler>, edit: Edit) {
        let id = |control| self.controls.host_id(control);
        // SAFETY: the reference keeps the handler alive.
        unsafe {
            match edit {
                Edit::Begin(control) => _ = host.beginEdit(id(control)),
                Edit::Set(control, position) => _ = host.performEdit(id(control), position.into()),
                Edit::End(control) => _ = host.endEdit(id(control)),
                Edit::Modified => {
                    if let Some(host) = host.cast::<IComponentHandler2>() {
                        host.setDirty(true.into());
                    }
                }
            }
        }
    }
}

/// On Windows and macOS the window's thread is the UI thread.
#[cfg(not(target_os = "linux"))]
impl crate::editor::Daw for Handler {
    fn tell(&self, edits: &[Edit]) {
        self.deliver(edits);
    }

    fn wake(&self) {}
}
