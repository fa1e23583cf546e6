//! Waits for the window's thread to end, on X11.
//!
//! The window library's `close` often returns while that thread still draws or tears down OpenGL. A host that went on
//! to free the plugin, or to quit, could then crash. The library keeps the thread's handle, so we watch the kernel's
//! entry for it.

#![expect(clippy::disallowed_methods, reason = "only the main thread waits here")]

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

/// A graphics driver that hangs must not hang the host for ever.
const PATIENCE: Duration = Duration::from_secs(10);
const PAUSE: Duration = Duration::from_millis(1);

#[derive(Default)]
pub(super) struct WindowThread {
    entry: OnceLock<PathBuf>,
}

impl WindowThread {
    /// On the window's thread. On other systems that is the main thread, and this does nothing.
    pub fn note_current(&self) {
        if cfg!(target_os = "linux")
            && let Ok(entry) = Path::new("/proc/thread-self").canonicalize()
        {
            self.entry.get_or_init(|| entry);
        }
    }

    pub fn wait_for_end(&self) {
        let Some(entry) = self.entry.get() else { return };
        let began = Instant::now();
        while entry.exists() && began.elapsed() < PATIENCE {
            std::thread::sleep(PAUSE);
        }
    }
}
