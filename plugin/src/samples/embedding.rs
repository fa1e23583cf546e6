//! Gathers the files that a project uses, to be saved in it.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use serde_json::Value;

use super::embedded::{Saved, SavedFile};
use super::file::File;
use super::listed::{Listed, Place};
use super::listing::{Inventory, Listing};
use super::pool;
use crate::limits::SAMPLE_BYTES;
use crate::threads::Switch;
use crate::units::Bytes;

pub struct Embedding {
    /// `None` if there is nothing to hold.
    pub saved: Option<Value>,
    /// Each file that is used and is not held, with the reason.
    pub left_out: Vec<String>,
}

/// What has been gathered so far.
struct Gathering<'a> {
    inventory: &'a Inventory,
    files: Vec<SavedFile>,
    places: HashSet<Place>,
    limit: Bytes,
    room: u64,
}

/// Takes the smallest files first, so that as many sounds as possible travel. A file whose only copy is in the
/// project stays there while there is room, even if it is not used.
pub fn embed(inventory: &Inventory, limit: Bytes, stop: &Switch) -> Embedding {
    let all = inventory.catalogue.files.iter();
    let mut used: Vec<&Arc<File>> = all.filter(|file| file.is_used.is_on() || file.is_embedded()).collect();
    used.sort_by_cached_key(|file| (!file.is_used.is_on(), file.size().unwrap_or_default(), file.location.clone()));
    let mut gathering = Gathering { inventory, files: Vec::new(), places: HashSet::new(), limit, room: limit.0 };
    let mut left_out = Vec::new();
    for file in used.into_iter().take_while(|_| !stop.is_on()) {
        if let Err(reason) = gathering.add(file, stop) {
            left_out.push(format!("{}: {reason}", file.title()));
        }
    }
    Embedding { saved: gathering.finish(), left_out }
}

impl Gathering<'_> {
    fn add(&mut self, file: &File, stop: &Switch) -> Result<(), String> {
        let place = &file.location.place;
        serde_json::to_string(place).map_err(|_| "its path cannot be saved")?;
        let font = self.inventory.listings.iter().find(|listing| listing.listed.font.as_ref() == Some(place));
        let tables = font.and_then(|listing| listing.font.as_ref()).map(|font| font.tables.as_slice());
        let tables = if self.places.contains(place) { None } else { tables };
        let size = file.size().map_err(|error| error.to_string())? + tables.unwrap_or_default().len() as u64;
        let room = self.room.checked_sub(size).ok_or_else(|| format!("a project holds at most {}", self.limit))?;
        // A score can name any file on the disk. Only sound may leave this computer with the project.
        pool::lease(file, &mut |bytes| bytes <= SAMPLE_BYTES && !stop.is_on()).map_err(|error| error.to_string())?;
        let bytes = file.bytes().map_err(|error| error.to_string())?;

        self.room = room;
        self.files.extend(tables.map(|tables| SavedFile::new(place.clone().into(), tables)));
        self.files.push(SavedFile::new(file.location.clone(), &bytes));
        self.places.insert(place.clone());
        Ok(())
    }

    /// The sounds of a source that have a file here. Each keeps its whole list, so that `n` counts as it did.
    fn used_part(&self, Listing { listed, .. }: &Listing) -> Option<Listed> {
        let mut sounds = listed.sounds.clone();
        sounds.retain(|sound| sound.files.iter().any(|file| self.places.contains(&file.place)));
        let font = listed.font.clone().filter(|place| self.places.contains(place));
        let is_only_aliases = listed.sounds.is_empty() && !listed.banks.is_empty();
        let is_used = !sounds.is_empty() || font.is_some() || is_only_aliases;
        is_used.then(|| Listed { sounds, banks: listed.banks.clone(), font })
    }

    fn finish(self) -> Option<Value> {
        let mut sources = BTreeMap::new();
        for listing in &self.inventory.listings {
            if let Some(name) = &listing.name
                && let Some(part) = self.used_part(listing)
                && serde_json::to_string(&part).is_ok()
            {
                sources.insert(name.clone(), part);
            }
        }
        if self.files.is_empty() { None } else { serde_json::to_value(Saved { sources, files: self.files }).ok() }
    }
}
