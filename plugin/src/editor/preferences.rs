//! How the window was left, which is saved with the project.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

/// The least size in points, which the zoom and the screen's own scale turn into pixels.
pub const SMALLEST: [f32; 2] = [760.0, 480.0];
const LARGEST: f32 = 8000.0;

pub const ZOOMS: RangeInclusive<f32> = 0.5..=3.0;

/// What the panel beside the text shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Pane {
    Reference,
    Log,
    Samples,
    Export,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub size: [f32; 2],
    pub zoom: f32,
    pub light: bool,
    pub pane: Option<Pane>,
    pub timeline: bool,
    pub timeline_height: f32,
    /// The stage is shown if the score draws.
    pub stage: bool,
    pub stage_width: f32,
    #[serde(flatten)]
    unknown: Map<String, Value>,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            size: [1040.0, 700.0],
            zoom: 1.0,
            light: false,
            pane: None,
            timeline: true,
            timeline_height: 160.0,
            stage: true,
            stage_width: 320.0,
            unknown: Map::new(),
        }
    }
}

impl Preferences {
    /// Whatever was saved, the window can be used.
    pub fn read(saved: &Value) -> Self {
        let read = Self::deserialize(saved).unwrap_or_default();
        let size = std::array::from_fn(|axis| read.size[axis].clamp(SMALLEST[axis], LARGEST));
        let zoom = read.zoom.clamp(*ZOOMS.start(), *ZOOMS.end());
        let timeline_height = read.timeline_height.clamp(0.0, LARGEST);
        Self { size, zoom, timeline_height, stage_width: read.stage_width.clamp(0.0, LARGEST), ..read }
    }

    pub fn write(&self) -> Value {
        serde_json::to_value(self).unwrap_or_default()
    }
}
