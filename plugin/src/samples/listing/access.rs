//! What one listing may have of the packs: the files that are in the cache, and the sources that may be fetched from.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use crate::packs::{Address, Cache, Downloads, Index, Kind, Pack, Request, Source};
use crate::samples::file::Origin;
use crate::samples::notice::Notice;
use crate::samples::order::Fetching;

pub(in crate::samples) struct Access<'a> {
    cache: &'a Cache,
    downloads: &'a Downloads,
    fetching: Fetching,
    index: Index,
    /// By each source's identity.
    permissions: HashMap<String, Permission>,
    pub(super) notices: Vec<Notice>,
    /// A map is being downloaded.
    pub(super) awaits_map: bool,
}

#[derive(Clone)]
struct Permission {
    source: Arc<Source>,
    /// Where the source's files go, if they may be fetched.
    pack: Option<Arc<Pack>>,
}

impl<'a> Access<'a> {
    pub fn new(cache: &'a Cache, downloads: &'a Downloads, fetching: Fetching) -> Self {
        Self {
            cache,
            downloads,
            fetching,
            index: cache.index(),
            permissions: HashMap::new(),
            notices: Vec::new(),
            awaits_map: false,
        }
    }

    pub(super) fn path(&self, address: &Address) -> Option<PathBuf> {
        self.index.path(address)
    }

    /// Has a file downloaded now if that is allowed, and says whether it is on its way.
    pub(super) fn need(&mut self, source: &Source, request: &Request) -> bool {
        let is_coming = self.permission(source).pack.is_some_and(|pack| self.downloads.need(&pack, request));
        self.awaits_map |= is_coming && request.kind != Kind::Font;
        is_coming
    }

    /// The origin of a file that is not in the cache.
    pub(super) fn away(&mut self, source: &Source, request: Request) -> Origin {
        let Permission { source, pack } = self.permission(source);
        let pack = if self.downloads.would_try(&request.address) { pack } else { None };
        Origin::Away { request, source, pack }
    }

    fn permission(&mut self, source: &Source) -> Permission {
        let identity = source.identity();
        if let Some(known) = self.permissions.get(&identity) {
            return known.clone();
        }
        let pack = match (self.fetching, self.index.agreed(source)) {
            (Fetching::Never, _) | (Fetching::Agreed, None) => None,
            (_, Some(pack)) => Some(pack.clone()),
            (Fetching::Always, None) => {
                self.cache.agree(source).inspect_err(|error| self.notices.push(Notice::unstorable(source, error))).ok()
            }
        };
        let permission = Permission { source: Arc::new(source.clone()), pack: pack.map(Arc::new) };
        self.permissions.insert(identity, permission.clone());
        permission
    }
}
