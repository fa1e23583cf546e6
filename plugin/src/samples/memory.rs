//! The samples that one instance has loaded, kept under a limit.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::decode::Unloaded;
use super::file::{File, Found};
use super::pool;

struct Loaded {
    file: Arc<File>,
    bytes: usize,
}

pub(super) struct Memory {
    loaded: Vec<Loaded>,
    /// The bytes of all that is loaded.
    total: usize,
    limit: usize,
}

impl Memory {
    pub fn new(limit: usize) -> Self {
        Self { loaded: Vec::new(), total: 0, limit }
    }

    /// Loads a file unless it is loaded or has failed, for as long as `goes_on` holds for its bytes. Gives those bytes.
    pub fn load(&mut self, file: &Arc<File>, goes_on: impl Fn(usize) -> bool) -> Result<usize, Unloaded> {
        file.touch();
        match file.state() {
            Found::Nothing => return Ok(0),
            Found::Ready(sample) => return Ok(sample.bytes()),
            Found::Coming => {}
        }
        let sample = pool::lease(file, &mut |bytes| goes_on(bytes) && self.make_room(bytes))?;
        let bytes = sample.bytes();
        self.total += bytes;
        self.loaded.push(Loaded { file: file.clone(), bytes });
        let ready = Found::Ready(Arc::new(sample));
        file.change(|state| *state = ready);
        Ok(bytes)
    }

    /// Unloads the files that are in no list any more.
    pub fn keep_only(&mut self, is_listed: impl Fn(&Arc<File>) -> bool) {
        self.unload_where(|file, _| !is_listed(file));
    }

    /// Unloads what was used longest ago, and says whether so many bytes then fit.
    fn make_room(&mut self, bytes: usize) -> bool {
        let Some(most) = self.limit.checked_sub(bytes) else { return false };
        if self.total > most {
            self.loaded.sort_by_cached_key(|loaded| loaded.file.touched.load(Ordering::Relaxed));
            self.unload_where(|_, total| total > most);
        }
        self.total <= most
    }

    /// `may_go` is given a file and the total so far. A sample that a voice is playing stays in any case.
    fn unload_where(&mut self, may_go: impl Fn(&Arc<File>, usize) -> bool) {
        self.loaded.retain(|Loaded { file, bytes }| {
            let unload = |state: &mut Found| match state {
                Found::Ready(sample) if Arc::strong_count(sample) > 1 => None,
                _ => Some(std::mem::take(state)),
            };
            let is_gone = may_go(file, self.total) && file.change(unload).is_some();
            if is_gone {
                self.total -= *bytes;
            }
            !is_gone
        });
    }
}
