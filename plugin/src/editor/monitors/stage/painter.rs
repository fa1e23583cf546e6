//! Makes the stage's pictures, on a thread of its own. Like the timeline, it shares nothing with the player but
//! the score and a copy of its state.

use std::sync::Arc;

use egui::{Color32, ColorImage};
use glam::Vec2;
use rockpool_engine::{Diagnostic, Easel, Inputs, Score, ScoreId, Scratch, Time};

use crate::editor::monitors::moment::Start;
use crate::player::Forecast;
use crate::stage::{Bounds, Camera, Canvas, Lens, Raster};
use crate::store::LatestForecast;
use crate::threads::Switch;

/// One frame that is asked for.
#[derive(Clone)]
pub struct Order {
    pub score: Arc<Score>,
    pub view: Viewpoint,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Viewpoint {
    pub cycle: Time,
    pub inputs: Inputs,
    /// How playing would start, if the clock is stopped.
    pub start: Option<Start>,
    pub camera: Camera,
    /// A number that changes when the figure is to be framed anew.
    pub framing: u32,
    pub canvas: Canvas,
    pub ink: Color32,
}

pub struct Painting {
    pub image: ColorImage,
    pub is_solid: bool,
}

/// Which figures some bounds hold.
#[derive(PartialEq, Eq)]
struct Framed {
    score: ScoreId,
    framing: u32,
}

pub struct Painter {
    latest: LatestForecast,
    forecast: Forecast,
    scratch: Scratch,
    easel: Easel,
    raster: Raster,
    /// The room that the figures have taken since they were last framed anew.
    bounds: Bounds,
    framed: Option<Framed>,
}

impl Painter {
    pub fn new(latest: LatestForecast) -> Self {
        Self {
            latest,
            forecast: Forecast::default(),
            scratch: Scratch::offline(),
            easel: Easel::default(),
            raster: Raster::default(),
            bounds: Bounds::default(),
            framed: None,
        }
    }

    pub fn paint(&mut self, Order { score, view }: &Order, stop: &Switch) -> Result<Painting, Diagnostic> {
        match view.start {
            Some(Start { transport, settings }) => {
                self.forecast.start(transport, &settings);
                self.forecast.reach(score, view.cycle, &view.inputs, &mut self.scratch);
            }
            None => self.latest.copy_to(&mut self.forecast),
        }
        let figure = score.draw(self.forecast.processes(), view.cycle, &view.inputs, &mut self.easel);
        let figure = figure.map_err(|fault| score.explain(fault))?;
        let framed = Some(Framed { score: score.id(), framing: view.framing });
        if framed != self.framed {
            self.framed = framed;
            self.bounds = Bounds::default();
        }
        self.bounds.include(figure);
        let samples = Raster::FINENESS as f32 * Vec2::from(view.canvas.size.map(|pixels| pixels as f32));
        let lens = Lens::new(&self.bounds, view.camera, samples, view.ink);
        let image = self.raster.paint(figure, &lens, view.canvas, stop);
        Ok(Painting { image, is_solid: self.bounds.is_solid() })
    }
}
