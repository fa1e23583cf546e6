//! Reads a CLAP host's saved state, which is a length and then JSON, and offers it again mended.

use std::ffi::c_void;
use std::io::{self, Cursor, Read};

use clap_sys::stream::clap_istream;

use crate::limits::STATE_BYTES;
use crate::plugin::mending::{Mended, give, is_sound, mended};

struct Stream<'a>(&'a clap_istream);

impl Read for Stream<'_> {
    /// A failure is an early end, since what came before it is still wanted.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // SAFETY: the stream is the host's, and the buffer has that many bytes.
        let count = self.0.read.map(|read| unsafe { read(self.0, buffer.as_mut_ptr().cast(), buffer.len() as u64) });
        Ok(count.and_then(|count| usize::try_from(count).ok()).unwrap_or(0).min(buffer.len()))
    }
}

/// Gives `load` a stream with the mended state.
pub(super) fn load_mended(host: &clap_istream, load: impl FnOnce(&clap_istream) -> bool) -> bool {
    let Mended { json, is_loaded } = mended(json_in(Stream(host).take(STATE_BYTES)).unwrap_or_default());
    let mut bytes = Cursor::new([&(json.len() as u64).to_le_bytes(), json.as_slice()].concat());
    load(&clap_istream { ctx: (&raw mut bytes).cast(), read: Some(read) }) && is_loaded
}

/// The length may be what is damaged, so unless it proves right, all that follows it is taken.
fn json_in(mut stream: impl Read) -> io::Result<Vec<u8>> {
    let (mut length, mut json) = ([0; 8], Vec::new());
    stream.read_exact(&mut length)?;
    stream.by_ref().take(u64::from_le_bytes(length)).read_to_end(&mut json)?;
    if !is_sound(&json) {
        stream.read_to_end(&mut json)?;
    }
    // A VST3's state has no length, so there those bytes were text.
    Ok(if length.starts_with(b"{\"") && !length.contains(&0) { [&length, json.as_slice()].concat() } else { json })
}

unsafe extern "C" fn read(stream: *const clap_istream, buffer: *mut c_void, room: u64) -> i64 {
    // SAFETY: `load_mended` made the stream, and the buffer has room for that many bytes, which may be uninitialised.
    unsafe { give(&mut *(*stream).ctx.cast(), buffer, room as usize) as i64 }
}
