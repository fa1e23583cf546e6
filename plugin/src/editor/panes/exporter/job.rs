//! One export, as its thread carries it out.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::{fs, io};

use rockpool_engine::{Fault, Score};

use crate::editor::files::{self, Outcome};
use crate::export::render::{Observer, Source, render};
use crate::export::{Programme, RenderSettings, midi, stems, wav};
use crate::limits::{LONGEST_TAIL, SAMPLE_BYTES};
use crate::packs::Depot;
use crate::player::{Outputs, Shortfall};
use crate::samples::{Loader, Order, Sources};
use crate::threads::Switch;

/// The share of the work that is done, as the bits of a float.
pub type Progress = Arc<AtomicU32>;

#[derive(Clone, Debug, PartialEq)]
pub enum Product {
    Midi,
    Wav(Source),
    /// A folder with a file for each lane.
    Stems,
}

pub struct Job {
    pub path: PathBuf,
    pub product: Product,
    pub programme: Programme,
    pub sources: Sources,
    pub depot: Depot,
    pub settings: RenderSettings,
    pub progress: Progress,
}

pub struct Done {
    /// The file is there, though something may be missing from it.
    pub is_written: bool,
    pub outcome: Outcome,
}

/// The first thing that could not be played.
struct FirstFault(Option<String>);

impl Observer for FirstFault {
    fn fault(&mut self, score: &Score, fault: Fault) {
        self.0.get_or_insert_with(|| score.explain(fault).to_string());
    }

    fn shortfall(&mut self, _: &Score, _: Shortfall) {}
}

impl Job {
    pub fn run(self, stop: &Switch) -> Done {
        let mut missing = FirstFault(None);
        let path = self.path.display();
        let written = self.write(&mut missing, stop);
        let is_written = written.is_ok();
        let outcome = match (written, missing.0) {
            (Ok(()), None) => Ok(format!("Exported {path}")),
            (Ok(()), Some(missing)) => Err(format!("Exported {path}, with something missing: {missing}")),
            (Err(_), _) if stop.is_on() => Ok("The export was cancelled".to_owned()),
            (Err(error), _) => Err(format!("Cannot export {path}: {error}")),
        };
        Done { is_written, outcome }
    }

    fn write(&self, missing: &mut FirstFault, stop: &Switch) -> io::Result<()> {
        let progress = |share: f64| {
            self.progress.store((share.min(1.0) as f32).to_bits(), Ordering::Relaxed);
            if stop.is_on() { Err(io::ErrorKind::Interrupted.into()) } else { Ok(()) }
        };
        let open = |path: &Path, source| wav::Writer::new(files::draft(path)?, source, self.settings.rate);
        let writers = match &self.product {
            Product::Midi => {
                let draft = files::draft(&self.path)?;
                let bytes = midi::file(&self.programme, &self.settings, missing, progress)?;
                if midi::has_only_tempo(&bytes) {
                    missing.0.get_or_insert_with(|| "no lane sends any MIDI in these cycles".to_owned());
                }
                return draft.finish_with(&bytes);
            }
            Product::Wav(source) => vec![open(&self.path, source.clone())?],
            Product::Stems => {
                fs::create_dir_all(&self.path)?;
                let stems = stems::of(&self.programme, &self.settings.player).into_iter();
                stems.map(|stem| open(&self.path.join(stem.file_name), stem.source)).collect::<Result<_, _>>()?
            }
        };
        self.write_sound(writers, missing, progress)
    }

    fn write_sound(
        &self,
        mut writers: Vec<wav::Writer>,
        missing: &mut FirstFault,
        progress: impl Fn(f64) -> io::Result<()>,
    ) -> io::Result<()> {
        if writers.is_empty() {
            return Err(io::Error::other("no lane plays"));
        }
        let mut settings = self.settings.clone();
        if self.product != Product::Wav(Source::Mix) {
            settings.player.outputs = Outputs::MixAndStems;
        }
        wav::check_length(&settings).map_err(io::Error::other)?;
        let (loader, supply) = Loader::new(SAMPLE_BYTES, &self.depot);
        let scores = self.programme.scores().cloned().collect();
        // It downloads nothing, since closing the plugin waits for an export to stop.
        loader.read(Order { scores, sources: self.sources.clone(), ..Order::default() }).wait();
        let mut done = 0;
        let rendered = render(self.programme.clone(), supply, &settings, missing, |audio| {
            done += audio.frames;
            writers.iter_mut().try_for_each(|writer| writer.write(audio))?;
            progress(done as f64 / settings.frames() as f64)
        })?;
        if missing.0.is_none() {
            missing.0 = loader.report().notices.into_iter().next().map(|notice| notice.message);
        }
        if rendered.is_cut_short {
            missing.0.get_or_insert_with(|| format!("the tail was cut after {} seconds", LONGEST_TAIL.0));
        }
        let drafts: Vec<_> = writers.into_iter().map(wav::Writer::finish).collect::<Result<_, _>>()?;
        drafts.into_iter().try_for_each(|draft| draft.finish())
    }
}
