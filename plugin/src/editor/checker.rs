//! Compiles the text as it is being typed, only to find its first error.

use rockpool_engine::compile;

use super::worker::Worker;
use crate::store::Refused;

/// Seconds without a key. Sooner than that, every unfinished word would be an error.
const PAUSE: f64 = 0.4;

pub struct Checker {
    worker: Worker<String, Option<Refused>>,
    /// The scene and the text that were asked about last.
    asked: (usize, String),
    is_current: bool,
    refused: Option<Refused>,
}

impl Checker {
    pub fn new() -> Self {
        let worker = Worker::new("check", |text: String, _| compile(&text).err().map(|error| Refused { text, error }));
        Self { worker, asked: Default::default(), is_current: true, refused: None }
    }

    /// The latest error in a scene, which may be that of a slightly older text. `draft` is its text unless that is
    /// known to be good, and `idle` the seconds since the last key, unless the text is known to be unfinished.
    pub fn check(&mut self, scene: usize, draft: Option<&str>, idle: Option<f64>) -> Option<&Refused> {
        self.refused = self.worker.answer().unwrap_or_else(|| self.refused.take());
        self.is_current = idle.is_none() || draft.is_none_or(|draft| (scene, draft) == (self.asked.0, &self.asked.1));
        let Some(draft) = draft else {
            (self.asked.1, self.refused) = Default::default();
            return None;
        };
        if !self.is_current && idle >= Some(PAUSE) && !self.worker.is_busy() {
            self.refused.take_if(|_| self.asked.0 != scene);
            self.asked = (scene, draft.to_owned());
            self.worker.ask(draft.to_owned());
        }
        self.refused.as_ref().filter(|_| self.asked.0 == scene)
    }

    pub fn is_busy(&self) -> bool {
        !self.is_current || self.worker.is_busy()
    }
}
