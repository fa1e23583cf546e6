//! Compiles the text as it is being typed, only to find its first error.

use rockpool_engine::compile;

use crate::editor::worker::Worker;
use crate::store::Refused;
use crate::units::Seconds;

/// The wait after a key. Any sooner, every unfinished word would be an error.
const PAUSE: Seconds = Seconds(0.4);

#[derive(Clone, Copy, PartialEq)]
pub enum Typing {
    /// A word is being chosen from the suggestions, so the text is known to be unfinished.
    Choosing,
    /// So long has passed since the last key.
    Idle(Seconds),
}

pub struct Checker {
    worker: Worker<String, Option<Refused>>,
    /// The scene that was asked about last.
    scene: usize,
    /// The text that was asked about last.
    text: String,
    /// The latest draft has been asked about, or needs no check.
    is_current: bool,
    refused: Option<Refused>,
}

impl Checker {
    pub fn new() -> Self {
        let worker = Worker::new("check", |text: String, _| compile(&text).err().map(|error| Refused { text, error }));
        Self { worker, scene: 0, text: String::new(), is_current: true, refused: None }
    }

    /// The latest error in a scene, which may be that of a slightly older text. `draft` is the scene's text, unless
    /// that is known to be good.
    pub fn check(&mut self, scene: usize, draft: Option<&str>, typing: Typing) -> Option<&Refused> {
        if let Some(refused) = self.worker.answer() {
            self.refused = refused;
        }
        let Some(draft) = draft else {
            self.is_current = true;
            self.text.clear();
            self.refused = None;
            return None;
        };
        self.is_current = typing == Typing::Choosing || (scene == self.scene && draft == self.text);
        let has_paused = matches!(typing, Typing::Idle(idle) if idle >= PAUSE);
        if !self.is_current && has_paused && !self.worker.is_busy() {
            if scene != self.scene {
                self.refused = None;
            }
            self.scene = scene;
            draft.clone_into(&mut self.text);
            self.worker.ask(draft.to_owned());
        }
        if scene == self.scene { self.refused.as_ref() } else { None }
    }

    pub fn is_busy(&self) -> bool {
        !self.is_current || self.worker.is_busy()
    }
}
