//! What a VST3's controller can call. All of it is for the UI thread.

use std::sync::{Arc, Mutex};

use vst3::Class;
use vst3::Steinberg::Vst::{IComponentHandler, IComponentHandler2, IComponentHandler2Trait, IComponentHandlerTrait};
use vst3::Steinberg::{FIDString, TBool, kInvalidArgument, kNotImplemented, kResultOk, tresult};

use super::Steps;
use crate::monitor::{Monitor, Thread, lock};
use crate::{Call, Input};

pub(super) struct Handler {
    monitor: Arc<Monitor>,
    steps: Steps,
    /// The edits that go back to the plugin with the next buffer.
    echoes: Mutex<Vec<Input>>,
}

impl Class for Handler {
    type Interfaces = (IComponentHandler, IComponentHandler2);
}

impl Handler {
    pub fn new(monitor: Arc<Monitor>, steps: Steps) -> Self {
        Self { monitor, steps, echoes: Mutex::default() }
    }

    pub fn take_echoes(&self) -> Vec<Input> {
        std::mem::take(&mut lock(&self.echoes))
    }

    fn record_on_main_thread(&self, name: &str, call: Call) -> tresult {
        self.monitor.check_thread(name, Thread::Main);
        self.monitor.record(call);
        kResultOk
    }
}

impl IComponentHandlerTrait for Handler {
    unsafe fn beginEdit(&self, id: u32) -> tresult {
        self.record_on_main_thread("beginEdit", Call::Begin(id))
    }

    unsafe fn performEdit(&self, id: u32, position: f64) -> tresult {
        let Some(&steps) = self.steps.get(&id) else { return kInvalidArgument };
        let value = if steps > 1.0 { (position * steps).round() } else { position };
        lock(&self.echoes).push(Input::Value(id, value));
        self.record_on_main_thread("performEdit", Call::Set(id, value))
    }

    unsafe fn endEdit(&self, id: u32) -> tresult {
        self.record_on_main_thread("endEdit", Call::End(id))
    }

    unsafe fn restartComponent(&self, _: i32) -> tresult {
        self.record_on_main_thread("restartComponent", Call::Restart)
    }
}

impl IComponentHandler2Trait for Handler {
    unsafe fn setDirty(&self, _: TBool) -> tresult {
        self.record_on_main_thread("setDirty", Call::Modified)
    }

    unsafe fn requestOpenEditor(&self, _: FIDString) -> tresult {
        kNotImplemented
    }

    unsafe fn startGroupEdit(&self) -> tresult {
        kNotImplemented
    }

    unsafe fn finishGroupEdit(&self) -> tresult {
        kNotImplemented
    }
}
