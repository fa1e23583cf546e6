//! The audio side of a VST3 instance.

use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::ProcessModes_::kOffline;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::*;

use super::{Instance, forward};

impl Instance {
    fn set_offline(&self, is_offline: bool) {
        self.remote.offline.set(is_offline);
    }
}

impl IAudioProcessorTrait for Instance {
    forward! { IAudioProcessorTrait:
        getBusArrangement(direction: BusDirection, index: i32, speakers: *mut SpeakerArrangement) -> tresult;
        canProcessSampleSize(size: i32) -> tresult;
        getLatencySamples() -> u32;
    }

    /// nice-plug would refuse a null list of inputs, though an instrument has none.
    unsafe fn setBusArrangements(
        &self,
        inputs: *mut SpeakerArrangement,
        input_count: i32,
        outputs: *mut SpeakerArrangement,
        output_count: i32,
    ) -> tresult {
        let inputs = if input_count == 0 { std::ptr::dangling_mut() } else { inputs };
        // SAFETY: the host's call is passed on, and an empty list is not read.
        unsafe { self.inner.setBusArrangements(inputs, input_count, outputs, output_count) }
    }

    /// nice-plug would learn the mode one setup late.
    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        // SAFETY: the setup is valid during the call, which is passed on as it is.
        unsafe {
            let Some(&ProcessSetup { processMode, symbolicSampleSize, .. }) = setup.as_ref() else {
                return kInvalidArgument;
            };
            if self.inner.canProcessSampleSize(symbolicSampleSize) != kResultOk {
                return kResultFalse;
            }
            self.set_offline(is_offline(processMode));
            self.was_buffer_offline.set(false);
            let result = self.inner.setupProcessing(setup);
            self.is_set_up.set(result == kResultOk);
            result
        }
    }

    unsafe fn setProcessing(&self, is_on: TBool) -> tresult {
        self.handler.is_processing.set(is_on != 0);
        // SAFETY: the host's call is passed on as it is.
        unsafe { self.inner.setProcessing(is_on) }
    }

    unsafe fn process(&self, data: *mut ProcessData) -> tresult {
        // SAFETY: the data is valid during the call.
        let Some(buffer) = (unsafe { data.as_mut() }) else { return kInvalidArgument };
        // nice-plug would panic.
        if !self.is_set_up.is_on() {
            return kNotInitialized;
        }
        // Some hosts name the mode only in the setup, and some only in each buffer. The latest change counts.
        let is_offline = is_offline(buffer.processMode);
        if is_offline != self.was_buffer_offline.is_on() {
            self.was_buffer_offline.set(is_offline);
            self.set_offline(is_offline);
        }
        // SAFETY: the host has that many outputs, and its call is passed on.
        unsafe {
            if !buffer.outputs.is_null() {
                // A host may leave the flags of its last plugin there, and would then skip our sound.
                for output in std::slice::from_raw_parts_mut(buffer.outputs, buffer.numOutputs.max(0) as usize) {
                    output.silenceFlags = 0;
                }
            }
            self.inner.process(data)
        }
    }

    /// A score plays with no input at all, so the plugin must never be put to sleep.
    unsafe fn getTailSamples(&self) -> u32 {
        kInfiniteTail
    }
}

fn is_offline(mode: i32) -> bool {
    i64::from(mode) == i64::from(kOffline)
}
