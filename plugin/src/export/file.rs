//! Reads a score's text, and writes a file so that a failure leaves whatever was there before.

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use tempfile::NamedTempFile;

/// Enough for the longest score in any encoding, and an end to a file that has none.
const MOST_BYTES: u64 = 4 << 20;

/// UTF-8, or UTF-16 with a byte order mark, or else Windows-1252, with any kind of line ending.
pub fn decode(reader: impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    if reader.take(MOST_BYTES).read_to_end(&mut bytes)? as u64 == MOST_BYTES {
        return Err(io::Error::other("it is too long to be a score"));
    }
    let unmarked: &Encoding = if str::from_utf8(&bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
    let (text, _, damaged) = unmarked.decode(&bytes);
    if damaged || text.contains('\0') {
        return Err(io::Error::other("it is not text in UTF-8, or in UTF-16 with a byte order mark"));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// A file that is being written. It takes the place of its path only in [`Self::finish`].
pub struct Draft {
    path: PathBuf,
    temporary: NamedTempFile,
    /// The path is a device or a pipe, which must be written to and not replaced.
    special: bool,
}

impl Draft {
    pub fn new(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Ok(Self { path: path.to_owned(), temporary: NamedTempFile::new()?, special: true });
        }
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().unwrap_or(&path);
        fs::metadata(folder)?;
        // `File::create_new` gives the usual permissions, where a temporary file's own would be private.
        let temporary = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        Ok(Self { path, temporary, special: false })
    }

    pub fn file(&mut self) -> &mut File {
        self.temporary.as_file_mut()
    }

    pub fn finish_with(mut self, bytes: &[u8]) -> io::Result<()> {
        self.file().write_all(bytes).and_then(|()| self.finish())
    }

    pub fn finish(mut self) -> io::Result<()> {
        if self.special {
            self.temporary.rewind()?;
            return io::copy(&mut self.temporary, &mut File::options().write(true).open(&self.path)?).map(drop);
        }
        self.temporary.persist(&self.path).map(drop).map_err(|error| error.error)
    }
}
