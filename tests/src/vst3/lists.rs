//! The lists of events and of parameter changes that go with a VST3 buffer.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ptr::null_mut;
use std::thread::{self, ThreadId};

use vst3::Steinberg::Vst::{
    Event, IEventList, IEventListTrait, IParamValueQueue, IParamValueQueueTrait, IParameterChanges,
    IParameterChangesTrait,
};
use vst3::Steinberg::{kInvalidArgument, kNotImplemented, kResultFalse, kResultOk, tresult};
use vst3::{Class, ComWrapper};

use super::pointer;

pub(super) struct Events {
    /// The events, each with the thread that added it.
    pub events: RefCell<Vec<(Event, ThreadId)>>,
    room: usize,
}

impl Class for Events {
    type Interfaces = (IEventList,);
}

impl Events {
    pub fn new(events: Vec<Event>, room: usize) -> Self {
        let events = events.into_iter().map(|event| (event, thread::current().id())).collect();
        Self { events: RefCell::new(events), room }
    }
}

impl IEventListTrait for Events {
    unsafe fn getEventCount(&self) -> i32 {
        self.events.borrow().len() as i32
    }

    unsafe fn getEvent(&self, index: i32, place: *mut Event) -> tresult {
        let Some(&(event, _)) = self.events.borrow().get(index as usize) else { return kInvalidArgument };
        unsafe { place.write(event) };
        kResultOk
    }

    unsafe fn addEvent(&self, event: *mut Event) -> tresult {
        let mut events = self.events.borrow_mut();
        if events.len() == self.room {
            return kResultFalse;
        }
        events.push((unsafe { *event }, thread::current().id()));
        kResultOk
    }
}

/// A parameter's position from an offset on.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub offset: i32,
    pub position: f64,
}

pub(super) struct Changes(Vec<ComWrapper<Points>>);

impl Class for Changes {
    type Interfaces = (IParameterChanges,);
}

impl Changes {
    pub fn new(changes: BTreeMap<u32, Vec<Point>>) -> Self {
        Self(changes.into_iter().map(|(id, points)| ComWrapper::new(Points { id, points })).collect())
    }
}

impl IParameterChangesTrait for Changes {
    unsafe fn getParameterCount(&self) -> i32 {
        self.0.len() as i32
    }

    unsafe fn getParameterData(&self, index: i32) -> *mut IParamValueQueue {
        self.0.get(index as usize).map_or(null_mut(), pointer)
    }

    unsafe fn addParameterData(&self, _: *const u32, _: *mut i32) -> *mut IParamValueQueue {
        null_mut()
    }
}

struct Points {
    id: u32,
    points: Vec<Point>,
}

impl Class for Points {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Points {
    unsafe fn getParameterId(&self) -> u32 {
        self.id
    }

    unsafe fn getPointCount(&self) -> i32 {
        self.points.len() as i32
    }

    unsafe fn getPoint(&self, index: i32, offset: *mut i32, position: *mut f64) -> tresult {
        let Some(point) = self.points.get(index as usize) else { return kInvalidArgument };
        unsafe {
            offset.write(point.offset);
            position.write(point.position);
        }
        kResultOk
    }

    unsafe fn addPoint(&self, _: i32, _: f64, _: *mut i32) -> tresult {
        kNotImplemented
    }
}
