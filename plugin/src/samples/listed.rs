//! What a source says about its sounds. A project that embeds samples saves this with them.

use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::packs::Address;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Place {
    Path(PathBuf),
    Url(Address),
}

impl Place {
    pub fn file_name(&self) -> String {
        match self {
            Self::Path(path) => path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            Self::Url(address) => address.file_name(),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Path(path) => path.display().fmt(formatter),
            Self::Url(address) => address.fmt(formatter),
        }
    }
}

/// A file, or one recording in a SoundFont.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Location {
    pub place: Place,
    /// The recording's number in its font.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wave: Option<usize>,
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.wave {
            Some(wave) => write!(formatter, "number {wave} of {}", self.place),
            None => self.place.fmt(formatter),
        }
    }
}

impl From<Place> for Location {
    fn from(place: Place) -> Self {
        Self { place, wave: None }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct ListedFile {
    pub place: Place,
    /// The MIDI key that was recorded, if the sound is listed by note.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub key: Option<f64>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct ListedSound {
    /// It can be typed in a pattern.
    pub name: String,
    /// Other names that it answers to, unless another sound has them.
    pub aliases: Vec<String>,
    /// The name is that of a folder deep inside another, so it gives way to one that was plainly meant.
    pub is_nested: bool,
    /// Its files hold single waves, which a note repeats at its pitch.
    pub is_table: bool,
    pub files: Vec<ListedFile>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct BankAlias {
    pub bank: String,
    pub alias: String,
}

/// All that one source holds.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Listed {
    pub sounds: Vec<ListedSound>,
    pub banks: Vec<BankAlias>,
    pub font: Option<Place>,
}
