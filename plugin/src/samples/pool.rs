//! One decoded copy of each file, and one reading of each SoundFont, for all the instances in a process.

#![expect(clippy::disallowed_types, reason = "the audio thread only reads a lease that it has been given")]

use std::collections::BTreeMap;
use std::io;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, TryLockError, Weak};
use std::thread;
use std::time::{Duration, SystemTime};

use super::decode::{Room, Unloaded, decode};
use super::file::{File, Origin, open};
use super::sample::Sample;
use crate::soundfont::{BadFont, Font};
use crate::threads::{attempt, lock};

static SAMPLES: Pool<Sample> = Pool::new();
static FONTS: Pool<Font> = Pool::new();

/// What is the same for the same bytes, and changes when they do.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Identity {
    Disk { path: PathBuf, bytes: u64, modified: Option<SystemTime> },
    Embedded { digest: [u8; 32] },
}

impl Identity {
    fn of_path(path: &Path) -> io::Result<Self> {
        let about = path.metadata()?;
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        Ok(Self::Disk { path, bytes: about.len(), modified: about.modified().ok() })
    }

    fn of(origin: &Origin) -> io::Result<Self> {
        match origin {
            Origin::Disk(path) => Self::of_path(path),
            Origin::Embedded(embedded) => Ok(Self::Embedded { digest: embedded.digest() }),
            Origin::Away { .. } => Err(io::Error::other("it has not been downloaded")),
        }
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    identity: Identity,
    wave: Option<usize>,
}

/// It is locked while its value is being made, so that instances which load together make it once.
type Slot<T> = Arc<Mutex<Weak<T>>>;

/// Holds nothing alive: a value goes with its last user.
struct Pool<T>(Mutex<BTreeMap<Key, Slot<T>>>);

impl<T> Pool<T> {
    const fn new() -> Self {
        Self(Mutex::new(BTreeMap::new()))
    }

    fn slot(&self, key: Key) -> Slot<T> {
        let mut slots = lock(&self.0);
        if slots.len().is_power_of_two() {
            slots.retain(|_, slot| Arc::strong_count(slot) > 1 || lock(slot).strong_count() > 0);
        }
        slots.entry(key).or_default().clone()
    }
}

/// An instance's hold on a sample. Its own count tells that instance whether one of its voices is playing it.
pub struct Lease {
    sample: Arc<Sample>,
    identity: Identity,
}

impl Deref for Lease {
    type Target = Sample;

    #[inline]
    fn deref(&self) -> &Sample {
        &self.sample
    }
}

impl Lease {
    /// Decodes the file, unless that has been done.
    pub(super) fn take(file: &File, has_room: Room) -> Result<Self, Unloaded> {
        let identity = Identity::of(&file.origin)?;
        let slot = SAMPLES.slot(Key { identity: identity.clone(), wave: file.location.wave });
        let mut shared = loop {
            match slot.try_lock() {
                Ok(shared) => break shared,
                Err(TryLockError::Poisoned(poisoned)) => break poisoned.into_inner(),
                // An instance that is closing does not wait for another's long file.
                Err(TryLockError::WouldBlock) if !has_room(0) => return Err(Unloaded::TooLarge),
                #[expect(clippy::disallowed_methods, reason = "this is a loader's thread")]
                Err(TryLockError::WouldBlock) => thread::sleep(Duration::from_millis(1)),
            }
        };
        let sample = match shared.upgrade() {
            Some(sample) if has_room(sample.bytes()) => sample,
            Some(_) => return Err(Unloaded::TooLarge),
            None => Arc::new(decode(file, has_room)?),
        };
        *shared = Arc::downgrade(&sample);
        Ok(Self { sample, identity })
    }

    /// Whether the file on the disk is still the one that was decoded.
    pub(super) fn is_of(&self, path: &Path) -> bool {
        Identity::of_path(path).is_ok_and(|now| now == self.identity)
    }

    #[cfg(test)]
    pub(super) fn shares_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.sample, &other.sample)
    }

    #[cfg(test)]
    pub(super) fn watch(&self) -> Weak<Sample> {
        Arc::downgrade(&self.sample)
    }
}

pub(super) fn font(path: &Path) -> Result<Arc<Font>, BadFont> {
    let slot = FONTS.slot(Key { identity: Identity::of_path(path)?, wave: None });
    let mut shared = lock(&slot);
    if let Some(font) = shared.upgrade() {
        return Ok(font);
    }
    let font = Arc::new(attempt(|| Font::read(&mut open(path)?)).unwrap_or(Err(BadFont::Damaged))?);
    *shared = Arc::downgrade(&font);
    Ok(font)
}
