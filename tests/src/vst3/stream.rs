//! A stream for a saved state, as awkward as a host's may be: it has a header of the host's own, and moves few bytes at
//! a time.

use std::cell::RefCell;
use std::ffi::c_void;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};

use vst3::Class;
use vst3::Steinberg::IBStream_::IStreamSeekMode_::{kIBSeekCur, kIBSeekEnd};
use vst3::Steinberg::{IBStream, IBStreamTrait, kResultFalse, kResultOk, tresult};

const HEADER: &[u8] = b"head";
const BYTES_AT_ONCE: i32 = 1000;

pub(super) struct Stream(RefCell<Cursor<Vec<u8>>>);

impl Class for Stream {
    type Interfaces = (IBStream,);
}

impl Stream {
    pub fn after_header(contents: &[u8]) -> Self {
        let mut cursor = Cursor::new([HEADER, contents].concat());
        cursor.set_position(HEADER.len() as u64);
        Self(cursor.into())
    }

    pub fn contents(&self) -> Vec<u8> {
        self.0.borrow().get_ref()[HEADER.len()..].to_vec()
    }
}

/// Writes the result of a call to `place`, which is null if the caller does not want it.
unsafe fn report<T>(place: *mut T, result: std::io::Result<T>) -> tresult {
    let Ok(result) = result else { return kResultFalse };
    if !place.is_null() {
        unsafe { place.write(result) };
    }
    kResultOk
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, room: i32, count: *mut i32) -> tresult {
        let mut bytes = vec![0; room.clamp(0, BYTES_AT_ONCE) as usize];
        let read = self.0.borrow_mut().read(&mut bytes);
        unsafe {
            buffer.cast::<u8>().copy_from(bytes.as_ptr(), *read.as_ref().unwrap_or(&0));
            report(count, read.map(|count| count as i32))
        }
    }

    unsafe fn write(&self, buffer: *mut c_void, length: i32, count: *mut i32) -> tresult {
        unsafe {
            let bytes = std::slice::from_raw_parts(buffer.cast(), length.clamp(0, BYTES_AT_ONCE) as usize);
            report(count, self.0.borrow_mut().write(bytes).map(|count| count as i32))
        }
    }

    unsafe fn seek(&self, offset: i64, mode: i32, position: *mut i64) -> tresult {
        let from = match i64::from(mode) {
            mode if mode == i64::from(kIBSeekCur) => SeekFrom::Current(offset),
            mode if mode == i64::from(kIBSeekEnd) => SeekFrom::End(offset),
            _ => SeekFrom::Start(offset as u64),
        };
        unsafe { report(position, self.0.borrow_mut().seek(from).map(|reached| reached as i64)) }
    }

    unsafe fn tell(&self, position: *mut i64) -> tresult {
        unsafe { report(position, Ok(self.0.borrow().position() as i64)) }
    }
}
