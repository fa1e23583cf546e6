//! Every sound by its name, and which of its files a note plays. Looking something up does not allocate.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::thread::Thread;

use arrayvec::ArrayVec;

use super::file::File;
use crate::limits::LAYERS;
use crate::player::{self, NameKey, SampleChoice, SampleName, ScopeKey};
use crate::soundfont::{Preset, Zone};

pub(super) enum Choosing {
    /// `n` counts the files.
    ByNumber,
    /// The same, and each is a wavetable.
    Table,
    /// The key that each file has recorded. `n` counts those of the nearest.
    ByNote(Vec<f64>),
    /// The files are the preset's waves.
    ByZone(Arc<Preset>),
}

pub(super) struct Sound {
    /// Where it comes from, in a user's words.
    pub source: Arc<str>,
    /// There is at least one.
    pub files: Vec<Arc<File>>,
    pub choosing: Choosing,
}

impl Sound {
    /// The zones of a SoundFont that a note falls in.
    pub fn zones(&self, choice: SampleChoice) -> impl Iterator<Item = &Zone> {
        let zones = match &self.choosing {
            Choosing::ByZone(preset) => preset.zones.as_slice(),
            _ => &[],
        };
        zones.iter().filter(move |zone| zone.holds(choice.font_key, choice.velocity))
    }

    /// The places of the files that a note plays: one, or else one for each zone.
    pub fn places(&self, choice: SampleChoice) -> ArrayVec<usize, LAYERS> {
        let nth = |count: usize| choice.index.checked_rem_euclid(count as i64).map(|index| index as usize);
        let place = match &self.choosing {
            Choosing::ByZone(_) => return self.zones(choice).take(LAYERS).map(|zone| zone.wave).collect(),
            Choosing::ByNumber | Choosing::Table => nth(self.files.len()),
            Choosing::ByNote(keys) => {
                let distance = |key: &f64| (key - f64::from(choice.key)).abs();
                let nearest = keys.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
                let mut places = (0..keys.len()).filter(|place| keys.get(*place) == nearest);
                nth(places.clone().count()).and_then(|index| places.nth(index))
            }
        };
        place.into_iter().collect()
    }

    pub fn files_of(&self, choice: SampleChoice) -> impl Iterator<Item = &Arc<File>> {
        self.places(choice).into_iter().filter_map(|place| self.files.get(place))
    }
}

/// What a name means.
#[derive(Clone)]
pub(super) struct Entry {
    pub name: Arc<str>,
    /// It is offered to the user, and not only answered to.
    pub is_shown: bool,
    pub sound: Option<Arc<Sound>>,
    /// For an alias, the built-in sound of the name that it stands for.
    pub built_in: Option<player::Sound>,
}

/// The names that one score can use.
#[derive(Clone, Default)]
pub(super) struct Scope {
    pub entries: HashMap<NameKey, Entry>,
    /// Each start of a name that an underscore follows.
    pub banks: HashSet<NameKey>,
}

impl Scope {
    pub fn find(&self, name: SampleName) -> Option<&Entry> {
        name.keys().find_map(|key| self.entries.get(&key))
    }
}

#[derive(Default)]
pub(super) struct Catalogue {
    pub scopes: HashMap<ScopeKey, Scope>,
    pub files: Vec<Arc<File>>,
    /// One of the files has become wanted.
    pub is_asked: AtomicBool,
    pub loader: Option<Thread>,
}

impl Catalogue {
    /// A score can reach the audio thread a moment before its own scope does. Until then it borrows another's.
    pub fn scope(&self, name: SampleName) -> Option<&Scope> {
        let borrowed =
            || self.scopes.values().filter(|scope| scope.find(name).is_some()).max_by_key(|scope| scope.entries.len());
        self.scopes.get(&name.scope).or_else(borrowed)
    }

    pub fn entry(&self, name: SampleName) -> Option<&Entry> {
        self.scope(name)?.find(name)
    }

    pub fn sound(&self, name: SampleName) -> Option<&Sound> {
        self.entry(name)?.sound.as_deref()
    }

    /// Whether there is a sample of this name, and in its bank if it has one.
    pub fn has_exactly(&self, name: SampleName) -> bool {
        let Some(in_bank) = name.in_bank else { return self.sound(name).is_some() };
        self.scope(name).and_then(|scope| scope.entries.get(&in_bank)).is_some_and(|entry| entry.sound.is_some())
    }

    /// All the files of a sound that has this one.
    pub fn neighbours(&self, file: &Arc<File>) -> impl Iterator<Item = &Arc<File>> {
        let entries = self.scopes.values().flat_map(|scope| scope.entries.values());
        let mut sounds = entries.filter_map(|entry| entry.sound.as_ref());
        let sound = sounds.find(|sound| sound.files.iter().any(|own| Arc::ptr_eq(own, file)));
        sound.into_iter().flat_map(|sound| &sound.files)
    }

    /// Whether the name has a bank that should have held it. A bank that only gives the built-in drums their character
    /// is not missed, and nor is one that the user's own sample of that name takes the place of.
    pub fn lacks_in_bank(&self, name: SampleName) -> bool {
        let (Some(scope), Some(bank), Some(in_bank)) = (self.scope(name), name.bank, name.in_bank) else {
            return false;
        };
        let is_from_pack =
            || self.sound(name).and_then(|sound| sound.files.first()).is_some_and(|file| file.is_from_web());
        !name.is_wave && !scope.entries.contains_key(&in_bank) && (scope.banks.contains(&bank) || is_from_pack())
    }
}
