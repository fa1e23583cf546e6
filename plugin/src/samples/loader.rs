//! The owner's end of the thread that lists and loads samples.

#![expect(clippy::disallowed_types, reason = "the audio thread never comes here")]

mod plan;
mod worker;

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread::{self, JoinHandle};

use triple_buffer::triple_buffer;

use super::listing::Inventory;
use super::notice::{Notice, Remedy};
use super::order::Order;
use super::supply::{LONGEST_WAIT, SampleSupply};
use crate::packs::{Depot, Downloads, Failed, Source, Transfer};
use crate::player::SampleName;
use crate::threads::{QUERY_STACK, Switch, lock};
use worker::Worker;

/// The notices that are kept. More would go unread.
const NOTICES: usize = 32;

pub struct Loader {
    errands: Sender<Errand>,
    shared: Arc<Shared>,
    downloads: Downloads,
    thread: Option<JoinHandle<()>>,
}

enum Errand {
    /// `done` is dropped when what the scores need first has been loaded.
    Read {
        order: Order,
        done: Sender<()>,
    },
    /// The user agrees to a source, for the files that the scores need.
    Agree(Source),
    GetAll(Source),
    Renew(Source),
}

#[derive(Default)]
struct Shared {
    board: Mutex<Board>,
    is_closing: Switch,
}

/// What the thread has to tell.
#[derive(Default)]
struct Board {
    inventory: Arc<Inventory>,
    /// What could not be loaded or stored.
    notices: Vec<Notice>,
    lacking: Vec<SampleName>,
    errands_sent: u64,
    /// The errands, and the downloads' changes, after which the thread last found nothing more to do.
    errands_settled: u64,
    changes_settled: u64,
}

impl Shared {
    fn board(&self) -> MutexGuard<'_, Board> {
        lock(&self.board)
    }

    fn is_open(&self) -> bool {
        !self.is_closing.is_on()
    }

    fn say(&self, notice: Notice) {
        let notices = &mut self.board().notices;
        if notices.len() < NOTICES && !notices.contains(&notice) {
            notices.push(notice);
        }
    }
}

/// How things stand with the samples.
#[derive(Clone, Default)]
pub struct Report {
    pub inventory: Arc<Inventory>,
    pub notices: Vec<Notice>,
    pub transfer: Option<Transfer>,
    /// The scores have been rehearsed, and what they need has been loaded or cannot be.
    pub is_settled: bool,
    /// The names that they use, that a recording is expected for, and that have none. It holds once settled.
    pub lacking: Vec<SampleName>,
}

/// An order that is being carried out. It never waits for the network.
pub struct Progress(Receiver<()>);

impl Progress {
    pub fn wait(self) {
        let _ = self.0.recv_timeout(LONGEST_WAIT);
    }
}

impl Loader {
    /// A loader that keeps at most `limit` bytes of samples, and the supply that it fills.
    pub fn new(limit: usize, depot: &Depot) -> (Self, SampleSupply) {
        let (errands, incoming) = mpsc::channel();
        let (outgoing, catalogue) = triple_buffer(&Arc::default());
        let shared = Arc::<Shared>::default();
        let downloads = Downloads::new(depot);
        let worker = Worker::new(shared.clone(), outgoing, depot.cache.clone(), downloads.clone(), limit);
        let builder = thread::Builder::new().name("rockpool-samples".to_owned()).stack_size(QUERY_STACK);
        let thread = builder.spawn(move || worker.run(&incoming));
        if let Err(error) = &thread {
            shared.say(Notice::new(format!("samples cannot be loaded: {error}")));
        }
        (Self { errands, shared, downloads, thread: thread.ok() }, SampleSupply { catalogue, is_offline: false })
    }

    fn send(&self, errand: Errand) {
        let mut board = self.shared.board();
        if self.errands.send(errand).is_ok() {
            board.errands_sent += 1;
        }
        if let Some(thread) = &self.thread {
            thread.thread().unpark();
        }
    }

    /// Lists the sources anew, and loads the sounds that the scores need.
    pub fn read(&self, order: Order) -> Progress {
        let (done, progress) = mpsc::channel();
        self.send(Errand::Read { order, done });
        Progress(progress)
    }

    /// Notes on this computer that the user agrees to a source, and downloads what the scores need of it.
    pub fn agree(&self, source: Source) {
        self.resume();
        self.send(Errand::Agree(source));
    }

    /// The same, and downloads all the rest of it too.
    pub fn get_all(&self, source: Source) {
        self.resume();
        self.send(Errand::GetAll(source));
    }

    /// Fetches a pack's maps again.
    pub fn renew(&self, source: Source) {
        self.send(Errand::Renew(source));
    }

    /// Lets downloads start again that have failed or were cancelled.
    pub fn resume(&self) {
        self.downloads.resume();
    }

    /// Ends every download. None starts until the user next asks for one.
    pub fn cancel(&self) {
        self.downloads.cancel();
    }

    pub fn report(&self) -> Report {
        let board = self.shared.board();
        let inventory = board.inventory.clone();
        let mut notices: Vec<_> =
            self.failures().chain(inventory.notices.iter().chain(&board.notices).cloned()).collect();
        for source in inventory.unfetched() {
            let remedy = Remedy::Download(source.clone());
            if !notices.iter().any(|notice| notice.remedy.as_ref() == Some(&remedy)) {
                let message = format!("some files of `{source}` have not been downloaded, so other sounds stand in");
                notices.push(Notice::new(message).with(remedy));
            }
        }
        notices.truncate(NOTICES);
        let transfer = self.downloads.transfer();
        let is_settled =
            board.errands_settled == board.errands_sent && board.changes_settled == self.downloads.changes();
        Report { inventory, notices, transfer, is_settled, lacking: board.lacking.clone() }
    }

    fn failures(&self) -> impl Iterator<Item = Notice> {
        let notice = |failed: Failed| Notice::new(failed.to_string()).with(Remedy::Download(failed.source));
        self.downloads.failures().into_iter().map(notice)
    }
}

impl Drop for Loader {
    /// The host may unload the plugin's code next, so the thread must be gone. Downloads see to that themselves.
    fn drop(&mut self) {
        self.shared.is_closing.set(true);
        self.downloads.cancel();
        if let Some(thread) = self.thread.take() {
            thread.thread().unpark();
            let _ = thread.join();
        }
    }
}
