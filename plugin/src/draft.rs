//! Writes a file so that a failure leaves whatever was there before.

mod unfinished;

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

pub use unfinished::abandon_drafts;
use unfinished::{Listed, listed};

/// A file that is being written, and takes the place of its path only in [`Self::finish`].
pub struct Draft {
    path: PathBuf,
    temporary: NamedTempFile,
    _listed: Listed,
    /// The path is a device or a pipe, which must be written to and not replaced.
    is_special: bool,
}

impl Draft {
    pub fn new(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            let (temporary, entry) = listed(NamedTempFile::new)?;
            return Ok(Self { path: path.to_owned(), temporary, _listed: entry, is_special: true });
        }
        if existing.is_some_and(|existing| existing.permissions().readonly()) {
            return Err(io::Error::other("it is read-only"));
        }
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = fs::canonicalize(path.parent().unwrap_or(&path))?;
        let name = path.file_name().unwrap_or_default();
        // If the process is killed, the name says what is left behind.
        let prefix: String = name.to_string_lossy().chars().take(40).chain(['.']).collect();
        // `File::create_new` gives the usual permissions, where a temporary file's own would be private.
        let make =
            || tempfile::Builder::new().prefix(&prefix).suffix(".part").make_in(&folder, |path| File::create_new(path));
        let (temporary, entry) = listed(make)?;
        Ok(Self { path: folder.join(name), temporary, _listed: entry, is_special: false })
    }

    /// The path, with every link followed.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Where the file is until it is finished.
    pub fn path_so_far(&self) -> &Path {
        self.temporary.path()
    }

    pub fn file(&mut self) -> &mut File {
        self.temporary.as_file_mut()
    }

    pub fn finish_with(mut self, bytes: &[u8]) -> io::Result<()> {
        self.file().write_all(bytes)?;
        self.finish()
    }

    pub fn finish(mut self) -> io::Result<()> {
        if self.is_special {
            self.temporary.rewind()?;
            return io::copy(&mut self.temporary, &mut File::options().write(true).open(&self.path)?).map(drop);
        }
        if let Ok(old) = fs::metadata(&self.path) {
            // Not every file system has permissions.
            let _ = self.temporary.as_file().set_permissions(old.permissions());
        }
        // Otherwise a power cut could leave the name on an empty file.
        self.temporary.as_file().sync_all()?;
        self.temporary.persist(&self.path).map(drop).map_err(|error| error.error)
    }
}
