//! One instance's document and the scores that are compiled from it. The audio thread cannot reach a store.

mod blocks;
mod compiled;
mod displaced;
mod forecast;
mod outbox;
mod prelude;
mod sampling;
mod saving;
mod setup;
mod snapshot;

use std::ops::Range;
use std::sync::{Arc, MutexGuard};

use rockpool_engine::{KNOBS, Score};
use rtrb::{Consumer, Producer};
use serde_json::Value;
use triple_buffer::{Input, Output};

use crate::document::{Document, Sheet};
use crate::instrument::Instrument;
use crate::library;
use crate::limits::SAMPLE_BYTES;
use crate::link::{self, Printed, Reading, Remembered, Remote, Serial, Status};
use crate::packs::Depot;
use crate::player::tone::Tone;
use crate::player::{Change, Due, SCENES, Scenes};
use crate::processor::Processor;
use crate::samples::Loader;
use crate::threads::lock;
use crate::units::SampleRate;
pub use blocks::Blocks;
use compiled::{Compiled, scores_of};
pub use compiled::{KnobMove, Refused};
use displaced::Displaced;
pub use forecast::LatestForecast;
use outbox::Outbox;
use prelude::Prelude;
pub use saving::{Fields, has_scores};
pub use setup::Setup;
pub use snapshot::Snapshot;

/// Scenes are numbered from 0, and one that is asked for must exist.
pub struct Store {
    #[expect(clippy::disallowed_types, reason = "only the editor and the host's main thread hold a store")]
    state: std::sync::Mutex<State>,
    pub remote: Arc<Remote>,
    pub forecast: LatestForecast,
    pub depot: Depot,
}

struct State {
    document: Document,
    /// What a newer version saved beside the document.
    other_fields: Fields,
    /// What there is to say about the state that was loaded last.
    load_notice: Option<&'static str>,
    /// The document has changed since the host last saved or loaded it.
    is_modified: bool,
    /// No work of the user's has been loaded.
    is_new: bool,
    displaced: Displaced,
    compiled: [Compiled; SCENES],
    prelude: Prelude,
    /// The user's library, as the instance found it.
    library: String,
    outbox: Outbox,
    /// The moves of knobs that belong to the scores which were sent last, and that sending.
    knob_moves: [Option<f64>; KNOBS],
    knob_moves_sent: Serial,
    /// Counts the states that have been loaded.
    loads: Serial,
    loaded_launches: Input<Remembered>,
    launches: Output<Remembered>,
    status: Output<Status>,
    readings: Output<Reading>,
    printed: Consumer<Printed>,
    trials: Producer<Tone>,
    samples: Loader,
}

impl Store {
    /// A store with this text in its first scene and the user's library as its prelude, and the processor that plays its scores.
    pub fn new(text: &str, depot: Depot) -> (Self, Processor) {
        let mut document = Document::new(text);
        let library = library::read(&depot);
        let prelude = Prelude::from_library(&library, &mut document);
        let compiled = Compiled::all(&mut document);
        let scenes = scenes_of(&document, &compiled);
        let (main, audio) = link::new(scenes.clone());
        let (samples, supply) = Loader::new(SAMPLE_BYTES, &depot);
        let state = State {
            document,
            other_fields: Fields::new(),
            load_notice: None,
            is_modified: false,
            is_new: true,
            displaced: Displaced::default(),
            compiled,
            prelude,
            library,
            outbox: Outbox::new(main.scores, &scenes),
            knob_moves: [None; _],
            knob_moves_sent: Serial::default(),
            loads: Serial::default(),
            loaded_launches: main.loaded_launches,
            launches: main.launches,
            status: main.status,
            readings: main.readings,
            printed: main.printed,
            trials: main.trials,
            samples,
        };
        let store =
            Self { state: state.into(), remote: main.remote, forecast: LatestForecast::new(main.forecasts), depot };
        let processor = Processor::new(Instrument::new(scenes, supply, SampleRate::USUAL), audio);
        (store, processor)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    /// Keeps the editor's text, without playing it. Returns whether this is the first change since the host saved.
    pub fn edit(&self, sheet: Sheet, text: &str) -> bool {
        let mut state = self.state();
        state.document.edit(sheet, text);
        let is_first = !state.is_modified;
        state.is_modified = true;
        is_first
    }

    /// Launches the editor's text, or else keeps its error and lets the last good score play on.
    ///
    /// Returns a move for each slider that is new or was rewritten. If another scene is the `chosen` one, the knobs
    /// that it reads stay where they are.
    /// If `blocks` are given, only those bytes of a Tidal text are evaluated.
    pub fn evaluate_part(&self, scene: usize, blocks: Option<Range<usize>>, chosen: usize) -> Vec<KnobMove> {
        let text = self.state().document.scene(scene).editor_text().to_owned();
        let prelude = self.state().document.prelude().to_owned();
        let mut new = match blocks {
            Some(range) => Blocks { draft: &text, range }.compiled(&self.score(scene), &prelude),
            None => Compiled::new(&prelude, &text),
        };
        let mut state = self.state();
        // The host may have loaded another document in the meantime.
        if state.document.scene(scene).editor_text() != text || state.document.prelude() != prelude {
            return Vec::new();
        }
        if new.refused.is_some() {
            state.compiled[scene].refused = new.refused;
            return Vec::new();
        }
        new.keep_places(scene, &state.compiled);
        let mut moves = new.changed_sliders(&state.compiled[scene]);
        if chosen != scene {
            moves.retain(|slider| state.compiled[chosen].score.knob_label(slider.knob).is_none());
        }

        let saved = state.document.scene_mut(scene);
        new.score.text().clone_into(&mut saved.text);
        saved.draft = (text != saved.text).then_some(text);
        saved.last_prelude = None;
        state.compiled[scene] = new;
        state.is_modified = true;
        state.load_notice = None;
        state.follow_scores();
        state.compiled[scene].sent = state.send_scores(&moves);
        moves
    }

    #[cfg(test)]
    pub fn evaluate(&self, scene: usize, chosen: usize) -> Vec<KnobMove> {
        self.evaluate_part(scene, None, chosen)
    }

    /// The last good score of a scene.
    pub fn score(&self, scene: usize) -> Arc<Score> {
        self.state().compiled[scene].score.clone()
    }

    pub fn editor_settings(&self) -> Value {
        self.state().document.editor.clone()
    }

    pub fn set_editor_settings(&self, settings: Value) {
        self.state().document.editor = settings;
    }

    /// What temporal code has written since the last call.
    pub fn take_printed(&self) -> Vec<Printed> {
        let mut state = self.state();
        std::iter::from_fn(|| state.printed.pop().ok()).collect()
    }

    /// The sheet's texts that loading has replaced since the last call, oldest first.
    pub fn take_displaced(&self, sheet: Sheet) -> Vec<String> {
        self.state().displaced.take(sheet)
    }
}

impl State {
    /// Has the audio thread launch the scores as they are now, together with these moves of knobs.
    fn send_scores(&mut self, moves: &[KnobMove]) -> Serial {
        // Scores that still wait are replaced by these, which must then bring their moves too.
        if self.status.read().launched >= self.knob_moves_sent {
            self.knob_moves = [None; _];
        }
        for KnobMove { knob, position } in moves {
            self.knob_moves[*knob] = Some(*position);
        }
        let scenes = scenes_of(&self.document, &self.compiled);
        self.knob_moves_sent = self.outbox.send(Change { scenes, due: Due::AtLaunch, knobs: self.knob_moves });
        self.knob_moves_sent
    }
}

fn scenes_of(document: &Document, compiled: &[Compiled; SCENES]) -> Scenes {
    Scenes { scores: scores_of(compiled), keys: document.sample_keys() }
}

#[cfg(test)]
pub mod tests;
