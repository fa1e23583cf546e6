//! The MIDI keys of samples that have none of their own. Only [`SampleKeys::key`] is for the audio thread.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use rockpool_engine::Score;

use super::words::sound_words;
use super::{DRUMS, NameKey, Sound};

/// Keys are given out upwards from here, where a piano roll usually opens, and then downwards.
const FIRST_KEY: u8 = 60;

#[derive(Debug, Default)]
pub struct SampleKeys {
    by_name: BTreeMap<String, u8>,
    by_hash: HashMap<NameKey, u8>,
    /// The keys that no drum and no sample has.
    free: Vec<u8>,
}

/// A key that a sound is sent on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedKey {
    pub key: u8,
    pub name: String,
}

impl SampleKeys {
    /// Gives a key to each sample that the scores name. A name in `earlier` keeps its key for as long as it stands
    /// anywhere in their texts, so that a lane can be commented out for a while.
    pub fn new(scores: &[Arc<Score>], earlier: &BTreeMap<String, u8>) -> Self {
        let mut free: Vec<u8> = (FIRST_KEY..=127).chain((0..FIRST_KEY).rev()).collect();
        free.retain(|key| DRUMS.iter().all(|(_, drum)| *drum as u8 != *key));
        let mut names = Vec::new();
        for (score, word) in all_words(scores) {
            match score.drum_key(&word) {
                Some(mapped) => free.retain(|key| *key != mapped),
                None if Sound::named(&word).is_none() => names.push(word),
                None => {}
            }
        }

        let texts: Vec<_> =
            scores.iter().flat_map(|score| [score.text(), score.prelude()]).map(str::to_lowercase).collect();
        let mut by_name = BTreeMap::new();
        for (name, kept) in earlier {
            if free.contains(kept) && texts.iter().any(|text| has_word(text, name)) {
                free.retain(|key| key != kept);
                by_name.insert(name.clone(), *kept);
            }
        }
        for name in names {
            if !free.is_empty() {
                by_name.entry(name).or_insert_with(|| free.remove(0));
            }
        }
        let by_hash = by_name.iter().map(|(name, key)| (NameKey::new(&[name]), *key)).collect();
        Self { by_name, by_hash, free }
    }

    pub fn by_name(&self) -> &BTreeMap<String, u8> {
        &self.by_name
    }

    /// A name that the score only puts together as it plays gets a free key by its hash.
    pub fn key(&self, name: NameKey) -> Option<u8> {
        self.by_hash.get(&name).or_else(|| self.free.get(name.place_among(self.free.len())?)).copied()
    }
}

fn has_word(text: &str, word: &str) -> bool {
    let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
    text.match_indices(word).any(|(start, _)| {
        let (before, rest) = text.split_at(start);
        !before.ends_with(is_letter) && !rest.strip_prefix(word).is_some_and(|after| after.starts_with(is_letter))
    })
}

/// The sounds that the scores name, each with its score, and then those that only their prelude does.
fn all_words(scores: &[Arc<Score>]) -> impl Iterator<Item = (&Score, String)> {
    let own = scores.iter().map(|score| (&**score, score.text()));
    let preludes = scores.chunk_by(|a, b| a.prelude() == b.prelude()).filter_map(<[_]>::first);
    let texts = own.chain(preludes.map(|score| (&**score, score.prelude())));
    texts.flat_map(|(score, text)| sound_words(text).into_iter().map(move |word| (score, word)))
}

/// The key of each drum and sample that the scores name, lowest first. The first name on a key stands for it.
pub fn named_keys(scores: &[Arc<Score>], samples: Option<&SampleKeys>) -> Vec<NamedKey> {
    let mut names = BTreeMap::new();
    for (score, word) in all_words(scores) {
        let of_sample = || samples?.by_name.get(&word).copied();
        let key = score.drum_key(&word).or_else(|| Sound::named(&word)?.drum_key()).or_else(of_sample);
        if let Some(key) = key {
            names.entry(key).or_insert(word);
        }
    }
    names.into_iter().map(|(key, name)| NamedKey { key, name }).collect()
}
