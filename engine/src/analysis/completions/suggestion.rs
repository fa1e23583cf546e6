//! One word that can be suggested, and the lists of the words that the library knows.

use std::sync::LazyLock;

use crate::analysis::Definition;
use crate::analysis::help::is_known;
use crate::analysis::token::Part;
use crate::library::{Topic, topic, topics};

/// The detail of a scale's name.
pub(super) const SCALE: &str = "scale";

/// A word that could stand at a cursor.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Suggestion {
    /// What would be inserted.
    pub word: String,
    /// What kind of word it is, such as `scale` or `drum`. It is empty for a word that has a topic.
    pub detail: &'static str,
    /// The entry of the reference, for a function.
    pub topic: Option<&'static Topic>,
    /// Its definition, for a name that the text or its prelude defines.
    pub definition: Option<Definition>,
}

impl Suggestion {
    /// A word that has no entry in the reference.
    pub fn new(word: impl Into<String>, detail: &'static str) -> Self {
        Self { word: word.into(), detail, topic: None, definition: None }
    }

    pub(in crate::analysis) fn of_definition(definition: Definition) -> Self {
        let detail = if definition.is_in_prelude { "in the prelude" } else { "in this score" };
        Self { word: definition.name.clone(), detail, topic: None, definition: Some(definition) }
    }
}

/// The names that only a player knows. Of two suggestions with one word, the first is kept.
pub trait Sounds {
    /// What `s` takes.
    fn sounds(&self) -> Vec<Suggestion>;
    /// What `bank` takes.
    fn banks(&self) -> Vec<Suggestion>;
}

static TOPICS: LazyLock<Vec<Topic>> = LazyLock::new(|| topics().collect());
static SCALES: LazyLock<Vec<String>> = LazyLock::new(|| words_of("scale"));
static CHORDS: LazyLock<Vec<String>> = LazyLock::new(|| words_of("voicing"));

/// The first list of words in a function's reference.
fn words_of(function: &str) -> Vec<String> {
    let mut lists = topic(function).unwrap_or_default().into_iter().flat_map(|topic| topic.words);
    lists.next().map(|(_, words)| words).unwrap_or_default()
}

pub(super) fn scales() -> impl Iterator<Item = Suggestion> {
    SCALES.iter().map(|name| Suggestion::new(name, SCALE))
}

/// The reference lists the chords on C.
pub(super) fn chords(root: &str) -> impl Iterator<Item = Suggestion> {
    CHORDS.iter().map(move |name| Suggestion::new(name.replacen('C', root, 1), "chord"))
}

/// The names that can stand alone in a part of a score.
pub(super) fn functions(part: Part) -> impl Iterator<Item = Suggestion> {
    known_in(part).filter(|topic| !topic.usage.starts_with('.')).flat_map(names)
}

/// The names that can follow a dot in a part of a score.
pub(super) fn methods(part: Part) -> impl Iterator<Item = Suggestion> {
    known_in(part).filter(|topic| !topic.is_temporal).flat_map(names)
}

fn known_in(part: Part) -> impl Iterator<Item = &'static Topic> {
    TOPICS.iter().filter(move |topic| is_known(topic, part))
}

fn names(topic: &'static Topic) -> impl Iterator<Item = Suggestion> {
    topic.names.iter().map(move |name| Suggestion { topic: Some(topic), ..Suggestion::new(*name, "") })
}
