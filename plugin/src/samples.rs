//! The user's samples, as the audio thread sees them.
//!
//! A [`Loader`] has a thread that lists the folders and decodes the files. The list crosses to the [`SampleSupply`] in
//! a triple buffer, and each file in it has a cell that neither side waits for. The loader unloads only what no voice
//! holds, so the audio thread never has the last reference to anything.

#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::indexing_slicing))]

mod decode;
mod folders;
mod loader;
mod memory;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::thread::{self, Thread};
use std::time::{Duration, Instant, SystemTime};

use atomic_refcell::AtomicRefCell;
use triple_buffer::Output;

use crate::player::{NameKey, SampleChoice};
pub use loader::{Loader, Progress};

/// For how long a bounce waits for one file, in case its disk has gone.
const LONGEST_WAIT: Duration = Duration::from_secs(60);

/// Left and right.
pub type Frame = [f32; 2];

/// A decoded file.
pub struct Sample {
    /// The channels take turns. Every number is finite.
    data: Vec<f32>,
    is_stereo: bool,
    pub rate: f64,
}

impl Sample {
    /// The shift from a count of frames to one of numbers, which is also the place of the right channel in a frame.
    #[inline]
    fn shift(&self) -> usize {
        self.is_stereo.into()
    }

    pub fn frames(&self) -> usize {
        self.data.len() >> self.shift()
    }

    /// The numbers of so many frames, if they are all there.
    pub fn run(&self, first: i64, frames: usize) -> Option<&[f32]> {
        let shift = self.shift();
        self.data.get(usize::try_from(first).ok()? << shift..)?.get(..frames << shift)
    }

    /// One frame. There is silence before the first and after the last.
    #[inline]
    pub fn frame(&self, index: i64) -> Frame {
        let first = (index << self.shift()) as usize;
        [first, first | self.shift()].map(|place| self.data.get(place).copied().unwrap_or_default())
    }
}

#[derive(Clone, Default)]
pub enum Found {
    /// There is no such sample, or it cannot be loaded.
    Nothing,
    #[default]
    Coming,
    Ready(Arc<Sample>),
}

/// What tells that a file has changed, and must be loaded again.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Stamp {
    bytes: u64,
    modified: Option<SystemTime>,
}

struct File {
    path: PathBuf,
    stamp: Stamp,
    state: AtomicRefCell<Found>,
    /// A note has asked for the file, and the loader has not seen that yet.
    is_wanted: AtomicBool,
    /// A bounce has given up waiting for the file.
    is_overdue: AtomicBool,
    /// The later the file was last used, the higher.
    used: AtomicU64,
}

impl File {
    /// A file that has not been loaded.
    fn new(path: PathBuf, stamp: Stamp) -> Self {
        Self {
            path,
            stamp,
            state: AtomicRefCell::default(),
            is_wanted: AtomicBool::new(false),
            is_overdue: AtomicBool::new(false),
            used: AtomicU64::new(0),
        }
    }

    /// A state that the loader is changing just now counts as still coming.
    fn state(&self) -> Found {
        self.state.try_borrow().map(|state| state.clone()).unwrap_or_default()
    }

    /// Notes that the file is being used now.
    fn touch(&self) {
        static USES: AtomicU64 = AtomicU64::new(0);
        self.used.store(USES.fetch_add(1, Ordering::Relaxed), Ordering::Relaxed);
    }
}

/// A name in small letters, and its files in order. There is at least one.
struct Group {
    name: String,
    files: Vec<Arc<File>>,
}

#[derive(Default)]
struct Catalogue {
    groups: HashMap<NameKey, Group>,
    /// One of the files has become wanted.
    is_asked: AtomicBool,
    loader: Option<Thread>,
}

impl Catalogue {
    fn file(&self, choice: SampleChoice) -> Option<&File> {
        let Group { files, .. } = choice.names.iter().flatten().find_map(|name| self.groups.get(name))?;
        files.get(choice.index.checked_rem_euclid(files.len() as i64)? as usize).map(|file| &**file)
    }

    fn files(&self) -> impl Iterator<Item = &Arc<File>> {
        self.groups.values().flat_map(|group| &group.files)
    }
}

/// The audio thread's view of the samples.
pub struct SampleSupply {
    catalogue: Output<Arc<Catalogue>>,
    /// There is no deadline, so a note can wait for its sample.
    pub is_offline: bool,
}

impl SampleSupply {
    /// Takes the newest list of samples. Returns whether there was one.
    pub fn update(&mut self) -> bool {
        self.catalogue.update()
    }

    pub fn has(&self, choice: SampleChoice) -> bool {
        self.catalogue.output_buffer().file(choice).is_some()
    }

    /// Has the sample loaded if it is not. Only an offline supply waits for that.
    pub fn fetch(&mut self, choice: SampleChoice) -> Found {
        let mut began = None;
        loop {
            let found = self.ask(choice);
            if !self.is_offline || !matches!(found, Found::Coming) {
                return found;
            }
            let Some(file) = self.catalogue.output_buffer().file(choice) else { return found };
            if file.is_overdue.load(Ordering::Relaxed) {
                return found;
            }
            let waited = began.get_or_insert_with(Instant::now).elapsed();
            file.is_overdue.store(waited > LONGEST_WAIT, Ordering::Relaxed);
            #[expect(clippy::disallowed_methods, reason = "the host has said that this is not a real-time thread")]
            thread::sleep(Duration::from_micros(200));
            self.update();
        }
    }

    fn ask(&self, choice: SampleChoice) -> Found {
        let catalogue = self.catalogue.output_buffer();
        let Some(file) = catalogue.file(choice) else { return Found::Nothing };
        file.touch();
        let found = file.state();
        // The request is made each time, since an earlier request may have gone to a list that was being replaced.
        if matches!(found, Found::Coming) {
            file.is_wanted.store(true, Ordering::Release);
            catalogue.is_asked.store(true, Ordering::Release);
            if let Some(loader) = &catalogue.loader {
                loader.unpark();
            }
        }
        found
    }
}

#[cfg(test)]
mod tests;
