//! The audio thread's view of the samples.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::thread;
use std::time::{Duration, Instant};

use triple_buffer::Output;

use super::catalogue::{Catalogue, Choosing};
use super::file::{File, Found};
use crate::limits::LAYERS;
use crate::player::{Lack, SampleChoice, Sound};
use crate::soundfont::Articulation;

/// For how long a bounce waits for one file, in case its disk has gone.
pub(super) const LONGEST_WAIT: Duration = Duration::from_secs(60);

/// How often a bounce looks whether a file has been loaded, and whether it has been downloaded.
const DISK_PAUSE: Duration = Duration::from_micros(200);
const WEB_PAUSE: Duration = Duration::from_millis(10);

#[derive(Clone, Copy)]
pub enum SoundKind {
    /// With the key that it has recorded, if that is known.
    Recording {
        key: Option<f64>,
    },
    Table,
    Preset,
}

/// What a note's name means.
#[derive(Clone, Copy, Default)]
pub struct Chosen {
    pub kind: Option<SoundKind>,
    /// For an alias, the built-in sound of the name that it stands for.
    pub built_in: Option<Sound>,
}

pub struct SampleSupply {
    pub(super) catalogue: Output<Arc<Catalogue>>,
    /// There is no deadline, so a note can wait for its sample.
    pub is_offline: bool,
}

impl SampleSupply {
    /// Takes the newest list of samples. Returns whether there was one.
    pub fn update(&mut self) -> bool {
        self.catalogue.update()
    }

    fn catalogue(&self) -> &Catalogue {
        self.catalogue.output_buffer()
    }

    pub fn lack(&self, choice: SampleChoice) -> Option<Lack> {
        let catalogue = self.catalogue();
        if catalogue.lacks_in_bank(choice.name) && (catalogue.entry(choice.name).is_some() || choice.name.is_built_in) {
            return Some(Lack::Bank);
        }
        let Some(entry) = catalogue.entry(choice.name) else { return Some(Lack::Name) };
        let sound = entry.sound.as_ref()?;
        let Some(file) = sound.files_of(choice).next() else { return Some(Lack::Zone) };
        if sound.zones(choice).nth(LAYERS).is_some() {
            return Some(Lack::Layers);
        }
        let is_awaited = self.is_offline && matches!(file.state(), Found::Coming);
        (file.is_away() && !is_awaited).then_some(Lack::Download)
    }

    pub fn choose(&self, choice: SampleChoice) -> Chosen {
        let Some(entry) = self.catalogue().entry(choice.name) else { return Chosen::default() };
        let kind = entry.sound.as_ref().map(|sound| match &sound.choosing {
            Choosing::ByNumber => SoundKind::Recording { key: None },
            Choosing::ByNote(keys) => {
                SoundKind::Recording { key: sound.places(choice).first().and_then(|place| keys.get(*place)).copied() }
            }
            Choosing::Table => SoundKind::Table,
            Choosing::ByZone(_) => SoundKind::Preset,
        });
        Chosen { kind, built_in: entry.built_in }
    }

    /// How a SoundFont plays each layer of a note. `key` may have a fraction.
    pub fn layers(&self, choice: SampleChoice, key: f32) -> impl Iterator<Item = Articulation> {
        let zones = self.catalogue().sound(choice.name).into_iter().flat_map(move |sound| sound.zones(choice));
        zones.map(move |zone| zone.articulation(key, choice.velocity))
    }

    /// Has a layer's sample loaded if it is not. Only an offline supply waits for that. In real time there is nothing
    /// to play of a file that has yet to be downloaded.
    pub fn fetch(&mut self, choice: SampleChoice, layer: usize) -> Found {
        let mut began = None;
        loop {
            let Some(file) = self.file(choice, layer) else { return Found::Nothing };
            let found = self.ask(file, choice);
            if !matches!(found, Found::Coming) {
                return found;
            }
            if !self.is_offline || file.is_overdue.is_on() {
                return if file.is_away() { Found::Nothing } else { found };
            }
            let waited = began.get_or_insert_with(Instant::now).elapsed();
            file.is_overdue.set(waited > LONGEST_WAIT);
            #[expect(clippy::disallowed_methods, reason = "the host has said that this is not a real-time thread")]
            thread::sleep(if file.is_away() { WEB_PAUSE } else { DISK_PAUSE });
            self.update();
        }
    }

    /// Asks for all of a note's files, and says whether any is still on its way.
    pub fn awaits(&self, choice: SampleChoice) -> bool {
        let files = self.catalogue().sound(choice.name).into_iter().flat_map(|sound| sound.files_of(choice));
        files.filter(|file| matches!(self.ask(file, choice), Found::Coming)).count() > 0
    }

    pub(super) fn file(&self, choice: SampleChoice, layer: usize) -> Option<&Arc<File>> {
        self.catalogue().sound(choice.name)?.files_of(choice).nth(layer)
    }

    fn ask(&self, file: &File, choice: SampleChoice) -> Found {
        let catalogue = self.catalogue();
        file.touch();
        if !choice.is_trial {
            file.is_used.set(true);
        }
        let found = file.state();
        // The request is made each time, since an earlier request may have gone to a list that was being replaced.
        if matches!(found, Found::Coming) {
            file.is_wanted.store(true, Ordering::Release);
            catalogue.is_asked.store(true, Ordering::Release);
            if let Some(loader) = &catalogue.loader {
                loader.unpark();
            }
        }
        found
    }
}
