//! Reads a sample map, which gives each name its files.

use std::io;
use std::path::Path;

use rockpool_engine::note_number;
use serde_json::Value;

use super::address::{Address, BadAddress};
use super::source::{expand_base, is_on_web};
use crate::plain_file;

type Object = serde_json::Map<String, Value>;

const BASE: &str = "_base";

#[derive(Default)]
pub struct Map {
    pub sounds: Vec<MapSound>,
    /// What is wrong with each entry that was left out.
    pub problems: Vec<String>,
}

pub struct MapSound {
    pub name: String,
    pub files: Vec<MapFile>,
}

#[derive(Clone)]
pub struct MapFile {
    /// The MIDI key that was recorded, if the sound is listed by note.
    pub key: Option<f64>,
    pub base: String,
    pub path: String,
}

impl Map {
    /// A `base` takes the place of the map's own.
    pub fn read(entries: &Object, base: Option<&str>) -> Self {
        let base = expand_base(base.or_else(|| base_in(entries)).unwrap_or_default());
        let mut map = Self::default();
        for (name, value) in entries.iter().filter(|(name, _)| *name != BASE) {
            match files_of(value, &base) {
                Ok(files) if files.is_empty() => {}
                Ok(files) => map.sounds.push(MapSound { name: name.clone(), files }),
                Err(problem) => map.problems.push(format!("`{name}` is left out: {problem}")),
            }
        }
        map
    }
}

fn base_in(entries: &Object) -> Option<&str> {
    entries.get(BASE)?.as_str()
}

fn files_of(value: &Value, base: &str) -> Result<Vec<MapFile>, String> {
    let Value::Object(notes) = value else { return listed(value, None, base) };
    let base = base_in(notes).map_or_else(|| base.to_owned(), expand_base);
    let mut files = Vec::new();
    for (note, value) in notes.iter().filter(|(note, _)| *note != BASE) {
        let key = note_number(note).or_else(|| note.parse().ok()).filter(|key: &f64| key.is_finite());
        let key = key.ok_or_else(|| format!("`{note}` is not a note such as `c4`"))?;
        files.extend(listed(value, Some(key), &base)?);
    }
    Ok(files)
}

fn listed(value: &Value, key: Option<f64>, base: &str) -> Result<Vec<MapFile>, String> {
    let file = |path: &Value| match path {
        Value::String(path) => Ok(MapFile { key, base: base.to_owned(), path: path.clone() }),
        _ => Err("it must be a file, a list of files, or files by note".to_owned()),
    };
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice).iter().map(file).collect()
}

impl MapFile {
    /// The base and the path, one after the other. A path that is a whole address needs no base.
    pub fn joined(&self) -> String {
        let Self { base, path, .. } = self;
        if path.contains("://") {
            path.clone()
        } else if base.ends_with('/') {
            format!("{base}{}", path.trim_start_matches('/'))
        } else {
            format!("{base}{path}")
        }
    }

    /// The file as an address. A `#` is part of a name, as in `C#4.wav`.
    fn link(&self) -> String {
        self.joined().replace('#', "%23")
    }

    /// The file of a map that was fetched from `map`. It is on the web, whatever the map says.
    pub fn address_from(&self, map: &Address) -> Result<Address, BadAddress> {
        let link = self.link();
        map.follow(if self.base.is_empty() { link.trim_start_matches('/') } else { &link })
    }

    /// The file of a map that the user has written, unless it is a path.
    pub fn own_address(&self) -> Option<Result<Address, BadAddress>> {
        let link = self.link();
        is_on_web(&link).then(|| Address::parse(&link))
    }
}

/// The object in a file of JSON.
pub fn read_json(path: &Path) -> io::Result<Object> {
    Ok(serde_json::from_str(&plain_file::read_text(path)?)?)
}
