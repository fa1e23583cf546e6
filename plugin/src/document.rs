//! What is saved with a project: one versioned JSON document.

mod copies;
mod launches;
mod places;
mod prelude;
mod salvage;
mod sample_keys;
mod sources;

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use rockpool_engine::{SWITCHES, Score};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::player::SampleKeys;
use crate::samples::Move;
use launches::SavedLaunch;
pub use prelude::Sheet;
pub use salvage::{is_of_format_1, value_of};

const FORMAT: u32 = 2;

/// The field of a saved state that holds the document.
pub const DOCUMENT: &str = "document";

/// The key under which a document that cannot be read is kept.
const UNREADABLE: &str = "unreadable";

/// The score of a document in which no text was found.
const LOST: &str =
    "// This version of Rockpool cannot read the saved score.\n// It is still in the project, unchanged.\n";

/// Fields that this version does not know are saved again as they came, so opening a project never strips it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Document {
    format: u32,
    /// Scenes that are missing at the end are empty.
    scenes: Vec<Scene>,
    /// The code that runs before every scene's.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    prelude: String,
    /// The editor's text of the prelude, where it differs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    prelude_draft: Option<String>,
    /// A folder stays here whether or not it can be read.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    sample_folders: Vec<String>,
    /// The named sets that the project has chosen, and then the other packs that its scores name.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    packs: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    moved: Vec<Move>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    sample_calls_off: bool,
    /// The switches that are soloed, from 1.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    solo: Vec<usize>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    mpe: bool,
    /// The MIDI key of each sample that has none of its own.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    sample_keys: BTreeMap<String, u8>,
    /// The project comes from format 1, where all such samples had the same key.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    sample_keys_off: bool,
    /// The keys of such samples as of the last look at the scores, whether or not they are used or saved.
    #[serde(skip)]
    known_samples: Arc<SampleKeys>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    launches: Vec<SavedLaunch>,
    /// The editor's settings. The editor reads them itself, so that a bad one cannot make the scores unreadable.
    #[serde(default, skip_serializing_if = "Value::is_null")]
    pub editor: Value,
    /// Copies of the states that could not be read.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    damaged: Vec<String>,
    /// Samples, which the loader reads. They come last, so that a file that is cut short loses them and no score.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    embedded: Option<Arc<Value>>,
    #[serde(flatten)]
    unknown: Map<String, Value>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Scene {
    /// The score that plays.
    pub text: String,
    /// The editor's text, where it differs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub draft: Option<String>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    name: String,
    /// The switch of each lane, from 1. A number past the last switch is none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    switches: Vec<u16>,
    /// The knob of each slider, from 1.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    knobs: Vec<u16>,
    /// If the score does not compile after the document's prelude: the last prelude that it did compile after.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub last_prelude: Option<String>,
    #[serde(flatten)]
    unknown: Map<String, Value>,
}

impl Scene {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn editor_text(&self) -> &str {
        self.draft.as_deref().unwrap_or(&self.text)
    }
}

impl Document {
    pub fn new(text: &str) -> Self {
        let scenes = vec![Scene { text: text.to_owned(), ..Scene::default() }];
        Self {
            format: FORMAT,
            scenes,
            prelude: String::new(),
            prelude_draft: None,
            sample_folders: Vec::new(),
            packs: Vec::new(),
            moved: Vec::new(),
            sample_calls_off: false,
            solo: Vec::new(),
            mpe: false,
            sample_keys: BTreeMap::new(),
            sample_keys_off: false,
            known_samples: Arc::default(),
            launches: Vec::new(),
            editor: Value::Null,
            damaged: Vec::new(),
            embedded: None,
            unknown: Map::new(),
        }
    }

    /// A silent document, whose score says that the real one could not be read.
    pub fn lost() -> Self {
        Self::new(LOST)
    }

    /// If the text cannot be read, the error is a document of the scores that were found in it, which also keeps the
    /// text as it came.
    pub fn read(saved: &str) -> Result<Self, Box<Self>> {
        serde_json::from_str(saved).map_err(|_| {
            let mut document = Self::found_in(saved).unwrap_or_else(Self::lost);
            let own = copies::take_out(saved, &mut document.damaged);
            let unreadable = serde_json::from_str(&own).unwrap_or(Value::String(own));
            document.unknown.insert(UNREADABLE.to_owned(), unreadable);
            Box::new(document)
        })
    }

    /// What is left of the document in a damaged state, where it is a string within JSON.
    pub fn salvaged(state: &str) -> Option<Self> {
        let inner = salvage::unescaped(state);
        Self::whole_in(&inner).or_else(|| Self::found_in(state)).or_else(|| Self::found_in(&inner))
    }

    /// A document that lies undamaged somewhere in a text.
    fn whole_in(text: &str) -> Option<Self> {
        let start = text.find("{\"format\"")?;
        serde_json::Deserializer::from_str(&text[start..]).into_iter().next()?.ok()
    }

    /// The scores in any text that looks like a document, unless it has none.
    fn found_in(json: &str) -> Option<Self> {
        let mut scenes = Vec::<Scene>::new();
        for (key, text) in salvage::strings(json, &["text", "draft"]) {
            match scenes.last_mut() {
                Some(Scene { draft: draft @ None, .. }) if key == "draft" => *draft = Some(text),
                _ => scenes.push(Scene { text, ..Scene::default() }),
            }
        }
        let first_string = |key| salvage::strings(json, &[key]).next().map(|(_, text)| text);
        let prelude = first_string("prelude").unwrap_or_default();
        let prelude_draft = first_string("prelude_draft");
        let has_scenes = scenes.iter().any(|scene| !scene.text.is_empty() || scene.draft.is_some());
        if !has_scenes && prelude.is_empty() && prelude_draft.is_none() {
            return None;
        }
        Some(Self {
            format: value_of(json, "format").filter(|format| *format == 1).unwrap_or(FORMAT),
            scenes,
            prelude,
            prelude_draft,
            sample_folders: value_of(json, "sample_folders").unwrap_or_default(),
            packs: value_of(json, "packs").unwrap_or_default(),
            moved: value_of(json, "moved").unwrap_or_default(),
            sample_calls_off: value_of(json, "sample_calls_off").unwrap_or_default(),
            mpe: value_of(json, "mpe").unwrap_or_default(),
            sample_keys: value_of(json, "sample_keys").unwrap_or_default(),
            sample_keys_off: value_of(json, "sample_keys_off").unwrap_or_default(),
            launches: value_of(json, "launches").unwrap_or_default(),
            embedded: value_of(json, "embedded"),
            ..Self::new("")
        })
    }

    pub fn keep_damaged(&mut self, state: &str) {
        copies::keep(&mut self.damaged, state);
    }

    pub fn is_newer(&self) -> bool {
        self.format > FORMAT
    }

    pub fn is_of_format_1(&self) -> bool {
        self.format < FORMAT
    }

    /// Brings a document that has just been read into line with the scores that were compiled from it, which no one
    /// else may hold yet.
    ///
    /// In format 1 a score's calls of `samples` did nothing. Such a project must sound as it did, so they stay off until
    /// its owner asks. Any other stays in format 1 until it uses something newer, so that it still opens where it was
    /// made.
    pub fn open(&mut self, scores: &mut [Arc<Score>]) {
        self.give_places(scores);
        self.look_for_samples(scores);
        if self.is_of_format_1() && sources::has_calls(scores) {
            self.sample_calls_off = true;
            self.upgrade();
            self.note_places(scores);
        }
    }

    /// Keeps what is saved about the scores in step with them, after one has been evaluated or a setting has changed.
    pub fn follow(&mut self, scores: &[Arc<Score>]) {
        self.note_sample_keys(scores);
        self.name_packs(scores);
        self.note_places(scores);
    }

    fn upgrade(&mut self) {
        if self.is_of_format_1() {
            self.format = FORMAT;
            self.sample_keys_off = self.names_samples();
        }
    }

    pub fn name_scene(&mut self, index: usize, name: &str) {
        self.scene_mut(index).name = name.trim().to_owned();
        self.upgrade();
    }

    pub fn soloed(&self) -> [bool; SWITCHES] {
        std::array::from_fn(|switch| self.solo.contains(&(switch + 1)))
    }

    pub fn set_solo(&mut self, switch: usize, is_on: bool) {
        self.solo.retain(|number| *number != switch + 1);
        self.solo.extend(is_on.then_some(switch + 1));
        self.upgrade();
    }

    pub fn has_mpe(&self) -> bool {
        self.mpe
    }

    pub fn set_mpe(&mut self, is_on: bool) {
        self.mpe = is_on;
        self.upgrade();
    }

    pub fn write(&self) -> String {
        serde_json::to_string(self).expect("every key of a document is a string")
    }

    pub fn scene(&self, index: usize) -> &Scene {
        static EMPTY: LazyLock<Scene> = LazyLock::new(Scene::default);
        self.scenes.get(index).unwrap_or(&EMPTY)
    }

    pub fn scene_mut(&mut self, index: usize) -> &mut Scene {
        self.scenes.resize_with(self.scenes.len().max(index + 1), Scene::default);
        &mut self.scenes[index]
    }
}
