//! Learns that a CLAP host begins or ends a bounce. The mode holds from the next buffer, with no restart.

use clap_sys::ext::render::{CLAP_RENDER_OFFLINE, clap_plugin_render, clap_plugin_render_mode};
use clap_sys::plugin::clap_plugin;

use super::instance::Instance;

pub(super) static EXTENSION: clap_plugin_render =
    clap_plugin_render { has_hard_realtime_requirement: Some(needs_real_time), set: Some(set) };

extern "C" fn needs_real_time(_: *const clap_plugin) -> bool {
    false
}

unsafe extern "C" fn set(plugin: *const clap_plugin, mode: clap_plugin_render_mode) -> bool {
    // SAFETY: the host passes what the factory gave it.
    let Some(instance) = (unsafe { Instance::of(plugin) }) else { return false };
    instance.remote.offline.set(mode == CLAP_RENDER_OFFLINE);
    true
}
