//! Saved states, as Rockpool writes them for CLAP.

use anyhow::Result;
use serde_json::{Value, json};

use crate::Host;

/// A length, then JSON.
pub fn with_length(json: &[u8]) -> Vec<u8> {
    [&(json.len() as u64).to_le_bytes(), json].concat()
}

/// A state in which the document is a string.
pub fn state_of(document: &Value) -> Vec<u8> {
    let state = json!({ "version": "0.1.0", "params": {}, "fields": { "document": document.to_string() } }).to_string();
    with_length(state.as_bytes())
}

impl Host {
    /// Loads a state with these scores in its first scenes.
    pub fn load_scenes(&mut self, texts: &[&str]) -> Result<()> {
        let scenes: Vec<_> = texts.iter().map(|text| json!({ "text": text })).collect();
        self.restore(&state_of(&json!({ "format": 1, "scenes": scenes })))
    }
}
