//! CLAP's way to the editor's window. The host makes all of these calls on its main thread.

use std::ffi::{CStr, c_char};

use clap_sys::ext::gui::{
    CLAP_WINDOW_API_COCOA, CLAP_WINDOW_API_WIN32, CLAP_WINDOW_API_X11, clap_gui_resize_hints, clap_plugin_gui,
    clap_window,
};
use clap_sys::plugin::clap_plugin;

use super::instance::Instance;
use crate::editor::{Parent, Size, Window};

const API: &CStr = if cfg!(windows) {
    CLAP_WINDOW_API_WIN32
} else if cfg!(target_os = "macos") {
    CLAP_WINDOW_API_COCOA
} else {
    CLAP_WINDOW_API_X11
};

pub(super) static EXTENSION: clap_plugin_gui = clap_plugin_gui {
    is_api_supported: Some(is_supported),
    get_preferred_api: Some(preferred_api),
    create: Some(create),
    destroy: Some(destroy),
    set_scale: Some(set_scale),
    get_size: Some(size),
    can_resize: Some(can_resize),
    get_resize_hints: Some(resize_hints),
    adjust_size: Some(adjust_size),
    set_size: Some(set_size),
    set_parent: Some(set_parent),
    set_transient: Some(set_transient),
    suggest_title: Some(suggest_title),
    show: Some(show),
    hide: Some(hide),
};

unsafe extern "C" fn is_supported(_: *const clap_plugin, api: *const c_char, is_floating: bool) -> bool {
    // SAFETY: a name that is not null is a C string.
    !is_floating && !api.is_null() && unsafe { CStr::from_ptr(api) } == API
}

unsafe extern "C" fn preferred_api(_: *const clap_plugin, api: *mut *const c_char, is_floating: *mut bool) -> bool {
    // SAFETY: the host has given these places for the answer.
    let (Some(api), Some(is_floating)) = (unsafe { (api.as_mut(), is_floating.as_mut()) }) else { return false };
    *api = API.as_ptr();
    *is_floating = false;
    true
}

unsafe extern "C" fn create(plugin: *const clap_plugin, api: *const c_char, is_floating: bool) -> bool {
    // SAFETY: the host passes what the factory gave it, and the name of an API.
    unsafe {
        let Some(instance) = Instance::of(plugin) else { return false };
        is_supported(plugin, api, is_floating) && instance.open_editor()
    }
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host passes what the factory gave it.
    if let Some(instance) = unsafe { Instance::of(plugin) } {
        instance.close_editor();
        // A host that is closing the project asks about saving before it makes another callback.
        instance.host.catch_up();
    }
}

unsafe extern "C" fn set_scale(plugin: *const clap_plugin, scale: f64) -> bool {
    // SAFETY: the host passes what the factory gave it.
    unsafe { Instance::of(plugin) }.is_some_and(|instance| instance.embedding.set_scale(scale))
}

unsafe extern "C" fn size(plugin: *const clap_plugin, width: *mut u32, height: *mut u32) -> bool {
    // SAFETY: the host passes what the factory gave it, and places for the answer.
    unsafe { Instance::of(plugin).is_some_and(|instance| answer(width, height, instance.embedding.tell_size())) }
}

extern "C" fn can_resize(_: *const clap_plugin) -> bool {
    true
}

unsafe extern "C" fn resize_hints(_: *const clap_plugin, hints: *mut clap_gui_resize_hints) -> bool {
    // SAFETY: the host has given this place for the answer.
    let Some(hints) = (unsafe { hints.as_mut() }) else { return false };
    *hints = clap_gui_resize_hints {
        can_resize_horizontally: true,
        can_resize_vertically: true,
        preserve_aspect_ratio: false,
        aspect_ratio_width: 1,
        aspect_ratio_height: 1,
    };
    true
}

unsafe extern "C" fn adjust_size(plugin: *const clap_plugin, width: *mut u32, height: *mut u32) -> bool {
    if width.is_null() || height.is_null() {
        return false;
    }
    // SAFETY: the host passes what the factory gave it, and a size that is to be changed in place.
    unsafe {
        let Some(instance) = Instance::of(plugin) else { return false };
        answer(width, height, instance.embedding.adjusted(Size::new(*width, *height)))
    }
}

unsafe extern "C" fn set_size(plugin: *const clap_plugin, width: u32, height: u32) -> bool {
    // SAFETY: the host passes what the factory gave it.
    unsafe { Instance::of(plugin) }.is_some_and(|instance| instance.embedding.set_size(Size::new(width, height)))
}

unsafe extern "C" fn set_parent(plugin: *const clap_plugin, parent: *const clap_window) -> bool {
    // SAFETY: the host passes what the factory gave it, and a window of the API that `create` has agreed to. All kinds
    // of handle are as large as a pointer.
    unsafe {
        let Some(instance) = Instance::of(plugin) else { return false };
        let Some(parent) = parent.as_ref().and_then(|parent| Parent::of(parent.specific.ptr)) else { return false };
        let is_embedded = instance.embedding.window().is_some_and(|window| window.set_parent(parent));
        instance.embedding.correct_size();
        is_embedded
    }
}

extern "C" fn set_transient(_: *const clap_plugin, _: *const clap_window) -> bool {
    false
}

extern "C" fn suggest_title(_: *const clap_plugin, _: *const c_char) {}

unsafe extern "C" fn show(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes what the factory gave it.
    unsafe { with_window(plugin, Window::show) }
}

unsafe extern "C" fn hide(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes what the factory gave it.
    unsafe { with_window(plugin, Window::hide) }
}

unsafe fn with_window(plugin: *const clap_plugin, work: impl FnOnce(&Window) -> bool) -> bool {
    // SAFETY: the caller passes what the factory gave the host.
    let window = unsafe { Instance::of(plugin) }.and_then(|instance| instance.embedding.window());
    window.is_some_and(|window| work(&window))
}

unsafe fn answer(width: *mut u32, height: *mut u32, size: Size) -> bool {
    // SAFETY: the caller passes the host's places for the answer.
    let (Some(width), Some(height)) = (unsafe { (width.as_mut(), height.as_mut()) }) else { return false };
    *width = size.width;
    *height = size.height;
    true
}
