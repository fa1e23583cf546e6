//! One instance's scores and sample folders, away from the audio thread: editing, evaluation, saving and loading.

#![expect(clippy::disallowed_types, reason = "only the editor and the host's main thread take this lock")]

mod document;
mod link;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use nice_plug::params::persist::PersistentField;
use rockpool_engine::{Diagnostic, KNOBS, Score, compile};
use serde_json::Value;
use triple_buffer::{Input, Output, triple_buffer};

pub use document::Document;
pub use link::{Findings, Link};
use link::{Serial, Status};

use crate::limits::SAMPLE_BYTES;
use crate::player::{Change, Due, Position, SCENES, Scenes};
use crate::presets;
use crate::synth::samples::{Loader, Progress, Shelf};

/// Scenes are numbered from 0, and one that is asked for must exist.
pub struct Store(Mutex<State>);

struct State {
    document: Document,
    compiled: [Compiled; SCENES],
    serial: Serial,
    /// The document has changed since the host last saved or loaded it.
    modified: bool,
    scores: Input<(Serial, Change)>,
    reports: Output<Status>,
    samples: Loader,
}

#[derive(Default)]
struct Compiled {
    /// The last good score, and the sending that first had it.
    score: Arc<Score>,
    sent: Serial,
    refused: Option<Arc<Refused>>,
}

impl Compiled {
    /// A text that does not compile plays silence.
    fn new(text: &str) -> Self {
        match (!text.is_empty()).then(|| compile(text)) {
            Some(Ok(score)) => Self { score: Arc::new(score), ..Self::default() },
            Some(Err(error)) => {
                Self { refused: Some(Arc::new(Refused { text: text.to_owned(), error })), ..Self::default() }
            }
            None => Self::default(),
        }
    }

    fn all(document: &Document) -> [Self; SCENES] {
        std::array::from_fn(|scene| Self::new(&document.scene(scene).text))
    }
}

/// A text that did not compile.
#[derive(Debug)]
pub struct Refused {
    pub text: String,
    pub error: Diagnostic,
}

/// A scene as the editor shows it.
pub struct Snapshot {
    pub text: String,
    pub score: Arc<Score>,
    /// From the last evaluation.
    pub refused: Option<Arc<Refused>>,
    /// Something in `score` could not be played.
    pub fault: Option<Diagnostic>,
    /// Sounds that it has played and that do not exist.
    pub unknown_sounds: Vec<Diagnostic>,
    pub sample_folders: Vec<String>,
    /// Folders and files that could not be read.
    pub sample_notices: Vec<String>,
    /// `score` is playing, or would be if the clock ran.
    pub launched: bool,
    pub position: Position,
    /// Which scenes have any text.
    pub filled: [bool; SCENES],
    /// The first scene that holds no work: it is empty, or else it is a preset as that came.
    pub spare_scene: Option<usize>,
}

impl Store {
    /// A store, its end for the audio thread, the scores to begin with, and where samples will be.
    pub fn new(text: &str) -> (Self, Link, Scenes, Shelf) {
        let (document, serial) = (Document::new(text), Serial::default());
        let compiled = Compiled::all(&document);
        let scenes = scenes_of(&compiled);
        let (scores, incoming) = triple_buffer(&(serial, Change { scenes: scenes.clone(), due: Due::Done }));
        let (outgoing, reports) = triple_buffer(&Status::default());
        let (samples, shelf) = Loader::new(SAMPLE_BYTES);
        let state = State { document, compiled, serial, modified: false, scores, reports, samples };
        (Self(Mutex::new(state)), Link { scores: incoming, reports: outgoing, launched: serial }, scenes, shelf)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Keeps the editor's text, without playing it. Returns whether this is the first change since the host saved.
    pub fn edit(&self, scene: usize, text: &str) -> bool {
        let mut state = self.state();
        let scene = state.document.scene_mut(scene);
        scene.draft = (text != scene.text).then(|| text.to_owned());
        !std::mem::replace(&mut state.modified, true)
    }

    /// Launches the editor's text, or else keeps its error and lets the last good score play on.
    ///
    /// Returns the knobs to move, and where to: those of sliders that are new or were rewritten. If another scene is
    /// the `chosen` one, its knobs stay where they are.
    pub fn evaluate(&self, scene: usize, chosen: usize) -> Vec<(usize, f64)> {
        let text = self.state().document.scene(scene).editor_text().to_owned();
        let new = Compiled::new(&text);
        let mut state = self.state();
        // The host may have loaded another document in the meantime.
        if state.document.scene(scene).editor_text() != text {
            return Vec::new();
        }
        if new.refused.is_some() {
            state.compiled[scene].refused = new.refused;
            return Vec::new();
        }
        let is_free = |knob: &usize| chosen == scene || state.compiled[chosen].score.knob_label(*knob).is_none();
        let starts = (0..KNOBS).filter(is_free).filter_map(|knob| Some((knob, new.score.slider_start(knob)?)));
        let moves =
            starts.filter(|&(knob, start)| state.compiled[scene].score.slider_start(knob) != Some(start)).collect();

        let saved = state.document.scene_mut(scene);
        (saved.text, saved.draft) = (text, None);
        (state.compiled[scene], state.modified) = (new, true);
        state.compiled[scene].sent = state.send(Due::AtLaunch);
        read_samples(&state.samples, &state.document, &state.compiled);
        moves
    }

    pub fn set_sample_folders(&self, folders: Vec<String>) {
        let mut state = self.state();
        (state.document.sample_folders, state.modified) = (folders, true);
        read_samples(&state.samples, &state.document, &state.compiled);
    }

    pub fn snapshot(&self, scene: usize) -> Snapshot {
        let mut state = self.state();
        let Status { launched, position, findings } = *state.reports.read();
        let Compiled { score, sent, refused } = &state.compiled[scene];
        let launched = launched >= *sent && position.scene == scene;
        let findings = if launched { findings } else { Findings::default() };
        let spare = |is_spare: &dyn Fn(&str) -> bool| {
            let scene = |scene: &usize| state.document.scene(*scene);
            (0..SCENES).find(|index| is_spare(&scene(index).text) && scene(index).draft.is_none())
        };
        Snapshot {
            text: state.document.scene(scene).editor_text().to_owned(),
            score: score.clone(),
            refused: refused.clone(),
            fault: findings.fault.map(|fault| score.explain(fault)),
            unknown_sounds: findings.sounds.iter().flatten().map(|sound| sound.explain(score)).collect(),
            sample_folders: state.document.sample_folders.clone(),
            sample_notices: state.samples.notices(),
            launched,
            position,
            filled: std::array::from_fn(|scene| !state.document.scene(scene).editor_text().is_empty()),
            spare_scene: spare(&str::is_empty)
                .or_else(|| spare(&|text| presets::ALL.iter().any(|(_, it)| *it == text))),
        }
    }
}

fn scenes_of(compiled: &[Compiled; SCENES]) -> Scenes {
    Scenes(compiled.each_ref().map(|compiled| compiled.score.clone()))
}

fn read_samples(loader: &Loader, document: &Document, compiled: &[Compiled; SCENES]) -> Progress {
    let texts = compiled.each_ref().map(|compiled| compiled.score.text());
    loader.read(document.sample_folders.iter().map(Into::into).collect(), texts.join("\n"))
}

impl State {
    fn send(&mut self, due: Due) -> Serial {
        self.serial = Serial(self.serial.0 + 1);
        self.scores.write((self.serial, Change { scenes: scenes_of(&self.compiled), due }));
        self.serial
    }
}

impl PersistentField<'_, Value> for Store {
    /// Compiles and loads samples before it returns: loading does not activate the plugin again, and a bounce may
    /// start at once.
    fn set(&self, saved: Value) {
        let document = Document::read(saved);
        let compiled = Compiled::all(&document);
        let samples = read_samples(&self.state().samples, &document, &compiled);
        samples.wait();
        let mut state = self.state();
        (state.document, state.compiled, state.modified) = (document, compiled, false);
        let sent = state.send(Due::Now);
        state.compiled.iter_mut().for_each(|compiled| compiled.sent = sent);
    }

    fn map<F: Fn(&Value) -> R, R>(&self, save: F) -> R {
        let mut state = self.state();
        state.modified = false;
        save(&state.document.write())
    }
}

#[cfg(test)]
pub mod tests;
