//! A host's timer, which runs while the editor is open.
//!
//! Some hosts, such as Qtractor 0.9, never answer `request_callback`. Without the timer they would never hear of an
//! edit or of a new size.

use std::cell::Cell;

use clap_sys::id::clap_id;

use super::host::Host;

const PERIOD_MILLISECONDS: u32 = 50;

/// Only the main thread uses the timer.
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
