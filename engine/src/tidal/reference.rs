//! Tidal's functions as entries of the reference.

use super::{Entry, chord_names, entries, scale_names, synth_names};
use crate::library::Topic;

/// Every function and parameter that a Tidal score can use, a family at a time.
pub fn tidal_topics() -> impl Iterator<Item = Topic> {
    entries().map(|Entry { family, names, usage, doc: summary, example }| {
        let listed = |title: &str, words: &mut dyn Iterator<Item = &str>| {
            vec![(title.to_owned(), words.map(str::to_owned).collect())]
        };
        let words = match names.first().copied() {
            Some("scale") => listed("Scales", &mut scale_names()),
            Some("arp") => listed("Chords", &mut chord_names()),
            Some("s") => listed("Synths", &mut synth_names()),
            _ => Vec::new(),
        };
        Topic { family, names, usage, summary, example: Some(example), words, is_temporal: false, is_comp: false }
    })
}
