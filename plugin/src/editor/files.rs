//! Reads and writes the files that the user names.

mod dialog;

use std::fs::{self, File};
use std::io;
use std::path::Path;

use crate::encoding::decode;
use crate::export::Draft;
pub use dialog::{PathDialog, Purpose};

/// What to say of something that was done, or that failed.
pub type Outcome = Result<String, String>;

/// Only a plain file is opened, since a pipe or a device might never answer.
pub fn read(path: &Path) -> Result<String, String> {
    let text = fs::metadata(path).and_then(|about| {
        if about.is_file() { File::open(path).and_then(decode) } else { Err(io::Error::other("it is not a file")) }
    });
    text.map_err(|error| format!("Cannot open {}: {error}", path.display()))
}

/// A file that is to take the place of `path`, which for the same reason must not be a pipe or a device.
pub fn draft(path: &Path) -> io::Result<Draft> {
    match fs::metadata(path) {
        Ok(about) if !about.is_file() => Err(io::Error::other("it is not a file")),
        _ => Draft::new(path),
    }
}

pub fn write(path: &Path, text: &str) -> Outcome {
    match draft(path).and_then(|draft| draft.finish_with(text.as_bytes())) {
        Ok(()) => Ok(format!("Saved {}", path.display())),
        Err(error) => Err(format!("Cannot save {}: {error}", path.display())),
    }
}
