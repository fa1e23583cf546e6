//! Corrects the transport events inside a buffer.
//!
//! When nice-plug splits a buffer it adds each piece's offset to the song position. That is wrong after a transport
//! event inside the buffer, whose position is already that of its own sample. A plugin is not told the offset, so it
//! cannot undo this. Here the offset is taken off each such event before nice-plug reads it.

use std::cell::Cell;
use std::ptr::null;

use clap_sys::events::{CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_TRANSPORT, CLAP_TRANSPORT_HAS_TEMPO};
use clap_sys::events::{clap_event_header, clap_event_transport, clap_input_events};
use clap_sys::fixedpoint::{CLAP_BEATTIME_FACTOR, CLAP_SECTIME_FACTOR};

/// The host's events, with transport events replaced by corrected copies.
pub(super) struct Events {
    host: *const clap_input_events,
    sample_rate: f64,
    /// nice-plug goes through the events in order, and keeps one transport event while it looks at the next.
    copies: [Cell<Option<clap_event_transport>>; 2],
    /// The index of the event that was copied last.
    last_index: Cell<Option<u32>>,
    /// The last copy went into the second place.
    uses_second: Cell<bool>,
}

impl Events {
    pub fn new(host: *const clap_input_events, sample_rate: f64) -> Self {
        Self {
            host,
            sample_rate,
            copies: [const { Cell::new(None) }; 2],
            last_index: Cell::new(None),
            uses_second: Cell::new(false),
        }
    }

    /// The corrected list, which can be used for as long as `self` does not move, unless the host's list is null.
    pub fn list(&self) -> clap_input_events {
        clap_input_events { ctx: (&raw const *self).cast_mut().cast(), size: Some(size), get: Some(get) }
    }

    fn corrected(&self, index: u32, mut event: clap_event_transport) -> *const clap_event_header {
        if event.flags & CLAP_TRANSPORT_HAS_TEMPO != 0 {
            let seconds = f64::from(event.header.time) / self.sample_rate;
            let less = |fixed: i64, amount: f64, one: i64| fixed.saturating_sub((amount * one as f64).round() as i64);
            event.song_pos_beats = less(event.song_pos_beats, seconds / 60.0 * event.tempo, CLAP_BEATTIME_FACTOR);
            event.song_pos_seconds = less(event.song_pos_seconds, seconds, CLAP_SECTIME_FACTOR);
        }
        if self.last_index.get() != Some(index) {
            self.last_index.set(Some(index));
            self.uses_second.set(!self.uses_second.get());
        }
        let [first, second] = &self.copies;
        let copy = if self.uses_second.get() { second } else { first };
        // SAFETY: nothing refers to this copy now: the one that nice-plug may still be keeping is the other.
        (&raw const *unsafe { &mut *copy.as_ptr() }.insert(event)).cast()
    }
}

unsafe extern "C" fn size(list: *const clap_input_events) -> u32 {
    // SAFETY: `list` was made by `Events::list`, from a list of the host's that is not null.
    unsafe {
        let host = (*(*list).ctx.cast::<Events>()).host;
        (*host).size.map_or(0, |size| size(host))
    }
}

unsafe extern "C" fn get(list: *const clap_input_events, index: u32) -> *const clap_event_header {
    // SAFETY: as in `size`. An event is of the type that its header names.
    unsafe {
        let events = &*(*list).ctx.cast::<Events>();
        let event = (*events.host).get.map_or(null(), |get| get(events.host, index));
        match event.as_ref().map(|header| (header.space_id, header.type_)) {
            Some((CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_TRANSPORT)) => events.corrected(index, *event.cast()),
            _ => event,
        }
    }
}
