//! A host's timer, which runs while the editor is open.
//!
//! Some hosts, such as Qtractor 0.9, never answer `request_callback`. Without the timer they would never hear of an
//! edit or of a new size.

use std::cell::Cell;

use clap_sys::ext::timer_support::clap_plugin_timer_support;
use clap_sys::id::clap_id;
use clap_sys::plugin::clap_plugin;

use super::host::Host;
use super::instance::Instance;

const PERIOD_MILLISECONDS: u32 = 50;

pub(super) static EXTENSION: clap_plugin_timer_support = clap_plugin_timer_support { on_timer: Some(on_timer) };

/// It belongs to the main thread.
#[derive(Default)]
pub(super) struct Timer {
    id: Cell<Option<clap_id>>,
}

impl Timer {
    pub fn start(&self, host: &Host) {
        self.id.set(host.register_timer(PERIOD_MILLISECONDS));
    }

    pub fn stop(&self, host: &Host) {
        if let Some(id) = self.id.take() {
            host.unregister_timer(id);
        }
    }
}

unsafe extern "C" fn on_timer(plugin: *const clap_plugin, _: clap_id) {
    // SAFETY: the host passes what the factory gave it.
    if let Some(instance) = unsafe { Instance::of(plugin) } {
        instance.catch_up();
    }
}
