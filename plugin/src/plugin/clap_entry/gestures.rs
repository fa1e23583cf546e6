//! Brings the editor's gestures to a CLAP host, which takes them as events of a buffer or a flush.
//!
//! They go out on a buffer's first sample, before any note. So the events stay in order, and what the host records is
//! what was heard.

use std::ptr::null_mut;
use std::sync::Arc;

use atomic_refcell::AtomicRefCell;
use clap_sys::events::{
    CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_IS_LIVE, CLAP_EVENT_PARAM_GESTURE_BEGIN, CLAP_EVENT_PARAM_GESTURE_END,
    CLAP_EVENT_PARAM_VALUE, clap_event_header, clap_event_param_gesture, clap_event_param_value, clap_output_events,
};
use rtrb::{Consumer, Producer, RingBuffer};

use crate::editor::Edit;
use crate::limits::WAITING_GESTURES;
use crate::params::Parameters;
use crate::threads::lock;

#[derive(Clone, Copy)]
struct Step {
    edit: Edit,
    id: u32,
}

pub(super) fn queue(parameters: Arc<Parameters>) -> (GestureSender, GestureReceiver) {
    let (producer, consumer) = RingBuffer::new(WAITING_GESTURES);
    let sender = GestureSender { steps: producer.into(), parameters: parameters.clone() };
    (sender, GestureReceiver { steps: consumer.into(), parameters })
}

pub(super) struct GestureSender {
    #[expect(clippy::disallowed_types, reason = "only the window's thread and the main thread send")]
    steps: std::sync::Mutex<Producer<Step>>,
    parameters: Arc<Parameters>,
}

impl GestureSender {
    /// Returns whether any of the edits was a part of a gesture.
    pub fn send(&self, edits: &[Edit]) -> bool {
        let controls = &self.parameters.controls;
        let mut has_gestures = false;
        for &edit in edits {
            let (Edit::Begin(control) | Edit::Set(control, _) | Edit::End(control)) = edit else { continue };
            has_gestures = true;
            if lock(&self.steps).push(Step { edit, id: controls.host_id(control) }).is_err() {
                edit.apply(controls);
            }
        }
        has_gestures
    }
}

pub(super) struct GestureReceiver {
    /// CLAP never flushes during a buffer, so this is always free.
    steps: AtomicRefCell<Consumer<Step>>,
    parameters: Arc<Parameters>,
}

impl GestureReceiver {
    /// Makes the waiting gestures heard, and sends them. What the host refuses waits for the next time.
    ///
    /// # Safety
    /// The list must be the host's, or null.
    pub unsafe fn deliver(&self, list: *const clap_output_events) {
        let Ok(mut steps) = self.steps.try_borrow_mut() else { return };
        while let Ok(&step) = steps.peek() {
            step.edit.apply(&self.parameters.controls);
            // SAFETY: the caller vouches for the list.
            if unsafe { list.as_ref() }.is_some_and(|list| !self.push(step, list)) {
                return;
            }
            let _ = steps.pop();
        }
    }

    fn push(&self, Step { edit, id }: Step, list: &clap_output_events) -> bool {
        let Some(try_push) = list.try_push else { return true };
        let gesture =
            |kind| clap_event_param_gesture { header: header::<clap_event_param_gesture>(kind), param_id: id };
        // SAFETY: each event begins with a header that gives its type and its size.
        unsafe {
            match edit {
                Edit::Begin(_) => try_push(list, as_header(&gesture(CLAP_EVENT_PARAM_GESTURE_BEGIN))),
                Edit::End(_) => try_push(list, as_header(&gesture(CLAP_EVENT_PARAM_GESTURE_END))),
                Edit::Set(control, position) => {
                    let steps = self.parameters.controls.get(control).steps();
                    let position = f64::from(position);
                    let value = steps.map_or(position, |steps| (position * steps as f64).round());
                    try_push(list, as_header(&value_event(id, value)))
                }
                Edit::Modified => true,
            }
        }
    }
}

fn value_event(param_id: u32, value: f64) -> clap_event_param_value {
    const ANY: i16 = -1;
    clap_event_param_value {
        header: header::<clap_event_param_value>(CLAP_EVENT_PARAM_VALUE),
        param_id,
        cookie: null_mut(),
        note_id: ANY.into(),
        port_index: ANY,
        channel: ANY,
        key: ANY,
        value,
    }
}

fn header<E>(kind: u16) -> clap_event_header {
    let size = size_of::<E>() as u32;
    clap_event_header { size, time: 0, space_id: CLAP_CORE_EVENT_SPACE_ID, type_: kind, flags: CLAP_EVENT_IS_LIVE }
}

fn as_header<E>(event: &E) -> *const clap_event_header {
    std::ptr::from_ref(event).cast()
}
