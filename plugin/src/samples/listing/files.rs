//! Gives each location its one [`File`], and decides where its bytes come from: the original if that is on this
//! computer, or else the project, or else the web.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Access, Listing};
use crate::packs::{Kind, Request, Source};
use crate::samples::catalogue::Catalogue;
use crate::samples::embedded::Embedded;
use crate::samples::file::{File, Found, Origin};
use crate::samples::listed::{Location, Place};
use crate::soundfont::Wave;

pub(super) struct Files {
    old: HashMap<Location, Arc<File>>,
    new: HashMap<Location, Arc<File>>,
    embedded: Arc<Embedded>,
}

impl Files {
    pub fn new(old: &Catalogue, embedded: Arc<Embedded>) -> Self {
        let old = old.files.iter().map(|file| (file.location.clone(), file.clone())).collect();
        Self { old, new: HashMap::new(), embedded }
    }

    pub fn into_all(self) -> Vec<Arc<File>> {
        self.new.into_values().collect()
    }

    pub fn file(
        &mut self,
        location: Location,
        wave: Option<&Wave>,
        listing: &Listing,
        access: &mut Access,
    ) -> Arc<File> {
        if let Some(known) = self.new.get(&location) {
            return known.clone();
        }
        let origin = self.origin(&location, listing, access);
        let old = self.old.remove(&location);
        let was_used = old.as_ref().is_some_and(|old| old.is_used.is_on());
        let file = match old {
            Some(old) if old.wave.as_ref() == wave && is_still_good(&old, &origin) => old,
            _ => Arc::new(File::new(location.clone(), origin, wave.cloned())),
        };
        if was_used {
            file.is_used.set(true);
        }
        self.new.insert(location, file.clone());
        file
    }

    fn origin(&self, location: &Location, listing: &Listing, access: &mut Access) -> Origin {
        let embedded = self.embedded.files.get(location).cloned();
        let address = match (&location.place, embedded) {
            (_, Some(embedded)) if listing.has_embedded_font => return Origin::Embedded(embedded),
            (Place::Path(path), Some(embedded)) if !path.is_file() => return Origin::Embedded(embedded),
            (Place::Path(path), _) => return Origin::Disk(path.clone()),
            (Place::Url(address), embedded) => match (access.path(address), embedded) {
                (Some(path), _) => return Origin::Disk(path),
                (None, Some(embedded)) => return Origin::Embedded(embedded),
                (None, None) => address,
            },
        };
        let kind = if location.wave.is_some() { Kind::Font } else { Kind::Recording };
        let request = Request { address: address.clone(), kind };
        match listing.file_sources.get(address).or(listing.source.as_ref()) {
            Some(source) => access.away(source, request),
            None => access.away(&Source::of_file(address, ""), request),
        }
    }
}

fn is_still_good(old: &File, origin: &Origin) -> bool {
    match (&old.origin, origin, old.state()) {
        (_, _, Found::Nothing) => false,
        (Origin::Disk(was), Origin::Disk(path), Found::Ready(lease)) => was == path && lease.is_of(path),
        (Origin::Disk(was), Origin::Disk(path), Found::Coming) => was == path,
        (Origin::Embedded(was), Origin::Embedded(embedded), _) => was.is_same(embedded),
        _ => false,
    }
}
