//! Exports a scene as files, or as a clip to drag, on a thread of its own. An export goes on if the window is closed.

mod clips;
mod job;
mod names;
mod page;

use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use crate::editor::action::{Clip, FileAction};
use crate::editor::files::Outcome;
use crate::editor::worker::Worker;
use crate::export::render::Source;
use crate::export::{Programme, RenderSettings, Tail, Tempos, TimeSignature};
use crate::player::{Settings, Transport};
use crate::store::{Snapshot, Store};
use crate::units::{Beats, Bpm, SampleRate};
use clips::{ClipFile, Recipe};
use job::{Done, Job, Product, Progress};

const READY: &str = "The clip is ready: drag it again";

/// The host's time signature, if it has named one that a MIDI file can hold.
fn time_signature(host: &Transport) -> Option<TimeSignature> {
    let unit = u8::try_from(host.bar_unit?).ok()?;
    if !unit.is_power_of_two() {
        return None;
    }
    let Beats(bar) = host.bar_beats.unwrap_or(Beats::COMMON_BAR);
    let count = (bar * f64::from(unit) / 4.0).round().max(1.0) as u8;
    Some(TimeSignature { count, unit })
}

struct Running {
    worker: Worker<Job, Done>,
    progress: Progress,
    /// What is being made, if it is to be dragged.
    clip: Option<ClipFile>,
    /// The mouse button that began it has not been let go.
    is_held: bool,
}

pub struct Exporter {
    cycles: u32,
    has_tail: bool,
    running: Option<Running>,
    /// Why the last drag did not begin.
    refusal: Option<String>,
    last_clip: Option<ClipFile>,
    dragged: Option<PathBuf>,
}

impl Default for Exporter {
    fn default() -> Self {
        Self { cycles: 8, has_tail: false, running: None, refusal: None, last_clip: None, dragged: None }
    }
}

impl Exporter {
    /// The host's tempo, metre and rate, and the parameters as they are now.
    fn settings(&self, snapshot: &Snapshot, player: Settings) -> RenderSettings {
        let host = &snapshot.reading.transport;
        RenderSettings {
            cycles: i64::from(self.cycles).into(),
            tail: if self.has_tail { Tail::UntilSilence } else { Tail::NONE },
            tempos: Tempos::steady(host.tempo.unwrap_or(Bpm::USUAL)),
            metre: time_signature(host).unwrap_or(TimeSignature::COMMON),
            rate: snapshot.reading.sample_rate.unwrap_or(SampleRate::USUAL).0.round() as u32,
            block: 4096,
            player: player.for_file(),
        }
    }

    pub fn start(&mut self, action: FileAction, path: PathBuf, snapshot: &Snapshot, store: &Store, player: Settings) {
        let (product, path) = match action {
            FileAction::ExportMidi => (Product::Midi, path),
            FileAction::ExportStems => {
                (Product::Stems, names::unused(&path, &format!("{}-stems", names::scene_stem(snapshot)), ""))
            }
            _ => (Product::Wav(Source::Mix), path),
        };
        self.running = Some(Running::start(product, path, self.settings(snapshot, player), snapshot, store));
    }

    /// Makes a clip's file, unless it was the last to be made. A lane that is dragged is in it even if it is muted.
    pub fn drag(&mut self, clip: Clip, snapshot: &Snapshot, store: &Store, mut player: Settings) {
        if let Some(place) = clip.lane {
            player.let_play(place);
            // Its sound is taken from among the others, which may duck it.
            player.only_lane = if clip.is_audio { None } else { Some(place) };
        }
        let settings = self.settings(snapshot, player);
        let Snapshot { score, sources, shares_sample_key, .. } = snapshot;
        let sources = sources.clone();
        let recipe = Recipe {
            clip,
            score: score.id(),
            sources,
            shares_sample_key: *shares_sample_key,
            settings: settings.clone(),
        };
        if let Some(last) = self.last_clip.as_ref().filter(|last| last.recipe == recipe && last.path.exists()) {
            self.dragged = Some(last.path.clone());
            return;
        }
        if let Some(running) = &mut self.running {
            running.is_held = running.clip.as_ref().is_some_and(|made| made.recipe == recipe);
            self.refusal = (!running.is_held).then(|| "Wait for the export that is under way".to_owned());
            return;
        }
        let product = match clip.lane {
            _ if !clip.is_audio => Product::Midi,
            Some(place) => Product::Wav(Source::Lanes(vec![place])),
            None => Product::Wav(Source::Mix),
        };
        match clips::path_for(clip, snapshot, &store.depot) {
            Ok(path) => {
                let running = Running::start(product, path.clone(), settings, snapshot, store);
                self.running = Some(Running { clip: Some(ClipFile { recipe, path }), is_held: true, ..running });
            }
            Err(error) => self.refusal = Some(format!("Cannot make a clip: {error}")),
        }
    }

    /// How an export has ended, once.
    pub fn outcome(&mut self, is_button_down: bool) -> Option<Outcome> {
        if let Some(refusal) = self.refusal.take() {
            return Some(Err(refusal));
        }
        let running = self.running.as_mut()?;
        running.is_held &= is_button_down;
        let done = running.worker.answer();
        if running.worker.is_busy() {
            return None;
        }
        let Running { clip, is_held, .. } = self.running.take()?;
        let Some(Done { is_written, outcome }) = done else {
            return Some(Err("The export failed; please report it".to_owned()));
        };
        let clip = match clip {
            Some(clip) if is_written => clip,
            _ => return Some(outcome),
        };
        self.dragged = is_held.then(|| clip.path.clone());
        self.last_clip = Some(clip);
        Some(if is_held { outcome } else { outcome.map(|_| READY.to_owned()) })
    }

    pub fn last_clip(&self) -> Option<&Path> {
        self.last_clip.as_ref().map(|clip| clip.path.as_path())
    }

    pub fn take_dragged(&mut self) -> Option<PathBuf> {
        self.dragged.take()
    }

    pub fn progress(&self) -> Option<f32> {
        self.running.as_ref().map(|running| f32::from_bits(running.progress.load(Ordering::Relaxed)))
    }
}

impl Running {
    fn start(product: Product, path: PathBuf, settings: RenderSettings, snapshot: &Snapshot, store: &Store) -> Self {
        let mut worker = Worker::new("export", Job::run);
        let progress = Progress::default();
        worker.ask(Job {
            path,
            product,
            programme: Programme::new(snapshot.score.clone(), store.sample_keys()),
            sources: snapshot.sources.clone(),
            depot: store.depot.clone(),
            settings,
            progress: progress.clone(),
        });
        Self { worker, progress, clip: None, is_held: false }
    }
}
