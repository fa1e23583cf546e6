//! One file in the catalogue, and the cell through which its sound reaches the audio thread.

use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::thread;

use atomic_refcell::AtomicRefCell;

use super::embedded::EmbeddedFile;
use super::lease::Lease;
use super::listed::{Location, Place};
use crate::packs::{Pack, Request, Source};
use crate::plain_file;
use crate::soundfont::Wave;
use crate::threads::Switch;

#[derive(Clone, Default)]
pub enum Found {
    /// There is no such sample, or it cannot be loaded.
    Nothing,
    #[default]
    Coming,
    Ready(Arc<Lease>),
}

/// Where a file's bytes are.
pub(super) enum Origin {
    Disk(PathBuf),
    Embedded(EmbeddedFile),
    /// On the web. With a `pack` to put it in, it is downloaded when it is needed.
    Away {
        request: Request,
        source: Arc<Source>,
        pack: Option<Arc<Pack>>,
    },
}

pub(super) struct File {
    pub location: Location,
    pub origin: Origin,
    /// The part of a SoundFont that this is.
    pub wave: Option<Wave>,
    state: AtomicRefCell<Found>,
    /// A note has asked for the file, and the loader has not seen that yet.
    pub is_wanted: AtomicBool,
    /// A bounce has given up waiting for the file.
    pub is_overdue: Switch,
    /// The scores have played it, or are expected to.
    pub is_used: Switch,
    /// The later the file was last touched, the higher.
    pub touched: AtomicU64,
}

impl File {
    /// A file that has not been loaded.
    pub fn new(location: Location, origin: Origin, wave: Option<Wave>) -> Self {
        let state = if matches!(origin, Origin::Away { pack: None, .. }) { Found::Nothing } else { Found::Coming };
        Self {
            location,
            origin,
            wave,
            state: AtomicRefCell::new(state),
            is_wanted: AtomicBool::new(false),
            is_overdue: Switch::default(),
            is_used: Switch::default(),
            touched: AtomicU64::new(0),
        }
    }

    /// Its name for a user.
    pub fn title(&self) -> String {
        self.wave.as_ref().map_or_else(|| self.location.place.file_name(), |wave| wave.name.clone())
    }

    pub fn is_away(&self) -> bool {
        matches!(self.origin, Origin::Away { .. })
    }

    pub fn is_embedded(&self) -> bool {
        matches!(self.origin, Origin::Embedded(_))
    }

    pub fn is_from_web(&self) -> bool {
        matches!(self.location.place, Place::Url(_))
    }

    /// A state that the loader is changing just now counts as still coming.
    pub fn state(&self) -> Found {
        self.state.try_borrow().map(|state| state.clone()).unwrap_or_default()
    }

    /// Changes the state. The audio thread borrows that only for as long as it takes to copy it.
    pub fn change<T>(&self, change: impl FnOnce(&mut Found) -> T) -> T {
        loop {
            match self.state.try_borrow_mut() {
                Ok(mut state) => return change(&mut state),
                Err(_) => thread::yield_now(),
            }
        }
    }

    /// Notes that the file is being used now.
    pub fn touch(&self) {
        static TOUCHES: AtomicU64 = AtomicU64::new(0);
        self.touched.store(TOUCHES.fetch_add(1, Ordering::Relaxed), Ordering::Relaxed);
    }

    /// The size before it is decoded.
    pub fn size(&self) -> io::Result<u64> {
        match (&self.origin, &self.wave) {
            (Origin::Embedded(embedded), _) => Ok(embedded.size()),
            (Origin::Disk(_), Some(wave)) => Ok(wave.bytes.end.saturating_sub(wave.bytes.start)),
            (Origin::Disk(path), None) => Ok(path.metadata()?.len()),
            (Origin::Away { .. }, _) => Err(not_here()),
        }
    }

    /// The bytes as they are stored.
    pub fn bytes(&self) -> io::Result<Vec<u8>> {
        let mut file = match &self.origin {
            Origin::Disk(path) => plain_file::open(path)?,
            Origin::Embedded(embedded) => return embedded.bytes(),
            Origin::Away { .. } => return Err(not_here()),
        };
        file.seek(SeekFrom::Start(self.wave.as_ref().map_or(0, |wave| wave.bytes.start)))?;
        let mut bytes = Vec::new();
        file.take(self.size()?).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

pub(super) fn not_here() -> io::Error {
    io::Error::other("it has not been downloaded")
}
