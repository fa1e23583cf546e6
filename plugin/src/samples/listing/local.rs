//! Lists what is on this computer: a folder, a map, a SoundFont or one file. A map that is written in a score counts
//! as well, since it is the user's own.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use unicode_normalization::UnicodeNormalization;

use super::Listing;
use super::folder::{self, Scan};
use crate::packs::{MAP_NAME, Map, MapFile, Source, read_json};
use crate::samples::calls::bank_aliases;
use crate::samples::listed::Place;
use crate::samples::notice::{Notice, Remedy};
use crate::samples::order::{BadPath, Sources, written_path};
use crate::samples::pool;

/// How many of the last folders of a map's base may lie under the map, in a copy of its repository.
const BASE_FOLDERS: usize = 4;

/// `name` is the path as the project has it.
pub(super) fn list(path: &Path, name: &str, base: Option<&str>, goes_on: &dyn Fn() -> bool) -> Listing {
    let mut listing = Listing::named(name);
    let absent = |what: &str, reason: &dyn Display| {
        Some(
            Notice::new(format!("cannot read the {what} {}: {reason}", path.display()))
                .with(Remedy::Locate(name.to_owned())),
        )
    };
    if path.is_dir() {
        listing.absence =
            listing.add_folder(path, base, goes_on).err().and_then(|error| absent("sample folder", &error));
    } else if folder::is_font(path) {
        match pool::font(path) {
            Ok(font) => listing.font = Some(font),
            Err(reason) => listing.absence = absent("SoundFont", &reason),
        }
        listing.listed.font = listing.font.as_ref().map(|_| Place::Path(path.to_owned()));
    } else if folder::has_ending(path, &["json"]) {
        listing.absence = listing.add_map_file(path, base).err().and_then(|error| absent("sample map", &error));
    } else if folder::is_audio(path) && path.is_file() {
        listing.listed.sounds = folder::single(path);
    } else {
        let error = path.metadata().err();
        let error = error.unwrap_or_else(|| io::Error::other("it is not a folder, a sample, a map or a SoundFont"));
        listing.absence = absent("sample folder", &error);
    }
    listing
}

/// Whether a path that is not there was a folder, as far as its name tells.
pub fn is_folder_like(path: &Path) -> bool {
    !folder::is_font(path) && !folder::is_audio(path) && !folder::has_ending(path, &["json"])
}

/// The listing of a path that cannot be looked for.
pub(super) fn unfound(name: &str, problem: &BadPath) -> Listing {
    Listing { absence: Some(notice_of(name, problem)), ..Listing::named(name) }
}

fn notice_of(path: &str, problem: &BadPath) -> Notice {
    let reason = match problem {
        BadPath::Relative => "does not say which folder it starts from",
        BadPath::Remote => "is on another computer, which only you can choose to read from",
    };
    Notice::new(format!("the path `{path}` {reason}")).with(Remedy::Locate(path.to_owned()))
}

pub(super) fn of_inline_map(map: Map, sources: &Sources) -> Listing {
    let mut listing = Listing::default();
    let mut unfound = None;
    listing.add_own_map(map, |file| {
        let base = if file.base.is_empty() { "." } else { &file.base };
        let found = sources.find(&file.joined());
        match &found {
            Err(problem) => unfound = Some(notice_of(base, problem)),
            Ok(path) if !file.base.is_empty() && !path.exists() => {
                unfound = Some(
                    Notice::new(format!("there is no file {}", path.display())).with(Remedy::Locate(base.to_owned())),
                );
            }
            Ok(_) => {}
        }
        found.ok()
    });
    listing.absence = unfound;
    listing
}

/// A file of aliases for banks.
pub(super) fn banks(name: &str, sources: &Sources) -> Listing {
    let path = match sources.find(name) {
        Ok(path) => path,
        Err(problem) => return unfound(name, &problem),
    };
    let mut listing = Listing::named(name);
    if let Err(error) = listing.add_banks(&path) {
        let notice = Notice::new(format!("cannot read the aliases in {}: {error}", path.display()));
        listing.absence = Some(notice.with(Remedy::Locate(name.to_owned())));
    }
    listing
}

impl Listing {
    pub(super) fn add_banks(&mut self, path: &Path) -> io::Result<()> {
        let aliases = bank_aliases(&read_json(path)?).ok_or_else(|| io::Error::other("each alias must be a text"))?;
        self.listed.banks.extend(aliases);
        Ok(())
    }

    /// The folder's own map counts over what is found by looking.
    fn add_folder(&mut self, path: &Path, base: Option<&str>, goes_on: &dyn Fn() -> bool) -> io::Result<()> {
        let Scan { sounds, problems } = folder::scan(path, goes_on)?;
        self.listed.sounds = sounds;
        let map = path.join(MAP_NAME);
        if map.exists()
            && let Err(error) = self.add_map_file(&map, base)
        {
            self.say(format!("cannot read the sample map {}: {error}", map.display()));
        }
        for problem in problems {
            self.say(problem);
        }
        if self.listed.sounds.is_empty() {
            return Err(io::Error::other("it has no sounds, which go in it as `name/file.wav`"));
        }
        Ok(())
    }

    fn add_map_file(&mut self, path: &Path, base: Option<&str>) -> io::Result<()> {
        let folder = path.parent().unwrap_or(path);
        let mut map = Map::read(&read_json(path)?, base);
        for file in map.sounds.iter_mut().flat_map(|sound| &mut sound.files) {
            if let Some(own) = copy_under(folder, file) {
                file.base.clear();
                file.path = own;
            }
        }
        self.add_own_map(map, |file| Some(folder.join(written_path(&file.joined()).ok()?)));
        Ok(())
    }

    /// `find` gives the path of each file that is not on the web.
    fn add_own_map(&mut self, map: Map, mut find: impl FnMut(&MapFile) -> Option<PathBuf>) {
        let mut sources = Vec::new();
        self.add_map(map, |file| match file.own_address() {
            Some(Ok(address)) => {
                sources.push((address.clone(), Source::of_file(&address, &file.base)));
                Ok(Place::Url(address))
            }
            Some(Err(reason)) => Err(reason.to_string()),
            None => find(file).map(Place::Path).ok_or_else(|| "it cannot be looked for".to_owned()),
        });
        self.file_sources.extend(sources);
    }
}

/// A map that has been copied from the web still has its base there, and its files beside it. Gives the path from the
/// map's `folder` to such a file.
fn copy_under(folder: &Path, file: &MapFile) -> Option<String> {
    if !file.base.is_empty() && !file.base.contains("://") {
        return None;
    }
    let bases: Vec<_> = file.base.split('/').filter(|part| !part.is_empty()).collect();
    let mut paths = vec![file.path.trim_start_matches('/').to_owned()];
    for base in bases.iter().rev().take(BASE_FOLDERS) {
        paths.extend(paths.last().map(|inner| format!("{base}/{inner}")));
    }
    let is_there = |path: &String| written_path(path).is_ok_and(|path| folder.join(path).is_file());
    paths.into_iter().flat_map(spellings).find(is_there)
}

/// A map may write a name as an address does, and with its accents composed otherwise than the disk has them.
fn spellings(path: String) -> [String; 4] {
    let decoded = percent_decode_str(&path).decode_utf8_lossy().into_owned();
    let composed = decoded.nfc().collect();
    let decomposed = decoded.nfd().collect();
    [path, decoded, composed, decomposed]
}
