//! The thread that lists and loads samples: first those that a note has asked for, and then those that will be.

use std::collections::HashSet;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, Sender};
use std::sync::{Arc, Weak};
use std::thread;
use std::time::{Duration, SystemTime};

use rockpool_engine::Score;
use triple_buffer::Input;

use super::plan::{Plan, Planned};
use super::{Errand, Shared};
use crate::packs::{Cache, Downloads, Pack, Source};
use crate::samples::catalogue::Catalogue;
use crate::samples::decode::Unloaded;
use crate::samples::file::{File, Found, Origin};
use crate::samples::listing::{Access, Inventory, Lister, Local};
use crate::samples::memory::Memory;
use crate::samples::notice::{Notice, Remedy};
use crate::samples::order::{Fetching, Order};
use crate::samples::prediction::Reach;
use crate::threads::attempt;

/// How often the cache is looked at while something is missing, which another instance may download.
const LOOKING: Duration = Duration::from_secs(1);

pub(super) struct Worker {
    shared: Arc<Shared>,
    outgoing: Input<Arc<Catalogue>>,
    cache: Cache,
    downloads: Downloads,
    memory: Memory,
    limit: usize,
    order: Order,
    errands_taken: u64,
    /// Those who wait for the order.
    waiting: Vec<Sender<()>>,
    /// Scores that have been replaced, for as long as the audio thread may play them.
    earlier: Vec<Weak<Score>>,
    local: Local,
    inventory: Arc<Inventory>,
    /// What the downloads and the cache had come to when the sources were last listed.
    listed_changes: u64,
    listed_cache: Vec<SystemTime>,
    plan: Plan,
}

impl Worker {
    pub fn new(
        shared: Arc<Shared>,
        outgoing: Input<Arc<Catalogue>>,
        cache: Cache,
        downloads: Downloads,
        limit: usize,
    ) -> Self {
        Self {
            shared,
            outgoing,
            cache,
            downloads,
            memory: Memory::new(limit),
            limit,
            order: Order::default(),
            errands_taken: 0,
            waiting: Vec::new(),
            earlier: Vec::new(),
            local: Local::default(),
            inventory: Arc::default(),
            listed_changes: 0,
            listed_cache: Vec::new(),
            plan: Plan::default(),
        }
    }

    pub fn run(mut self, errands: &Receiver<Errand>) {
        self.downloads.wake_this_thread();
        while self.shared.is_open() {
            if attempt(|| self.turn(errands)).is_none() {
                self.shared.say(Notice::new("Rockpool has failed while loading samples; please report it".to_owned()));
                self.waiting.clear();
                self.settle();
                thread::park();
            }
        }
    }

    fn turn(&mut self, errands: &Receiver<Errand>) {
        let taken = self.errands_taken;
        for errand in errands.try_iter() {
            self.take(errand);
        }
        if self.errands_taken > taken || self.downloads.changes() != self.listed_changes {
            self.list();
        }
        if self.inventory.catalogue.is_asked.swap(false, Ordering::AcqRel) {
            self.serve_notes();
        }
        if self.rehearse(Reach::OPENING) || self.load_ahead() {
            return;
        }
        self.waiting.clear();
        if !self.rehearse(self.order.reach) {
            self.rest();
        }
    }

    fn take(&mut self, errand: Errand) {
        self.errands_taken += 1;
        match errand {
            Errand::Read { order, done } => {
                self.waiting.push(done);
                self.begin(order);
            }
            Errand::Agree(source) => _ = self.agree(&source),
            Errand::Renew(source) => self.downloads.renew(&source),
            Errand::GetAll(source) => {
                if let Some(pack) = self.agree(&source) {
                    self.downloads.get_all(pack);
                }
            }
        }
    }

    fn agree(&self, source: &Source) -> Option<Pack> {
        self.cache.agree(source).inspect_err(|error| self.shared.say(Notice::unstorable(source, error))).ok()
    }

    fn begin(&mut self, order: Order) {
        let has_new_score = self.plan.follow(&order.scores);
        if has_new_score {
            for file in &self.inventory.catalogue.files {
                file.is_used.set(false);
            }
        }
        let is_kept = |score: &Arc<Score>| order.scores.iter().any(|new| Arc::ptr_eq(new, score));
        self.earlier.extend(self.order.scores.iter().filter(|score| !is_kept(score)).map(Arc::downgrade));
        self.local = Local::new(&order.sources);
        self.order = order;
        // An evaluation is a new try. The command orders several times in one run, and tries each file once.
        if self.order.fetching == Fetching::Agreed {
            self.downloads.forget_failures();
        }
        self.shared.board().notices.clear();
    }

    fn list(&mut self) {
        self.listed_changes = self.downloads.changes();
        self.listed_cache = self.cache.changed();
        self.earlier.retain(|score| score.strong_count() > 0);
        let earlier: Vec<_> = self.earlier.iter().filter_map(Weak::upgrade).collect();
        let access = Access::new(&self.cache, &self.downloads, self.order.fetching);
        let goes_on = || self.shared.is_open();
        let lister = Lister::new(&self.order, &mut self.local, access, &self.inventory.catalogue, &goes_on);
        self.inventory = Arc::new(lister.list(&earlier));
        self.shared.board().inventory = self.inventory.clone();

        let catalogue = self.inventory.catalogue.clone();
        self.outgoing.write(catalogue.clone());
        let listed: HashSet<_> = catalogue.files.iter().map(Arc::as_ptr).collect();
        self.memory.keep_only(|file| listed.contains(&Arc::as_ptr(file)));
        self.plan.restart(&self.inventory, self.limit);
    }

    /// Returns whether there was more to rehearse. With no samples at all, it only serves to choose a set to download.
    fn rehearse(&mut self, reach: Reach) -> bool {
        let has_use = !self.inventory.catalogue.files.is_empty() || self.order.fetching == Fetching::Always;
        has_use && self.plan.rehearse(reach, &self.inventory)
    }

    fn serve_notes(&mut self) {
        let inventory = self.inventory.clone();
        for file in &inventory.catalogue.files {
            if file.is_wanted.swap(false, Ordering::AcqRel) && !inventory.is_in_doubt(file) {
                self.load(file, None);
                self.plan.note_surprise(file, &inventory);
            }
        }
    }

    /// Returns whether there was a file to load.
    fn load_ahead(&mut self) -> bool {
        let Some(Planned { file, room }) = self.plan.next() else { return false };
        let bytes = self.load(&file, Some(room));
        self.plan.spend(bytes);
        true
    }

    /// Gives the bytes that the file took. One that is only loaded ahead has a `room`, and is left if it needs more.
    fn load(&mut self, file: &Arc<File>, room: Option<usize>) -> usize {
        if let Origin::Away { request, pack, .. } = &file.origin {
            if !pack.as_ref().is_some_and(|pack| self.downloads.need(pack, request)) {
                file.change(|state| *state = Found::Nothing);
            }
            return 0;
        }
        if room.is_some_and(|room| file.size().is_ok_and(|size| size > room as u64)) {
            return 0;
        }
        let goes_on = |bytes| self.shared.is_open() && room.is_none_or(|room| bytes <= room);
        match (self.memory.load(file, goes_on), room) {
            (Ok(bytes), _) => bytes,
            (Err(Unloaded::TooLarge), Some(room)) => room,
            (Err(reason), _) => {
                self.shared.say(Notice::new(format!("cannot load the sample {}: {reason}", file.location)));
                file.change(|state| *state = Found::Nothing);
                0
            }
        }
    }

    fn rest(&mut self) {
        // In this order, since a download that ends counts a change before it counts as ended.
        let is_downloading = self.downloads.is_needed();
        if self.downloads.changes() != self.listed_changes {
            return;
        }
        if !is_downloading {
            self.settle();
        }
        let is_download = |notice: &Notice| matches!(notice.remedy, Some(Remedy::Download(_)));
        if !self.inventory.notices.iter().any(is_download) && self.inventory.unfetched().is_empty() {
            return thread::park();
        }
        thread::park_timeout(LOOKING);
        if self.cache.changed() != self.listed_cache {
            self.list();
        }
    }

    fn settle(&self) {
        let lacking = self.plan.lacking(&self.inventory);
        let mut board = self.shared.board();
        board.lacking = lacking;
        board.errands_settled = self.errands_taken;
        board.changes_settled = self.listed_changes;
    }
}
