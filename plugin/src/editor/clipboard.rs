//! The system's clipboard, for the times when the window library does not bring its text.

use copypasta::{ClipboardContext, ClipboardProvider};

pub fn text() -> Result<String, String> {
    ClipboardContext::new().and_then(|mut clipboard| clipboard.get_contents()).map_err(|error| error.to_string())
}
