//! One CLAP instance: nice-plug's, with some of its functions and extensions replaced.

use std::ffi::{CStr, c_char, c_void};
use std::ptr::null;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use clap_sys::ext::gui::CLAP_EXT_GUI;
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_plugin_params};
use clap_sys::ext::render::CLAP_EXT_RENDER;
use clap_sys::ext::state::CLAP_EXT_STATE;
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_plugin_tail};
use clap_sys::ext::timer_support::CLAP_EXT_TIMER_SUPPORT;
use clap_sys::host::clap_host;
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{CLAP_PROCESS_ERROR, clap_process, clap_process_status};
use nice_plug::wrapper::clap::Wrapper;

use super::events::Events;
use super::gestures::{self, GestureReceiver};
use super::host::Host;
use super::timer::{self, Timer};
use super::{gui, params, render, state};
use crate::editor::{Editor, Parent};
use crate::params::Parameters;
use crate::plugin::Rockpool;
use crate::plugin::embedding::Embedding;
use crate::plugin::project::Project;

/// What the host holds. nice-plug's functions find their state through `plugin_data`, so `outer` shares most of them.
#[repr(C)]
pub(super) struct Instance {
    outer: clap_plugin,
    inner: clap_plugin,
    /// The bits of an `f32`, which is how nice-plug keeps it.
    sample_rate: AtomicU32,
    pub parameters: Arc<Parameters>,
    pub gestures: GestureReceiver,
    pub host: Arc<Host>,
    pub project: Project,
    /// For the main thread only.
    pub embedding: Embedding,
    timer: Timer,
}

impl Instance {
    /// # Safety
    /// The host must outlive it.
    pub unsafe fn new(raw_host: *const clap_host) -> Option<Box<Self>> {
        // SAFETY: the caller vouches for the host.
        let (wrapper, parameters) = Rockpool::wrapped(|| unsafe { Wrapper::<Rockpool>::new(raw_host) })?;
        let inner = *wrapper.clap_plugin.borrow();
        // nice-plug's `destroy` takes this reference back.
        let _ = Arc::into_raw(wrapper);
        let outer = clap_plugin {
            init: Some(init),
            destroy: Some(destroy),
            activate: Some(activate),
            process: Some(process),
            get_extension: Some(extension),
            on_main_thread: Some(on_main_thread),
            ..inner
        };
        let (sender, gestures) = gestures::queue(parameters.clone());
        // SAFETY: as above.
        let host = Arc::new(unsafe { Host::new(raw_host, sender) });
        let editor = Arc::new(Editor::new(parameters.clone()));
        Some(Box::new(Self {
            outer,
            inner,
            sample_rate: AtomicU32::new(0),
            gestures,
            project: Project::new(parameters.clone()),
            embedding: Embedding::new(editor, Rc::new(host.clone())),
            timer: Timer::default(),
            host,
            parameters,
        }))
    }

    /// # Safety
    /// It must be null, or what the factory gave the host.
    pub unsafe fn of<'a>(plugin: *const clap_plugin) -> Option<&'a Self> {
        // SAFETY: `outer` is the first field.
        unsafe { plugin.cast::<Self>().as_ref() }
    }

    /// On the main thread. Returns whether it has opened.
    pub fn open_editor(&self) -> bool {
        let is_open = self.embedding.open(Parent::Later, self.host.clone());
        if is_open {
            self.timer.start(&self.host);
        }
        is_open
    }

    /// On the main thread.
    pub fn close_editor(&self) {
        self.timer.stop(&self.host);
        self.embedding.close();
    }

    /// On the main thread: does what other threads have left for it.
    pub fn catch_up(&self) {
        self.host.catch_up();
        // Unlike a VST3 host, a CLAP host need not set a size that it has agreed to.
        if let Some(size) = self.embedding.window().and_then(|window| window.on_main_thread()) {
            self.embedding.set_size(size);
        }
    }

    pub fn inner_params(&self) -> Option<&clap_plugin_params> {
        // SAFETY: the extension of that name has that type, and lasts as long as the instance.
        unsafe { self.inner_extension(CLAP_EXT_PARAMS).cast::<clap_plugin_params>().as_ref() }
    }

    fn inner_extension(&self, id: &CStr) -> *const c_void {
        // SAFETY: it is nice-plug's function, for nice-plug's instance.
        self.inner.get_extension.map_or(null(), |get| unsafe { get(&self.inner, id.as_ptr()) })
    }
}

unsafe extern "C" fn init(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes what the factory gave it, and its call is passed on as it is.
    unsafe {
        let Some(instance) = Instance::of(plugin) else { return false };
        instance.host.find_extensions();
        instance.inner.init.is_some_and(|init| init(plugin))
    }
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host passes what the factory gave it, and never uses it again.
    unsafe {
        let Some(instance) = Instance::of(plugin) else { return };
        instance.close_editor();
        if let Some(destroy) = instance.inner.destroy {
            destroy(plugin);
        }
        drop(Box::from_raw(plugin.cast::<Instance>().cast_mut()));
    }
}

unsafe extern "C" fn extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    // SAFETY: the host passes what the factory gave it.
    let Some(instance) = (unsafe { Instance::of(plugin) }) else { return null() };
    if id.is_null() {
        return null();
    }
    // SAFETY: an id that is not null is a C string.
    match unsafe { CStr::from_ptr(id) } {
        id if id == CLAP_EXT_GUI && Editor::is_supported() => (&raw const gui::EXTENSION).cast(),
        id if id == CLAP_EXT_GUI => null(),
        id if id == CLAP_EXT_PARAMS => (&raw const params::EXTENSION).cast(),
        id if id == CLAP_EXT_RENDER => (&raw const render::EXTENSION).cast(),
        id if id == CLAP_EXT_STATE => (&raw const state::EXTENSION).cast(),
        id if id == CLAP_EXT_TAIL => (&raw const TAIL).cast(),
        id if id == CLAP_EXT_TIMER_SUPPORT => (&raw const timer::EXTENSION).cast(),
        id => instance.inner_extension(id),
    }
}

static TAIL: clap_plugin_tail = clap_plugin_tail { get: Some(tail) };

/// A score plays with no input at all, so the plugin must never be put to sleep.
extern "C" fn tail(_: *const clap_plugin) -> u32 {
    u32::MAX
}

unsafe extern "C" fn on_main_thread(plugin: *const clap_plugin) {
    // SAFETY: the host passes what the factory gave it.
    if let Some(instance) = unsafe { Instance::of(plugin) } {
        instance.catch_up();
    }
}

unsafe extern "C" fn activate(plugin: *const clap_plugin, sample_rate: f64, least: u32, most: u32) -> bool {
    // SAFETY: the host passes what the factory gave it, and its call is passed on as it is.
    unsafe {
        let Some(instance) = Instance::of(plugin) else { return false };
        instance.sample_rate.store((sample_rate as f32).to_bits(), Ordering::Relaxed);
        instance.inner.activate.is_some_and(|activate| activate(plugin, sample_rate, least, most))
    }
}

unsafe extern "C" fn process(plugin: *const clap_plugin, process: *const clap_process) -> clap_process_status {
    // SAFETY: the host passes what the factory gave it, and a buffer that is valid during the call.
    let (Some(instance), Some(process)) = (unsafe { (Instance::of(plugin), process.as_ref()) }) else {
        return CLAP_PROCESS_ERROR;
    };
    // SAFETY: it is the host's list, or null.
    unsafe { instance.gestures.deliver(process.out_events) };
    let sample_rate = f32::from_bits(instance.sample_rate.load(Ordering::Relaxed)).into();
    let events = Events::new(process.in_events, sample_rate);
    let list = events.list();
    let process = clap_process { in_events: if process.in_events.is_null() { null() } else { &list }, ..*process };
    // SAFETY: it is the host's buffer but for `list`, which outlives the call.
    instance.inner.process.map_or(CLAP_PROCESS_ERROR, |inner| unsafe { inner(plugin, &process) })
}
