//! All that one listing of the sources has found. It does not change.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::found::Listing;
use crate::packs::{Set, Source};
use crate::player::ScopeKey;
use crate::samples::catalogue::Catalogue;
use crate::samples::file::{File, Origin};
use crate::samples::notice::Notice;

#[derive(Default)]
pub struct Inventory {
    pub(in crate::samples) catalogue: Arc<Catalogue>,
    pub(in crate::samples) listings: Vec<Arc<Listing>>,
    pub(in crate::samples) names: HashMap<ScopeKey, Arc<[String]>>,
    pub(in crate::samples) notices: Vec<Notice>,
    pub(super) awaits_map: bool,
}

impl Inventory {
    /// The packs that the project and its scores name, each once.
    pub fn packs(&self) -> impl Iterator<Item = &Source> {
        let mut seen = HashSet::new();
        self.listings
            .iter()
            .filter_map(|listing| listing.source.as_ref())
            .filter(move |source| seen.insert(source.identity()))
    }

    /// Whether the scores play a sound of this set.
    pub fn uses(&self, set: Set) -> bool {
        let entries = self.catalogue.scopes.values().flat_map(|scope| scope.entries.values());
        let mut own = entries.filter_map(|entry| entry.sound.as_ref()).filter(|sound| *sound.source == *set.name());
        own.any(|sound| sound.files.iter().any(|file| file.is_used.is_on()))
    }

    /// How many of the project's embedded files are nowhere else on this computer.
    pub fn only_embedded(&self) -> usize {
        self.catalogue.files.iter().filter(|file| file.is_embedded()).count()
    }

    /// While a map is on its way that may give the names other files, no file is worth downloading.
    pub(in crate::samples) fn is_in_doubt(&self, file: &File) -> bool {
        self.awaits_map && file.is_away()
    }

    /// The sources that have files which the scores need, and which will not be downloaded as things are.
    pub(in crate::samples) fn unfetched(&self) -> Vec<&Source> {
        let mut sources = Vec::<&Source>::new();
        for file in self.catalogue.files.iter().filter(|file| file.is_used.is_on()) {
            if let Origin::Away { source, pack: None, .. } = &file.origin
                && !sources.iter().any(|known| std::ptr::eq(*known, &**source))
            {
                sources.push(&**source);
            }
        }
        sources
    }
}
