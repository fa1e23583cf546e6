//! What is to be downloaded, what is under way, and what has failed.

use std::collections::{HashMap, HashSet, VecDeque};
use std::fmt;
use std::path::PathBuf;

use crate::limits::PACK_BYTES;
use crate::packs::address::Address;
use crate::packs::cache::Pack;
use crate::packs::contents::{Recordings, Request};
use crate::packs::source::Source;
use crate::packs::trouble::Trouble;
use crate::units::Bytes;

#[derive(Clone)]
pub(super) enum Task {
    File(Request),
    /// Find out which files the pack has, and add a job for each.
    Whole,
    /// Fetch a map again, in place of the copy at this path.
    Renew(Request, PathBuf),
}

#[derive(Clone)]
pub(super) struct Job {
    number: u64,
    pub pack: Pack,
    pub task: Task,
    /// A score is waiting for it.
    is_needed: bool,
}

impl Job {
    fn address(&self) -> Option<&Address> {
        match &self.task {
            Task::File(request) | Task::Renew(request, _) => Some(&request.address),
            Task::Whole => None,
        }
    }
}

struct Running {
    job: Job,
    /// The bytes of the present file that have come, and that the server has stated.
    received: u64,
    stated: Option<u64>,
}

/// The files of one source that have failed for one reason.
#[derive(Clone, Debug)]
pub struct Failed {
    pub source: Source,
    first: Option<Address>,
    count: usize,
    trouble: Trouble,
}

impl fmt::Display for Failed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { source, first, count, trouble } = self;
        match (first, count - 1) {
            (Some(first), 0) => write!(formatter, "cannot download {first}: {trouble}"),
            (Some(first), more) => {
                write!(formatter, "cannot download {first}, and {more} more of `{source}`: {trouble}")
            }
            (None, _) => write!(formatter, "cannot download all of `{source}`: {trouble}"),
        }
    }
}

/// How far the downloads have come since there were last none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transfer {
    pub done: usize,
    pub files: usize,
    pub bytes: Bytes,
    /// From 0 to 1.
    pub share: f32,
}

impl fmt::Display for Transfer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} of {} files, {}", self.done, self.files, self.bytes)
    }
}

#[derive(Default)]
pub(super) struct Queue {
    /// Those that are needed come first.
    waiting: VecDeque<Job>,
    /// A job that is cancelled is taken out, which is how its thread learns of that.
    running: Vec<Running>,
    threads: usize,
    jobs_made: u64,
    done: usize,
    bytes: u64,
    /// The bytes that have come for each source, by its identity.
    pack_bytes: HashMap<String, u64>,
    failures: Vec<Failed>,
    failed_files: HashSet<Address>,
    failed_servers: HashMap<String, Trouble>,
    is_cancelled: bool,
    changes: u64,
}

impl Queue {
    fn job(&mut self, pack: Pack, task: Task) -> Job {
        self.jobs_made += 1;
        Job { number: self.jobs_made, pack, task, is_needed: false }
    }

    pub fn would_try(&self, address: &Address) -> bool {
        !self.is_cancelled && !self.failed_files.contains(address)
    }

    pub fn need(&mut self, pack: &Pack, request: &Request) -> bool {
        let address = Some(&request.address);
        if !self.would_try(&request.address) {
            return false;
        }
        if let Some(running) = self.running.iter_mut().find(|running| running.job.address() == address) {
            running.job.is_needed = true;
            return true;
        }
        let waiting = self.waiting.iter().position(|job| job.address() == address);
        if waiting.is_some_and(|place| self.waiting[place].is_needed) {
            return true;
        }
        let job = waiting.and_then(|place| self.waiting.remove(place));
        let job = job.unwrap_or_else(|| self.job(pack.clone(), Task::File(request.clone())));
        let place = self.waiting.partition_point(|job| job.is_needed);
        self.waiting.insert(place, Job { is_needed: true, ..job });
        true
    }

    pub fn add_renewal(&mut self, pack: Pack, request: Request, path: PathBuf) {
        let job = self.job(pack, Task::Renew(request, path));
        self.waiting.push_front(Job { is_needed: true, ..job });
    }

    pub fn add_whole(&mut self, pack: Pack) {
        let jobs = self.waiting.iter().chain(self.running.iter().map(|running| &running.job));
        let is_under_way = jobs.into_iter().any(|job| !job.is_needed && job.pack.source == pack.source);
        if !is_under_way {
            let job = self.job(pack, Task::Whole);
            self.waiting.push_back(job);
        }
    }

    /// Adds what the job for a `whole` pack has found.
    pub fn add_files(&mut self, whole: &Job, Recordings { requests, problems }: Recordings) {
        if self.running(whole).is_none() {
            return;
        }
        if let Some(problem) = problems.first() {
            self.count_failure(&whole.pack.source, None, Trouble::Other(problem.clone()));
        }
        for request in requests {
            let job = self.job(whole.pack.clone(), Task::File(request));
            self.waiting.push_back(job);
        }
        self.changes += 1;
    }

    /// Counts one more thread, if one is called for.
    pub fn hire(&mut self, most: usize) -> bool {
        let is_called_for = self.threads < most.min(self.waiting.len() + self.running.len());
        self.threads += usize::from(is_called_for);
        is_called_for
    }

    /// A thread that was hired could not start. If there is no other, the jobs fail.
    pub fn dismiss(&mut self, trouble: &Trouble) {
        self.threads -= 1;
        while self.threads == 0
            && let Some(job) = self.waiting.pop_front()
        {
            self.running.push(Running { job: job.clone(), received: 0, stated: None });
            self.finish(&job, Err(trouble.clone()));
        }
    }

    /// The next job. A thread that gets none must end.
    pub fn take_or_leave(&mut self) -> Option<Job> {
        let job = self.waiting.pop_front();
        match &job {
            Some(job) => self.running.push(Running { job: job.clone(), received: 0, stated: None }),
            None => self.threads -= 1,
        }
        job
    }

    fn running(&mut self, job: &Job) -> Option<&mut Running> {
        self.running.iter_mut().find(|running| running.job.number == job.number)
    }

    /// A server that has just failed is not waited for again.
    pub fn may_begin(&mut self, job: &Job, address: &Address) -> Result<(), Trouble> {
        self.running(job).ok_or(Trouble::Cancelled)?;
        self.failed_servers.get(address.server()).cloned().map_or(Ok(()), Err)
    }

    pub fn began(&mut self, job: &Job, stated: Option<u64>) {
        if let Some(running) = self.running(job) {
            running.received = 0;
            running.stated = stated;
        }
    }

    pub fn received(&mut self, job: &Job, bytes: u64) -> Result<(), Trouble> {
        self.running(job).ok_or(Trouble::Cancelled)?.received += bytes;
        self.bytes += bytes;
        let of_pack = self.pack_bytes.entry(job.pack.source.identity()).or_default();
        *of_pack += bytes;
        if *of_pack > PACK_BYTES { Err(Trouble::PackTooLarge(Bytes(PACK_BYTES))) } else { Ok(()) }
    }

    pub fn finish(&mut self, job: &Job, outcome: Result<(), Trouble>) {
        let Some(is_needed) = self.running(job).map(|running| running.job.is_needed) else { return };
        match (outcome, job.address()) {
            (Ok(()), _) => {}
            (Err(trouble), Some(address)) => self.note_failure(job, address, trouble),
            (Err(trouble), None) => self.count_failure(&job.pack.source, None, trouble),
        }
        self.running.retain(|running| running.job.number != job.number);
        self.done += 1;
        let is_idle = self.transfer().is_none();
        if is_idle {
            self.done = 0;
            self.bytes = 0;
        }
        self.changes += u64::from(is_needed || is_idle);
    }

    pub fn note_failure(&mut self, job: &Job, address: &Address, trouble: Trouble) {
        if self.running(job).is_none() {
            return;
        }
        if trouble.is_general() {
            self.failed_servers.insert(address.server().to_owned(), trouble.clone());
        }
        if self.failed_files.insert(address.clone()) {
            self.count_failure(&job.pack.source, Some(address), trouble);
        }
    }

    fn count_failure(&mut self, source: &Source, file: Option<&Address>, trouble: Trouble) {
        match self.failures.iter_mut().find(|known| known.trouble == trouble && known.source == *source) {
            Some(known) => known.count += 1,
            None => self.failures.push(Failed { source: source.clone(), first: file.cloned(), count: 1, trouble }),
        }
    }

    pub fn cancel(&mut self) {
        self.waiting.clear();
        self.running.clear();
        self.done = 0;
        self.bytes = 0;
        self.is_cancelled = true;
        self.changes += 1;
    }

    pub fn resume(&mut self) {
        self.is_cancelled = false;
        self.forget_failures();
    }

    pub fn is_needed(&self) -> bool {
        self.waiting.front().into_iter().chain(self.running.iter().map(|running| &running.job)).any(|job| job.is_needed)
    }

    pub fn forget_failures(&mut self) {
        self.failures.clear();
        self.failed_files.clear();
        self.failed_servers.clear();
    }

    pub fn failures(&self) -> Vec<Failed> {
        self.failures.clone()
    }

    pub fn changes(&self) -> u64 {
        self.changes
    }

    pub fn transfer(&self) -> Option<Transfer> {
        let left = self.waiting.len() + self.running.len();
        if left == 0 {
            return None;
        }
        let share_of = |running: &Running| Some(running.received as f32 / running.stated?.max(1) as f32);
        let under_way: f32 = self.running.iter().filter_map(share_of).sum();
        let files = self.done + left;
        let share = (self.done as f32 + under_way) / files as f32;
        Some(Transfer { done: self.done, files, bytes: Bytes(self.bytes), share })
    }
}
