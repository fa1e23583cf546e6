//! An instance's hold on a sample that all instances share.

use std::io;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::sample::Sample;

/// What is the same for the same bytes, and changes when they do.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Identity {
    Disk { path: PathBuf, bytes: u64, modified: Option<SystemTime> },
    Embedded { digest: [u8; 32] },
}

impl Identity {
    pub fn of_path(path: &Path) -> io::Result<Self> {
        let about = path.metadata()?;
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        Ok(Self::Disk { path, bytes: about.len(), modified: about.modified().ok() })
    }
}

/// Its own count tells an instance whether one of its voices is playing it.
pub struct Lease {
    pub(super) sample: Arc<Sample>,
    pub(super) identity: Identity,
}

impl Deref for Lease {
    type Target = Sample;

    #[inline]
    fn deref(&self) -> &Sample {
        &self.sample
    }
}

impl Lease {
    /// Whether the file on the disk is still the one that was decoded.
    pub(super) fn is_of(&self, path: &Path) -> bool {
        Identity::of_path(path).is_ok_and(|now| now == self.identity)
    }

    #[cfg(test)]
    pub(super) fn shares_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.sample, &other.sample)
    }

    #[cfg(test)]
    pub(super) fn watch(&self) -> std::sync::Weak<Sample> {
        Arc::downgrade(&self.sample)
    }
}
