//! Lists sample folders, and picks out the files that a score is likely to play.

use std::collections::{HashMap, HashSet};
use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Catalogue, File, Found, Group, Stamp};
use crate::limits::FOLDER_ENTRIES;
use crate::player::NameKey;

const EXTENSIONS: [&str; 9] = ["wav", "wave", "flac", "aif", "aiff", "aifc", "ogg", "oga", "mp3"];

struct Entry {
    path: PathBuf,
    about: Metadata,
}

/// Each folder within these is a sound, and so is each loose file. Of two with one name, the later counts.
///
/// A file that has not changed since the `old` list stays loaded. One that was broken is tried again.
pub(super) fn list(
    folders: &[PathBuf],
    old: &Catalogue,
    goes_on: &dyn Fn() -> bool,
    notice: &mut dyn FnMut(String),
) -> HashMap<NameKey, Group> {
    let unbroken = old.files().filter(|file| !matches!(file.state(), Found::Nothing));
    let known: HashMap<&Path, &Arc<File>> = unbroken.map(|file| (file.path.as_path(), file)).collect();
    let file = |Entry { path, about }| {
        let stamp = Stamp { bytes: about.len(), modified: about.modified().ok() };
        match known.get(path.as_path()) {
            Some(file) if file.stamp == stamp => Arc::clone(file),
            _ => Arc::new(File::new(path, stamp)),
        }
    };
    let mut groups = HashMap::new();
    for folder in folders {
        let mut left = FOLDER_ENTRIES;
        let mut is_empty = true;
        let mut entries = |path: &Path| {
            let failed =
                |error: &io::Error| notice(format!("cannot read the sample folder {}: {error}", path.display()));
            entries(path, &mut left, goes_on).inspect_err(failed).ok()
        };
        let Some(outer) = entries(folder) else { continue };
        let (inner, loose): (Vec<_>, Vec<_>) = outer.into_iter().partition(|entry| entry.about.is_dir());
        for entry in loose.into_iter().chain(inner) {
            let is_folder = entry.about.is_dir();
            let name = if is_folder { entry.path.file_name() } else { entry.path.file_stem() };
            let name = name.unwrap_or_default().to_string_lossy().to_lowercase();
            let members = if is_folder { entries(&entry.path).unwrap_or_default() } else { vec![entry] };
            let files: Vec<_> = members.into_iter().filter(is_audio).map(file).collect();
            if !files.is_empty() {
                is_empty = false;
                groups.insert(NameKey::new(&[&name]), Group { name, files });
            }
        }
        if left == 0 {
            notice(format!(
                "the sample folder {} has more than {FOLDER_ENTRIES} files, and some are left out",
                folder.display()
            ));
        } else if is_empty {
            notice(format!("the sample folder {} has no sounds: they go in it as `name/file.wav`", folder.display()));
        }
    }
    groups
}

/// A folder's entries in alphabetical order, without hidden ones such as the `._` files of macOS.
fn entries(folder: &Path, left: &mut usize, goes_on: &dyn Fn() -> bool) -> io::Result<Vec<Entry>> {
    let shown = fs::read_dir(folder)?.flatten().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut entries: Vec<_> = shown
        .take(*left)
        .take_while(|_| goes_on())
        .filter_map(|entry| Some(Entry { path: entry.path(), about: fs::metadata(entry.path()).ok()? }))
        .collect();
    *left -= entries.len();
    entries.sort_by_cached_key(|Entry { path, .. }| (path.to_string_lossy().to_lowercase(), path.clone()));
    Ok(entries)
}

fn is_audio(Entry { path, about }: &Entry) -> bool {
    about.is_file()
        && path.extension().is_some_and(|given| EXTENSIONS.iter().any(|known| given.eq_ignore_ascii_case(known)))
}

/// The files of each sound whose name is in `text`, whole or as a bank and a name. The likeliest are last: those whose
/// number is in the text too, and then the first ones.
pub(super) fn named_in(text: &str, catalogue: &Catalogue) -> Vec<Arc<File>> {
    let text = text.to_lowercase();
    let words =
        ["_", "_-.#"].map(|inner| text.split(move |letter: char| !letter.is_alphanumeric() && !inner.contains(letter)));
    let words: HashSet<&str> = words.into_iter().flatten().chain(["0"]).collect();
    let is_named = |Group { name, .. }: &&Group| {
        let mut halves = name.match_indices('_').filter_map(|(place, _)| name.get(..place).zip(name.get(place + 1..)));
        words.contains(name.as_str()) || halves.any(|(bank, name)| words.contains(bank) && words.contains(name))
    };
    let mut files: Vec<_> =
        catalogue.groups.values().filter(is_named).flat_map(|group| group.files.iter().enumerate()).collect();
    files.sort_by_cached_key(|(index, file)| (!words.contains(index.to_string().as_str()), *index, file.path.clone()));
    files.into_iter().rev().map(|(_, file)| file.clone()).collect()
}
