//! The flash of the Tidal blocks that have just been evaluated.

use std::ops::Range;

use egui::Ui;

use crate::editor::text::Light;
use crate::editor::{theme, time};
use crate::units::Seconds;

const LENGTH: Seconds = Seconds(0.35);

pub(super) struct Flash {
    blocks: Range<usize>,
    start: Seconds,
}

impl Flash {
    pub fn new(ui: &Ui, blocks: Range<usize>) -> Self {
        Self { blocks, start: time::now(ui) }
    }

    /// There is none once it has faded.
    pub fn light(&self, ui: &Ui) -> Option<Light> {
        let strength = 1.0 - (time::now(ui).0 - self.start.0) / LENGTH.0;
        (strength > 0.0).then(|| {
            ui.request_repaint();
            Light { word: self.blocks.clone(), colour: theme::palette(ui).accent, strength: strength as f32 }
        })
    }
}
