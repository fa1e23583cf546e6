//! Adds names to a scope.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::offers::{Offer, Rank};
use crate::player::{NameKey, SampleName, ScopeKey, Sound, drum_names, short_bank_name};
use crate::samples::catalogue::{Entry, Scope};
use crate::samples::listed::BankAlias;

impl Scope {
    pub(super) fn add(&mut self, mut offers: Vec<Offer>) {
        offers.sort_by_key(|offer| offer.rank);
        // These come first, so that a sound which really has such a name replaces them.
        for Offer { name, sound, .. } in &offers {
            if let Some((bank, drum)) = name.split_once('_')
                && let Some(short) = short_bank_name(bank)
            {
                let name = format!("{}_{drum}", short.to_lowercase()).into();
                self.insert(Entry { name, is_shown: false, sound: Some(sound.clone()), built_in: None });
            }
        }
        for Offer { name, rank, sound } in offers {
            self.insert(Entry { name: name.into(), is_shown: rank != Rank::Alias, sound: Some(sound), built_in: None });
        }
    }

    fn insert(&mut self, mut entry: Entry) {
        let key = NameKey::new(&[&entry.name]);
        entry.is_shown |= self.entries.get(&key).is_some_and(|old| old.is_shown);
        if entry.sound.is_some() {
            let banks = entry.name.match_indices('_').filter_map(|(place, _)| entry.name.get(..place));
            self.banks.extend(banks.map(|bank| NameKey::new(&[bank])));
        }
        self.entries.insert(key, entry);
    }

    /// Returns whether there is such a sound, as a sample or built in.
    pub(super) fn alias_sound(&mut self, original: &str, alias: &str) -> bool {
        let built_in = Sound::named(original);
        let found = self.find(SampleName::new(ScopeKey::default(), original, None, built_in));
        let sound = found.and_then(|entry| entry.sound.clone());
        let built_in = found.and_then(|entry| entry.built_in).or(built_in);
        let exists = sound.is_some() || built_in.is_some();
        if exists {
            self.insert(Entry { name: alias.to_lowercase().into(), is_shown: true, sound, built_in });
        }
        exists
    }

    /// A bank that has no samples gives the alias its built-in drums.
    pub(super) fn alias_bank(&mut self, BankAlias { bank, alias }: &BankAlias) {
        let start = format!("{}_", bank.to_lowercase());
        let entry = |name: &str, sound| Entry {
            name: format!("{}_{name}", alias.to_lowercase()).into(),
            is_shown: false,
            sound,
            built_in: Sound::named(&format!("{start}{name}")),
        };
        let copy = |own: &Entry| Some(entry(own.name.strip_prefix(&start)?, own.sound.clone()));
        let mut copies: Vec<_> = self.entries.values().filter_map(copy).collect();
        if copies.is_empty() {
            copies.extend(drum_names().map(|name| entry(name, None)));
            copies.retain(|copy| !self.entries.contains_key(&NameKey::new(&[&copy.name])));
        }
        for copy in copies {
            self.insert(copy);
        }
    }

    pub(super) fn shown_names(&self) -> Arc<[String]> {
        let shown = self.entries.values().filter(|entry| entry.is_shown);
        let names: BTreeSet<_> = shown.map(|entry| entry.name.to_string()).collect();
        names.into_iter().collect()
    }
}
