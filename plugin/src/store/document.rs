//! What is saved with a project: one versioned JSON document.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

const FORMAT: u32 = 1;

/// The key under which a document that cannot be read is kept.
const UNREADABLE: &str = "unreadable";

/// Fields that this version does not know are saved again as they came, so opening a project never strips it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Document {
    format: u32,
    /// Those that are missing at the end are empty.
    scenes: Vec<Scene>,
    /// They stay here whether or not they can be read.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sample_folders: Vec<String>,
    /// The editor's settings. It reads them itself, so that a bad one cannot make the scores unreadable.
    #[serde(default, skip_serializing_if = "Value::is_null")]
    pub editor: Value,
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
    #[serde(flatten)]
    unknown: Map<String, Value>,
}

impl Scene {
    pub fn editor_text(&self) -> &str {
        self.draft.as_deref().unwrap_or(&self.text)
    }
}

impl Document {
    pub fn new(text: &str) -> Self {
        let scenes = vec![Scene { text: text.to_owned(), ..Scene::default() }];
        Self { format: FORMAT, scenes, sample_folders: Vec::new(), editor: Value::Null, unknown: Map::new() }
    }

    /// One that cannot be read is kept whole, inside a silent document whose score says so.
    pub fn read(saved: Value) -> Self {
        Self::deserialize(&saved).unwrap_or_else(|_| {
            let mut document = Self::new(
                "// This version of Rockpool cannot read the saved score.\n// It is still in the project, unchanged.\n",
            );
            document.unknown.insert(UNREADABLE.to_owned(), saved);
            document
        })
    }

    pub fn write(&self) -> Value {
        serde_json::to_value(self).expect("every key of a document is a string")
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
