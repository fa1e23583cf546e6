//! A VST3 host's stream of saved state, as a reader and a writer.

use std::io::{self, Read, Write};

use nice_plug::wrapper::vst3::vst3::ComRef;
use nice_plug::wrapper::vst3::vst3::Steinberg::{IBStream, IBStreamTrait, kResultOk};

pub(super) struct Stream<'a>(pub ComRef<'a, IBStream>);

impl Read for Stream<'_> {
    /// Some hosts call a short read a failure, so only the count is believed.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let room = buffer.len().try_into().unwrap_or(i32::MAX);
        let mut count = 0;
        // SAFETY: the buffer has that many bytes.
        unsafe { self.0.read(buffer.as_mut_ptr().cast(), room, &mut count) };
        Ok(count.clamp(0, room) as usize)
    }
}

impl Write for Stream<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = bytes.len().try_into().unwrap_or(i32::MAX);
        // A host that gives no count has taken them all.
        let mut count = length;
        // SAFETY: there are that many bytes, and the host only reads them.
        let result = unsafe { self.0.write(bytes.as_ptr().cast_mut().cast(), length, &mut count) };
        Ok(if result == kResultOk { count.clamp(0, length) as usize } else { 0 })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
