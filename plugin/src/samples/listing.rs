//! Makes the catalogue from all of a project's sources. Where two have a name the later wins: first come the named
//! sets, then the folders, and then a score's own calls.

mod access;
mod files;
mod folder;
mod found;
mod inventory;
mod local;
mod map;
mod names;
mod offers;
mod scope;
mod web;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread;

use rockpool_engine::Score;

use super::calls::Call;
use super::catalogue::{Catalogue, Scope};
use super::embedded::Embedded;
use super::listed::Listed;
use super::notice::{CallPlace, Notice, Remedy};
use super::order::{Order, Sources};
use crate::limits::{ALIASED_NAMES, BANK_ALIASES};
use crate::packs::Source;
use crate::player::ScopeKey;
pub(super) use access::Access;
use files::Files;
pub(super) use found::Listing;
pub use inventory::Inventory;
pub use local::is_folder_like;
use offers::{Offer, Rank};

const CALLS_OFF: &str = "this project is from before Rockpool loaded samples, so it keeps the sounds that it had";

/// What has been read of the disk for one order. A download does not change it.
#[derive(Default)]
pub(super) struct Local {
    listings: HashMap<LocalKey, Listing>,
    embedded: Arc<Embedded>,
}

#[derive(PartialEq, Eq, Hash)]
struct LocalKey {
    path: PathBuf,
    base: Option<String>,
}

impl Local {
    pub fn new(sources: &Sources) -> Self {
        let embedded = sources.embedded.as_ref().map(Embedded::read).unwrap_or_default();
        Self { listings: HashMap::new(), embedded: Arc::new(embedded) }
    }
}

pub(super) struct Lister<'a> {
    order: &'a Order,
    local: &'a mut Local,
    access: Access<'a>,
    files: Files,
    goes_on: &'a dyn Fn() -> bool,
    listings: Vec<Arc<Listing>>,
    notices: Vec<Notice>,
    /// The call that is being followed.
    call: Option<CallPlace>,
}

impl<'a> Lister<'a> {
    /// A file that has not changed since the `old` list stays loaded. One that was broken is tried again.
    pub fn new(
        order: &'a Order,
        local: &'a mut Local,
        access: Access<'a>,
        old: &Catalogue,
        goes_on: &'a dyn Fn() -> bool,
    ) -> Self {
        let files = Files::new(old, local.embedded.clone());
        Self { order, local, access, files, goes_on, listings: Vec::new(), notices: Vec::new(), call: None }
    }

    /// `earlier` scores have been replaced, but may play until the next launch.
    pub fn list(mut self, earlier: &[Arc<Score>]) -> Inventory {
        if self.local.embedded.is_damaged {
            self.notice(Notice::new("some of the samples that are embedded in the project cannot be read".to_owned()));
        }
        let base = self.base();
        let mut scopes = HashMap::new();
        for score in &self.order.scores {
            self.add_scope(score, &base, &mut scopes);
        }
        let mut notices = std::mem::take(&mut self.notices);
        for score in earlier {
            self.add_scope(score, &base, &mut scopes);
        }
        scopes.insert(ScopeKey::default(), base);
        notices.append(&mut self.access.notices);

        let names = scopes.iter().map(|(key, scope)| (*key, scope.shown_names())).collect();
        let files = self.files.into_all();
        let catalogue = Catalogue { scopes, files, is_asked: false.into(), loader: Some(thread::current()) };
        Inventory {
            catalogue: Arc::new(catalogue),
            listings: self.listings,
            names,
            notices,
            awaits_map: self.access.awaits_map,
        }
    }

    fn notice(&mut self, notice: Notice) {
        self.notices.push(Notice { call: self.call, ..notice });
    }

    /// The names that every score has.
    fn base(&mut self) -> Scope {
        let Sources { sets, folders, .. } = &self.order.sources;
        let mut own = Vec::new();
        for folder in folders {
            let listing = self.local_listing(folder.clone(), &folder.to_string_lossy(), None);
            own.extend(self.offers(listing).offers);
        }
        let (fallbacks, own) = own.into_iter().partition(|offer: &Offer| offer.rank == Rank::Fallback);
        let mut scope = Scope::default();
        scope.add(fallbacks);
        let mut sets = sets.clone();
        sets.sort();
        sets.dedup();
        for set in sets {
            let listing = web::list(&Source::Set(set), None, &mut self.access);
            self.add_listing(listing, &mut scope);
        }
        scope.add(own);
        scope
    }

    fn add_scope(&mut self, score: &Score, base: &Scope, scopes: &mut HashMap<ScopeKey, Scope>) {
        let key = ScopeKey::of(score);
        if score.sample_calls().is_empty() || scopes.contains_key(&key) {
            return;
        }
        let mut scope = base.clone();
        for (number, call) in score.sample_calls().iter().enumerate() {
            self.call = Some(CallPlace { scope: key, number });
            if self.order.sources.are_calls_off {
                self.notice(Notice::new(CALLS_OFF.to_owned()).with(Remedy::UseCalls));
                break;
            }
            match Call::read(call) {
                Ok(call) => self.follow(call, &mut scope),
                Err(usage) => self.notice(Notice::new(usage.to_owned())),
            }
        }
        self.call = None;
        scopes.insert(key, scope);
    }

    fn follow(&mut self, call: Call, scope: &mut Scope) {
        let sources = &self.order.sources;
        let listing = match call {
            Call::Named { source, base } => self.named(&source, base),
            Call::Inline(map) => local::of_inline_map(map, sources),
            Call::Banks(banks) => Listing { listed: Listed { banks, ..Listed::default() }, ..Listing::default() },
            Call::BanksAt(place) => match Source::parse(&place) {
                Some(Ok(source)) => web::list_banks(&source, &mut self.access),
                Some(Err(reason)) => Listing::refused(&place, reason),
                None => local::banks(&place, sources),
            },
            Call::SoundAlias { original, alias } => {
                if !scope.alias_sound(&original, &alias) {
                    self.notice(Notice::new(format!("there is no sound named `{original}` to give another name to")));
                }
                return;
            }
        };
        self.add_listing(listing, scope);
    }

    fn named(&mut self, text: &str, base: Option<String>) -> Listing {
        match Source::parse(text) {
            Some(Ok(source)) => web::list(&source, base.as_deref(), &mut self.access),
            Some(Err(reason)) => Listing::refused(text, reason),
            None => match self.order.sources.find(text) {
                Ok(path) => self.local_listing(path, text, base),
                Err(problem) => local::unfound(text, &problem),
            },
        }
    }

    fn local_listing(&mut self, path: PathBuf, name: &str, base: Option<String>) -> Listing {
        let list = |key: &LocalKey| local::list(&key.path, name, key.base.as_deref(), self.goes_on);
        self.local.listings.entry(LocalKey { path, base }).or_insert_with_key(list).clone()
    }

    fn add_listing(&mut self, listing: Listing, scope: &mut Scope) {
        let Offered { offers, listing } = self.offers(listing);
        scope.add(offers);
        for (number, alias) in listing.listed.banks.iter().enumerate().take_while(|_| (self.goes_on)()) {
            if number == BANK_ALIASES || scope.entries.len() > ALIASED_NAMES {
                let message =
                    format!("there are too many names, so the alias `{}` and those after it are left out", alias.alias);
                self.notices.push(Notice { call: self.call, ..Notice::new(message) });
                break;
            }
            scope.alias_bank(alias);
        }
    }

    /// Fills a listing up from the project if need be, takes its notices, and gives the names that it offers.
    fn offers(&mut self, mut listing: Listing) -> Offered {
        if listing.absence.is_some() && listing.fill_from(&self.local.embedded) {
            listing.absence = None;
        }
        for notice in listing.absence.iter().chain(&listing.notices) {
            self.notice(notice.clone());
        }
        let offers = offers::of(&listing, &mut self.files, &mut self.access);
        let listing = Arc::new(listing);
        self.listings.push(listing.clone());
        Offered { offers, listing }
    }
}

struct Offered {
    offers: Vec<Offer>,
    listing: Arc<Listing>,
}
