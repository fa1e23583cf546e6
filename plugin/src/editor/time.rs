//! The time of a frame.

use egui::Ui;

use crate::units::Seconds;

/// Earlier than any frame.
pub const LONG_AGO: Seconds = Seconds(f64::MIN);

/// The time by egui's clock, which starts when the window opens.
pub fn now(ui: &Ui) -> Seconds {
    Seconds(ui.input(|input| input.time))
}
