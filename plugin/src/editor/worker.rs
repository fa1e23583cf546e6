//! A thread for work that would hold up the window, one job at a time.

#![expect(clippy::disallowed_types, reason = "the audio thread never comes here")]

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::thread::{self, JoinHandle};
use std::time::Instant;

use crate::threads::{QUERY_STACK, Switch};
use crate::units::Seconds;

pub struct Worker<Job, Answer> {
    jobs: Option<Sender<Job>>,
    answers: Receiver<Answer>,
    stop: Arc<Switch>,
    thread: Option<JoinHandle<()>>,
    is_busy: bool,
}

impl<Job: Send + 'static, Answer: Send + 'static> Worker<Job, Answer> {
    /// `work` should return soon once its switch is on.
    pub fn new(name: &str, mut work: impl FnMut(Job, &Switch) -> Answer + Send + 'static) -> Self {
        let (jobs, incoming) = mpsc::channel();
        let (outgoing, answers) = mpsc::channel();
        let stop = Arc::<Switch>::default();
        let builder = thread::Builder::new().name(format!("rockpool-{name}")).stack_size(QUERY_STACK);
        let switch = stop.clone();
        let thread = builder.spawn(move || {
            for job in incoming {
                let _ = outgoing.send(work(job, &switch));
            }
        });
        Self { jobs: Some(jobs), answers, stop, thread: thread.ok(), is_busy: false }
    }

    pub fn is_busy(&self) -> bool {
        self.is_busy
    }

    pub fn ask(&mut self, job: Job) {
        self.is_busy = self.jobs.as_ref().is_some_and(|jobs| jobs.send(job).is_ok());
    }

    /// A panic of the work goes on here, so that it is not a pane that has silently stopped.
    pub fn answer(&mut self) -> Option<Answer> {
        let answer = match self.answers.try_recv() {
            Err(TryRecvError::Empty) => return None,
            Ok(answer) => Some(answer),
            Err(TryRecvError::Disconnected) => {
                if let Some(thread) = self.thread.take()
                    && let Err(panic) = thread.join()
                {
                    std::panic::resume_unwind(panic);
                }
                None
            }
        };
        self.is_busy = false;
        answer
    }

    pub fn stop(&self) {
        self.stop.set(true);
    }
}

/// A worker rests in proportion to its last job, but a longer job counts as this long.
pub const LONGEST_COUNTED: Seconds = Seconds(1.0);

/// An answer, and how long the work on it took.
pub struct Timed<Answer> {
    pub answer: Answer,
    pub took: Seconds,
}

impl<Job: Send + 'static, Answer: Send + 'static> Worker<Job, Timed<Answer>> {
    /// A worker whose owner lets it rest after a long job.
    pub fn timed(name: &str, mut work: impl FnMut(Job, &Switch) -> Answer + Send + 'static) -> Self {
        Self::new(name, move |job, stop| {
            let began = Instant::now();
            let answer = work(job, stop);
            Timed { answer, took: began.elapsed().into() }
        })
    }
}

impl<Job, Answer> Drop for Worker<Job, Answer> {
    /// The host may unload the plugin's code next, so the thread must be gone.
    fn drop(&mut self) {
        self.stop.set(true);
        self.jobs = None;
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}
