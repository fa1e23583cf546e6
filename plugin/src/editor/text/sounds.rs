//! The names of sounds that completion offers: the user's samples, and then the built-in ones.

use rockpool_engine::{Sounds, Suggestion};

use crate::player::{bank_names, sound_names};

pub struct KnownSounds<'a> {
    pub samples: &'a [String],
}

impl Sounds for KnownSounds<'_> {
    fn sounds(&self) -> Vec<Suggestion> {
        let own = self.samples.iter().map(|name| Suggestion::new(name, "sample"));
        own.chain(sound_names().map(|(name, kind)| Suggestion::new(name, kind))).collect()
    }

    /// A sample's name is its bank, an underscore and its sound.
    fn banks(&self) -> Vec<Suggestion> {
        // The many programs of a SoundFont only look like that.
        let banks =
            self.samples.iter().filter(|name| !name.starts_with("gm_")).filter_map(|name| name.rsplit_once('_'));
        let own = banks.map(|(bank, _)| Suggestion::new(bank, "samples"));
        own.chain(bank_names().map(|(name, character)| Suggestion::new(name, character))).collect()
    }
}
