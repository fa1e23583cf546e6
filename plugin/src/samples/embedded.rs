//! The samples that a project holds. They stay in the saved form until one is played, so they are in memory once.

use std::collections::{BTreeMap, HashMap};
use std::io;
use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use sha2::{Digest, Sha256};

use super::listed::{Listed, Location, Place};
use crate::units::Bytes;

/// The form in which they are saved.
#[derive(Serialize)]
pub(super) struct Saved {
    /// The sounds that are used of each source, by the name that the project has for it.
    pub sources: BTreeMap<String, Listed>,
    pub files: Vec<SavedFile>,
}

/// A file as it was, or one recording of a SoundFont. The font itself stands for its tables.
#[derive(Serialize)]
pub(super) struct SavedFile {
    place: Place,
    #[serde(skip_serializing_if = "Option::is_none")]
    wave: Option<usize>,
    data: String,
}

impl SavedFile {
    pub fn new(Location { place, wave }: Location, bytes: &[u8]) -> Self {
        Self { place, wave, data: BASE64_STANDARD.encode(bytes) }
    }
}

#[derive(Clone)]
pub(super) struct EmbeddedFile {
    saved: Arc<Value>,
    number: usize,
}

fn files_in(saved: &Value) -> &[Value] {
    saved.get("files").and_then(Value::as_array).map_or(&[], Vec::as_slice)
}

fn data_of(file: &Value) -> &str {
    file.get("data").and_then(Value::as_str).unwrap_or_default()
}

fn size_of_data(data: &str) -> u64 {
    data.trim_end_matches('=').len() as u64 * 3 / 4
}

impl EmbeddedFile {
    fn data(&self) -> &str {
        files_in(&self.saved).get(self.number).map(data_of).unwrap_or_default()
    }

    pub fn size(&self) -> u64 {
        size_of_data(self.data())
    }

    pub fn bytes(&self) -> io::Result<Vec<u8>> {
        BASE64_STANDARD.decode(self.data()).map_err(|_| io::Error::other("its copy in the project is damaged"))
    }

    pub fn digest(&self) -> [u8; 32] {
        Sha256::digest(self.data()).into()
    }

    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.saved, &other.saved) && self.number == other.number
    }
}

#[derive(Default)]
pub(super) struct Embedded {
    pub sources: HashMap<String, Listed>,
    pub files: HashMap<Location, EmbeddedFile>,
    /// Some of it could not be read.
    pub is_damaged: bool,
}

impl Embedded {
    pub fn read(saved: &Arc<Value>) -> Self {
        let listings = saved.get("sources").and_then(Value::as_object);
        let read = |(name, listed): (&String, &Value)| Some((name.clone(), Listed::deserialize(listed).ok()?));
        let sources: HashMap<_, _> = listings.into_iter().flatten().filter_map(read).collect();
        let mut files = HashMap::new();
        for (number, file) in files_in(saved).iter().enumerate() {
            if let Ok(location) = Location::deserialize(file) {
                files.insert(location, EmbeddedFile { saved: saved.clone(), number });
            }
        }
        let is_damaged = listings.is_none_or(|all| all.len() > sources.len()) || files_in(saved).len() > files.len();
        Self { sources, files, is_damaged }
    }
}

/// How many files a project holds, and their size.
pub fn embedded_summary(saved: &Value) -> String {
    let files = files_in(saved);
    let bytes = Bytes(files.iter().map(data_of).map(size_of_data).sum());
    format!("{} file{}, {bytes}", files.len(), if files.len() == 1 { "" } else { "s" })
}
