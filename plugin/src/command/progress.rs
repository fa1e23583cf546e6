//! The progress bar for downloads.

use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::packs::Transfer;

const STEPS: u64 = 1000;

/// Shows the downloads on a terminal, for as long as `transfer` says that work goes on.
pub fn watch(transfer: impl Fn() -> Option<Transfer>) {
    let mut bar = None;
    while let Some(transfer) = transfer() {
        if transfer.files > 0 {
            let style =
                || ProgressStyle::with_template("{bar:30} {msg}").unwrap_or_else(|_| ProgressStyle::default_bar());
            let bar = bar.get_or_insert_with(|| ProgressBar::new(STEPS).with_style(style()));
            bar.set_position((transfer.share * STEPS as f32) as u64);
            bar.set_message(transfer.to_string());
        }
        #[expect(clippy::disallowed_methods, reason = "this is the command's own thread")]
        thread::sleep(Duration::from_millis(10));
    }
    if let Some(bar) = bar {
        bar.finish_and_clear();
    }
}
