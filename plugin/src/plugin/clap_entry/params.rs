//! CLAP's parameters: nice-plug's, with the editor's gestures added to a flush.

use std::ffi::c_char;

use clap_sys::events::{clap_input_events, clap_output_events};
use clap_sys::ext::params::{clap_param_info, clap_plugin_params};
use clap_sys::id::clap_id;
use clap_sys::plugin::clap_plugin;

use super::instance::Instance;

pub(super) static EXTENSION: clap_plugin_params = clap_plugin_params {
    count: Some(count),
    get_info: Some(info),
    get_value: Some(value),
    value_to_text: Some(show),
    text_to_value: Some(read),
    flush: Some(flush),
};

/// Passes a call on to nice-plug.
macro_rules! inner {
    ($function:ident($plugin:ident $(, $argument:ident)*)) => {
        // SAFETY: the host passes what the factory gave it, and its call is passed on as it is.
        unsafe {
            let function = Instance::of($plugin).and_then(|instance| instance.inner_params()?.$function);
            function.map(|function| function($plugin $(, $argument)*)).unwrap_or_default()
        }
    };
}

unsafe extern "C" fn count(plugin: *const clap_plugin) -> u32 {
    inner!(count(plugin))
}

/// nice-plug would panic at the first index that is too high.
unsafe extern "C" fn info(plugin: *const clap_plugin, index: u32, info: *mut clap_param_info) -> bool {
    index < inner!(count(plugin)) && inner!(get_info(plugin, index, info))
}

unsafe extern "C" fn value(plugin: *const clap_plugin, id: clap_id, value: *mut f64) -> bool {
    inner!(get_value(plugin, id, value))
}

unsafe extern "C" fn show(plugin: *const clap_plugin, id: clap_id, value: f64, text: *mut c_char, room: u32) -> bool {
    inner!(value_to_text(plugin, id, value, text, room))
}

unsafe extern "C" fn read(plugin: *const clap_plugin, id: clap_id, text: *const c_char, value: *mut f64) -> bool {
    inner!(text_to_value(plugin, id, text, value))
}

unsafe extern "C" fn flush(
    plugin: *const clap_plugin,
    input: *const clap_input_events,
    output: *const clap_output_events,
) {
    // SAFETY: the host passes what the factory gave it, and its own list.
    unsafe {
        if let Some(instance) = Instance::of(plugin) {
            instance.gestures.deliver(output);
        }
    }
    inner!(flush(plugin, input, output));
}
