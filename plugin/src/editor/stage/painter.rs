//! Makes the stage's pictures, on a thread of its own. Like the timeline's scout, it shares nothing with the player but
//! the score and a copy of its state.

use std::sync::Arc;

use egui::{Color32, ColorImage};
use glam::Vec2;
use rockpool_engine::{Diagnostic, Easel, Inputs, Score, ScoreId, Scratch, Time};

use crate::player::{Forecast, Settings, Steady};
use crate::stage::{Bounds, Camera, Lens, Raster};
use crate::store::LatestForecast;
use crate::threads::Switch;

/// One frame that is asked for.
#[derive(Clone)]
pub struct Order {
    pub score: Arc<Score>,
    pub view: View,
}

#[derive(Clone, Copy, PartialEq)]
pub struct View {
    pub cycle: Time,
    pub inputs: Inputs,
    /// How playing would start, if the clock is stopped.
    pub standing: Option<(Steady, Settings)>,
    pub camera: Camera,
    /// It changes when the figure is to be framed anew.
    pub framing: u32,
    /// In pixels.
    pub size: [usize; 2],
    pub line_width: f32,
    pub ground: Color32,
    pub ink: Color32,
}

pub struct Painting {
    pub image: ColorImage,
    pub is_solid: bool,
}

pub struct Painter {
    latest: LatestForecast,
    forecast: Forecast,
    scratch: Scratch,
    easel: Easel,
    raster: Raster,
    /// Of the figures of one score, since one framing.
    bounds: (Option<ScoreId>, u32, Bounds),
}

impl Painter {
    pub fn new(latest: LatestForecast) -> Self {
        let (forecast, easel, raster, bounds) = Default::default();
        Self { latest, forecast, scratch: Scratch::offline(), easel, raster, bounds }
    }

    pub fn paint(&mut self, Order { score, view }: &Order, stop: &Switch) -> Result<Painting, Diagnostic> {
        match view.standing {
            Some((steady, settings)) => {
                self.forecast.start(steady, &settings);
                self.forecast.reach(score, view.cycle, &view.inputs, &mut self.scratch);
            }
            None => self.latest.copy_to(&mut self.forecast),
        }
        let figure = score.draw(self.forecast.processes(), view.cycle, &view.inputs, &mut self.easel);
        let figure = figure.map_err(|fault| score.explain(fault))?;
        if (self.bounds.0, self.bounds.1) != (Some(score.id()), view.framing) {
            self.bounds = (Some(score.id()), view.framing, Bounds::default());
        }
        let bounds = &mut self.bounds.2;
        let fineness = Raster::FINENESS as f32;
        bounds.include(figure);
        let lens = Lens::new(bounds, view.camera, fineness * Vec2::from(view.size.map(|it| it as f32)), view.ink);
        let image = self.raster.paint(figure, (&lens, fineness * view.line_width), (view.size, view.ground), stop);
        Ok(Painting { image, is_solid: bounds.is_solid() })
    }
}
