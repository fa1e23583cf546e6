//! One VST3 instance, which stands in front of nice-plug's and passes on the calls that it has nothing to add to.

mod forwarded;
mod processor;

use std::ffi::CStr;
use std::io::{Read, Write};
use std::ptr::null_mut;
use std::sync::Arc;

use nice_plug::wrapper::vst3::Wrapper;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::*;
use nice_plug::wrapper::vst3::vst3::{Class, ComRef};

use super::handler::Handler;
use super::stream::Stream;
use super::verdict;
use super::view::View;
use crate::editor::Editor;
use crate::limits::STATE_BYTES;
use crate::link::Remote;
use crate::plugin::Rockpool;
use crate::plugin::project::Project;
use crate::threads::Switch;
use forwarded::forward;

pub(super) struct Instance {
    inner: Wrapper<Rockpool>,
    project: Project,
    editor: Arc<Editor>,
    handler: Arc<Handler>,
    remote: Arc<Remote>,
    is_set_up: Switch,
    /// The last buffer since the last setup said that it was offline.
    was_buffer_offline: Switch,
}

impl Class for Instance {
    type Interfaces = (
        IComponent,
        IEditController,
        IAudioProcessor,
        IMidiMapping,
        INoteExpressionController,
        IProcessContextRequirements,
        IUnitInfo,
    );
}

impl Instance {
    pub fn new() -> Option<Self> {
        let (inner, handle) = Rockpool::wrapped(Wrapper::new)?;
        Some(Self {
            inner,
            project: Project::new(handle.clone()),
            editor: Arc::new(Editor::new(handle.clone())),
            handler: Arc::new(Handler::new(handle.controls.clone())),
            remote: handle.store.remote.clone(),
            is_set_up: Switch::default(),
            was_buffer_offline: Switch::default(),
        })
    }
}

impl IPluginBaseTrait for Instance {
    forward! { IPluginBaseTrait: initialize(context: *mut FUnknown) -> tresult; }

    unsafe fn terminate(&self) -> tresult {
        self.handler.set_host(None);
        kResultOk
    }
}

impl IComponentTrait for Instance {
    forward! { IComponentTrait:
        getControllerClassId(class: *mut TUID) -> tresult;
        setIoMode(mode: IoMode) -> tresult;
        getBusCount(media: MediaType, direction: BusDirection) -> i32;
        getBusInfo(media: MediaType, direction: BusDirection, index: i32, bus: *mut BusInfo) -> tresult;
        getRoutingInfo(input: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult;
        activateBus(media: MediaType, direction: BusDirection, index: i32, is_on: TBool) -> tresult;
        setActive(is_on: TBool) -> tresult;
    }

    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: a stream that is not null is valid during the call.
        let Some(stream) = (unsafe { ComRef::from_raw(stream) }) else { return kInvalidArgument };
        let mut json = Vec::new();
        let _ = Stream(stream).take(STATE_BYTES).read_to_end(&mut json);
        verdict(self.project.load(&json))
    }

    unsafe fn getState(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: a stream that is not null is valid during the call.
        let Some(stream) = (unsafe { ComRef::from_raw(stream) }) else { return kInvalidArgument };
        verdict(self.project.save().is_some_and(|json| Stream(stream).write_all(&json).is_ok()))
    }
}

impl IEditControllerTrait for Instance {
    forward! { IEditControllerTrait:
        setComponentState(stream: *mut IBStream) -> tresult;
        setState(stream: *mut IBStream) -> tresult;
        getState(stream: *mut IBStream) -> tresult;
        getParameterCount() -> i32;
        getParamStringByValue(id: ParamID, value: ParamValue, text: *mut String128) -> tresult;
        getParamValueByString(id: ParamID, text: *mut TChar, value: *mut ParamValue) -> tresult;
        normalizedParamToPlain(id: ParamID, value: ParamValue) -> ParamValue;
        plainParamToNormalized(id: ParamID, value: ParamValue) -> ParamValue;
        getParamNormalized(id: ParamID) -> ParamValue;
        setParamNormalized(id: ParamID, value: ParamValue) -> tresult;
    }

    /// nice-plug would describe one parameter more than there are.
    unsafe fn getParameterInfo(&self, index: i32, info: *mut ParameterInfo) -> tresult {
        // SAFETY: the host's call is passed on as it is.
        unsafe {
            if index < self.inner.getParameterCount() {
                self.inner.getParameterInfo(index, info)
            } else {
                kInvalidArgument
            }
        }
    }

    unsafe fn setComponentHandler(&self, host: *mut IComponentHandler) -> tresult {
        // SAFETY: it is the host's handler, or null.
        self.handler.set_host(unsafe { ComRef::from_raw(host) }.map(|host| host.to_com_ptr()));
        kResultOk
    }

    unsafe fn createView(&self, name: FIDString) -> *mut IPlugView {
        // SAFETY: a name that is not null is a C string.
        let is_editor = name.is_null() || unsafe { CStr::from_ptr(name) == CStr::from_ptr(ViewType::kEditor) };
        if is_editor && Editor::is_supported() {
            View::create(self.editor.clone(), self.handler.clone())
        } else {
            null_mut()
        }
    }
}
