#![expect(clippy::undocumented_unsafe_blocks, reason = "the test is the host, and keeps to the interface")]

use std::io::Cursor;

use nice_plug::wrapper::vst3::vst3::ComPtr;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    IComponent_iid, IComponentTrait, IEditController, IEditControllerTrait,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::kResultFalse;

use super::state::Memory;
use super::*;

fn instance() -> ComPtr<IComponent> {
    let (mut class, mut instance) = (unsafe { std::mem::zeroed::<PClassInfo>() }, null_mut());
    unsafe {
        let factory = ComPtr::from_raw(factory()).unwrap();
        assert_eq!(
            (factory.getClassInfo(0, &mut class), factory.getClassInfo(1, &mut class)),
            (kResultOk, kInvalidArgument)
        );
        assert_eq!(factory.createInstance(class.cid.as_ptr(), IComponent_iid.as_ptr(), &mut instance), kResultOk);
        ComPtr::from_raw(instance.cast()).unwrap()
    }
}

/// What the host is told of loading these bytes, and what is saved after that.
fn reloaded(state: &str) -> (tresult, String) {
    // A host may have a header of its own before the state.
    let mut given = Cursor::new(format!("head{state}").into_bytes());
    given.set_position(4);
    let [given, saved] = [given, Cursor::default()].map(|bytes| ComWrapper::new(Memory(bytes.into())));
    let instance = instance();
    let result = unsafe { IComponentTrait::setState(&instance, given.as_com_ref().unwrap().as_ptr()) };
    unsafe { IComponentTrait::getState(&instance, saved.as_com_ref().unwrap().as_ptr()) };
    (result, String::from_utf8(saved.0.take().into_inner()).unwrap())
}

#[test]
fn a_state_is_loaded_whole_or_as_far_as_it_goes() {
    let state = r#"{"version":"0.1.0","params":{"seed":{"i32":7}},"fields":{"document":"{\"format\":1,\"scenes\":[{\"text\":\"bd sd hh\"}]}"}}"#;
    let (result, saved) = reloaded(state);
    assert!(result == kResultOk && saved.contains(r#"[{\"text\":\"bd sd hh\"}]}"}"#), "{saved}");
    let (result, saved) = reloaded(state.split(" hh").next().unwrap());
    assert!(
        result == kResultOk && saved.contains(r#"[{\"text\":\"bd sd\"}]"#) && saved.contains(r#""seed":{"i32":7}"#)
    );
    let (result, saved) = reloaded("only words");
    assert!(result == kResultFalse && saved.contains("only words") && saved.contains("cannot read the saved score"));
}

/// Saved projects name the plugin and its parameters by these numbers.
#[test]
fn the_class_and_the_parameters_keep_their_ids() {
    assert_eq!(<Rockpool as nice_plug::prelude::Vst3Plugin>::VST3_CLASS_ID, *b"RockpoolPatterns");
    let controller = instance().cast::<IEditController>().unwrap();
    let ids = [0, 16, 24, 33].map(|index| unsafe {
        let mut parameter = std::mem::zeroed();
        controller.getParameterInfo(index, &mut parameter);
        parameter.id
    });
    assert_eq!(ids, [102_203_515, 109_254_796, 102_738_885, 1_336_600_346]);
}
