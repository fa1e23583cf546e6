//! Opens a path that a user or a score names, which must be a plain file: a pipe or a device might never answer.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::encoding::decode;

pub fn open(path: &Path) -> io::Result<File> {
    if path.metadata()?.is_file() { File::open(path) } else { Err(io::Error::other("it is not a file")) }
}

pub fn read_text(path: &Path) -> io::Result<String> {
    decode(open(path)?)
}
