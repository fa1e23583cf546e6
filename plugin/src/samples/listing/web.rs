//! Lists a pack from its maps in the cache, and asks for those that are not there.

use std::path::Path;

use super::{Access, Listing};
use crate::packs::{Kind, Map, Request, Source, add_site_names, listings, read_json};
use crate::samples::listed::Place;
use crate::samples::notice::{Notice, Remedy};
use crate::samples::pool;

/// A `base` takes the place of the map's own.
pub(super) fn list(source: &Source, base: Option<&str>, access: &mut Access) -> Listing {
    gather(source, listings(source), base, access)
}

/// The source is a file of aliases for banks.
pub(super) fn list_banks(source: &Source, access: &mut Access) -> Listing {
    let requests = listings(source).into_iter().map(|request| Request { kind: Kind::Banks, ..request });
    gather(source, requests.collect(), None, access)
}

fn gather(source: &Source, requests: Vec<Request>, base: Option<&str>, access: &mut Access) -> Listing {
    let mut listing = Listing { source: Some(source.clone()), ..Listing::named(&source.to_string()) };
    let has_some = requests.iter().any(|request| access.path(&request.address).is_some());
    let missing = if has_some { format!("a part of `{source}`") } else { format!("`{source}`") };
    for request in requests {
        match access.path(&request.address) {
            Some(path) => {
                if let Err(reason) = listing.add_fetched(&request, &path, base) {
                    let advice = format!("remove the pack `{source}`, and download it again");
                    listing.absence = Some(Notice::new(format!("cannot read {}: {reason}; {advice}", request.address)));
                }
            }
            None if access.need(source, &request) => {
                let message = format!("`{source}` is being downloaded, and other sounds stand in until it is here");
                listing.absence.get_or_insert(Notice::new(message));
            }
            None => {
                let notice = Notice::new(format!("{missing} has not been downloaded, so other sounds stand in"));
                listing.absence = Some(notice.with(Remedy::Download(source.clone())));
            }
        }
    }
    listing
}

impl Listing {
    fn add_fetched(
        &mut self,
        Request { address, kind }: &Request,
        path: &Path,
        base: Option<&str>,
    ) -> Result<(), String> {
        match kind {
            Kind::Banks => self.add_banks(path).map_err(|error| error.to_string())?,
            Kind::Font => {
                self.font = Some(pool::font(path).map_err(|error| error.to_string())?);
                self.listed.font = Some(Place::Url(address.clone()));
            }
            Kind::Map | Kind::Recording => {
                let mut map = Map::read(&read_json(path).map_err(|error| error.to_string())?, base);
                add_site_names(&mut map, address);
                if map.sounds.is_empty() {
                    self.say(format!("the sample map {address} has no sounds"));
                }
                // To agree to a map is not to agree to wherever a score may say that its files are.
                if base.is_some() {
                    let files = map.sounds.iter().flat_map(|sound| &sound.files);
                    let own = files.filter_map(|file| Some((file.address_from(address).ok()?, &file.base)));
                    self.file_sources.extend(own.map(|(file, base)| (file.clone(), Source::of_file(&file, base))));
                }
                self.add_map(map, |file| {
                    file.address_from(address).map(Place::Url).map_err(|reason| reason.to_string())
                });
            }
        }
        Ok(())
    }
}
