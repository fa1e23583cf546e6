//! The files that a source is made of.

use std::collections::HashSet;
use std::fmt;
use std::path::PathBuf;

use super::address::Address;
use super::cache::{Index, Pack};
use super::map::{Map, read_json};
use super::source::Source;
use crate::limits::{FONT_BYTES, MAP_BYTES, RECORDING_BYTES};
use crate::units::Bytes;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Map,
    /// The short names of banks.
    Banks,
    Font,
    Recording,
}

impl Kind {
    pub(super) fn most_bytes(self) -> u64 {
        match self {
            Self::Map | Self::Banks => MAP_BYTES,
            Self::Font => FONT_BYTES,
            Self::Recording => RECORDING_BYTES,
        }
    }
}

/// A file to fetch.
#[derive(Clone, Debug)]
pub struct Request {
    pub address: Address,
    pub kind: Kind,
}

/// The files that say which sounds a source has, in the order in which they count.
pub fn listings(source: &Source) -> Vec<Request> {
    let of_kind = |kind| move |address| Request { address, kind };
    match source {
        Source::Set(set) => {
            let maps = set.maps().into_iter().map(of_kind(Kind::Map));
            maps.chain(set.banks().map(of_kind(Kind::Banks))).chain(set.font().map(of_kind(Kind::Font))).collect()
        }
        Source::Web(address) => {
            let name = address.file_name().to_lowercase();
            let kind = if name.ends_with(".sf2") || name.ends_with(".sf3") { Kind::Font } else { Kind::Map };
            vec![Request { address: address.clone(), kind }]
        }
    }
}

/// The recordings that a source's maps name, as far as the maps are there.
#[derive(Default)]
pub(super) struct Recordings {
    pub requests: Vec<Request>,
    /// What is wrong with each that cannot be asked for.
    pub problems: Vec<String>,
}

pub(super) fn recordings(source: &Source, find: impl Fn(&Address) -> Option<PathBuf>) -> Recordings {
    let mut found = Recordings::default();
    let mut seen = HashSet::new();
    for Request { address: own, .. } in listings(source).iter().filter(|listing| listing.kind == Kind::Map) {
        let Some(entries) = find(own).and_then(|path| read_json(&path).ok()) else { continue };
        for file in Map::read(&entries, None).sounds.iter().flat_map(|sound| &sound.files) {
            match file.address_from(own) {
                Ok(address) if !seen.insert(address.identity()) => {}
                Ok(address) => found.requests.push(Request { address, kind: Kind::Recording }),
                Err(reason) => found.problems.push(format!("{} is left out: {reason}", file.joined())),
            }
        }
    }
    found
}

/// How much of a pack is on this computer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Holding {
    files: usize,
    bytes: Bytes,
    /// Nothing of it is left to fetch.
    pub is_whole: bool,
}

impl fmt::Display for Holding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { files, bytes, is_whole } = self;
        let extent = if *is_whole { "complete" } else { "in part" };
        write!(formatter, "{extent}, {files} file{}, {bytes}", if *files == 1 { "" } else { "s" })
    }
}

pub fn holding(pack: &Pack, index: &Index) -> Holding {
    let sizes = pack.sizes();
    let recordings = recordings(&pack.source, |address| index.path(address)).requests;
    let is_whole = listings(&pack.source).iter().chain(&recordings).all(|file| index.path(&file.address).is_some());
    Holding { files: sizes.len(), bytes: Bytes(sizes.iter().sum()), is_whole }
}
