//! The thread that loads samples: those that a note has asked for, and ahead of that, those that a score names.

#![expect(clippy::disallowed_types, reason = "the audio thread never comes here")]

use std::collections::{BTreeSet, HashSet};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread::{self, JoinHandle};

use triple_buffer::{Input, triple_buffer};

use super::decode::Unloaded;
use super::memory::{Memory, change};
use super::{Catalogue, File, Found, LONGEST_WAIT, SampleSupply, folders};
use crate::threads::lock;

/// What is loaded ahead takes at most one in so many bytes of the limit, since not all of it will be played.
const AHEAD_SHARE: usize = 4;

/// The notices that are kept. More would go unread.
const NOTICES: usize = 32;

pub struct Loader {
    orders: Sender<Order>,
    shared: Arc<Shared>,
    thread: Option<JoinHandle<()>>,
}

#[derive(Default)]
struct Shared {
    notices: Mutex<Vec<String>>,
    names: Mutex<Arc<[String]>>,
    is_closing: AtomicBool,
}

impl Shared {
    fn notices(&self) -> MutexGuard<'_, Vec<String>> {
        lock(&self.notices)
    }

    fn names(&self) -> MutexGuard<'_, Arc<[String]>> {
        lock(&self.names)
    }

    fn is_open(&self) -> bool {
        !self.is_closing.load(Ordering::Relaxed)
    }
}

struct Order {
    folders: Vec<PathBuf>,
    text: String,
    /// This is dropped when the order has been carried out.
    done: Sender<()>,
}

/// An order that is being carried out.
pub struct Progress(Receiver<()>);

impl Progress {
    pub fn wait(self) {
        let _ = self.0.recv_timeout(LONGEST_WAIT);
    }
}

impl Loader {
    /// A loader that keeps at most `limit` bytes of samples, and the supply that it fills.
    pub fn new(limit: usize) -> (Self, SampleSupply) {
        let (orders, incoming) = mpsc::channel();
        let (outgoing, catalogue) = triple_buffer(&Arc::default());
        let shared = Arc::<Shared>::default();
        let worker = Worker { shared: shared.clone(), outgoing, catalogue: Arc::default(), memory: Memory::new(limit) };
        let builder = thread::Builder::new().name("rockpool-samples".to_owned());
        let thread = builder.spawn(move || worker.run(&incoming, limit / AHEAD_SHARE));
        if let Err(error) = &thread {
            shared.notices().push(format!("samples cannot be loaded: {error}"));
        }
        (Self { orders, shared, thread: thread.ok() }, SampleSupply { catalogue, is_offline: false })
    }

    /// Lists these folders anew, and loads the sounds that are named in `text`.
    pub fn read(&self, folders: Vec<PathBuf>, text: String) -> Progress {
        let (done, progress) = mpsc::channel();
        let _ = self.orders.send(Order { folders, text, done });
        if let Some(thread) = &self.thread {
            thread.thread().unpark();
        }
        Progress(progress)
    }

    /// The folders and files that could not be read since they were last listed.
    pub fn notices(&self) -> Vec<String> {
        self.shared.notices().clone()
    }

    /// The sounds that the folders hold, in order.
    pub fn names(&self) -> Arc<[String]> {
        self.shared.names().clone()
    }
}

impl Drop for Loader {
    /// The host may unload the plugin's code next, so the thread must be gone.
    fn drop(&mut self) {
        self.shared.is_closing.store(true, Ordering::Relaxed);
        if let Some(thread) = self.thread.take() {
            thread.thread().unpark();
            let _ = thread.join();
        }
    }
}

struct Worker {
    shared: Arc<Shared>,
    outgoing: Input<Arc<Catalogue>>,
    catalogue: Arc<Catalogue>,
    memory: Memory,
}

impl Worker {
    fn run(mut self, orders: &Receiver<Order>, most_ahead: usize) {
        let mut ahead = Vec::new();
        let mut room = 0;
        let mut waiting = Vec::new();
        while self.shared.is_open() {
            let new_orders: Vec<Order> = orders.try_iter().collect();
            waiting.extend(new_orders.iter().map(|order| order.done.clone()));
            if let Some(order) = new_orders.last() {
                self.list(&order.folders);
                ahead = folders::named_in(&order.text, &self.catalogue);
                room = most_ahead;
            } else if self.catalogue.is_asked.swap(false, Ordering::AcqRel) {
                for file in self.catalogue.clone().files().filter(|file| file.is_wanted.swap(false, Ordering::AcqRel)) {
                    self.load(file, None);
                }
            } else if let Some(file) = ahead.pop() {
                let bytes = self.load(&file, Some(room));
                room = room.saturating_sub(bytes);
            } else {
                waiting.clear();
                thread::park();
            }
        }
    }

    fn list(&mut self, folders: &[PathBuf]) {
        let mut notices = Vec::new();
        let groups =
            folders::list(folders, &self.catalogue, &|| self.shared.is_open(), &mut |notice| notices.push(notice));
        notices.truncate(NOTICES);
        *self.shared.notices() = notices;
        let names: BTreeSet<_> = groups.values().map(|group| group.name.clone()).collect();
        *self.shared.names() = names.into_iter().collect();
        self.catalogue = Arc::new(Catalogue { groups, is_asked: false.into(), loader: Some(thread::current()) });
        self.outgoing.write(self.catalogue.clone());
        let listed: HashSet<_> = self.catalogue.files().map(Arc::as_ptr).collect();
        self.memory.keep_only(|file| listed.contains(&Arc::as_ptr(file)));
    }

    /// Gives the bytes that the file took. One that is only loaded ahead has a `room`, and is left if it needs more.
    fn load(&mut self, file: &Arc<File>, room: Option<usize>) -> usize {
        if room.is_some_and(|room| file.stamp.bytes > room as u64) {
            return 0;
        }
        let goes_on = |bytes| self.shared.is_open() && room.is_none_or(|room| bytes <= room);
        match (self.memory.load(file, goes_on), room) {
            (Ok(bytes), _) => bytes,
            (Err(Unloaded::TooLarge), Some(room)) => room,
            (Err(reason), _) => {
                let mut notices = self.shared.notices();
                notices.push(format!("cannot load the sample {}: {reason}", file.path.display()));
                notices.truncate(NOTICES);
                change(file, |state| *state = Found::Nothing);
                0
            }
        }
    }
}
