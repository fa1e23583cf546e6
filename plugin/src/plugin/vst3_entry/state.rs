//! Reads a VST3 host's saved state, and offers it again mended.

use std::cell::RefCell;
use std::ffi::c_void;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::sync::OnceLock;

use nice_plug::wrapper::vst3::vst3::Steinberg::IBStream_::IStreamSeekMode_::{kIBSeekCur, kIBSeekEnd};
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{IComponent, IComponentVtbl};
use nice_plug::wrapper::vst3::vst3::Steinberg::{
    IBStream, IBStreamTrait, kInvalidArgument, kResultFalse, kResultOk, tresult,
};
use nice_plug::wrapper::vst3::vst3::{Class, ComRef, ComWrapper};

use crate::limits::STATE_BYTES;
use crate::plugin::mending::{Mended, give, mended};

/// nice-plug's table of functions, and the same with our `setState`.
static TABLES: OnceLock<[IComponentVtbl; 2]> = OnceLock::new();

/// # Safety
/// It must be nice-plug's component for this plugin, and in no other thread's use.
pub(super) unsafe fn mend_states_of(component: *mut IComponent) {
    // SAFETY: the functions find their object from the component's address, and not from its table.
    unsafe {
        let own = *(*component).vtbl;
        let [_, mending] = TABLES.get_or_init(|| [own, IComponentVtbl { setState: set_state, ..own }]);
        (*component).vtbl = mending;
    }
}

unsafe extern "system" fn set_state(component: *mut IComponent, stream: *mut IBStream) -> tresult {
    // SAFETY: a stream that is not null is valid during the call.
    let Some((stream, [own, _])) = unsafe { ComRef::from_raw(stream) }.zip(TABLES.get()) else {
        return kInvalidArgument;
    };
    let mut json = Vec::new();
    let _ = Stream(stream).take(STATE_BYTES).read_to_end(&mut json);
    let Mended { json, is_loaded } = mended(json);
    let memory = ComWrapper::new(Memory(Cursor::new(json).into()));
    // SAFETY: the host's call is passed on, with a stream that outlives it.
    let result = memory.as_com_ref().map(|memory| unsafe { (own.setState)(component, memory.as_ptr()) });
    result.filter(|_| is_loaded).unwrap_or(kResultFalse)
}

struct Stream<'a>(ComRef<'a, IBStream>);

impl Read for Stream<'_> {
    /// Some hosts call a short read a failure, so only the count is believed.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (room, mut count) = (buffer.len().try_into().unwrap_or(i32::MAX), 0);
        // SAFETY: the buffer has that many bytes.
        unsafe { self.0.read(buffer.as_mut_ptr().cast(), room, &mut count) };
        Ok(count.clamp(0, room) as usize)
    }
}

pub(super) struct Memory(pub RefCell<Cursor<Vec<u8>>>);

impl Class for Memory {
    type Interfaces = (IBStream,);
}

/// Gives the result of a call to a caller that may not want it.
unsafe fn report<T>(place: *mut T, result: Option<T>) -> tresult {
    let Some(result) = result else { return kResultFalse };
    if !place.is_null() {
        // SAFETY: the caller has given this place for it.
        unsafe { place.write(result) };
    }
    kResultOk
}

impl IBStreamTrait for Memory {
    unsafe fn read(&self, buffer: *mut c_void, room: i32, count: *mut i32) -> tresult {
        // SAFETY: the buffer has room for that many bytes.
        unsafe { report(count, Some(give(&mut self.0.borrow_mut(), buffer, room.max(0) as usize) as i32)) }
    }

    unsafe fn write(&self, buffer: *mut c_void, length: i32, count: *mut i32) -> tresult {
        // SAFETY: the buffer holds that many bytes.
        unsafe {
            let bytes = std::slice::from_raw_parts(buffer.cast(), length.max(0) as usize);
            report(count, self.0.borrow_mut().write_all(bytes).ok().map(|()| length))
        }
    }

    unsafe fn seek(&self, offset: i64, mode: i32, position: *mut i64) -> tresult {
        let modes = [(kIBSeekCur, SeekFrom::Current(offset)), (kIBSeekEnd, SeekFrom::End(offset))];
        let from = modes.into_iter().find(|(known, _)| i64::from(*known) == i64::from(mode));
        let reached = self.0.borrow_mut().seek(from.map_or(SeekFrom::Start(offset as u64), |(_, from)| from));
        // SAFETY: the place is the caller's.
        unsafe { report(position, reached.ok().map(|reached| reached as i64)) }
    }

    unsafe fn tell(&self, position: *mut i64) -> tresult {
        // SAFETY: the place is the caller's.
        unsafe { report(position, Some(self.0.borrow().position() as i64)) }
    }
}
