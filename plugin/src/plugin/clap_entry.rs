//! The CLAP entry point: nice-plug's own, with the saved state and the transport events corrected on their way in.

#![expect(unsafe_code, reason = "CLAP is a C interface")]
#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::indexing_slicing))]

mod events;
mod state;

use std::ffi::{CStr, c_char, c_void};
use std::ptr::null;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, LazyLock};

use clap_sys::entry::clap_plugin_entry;
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_plugin_state};
use clap_sys::factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory};
use clap_sys::host::clap_host;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use clap_sys::process::{CLAP_PROCESS_ERROR, clap_process, clap_process_status};
use clap_sys::stream::{clap_istream, clap_ostream};
use nice_plug::wrapper::clap::{CLAP_VERSION, PluginDescriptor, Wrapper};

use super::Rockpool;
use events::Events;

#[unsafe(export_name = "clap_entry")]
#[used]
static ENTRY: clap_plugin_entry = clap_plugin_entry {
    clap_version: CLAP_VERSION,
    init: Some(init),
    deinit: Some(deinit),
    get_factory: Some(factory),
};

static FACTORY: clap_plugin_factory = clap_plugin_factory {
    get_plugin_count: Some(count),
    get_plugin_descriptor: Some(descriptor),
    create_plugin: Some(create),
};

static DESCRIPTOR: LazyLock<PluginDescriptor> = LazyLock::new(PluginDescriptor::for_plugin::<Rockpool>);

extern "C" fn init(_: *const c_char) -> bool {
    nice_plug::wrapper::setup_logger::<Rockpool>();
    true
}

extern "C" fn deinit() {}

unsafe extern "C" fn factory(id: *const c_char) -> *const c_void {
    // SAFETY: an id that is not null is a C string.
    let is_wanted = !id.is_null() && unsafe { CStr::from_ptr(id) } == CLAP_PLUGIN_FACTORY_ID;
    if is_wanted { (&raw const FACTORY).cast() } else { null() }
}

extern "C" fn count(_: *const clap_plugin_factory) -> u32 {
    1
}

extern "C" fn descriptor(_: *const clap_plugin_factory, index: u32) -> *const clap_plugin_descriptor {
    if index == 0 { DESCRIPTOR.clap_plugin_descriptor() } else { null() }
}

/// What the host holds. nice-plug's functions find their state through `plugin_data`, so `outer` shares most of them.
#[repr(C)]
struct Instance {
    outer: clap_plugin,
    inner: clap_plugin,
    /// The bits of an `f32`, which is how nice-plug keeps it.
    sample_rate: AtomicU32,
}

unsafe extern "C" fn create(
    _: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    // SAFETY: an id that is not null is a C string.
    if id.is_null() || host.is_null() || unsafe { CStr::from_ptr(id) } != DESCRIPTOR.clap_id() {
        return null();
    }
    // SAFETY: the host outlives its plugins. nice-plug's `destroy` takes back the reference that is leaked here.
    let inner = unsafe { *(*Arc::into_raw(Wrapper::<Rockpool>::new(host))).clap_plugin.borrow() };
    let outer = clap_plugin {
        destroy: Some(destroy),
        activate: Some(activate),
        process: Some(process),
        get_extension: Some(extension),
        ..inner
    };
    Box::into_raw(Box::new(Instance { outer, inner, sample_rate: AtomicU32::new(0) })).cast()
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host passes what `create` gave it, and never uses it again.
    unsafe {
        let instance = Box::from_raw(plugin.cast::<Instance>().cast_mut());
        instance.inner.destroy.into_iter().for_each(|destroy| destroy(&instance.inner));
    }
}

unsafe extern "C" fn extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    // SAFETY: the host passes what `create` gave it, and an id that is not null is a C string.
    unsafe {
        if !id.is_null() && CStr::from_ptr(id) == CLAP_EXT_STATE { (&raw const STATE).cast() } else { own(plugin, id) }
    }
}

/// nice-plug's extension.
unsafe fn own(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    // SAFETY: the caller passes what `create` gave the host.
    unsafe {
        plugin.cast::<Instance>().as_ref().and_then(|it| it.inner.get_extension).map_or(null(), |it| it(plugin, id))
    }
}

static STATE: clap_plugin_state = clap_plugin_state { save: Some(save), load: Some(load) };

unsafe extern "C" fn save(plugin: *const clap_plugin, stream: *const clap_ostream) -> bool {
    // SAFETY: the host's call is passed on as it is, to the extension of that name.
    unsafe {
        let own = own(plugin, CLAP_EXT_STATE.as_ptr()).cast::<clap_plugin_state>().as_ref();
        own.and_then(|own| own.save).is_some_and(|save| save(plugin, stream))
    }
}

unsafe extern "C" fn load(plugin: *const clap_plugin, stream: *const clap_istream) -> bool {
    // SAFETY: as in `save`, with a stream that is valid during the call.
    unsafe {
        let own = own(plugin, CLAP_EXT_STATE.as_ptr()).cast::<clap_plugin_state>().as_ref();
        let Some((load, stream)) = own.and_then(|own| own.load).zip(stream.as_ref()) else { return false };
        state::load_mended(stream, |mended| load(plugin, mended))
    }
}

unsafe extern "C" fn activate(plugin: *const clap_plugin, sample_rate: f64, least: u32, most: u32) -> bool {
    // SAFETY: the host passes what `create` gave it.
    unsafe { plugin.cast::<Instance>().as_ref() }.is_some_and(|instance| {
        instance.sample_rate.store((sample_rate as f32).to_bits(), Ordering::Relaxed);
        // SAFETY: the host's call is passed on as it is.
        instance.inner.activate.is_some_and(|activate| unsafe { activate(plugin, sample_rate, least, most) })
    })
}

unsafe extern "C" fn process(plugin: *const clap_plugin, process: *const clap_process) -> clap_process_status {
    // SAFETY: the host passes what `create` gave it, and a buffer that is valid during the call.
    let (Some(instance), Some(process)) = (unsafe { (plugin.cast::<Instance>().as_ref(), process.as_ref()) }) else {
        return CLAP_PROCESS_ERROR;
    };
    let sample_rate = f32::from_bits(instance.sample_rate.load(Ordering::Relaxed)).into();
    let events = Events::new(process.in_events, sample_rate);
    let list = events.list();
    let process = clap_process { in_events: if process.in_events.is_null() { null() } else { &list }, ..*process };
    // SAFETY: it is the host's buffer but for `list`, which outlives the call.
    instance.inner.process.map_or(CLAP_PROCESS_ERROR, |inner| unsafe { inner(plugin, &process) })
}
