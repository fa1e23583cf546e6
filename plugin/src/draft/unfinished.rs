//! The list of the files that are being written, for a process that ends without running destructors.

#![expect(clippy::disallowed_types, reason = "the audio thread writes no files")]

use std::path::PathBuf;
use std::sync::Mutex;
use std::{fs, io, mem};

use tempfile::NamedTempFile;

use crate::threads::lock;

static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Keeps a file on the list.
pub struct Listed(PathBuf);

/// The list is locked while the file is made, so no file exists that is not on it.
pub fn listed(make: impl FnOnce() -> io::Result<NamedTempFile>) -> io::Result<(NamedTempFile, Listed)> {
    let mut paths = lock(&PATHS);
    let file = make()?;
    let path = file.path().to_owned();
    paths.push(path.clone());
    Ok((file, Listed(path)))
}

impl Drop for Listed {
    fn drop(&mut self) {
        lock(&PATHS).retain(|path| *path != self.0);
    }
}

/// Removes every file on the list. The process must end after this, since the list stays locked.
pub fn abandon_drafts() {
    let paths = lock(&PATHS);
    for path in paths.iter() {
        let _ = fs::remove_file(path);
    }
    mem::forget(paths);
}
