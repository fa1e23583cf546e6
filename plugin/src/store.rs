//! One instance's scores and sample folders, away from the audio thread: editing, evaluation, saving and loading.

#![expect(clippy::disallowed_types, reason = "only the editor and the host's main thread take this lock")]

mod copies;
mod document;
mod link;
mod printing;
mod reading;
mod salvage;
mod saving;
mod snapshot;

use std::sync::{Arc, Mutex, MutexGuard, Weak};

use rockpool_engine::{Diagnostic, KNOBS, Score, Standing, compile};
use rtrb::{Consumer, RingBuffer};
use serde_json::Value;
use triple_buffer::{Input, Output, TripleBuffer, triple_buffer};

pub use document::Document;
pub use link::{Findings, Link, Remote};
use link::{Serial, Status};
use printing::Printed;
pub use reading::Reading;
pub use salvage::value_of;
pub use saving::{DOCUMENT, Fields, has_scores};
pub use snapshot::Snapshot;

use crate::limits::{SAMPLE_BYTES, WAITING_LINES};
use crate::player::{Change, Due, Forecast, SCENES, Scenes};
use crate::samples::{Loader, Progress, Shelf};
use crate::threads::lock;

/// Scenes are numbered from 0, and one that is asked for must exist.
pub struct Store {
    state: Mutex<State>,
    pub remote: Arc<Remote>,
    pub lookout: Arc<Lookout>,
}

/// Where the processes and performances were at the end of the last buffer that an editor watched.
pub struct Lookout(Mutex<Output<Forecast>>);

impl Lookout {
    pub fn copy_to(&self, forecast: &mut Forecast) {
        forecast.copy_from(lock(&self.0).read());
    }

    /// Empty unless that score was playing.
    pub fn standings(&self, score: &Score) -> Vec<Standing> {
        score.standings(lock(&self.0).read().processes())
    }
}

struct State {
    document: Document,
    /// What a newer version saved beside the document.
    other_fields: Fields,
    /// What there is to say about the state that was loaded last.
    load_notice: Option<&'static str>,
    compiled: [Compiled; SCENES],
    serial: Serial,
    /// The document has changed since the host last saved or loaded it.
    modified: bool,
    scores: Input<(Serial, Change)>,
    /// Every score that the audio thread may hold.
    abroad: Vec<Weak<Score>>,
    /// Those that perform comps. A performance can hold on to old definitions, and must not be the last to let go.
    lent: Vec<Arc<Score>>,
    /// Each scene's texts that loading has replaced, oldest first, until the editor takes them into its undo history.
    displaced: [Vec<String>; SCENES],
    reports: Output<Status>,
    readings: Output<Reading>,
    printed: Consumer<Printed>,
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

impl Store {
    /// A store, its end for the audio thread, the scores to begin with, and where samples will be.
    pub fn new(text: &str) -> (Self, Link, Scenes, Shelf) {
        let document = Document::new(text);
        let serial = Serial::default();
        let compiled = Compiled::all(&document);
        let scenes = scenes_of(&compiled);
        let (scores, incoming) = triple_buffer(&(serial, Change { scenes: scenes.clone(), due: Due::Done }));
        let (outgoing, reports) = triple_buffer(&Status::default());
        let (samples, shelf) = Loader::new(SAMPLE_BYTES);
        let (measured, readings) = triple_buffer(&Reading::default());
        let remote = Arc::<Remote>::default();
        let abroad = scenes.0.iter().map(Arc::downgrade).collect();
        let displaced = Default::default();
        let reading = Reading::default();
        let (forecasts, lookout) = TripleBuffer::default().split();
        let (printing, printed) = RingBuffer::new(WAITING_LINES);
        let state = State {
            document,
            other_fields: Fields::new(),
            load_notice: None,
            compiled,
            serial,
            modified: false,
            scores,
            abroad,
            lent: scenes.0.iter().filter(|score| score.has_performances()).cloned().collect(),
            displaced,
            reports,
            readings,
            printed,
            samples,
        };
        let link = Link {
            scores: incoming,
            reports: outgoing,
            launched: serial,
            remote: remote.clone(),
            reading,
            readings: measured,
            forecasts,
            printing,
            failures: 0,
        };
        (
            Self { state: Mutex::new(state), remote, lookout: Arc::new(Lookout(Mutex::new(lookout))) },
            link,
            scenes,
            shelf,
        )
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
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
        saved.text = text;
        saved.draft = None;
        state.compiled[scene] = new;
        state.modified = true;
        state.load_notice = None;
        state.compiled[scene].sent = state.send(Due::AtLaunch);
        read_samples(&state.samples, &state.document, &state.compiled);
        moves
    }

    pub fn set_sample_folders(&self, folders: Vec<String>) {
        let mut state = self.state();
        state.document.sample_folders = folders;
        state.modified = true;
        read_samples(&state.samples, &state.document, &state.compiled);
    }

    pub fn editor_settings(&self) -> Value {
        self.state().document.editor.clone()
    }

    pub fn set_editor_settings(&self, settings: Value) {
        self.state().document.editor = settings;
    }

    /// What temporal code has written since the last call, each with its line of the score.
    pub fn take_printed(&self) -> Vec<(usize, String)> {
        let mut state = self.state();
        std::iter::from_fn(|| state.printed.pop().ok()).map(|it| (it.line, it.text.to_string())).collect()
    }

    pub fn take_displaced(&self, scene: usize) -> Vec<String> {
        std::mem::take(&mut self.state().displaced[scene])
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
        let is_new =
            |score: &&Arc<Score>| score.has_performances() && !self.lent.iter().any(|it| Arc::ptr_eq(it, score));
        let new: Vec<_> = self.compiled.iter().map(|compiled| &compiled.score).filter(is_new).cloned().collect();
        self.lent.extend(new);
        self.take_back();
        let is_own = |score: &Weak<Score>| self.compiled.iter().any(|it| Arc::as_ptr(&it.score) == score.as_ptr());
        self.abroad.retain(|score| score.strong_count() > 0 && !is_own(score));
        self.abroad.extend(self.compiled.iter().map(|compiled| Arc::downgrade(&compiled.score)));
        self.serial
    }

    /// Frees the scores that can no longer be launched, and that no performance refers to.
    fn take_back(&mut self) {
        self.lent.retain(|score| Arc::strong_count(score) > 1 || score.is_held());
    }
}

#[cfg(test)]
pub mod tests;
