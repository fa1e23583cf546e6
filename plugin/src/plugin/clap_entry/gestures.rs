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
use crate::params::Controls;
use crate::threads::lock;

#[derive(Clone, Copy)]
struct Step {
    edit: Edit,
    id: u32,
}

pub(super) fn queue(controls: Arc<Controls>) -> (GestureSender, GestureReceiver) {
    let (producer, consumer) = RingBuffer::new(WAITING_GESTURES);
    let sender = GestureSender { steps: producer.into(), controls: controls.clone() };
    (sender, GestureReceiver { steps: consumer.into(), controls })
}

pub(super) struct GestureSender {
    #[expect(clippy::disallowed_types, reason = "only the window's thread and the main thread send")]
    steps: std::sync::Mutex<Producer<Step>>,
    controls: Arc<Controls>,
}

impl GestureSender {
    /// Returns whether any of the edits was a part of a gesture.
    pub fn send(&self, edits: &[Edit]) -> bool {
        let controls = &self.controls;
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
    controls: Arc<Controls>,
}

impl GestureReceiver {
    /// Makes the waiting gestures heard, and sends them.
    ///
    /// Nothing is sent again. The list is still empty, so a host that refuses an event will always refuse it.
    ///
    /// # Safety
    /// The list must be the host's, or null.
    pub unsafe fn deliver(&self, list: *const clap_output_events) {
        let Ok(mut steps) = self.steps.try_borrow_mut() else { return };
        while let Ok(step) = steps.pop() {
            step.edit.apply(&self.controls);
            // SAFETY: the caller vouches for the list.
            if let Some(list) = unsafe { list.as_ref() } {
                self.push(step, list);
            }
        }
    }

    fn push(&self, Step { edit, id }: Step, list: &clap_output_events) {
        match edit {
            Edit::Begin(_) => send(list, &gesture_event(id, CLAP_EVENT_PARAM_GESTURE_BEGIN)),
            Edit::End(_) => send(list, &gesture_event(id, CLAP_EVENT_PARAM_GESTURE_END)),
            Edit::Set(control, position) => {
                let position = f64::from(position);
                let steps = self.controls.get(control).steps();
                send(list, &value_event(id, steps.map_or(position, |steps| (position * steps as f64).round())));
            }
            Edit::Modified => {}
        }
    }
}

fn gesture_event(param_id: u32, kind: u16) -> clap_event_param_gesture {
    clap_event_param_gesture { header: header::<clap_event_param_gesture>(kind), param_id }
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

fn send<E>(list: &clap_output_events, event: &E) {
    if let Some(try_push) = list.try_push {
        // SAFETY: each event of this module begins with a header that gives its type and its size.
        unsafe { try_push(list, std::ptr::from_ref(event).cast()) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::params::Control;

    /// The number by which saved projects know the Scene parameter.
    const SCENE_ID: u32 = 109_254_796;

    #[derive(Debug, PartialEq)]
    struct Sent {
        time: u32,
        kind: u16,
        id: u32,
    }

    unsafe extern "C" fn note_and_refuse(list: *const clap_output_events, event: *const clap_event_header) -> bool {
        // SAFETY: the test has made the list, and every event here begins as a gesture does.
        unsafe {
            let event = &*event.cast::<clap_event_param_gesture>();
            let sent = &mut *(*list).ctx.cast::<Vec<Sent>>();
            sent.push(Sent { time: event.header.time, kind: event.header.type_, id: event.param_id });
        }
        false
    }

    #[test]
    fn a_gesture_goes_out_on_the_first_sample_and_is_heard_even_if_the_host_refuses_it() {
        let controls = Arc::<Controls>::default();
        let (sender, receiver) = queue(controls.clone());
        let scene = Control::Scene;
        assert!(sender.send(&[Edit::Begin(scene), Edit::Set(scene, 1.0), Edit::Modified, Edit::End(scene)]));
        assert_eq!(controls.scene(), 0);
        let mut sent = Vec::<Sent>::new();
        let list = clap_output_events { ctx: (&raw mut sent).cast(), try_push: Some(note_and_refuse) };
        // SAFETY: the list is valid during the call.
        unsafe { receiver.deliver(&list) };
        let kinds = [CLAP_EVENT_PARAM_GESTURE_BEGIN, CLAP_EVENT_PARAM_VALUE, CLAP_EVENT_PARAM_GESTURE_END];
        assert_eq!(sent, kinds.map(|kind| Sent { time: 0, kind, id: SCENE_ID }));
        assert_eq!(controls.scene(), 7);
    }
}
