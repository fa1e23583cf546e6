//! Puts the samples that are used into the project, on a thread of its own.

use std::sync::Arc;

use egui::{Button, Ui};
use rockpool_engine::ScoreId;

use crate::editor::action::{Action, SampleAction};
use crate::editor::files::Outcome;
use crate::editor::theme;
use crate::editor::worker::Worker;
use crate::limits::EMBEDDED_BYTES;
use crate::player::SCENES;
use crate::samples::{Embedding, Inventory, embed, embedded_summary};
use crate::store::{Snapshot, Store};
use crate::units::Bytes;

const LIMIT: Bytes = Bytes(EMBEDDED_BYTES);

/// The files that are named when some are left out.
const MOST_NAMED: usize = 5;

#[derive(Default)]
pub enum Embedder {
    #[default]
    Idle,
    /// The loader has yet to find out, or to download, all that the scores use.
    Waiting,
    Running {
        worker: Worker<Arc<Inventory>, Embedding>,
        scores: [ScoreId; SCENES],
    },
}

fn ids(store: &Store) -> [ScoreId; SCENES] {
    store.scores().map(|score| score.id())
}

impl Embedder {
    pub fn start(&mut self) {
        *self = Self::Waiting;
    }

    pub fn is_busy(&self) -> bool {
        !matches!(self, Self::Idle)
    }

    /// Goes on with the work. Says how it has ended, once the store has been changed.
    pub fn update(&mut self, snapshot: &Snapshot, store: &Store) -> Option<Outcome> {
        if matches!(self, Self::Waiting) && snapshot.samples.is_settled {
            let mut worker = Worker::new("embed", |inventory: Arc<Inventory>, stop| embed(&inventory, LIMIT, stop));
            worker.ask(snapshot.samples.inventory.clone());
            *self = Self::Running { worker, scores: ids(store) };
        }
        let Self::Running { worker, scores } = self else { return None };
        let answer = worker.answer();
        if worker.is_busy() {
            return None;
        }
        if *scores != ids(store) {
            *self = Self::Waiting;
            return None;
        }
        *self = Self::Idle;
        Some(answer.map_or_else(|| Err("Embedding has failed; please report it".to_owned()), |made| keep(made, store)))
    }

    pub fn show(&self, ui: &mut Ui, snapshot: &Snapshot, actions: &mut Vec<Action>) {
        ui.heading("In the project");
        let about = format!("Up to {LIMIT} of the files that the scenes play can be saved in the project itself.");
        theme::prose(ui, &about, theme::palette(ui).faint);
        let embedded = snapshot.sources.embedded.as_deref();
        if let Some(saved) = embedded {
            ui.label(format!("Embedded: {}", embedded_summary(saved)));
        }
        ui.horizontal_wrapped(|ui| {
            if ui.add_enabled(!self.is_busy(), Button::new("Embed samples")).clicked() {
                actions.push(Action::Samples(SampleAction::Embed));
            }
            if self.is_busy() {
                ui.spinner();
            } else if embedded.is_some() && ui.button(removal(&snapshot.samples.inventory)).clicked() {
                actions.push(Action::Samples(SampleAction::Unembed));
            }
        });
    }
}

fn removal(inventory: &Inventory) -> String {
    match inventory.only_embedded() {
        0 => "Take them out".to_owned(),
        count => format!("Take them out, and lose {count}"),
    }
}

/// What the project holds already stays if there is nothing to take its place.
fn keep(Embedding { saved, left_out }: Embedding, store: &Store) -> Outcome {
    let done = match saved {
        Some(saved) => {
            let summary = embedded_summary(&saved);
            store.change_sources(|sources| sources.embedded = Some(Arc::new(saved)));
            format!("Embedded {summary}")
        }
        None if left_out.is_empty() => "The scenes play no samples, so nothing was embedded".to_owned(),
        None => "Nothing was embedded".to_owned(),
    };
    if left_out.is_empty() {
        return Ok(done);
    }
    let named: Vec<_> = left_out.iter().take(MOST_NAMED).map(String::as_str).collect();
    Err(format!("{done}. Left out ({}): {}", left_out.len(), named.join("; ")))
}
