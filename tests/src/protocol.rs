//! What a test and the `window-host` program say to each other.

use serde::{Deserialize, Serialize};

use crate::{Call, WindowSize};

/// What the host is to do.
#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    /// Loads a state with these scores in its first scenes.
    Load(Vec<String>),
    /// Moves the parameter of this name in every buffer from now on.
    Automate(String),
    /// Opens the editor, in a window at the top left of the screen.
    Open {
        /// What the host says of the screen.
        scale: Option<f64>,
    },
    /// Creates the editor and closes it at once, as a host does that only wants its size.
    Measure,
    /// Closes the editor.
    Close,
    /// Does nothing, so that the host only reports.
    Report,
}

/// What has happened since the last report, and how things stand.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Report {
    /// What the plugin has told the host.
    pub calls: Vec<Call>,
    /// The key of each note-on.
    pub keys: Vec<u8>,
    /// The MIDI messages other than notes.
    pub messages: Vec<[u8; 3]>,
    /// How often the host's own window has been sent Space.
    pub spaces: usize,
    /// The size that the host has given the editor.
    pub room: Option<WindowSize>,
    /// The size that the editor's window really has.
    pub editor_size: Option<WindowSize>,
    /// What a project would store.
    pub state: Vec<u8>,
}
