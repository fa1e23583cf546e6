//! Makes any saved state one that nice-plug will load. It would refuse a damaged one, and the host would then save the
//! default score over it.

use std::collections::BTreeMap;
use std::ffi::c_void;
use std::io::{BufRead, Cursor};

use nice_plug::prelude::PluginState;

use crate::params::Controls;
use crate::store::{DAMAGED, has_scores, value_of};

pub struct Mended {
    pub json: Vec<u8>,
    /// Whether the host is told that the state has been loaded.
    pub is_loaded: bool,
}

pub fn is_sound(json: &[u8]) -> bool {
    serde_json::from_slice::<PluginState>(json).is_ok()
}

pub fn mended(json: Vec<u8>) -> Mended {
    if is_sound(&json) {
        return Mended { json, is_loaded: true };
    }
    let damaged = String::from_utf8_lossy(&json).into_owned();
    let is_loaded = has_scores(&damaged);
    let ids = Controls::completed(&BTreeMap::new()).into_keys().filter(|_| is_loaded);
    let params = ids.filter_map(|id| value_of(&damaged, &id).map(|value| (id, value))).collect();
    // Some hosts give a new instance an empty state. Nothing is lost there, so there is nothing to tell.
    let fields = (!damaged.is_empty()).then(|| (DAMAGED.to_owned(), damaged)).into_iter().collect();
    let state = PluginState { version: if is_loaded { "mended" } else { HOLLOW }.to_owned(), params, fields };
    Mended { json: serde_json::to_vec(&state).unwrap_or_default(), is_loaded }
}

/// The version of a state that brings no score, and so must leave the parameters alone too.
const HOLLOW: &str = "hollow";

pub fn is_hollow(state: &PluginState) -> bool {
    state.version == HOLLOW
}

/// Reads from a mended state into a C buffer, and says how many bytes.
///
/// # Safety
/// The buffer must have room for that many bytes. They need not be initialised.
#[expect(unsafe_code, reason = "both plugin formats are C interfaces")]
pub unsafe fn give(state: &mut Cursor<Vec<u8>>, buffer: *mut c_void, room: usize) -> usize {
    let rest = state.fill_buf().unwrap_or_default();
    let count = rest.len().min(room);
    // SAFETY: both have `count` bytes, and the buffer is not the state's.
    unsafe { buffer.cast::<u8>().copy_from_nonoverlapping(rest.as_ptr(), count) };
    state.consume(count);
    count
}
