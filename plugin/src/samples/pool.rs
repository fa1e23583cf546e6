//! One decoded copy of each file, and one reading of each SoundFont, for all the instances in a process.

#![expect(clippy::disallowed_types, reason = "the audio thread never comes here")]

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::{Arc, Mutex, TryLockError, Weak};
use std::thread;
use std::time::Duration;

use super::decode::{Room, Unloaded, decode};
use super::file::{File, Origin, not_here};
use super::lease::{Identity, Lease};
use super::sample::Sample;
use crate::plain_file;
use crate::soundfont::{BadFont, Font};
use crate::threads::{attempt, lock};

static SAMPLES: Pool<Sample> = Pool::new();
static FONTS: Pool<Font> = Pool::new();

fn identity_of(origin: &Origin) -> io::Result<Identity> {
    match origin {
        Origin::Disk(path) => Identity::of_path(path),
        Origin::Embedded(embedded) => Ok(Identity::Embedded { digest: embedded.digest() }),
        Origin::Away { .. } => Err(not_here()),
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

/// Decodes the file, unless that has been done.
pub(super) fn lease(file: &File, has_room: Room) -> Result<Lease, Unloaded> {
    let identity = identity_of(&file.origin)?;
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
    Ok(Lease { sample, identity })
}

pub(super) fn font(path: &Path) -> Result<Arc<Font>, BadFont> {
    let slot = FONTS.slot(Key { identity: Identity::of_path(path)?, wave: None });
    let mut shared = lock(&slot);
    if let Some(font) = shared.upgrade() {
        return Ok(font);
    }
    let font = Arc::new(attempt(|| Font::read(&mut plain_file::open(path)?)).unwrap_or(Err(BadFont::Damaged))?);
    *shared = Arc::downgrade(&font);
    Ok(font)
}
