//! The user's own library: a file in their home folder, of which each new project's prelude is a copy.

use std::io;
use std::path::PathBuf;

use crate::draft::Draft;
use crate::packs::Depot;
use crate::plain_file;

/// The first of these that is there is read, and the very first is written, whatever the language.
const NAMES: [&str; 3] = ["prelude.strudel", "prelude.js", "prelude.tidal"];

/// Where the library that has been written over is kept.
const FORMER_NAME: &str = "prelude-before.strudel";

/// It is empty if there is none. One that cannot be read is a comment that says so.
pub fn read(depot: &Depot) -> String {
    let Ok(home) = depot.cache.home() else { return String::new() };
    let Some(path) = NAMES.iter().map(|name| home.join(name)).find(|path| path.exists()) else { return String::new() };
    plain_file::read_text(&path).unwrap_or_else(|error| format!("// Cannot read {path:?}: {error}\n"))
}

/// Gives the path that was written.
pub fn write(depot: &Depot, text: &str) -> io::Result<PathBuf> {
    let home = depot.cache.home()?;
    let [name, ..] = NAMES;
    let path = home.join(name);
    std::fs::create_dir_all(home)?;
    if path.exists() && plain_file::read_text(&path).ok().as_deref() != Some(text) {
        plain_file::open(&path)?;
        std::fs::copy(&path, home.join(FORMER_NAME))?;
    }
    Draft::new(&path)?.finish_with(text.as_bytes())?;
    Ok(path)
}
