//! The pane that shows a score's drawings. It shows the last picture that is done, so a heavy scene only drops frames.

mod painter;

use std::sync::Arc;
use std::time::Instant;

use egui::{
    Align, Button, Color32, ColorImage, CursorIcon, Layout, Pos2, Rect, Response, Role, Sense, TextureHandle,
    TextureOptions, Ui, UiBuilder, WidgetInfo, pos2,
};
use rockpool_engine::{Diagnostic, Score};

use super::timeline::Moment;
use super::worker::Worker;
use super::{text, theme};
use crate::limits::STAGE_PIXELS;
use crate::stage::Camera;
use crate::store::LatestForecast;
use painter::{Order, Painter, Painting, View};

/// Radians for each point that the pointer is dragged.
const ORBIT: f32 = 0.008;

/// Points.
const LINE_WIDTH: f32 = 1.6;

/// A frame, and the seconds that it took.
type Answer = (Result<Painting, Diagnostic>, f64);

pub struct Stage {
    latest: LatestForecast,
    /// Only once there has been something to draw.
    worker: Option<Worker<Order, Answer>>,
    asked: Option<Order>,
    is_current: bool,
    /// Until this time the worker is left alone, so that a heavy scene cannot take a whole core.
    rests_until: f64,
    /// The last picture, and its texture.
    shown: Option<(Arc<ColorImage>, TextureHandle)>,
    is_solid: bool,
    fault: Option<(Arc<Score>, Diagnostic)>,
    camera: Camera,
    framing: u32,
    /// It takes all of the window under the header.
    pub fills: bool,
}

impl Stage {
    pub fn new(latest: LatestForecast) -> Self {
        let (worker, asked, rests_until, shown, is_solid, fault, camera, framing, fills) = Default::default();
        Self { latest, worker, asked, is_current: true, rests_until, shown, is_solid, fault, camera, framing, fills }
    }

    /// Why this score's last frame was not drawn.
    pub fn fault(&self, score: &Arc<Score>) -> Option<&Diagnostic> {
        self.fault.as_ref().filter(|(own, _)| own.id() == score.id()).map(|(_, fault)| fault)
    }

    #[cfg(test)]
    pub fn picture(&self) -> Option<Arc<ColorImage>> {
        self.shown.as_ref().map(|(image, _)| image.clone())
    }

    pub fn is_busy(&self) -> bool {
        !self.is_current || self.worker.as_ref().is_some_and(Worker::is_busy)
    }

    /// For a frame in which it is not shown.
    pub fn rest(&mut self) {
        self.worker.as_mut().and_then(Worker::answer);
        self.asked = None;
        self.shown = None;
        self.fault = None;
        self.is_current = true;
        self.fills = false;
    }

    pub fn show(&mut self, ui: &mut Ui, moment: &Moment) {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Drawing"));
        self.steer(ui, &response);
        self.receive(ui);
        self.ask(ui, rect, moment);
        if let Some((_, texture)) = &self.shown {
            // What could not be drawn anew fades.
            let tint = if self.fault.is_some() { Color32::WHITE.gamma_multiply(0.3) } else { Color32::WHITE };
            ui.painter().image(texture.id(), rect, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), tint);
        }
        let corner = UiBuilder::new().max_rect(rect.shrink(6.0)).layout(Layout::right_to_left(Align::Min));
        let button = Button::new(if self.fills { "Back to the score" } else { "Fill the window" }).small();
        let mut top = ui.new_child(corner);
        if top.add(button.frame_when_inactive(false)).clicked() {
            self.fills ^= true;
            if !self.fills {
                ui.memory_mut(|memory| memory.request_focus(text::id()));
            }
        }
        // Otherwise the text shows it.
        if let Some((_, fault)) = self.fault.as_ref().filter(|_| self.fills) {
            top.colored_label(theme::palette(ui).error, format!("Line {}: not drawn: {}", fault.line, fault.message));
        }
    }

    fn steer(&mut self, ui: &Ui, response: &Response) {
        if self.is_solid {
            self.camera.orbit(ORBIT * response.drag_delta().x, ORBIT * response.drag_delta().y);
            response.clone().on_hover_cursor(CursorIcon::Grab);
        }
        if response.hovered() {
            self.camera.magnify(ui.input(|input| (input.smooth_scroll_delta.y / 300.0).exp()));
        }
        if response.double_clicked() {
            (self.camera, self.framing) = (Camera::default(), self.framing.wrapping_add(1));
        }
    }

    fn receive(&mut self, ui: &Ui) {
        let Some((outcome, seconds)) = self.worker.as_mut().and_then(Worker::answer) else { return };
        self.rests_until = ui.input(|input| input.time) + seconds.min(1.0) - 1.0 / 40.0;
        self.fault = match outcome {
            Ok(Painting { image, is_solid }) => {
                let image = Arc::new(image);
                match &mut self.shown {
                    Some((own, texture)) => {
                        texture.set(image.clone(), TextureOptions::LINEAR);
                        *own = image;
                    }
                    None => {
                        self.shown =
                            Some((image.clone(), ui.ctx().load_texture("stage", image, TextureOptions::LINEAR)));
                    }
                }
                self.is_solid = is_solid;
                None
            }
            Err(fault) => self.asked.as_ref().map(|order| (order.score.clone(), fault)),
        };
    }

    fn ask(&mut self, ui: &Ui, rect: Rect, Moment { score, cycle, inputs, standing }: &Moment) {
        let palette = theme::palette(ui);
        let longest = ui.input(|input| input.max_texture_side) as f32 / rect.size().max_elem();
        let scale = ui.pixels_per_point().min((STAGE_PIXELS / rect.area()).sqrt()).min(longest);
        let view = View {
            cycle: *cycle,
            inputs: *inputs,
            standing: *standing,
            camera: self.camera,
            framing: self.framing,
            size: [rect.width(), rect.height()].map(|points| ((points * scale) as usize).max(1)),
            line_width: (LINE_WIDTH * scale).max(1.0),
            ground: palette.water,
            ink: palette.accent,
        };
        self.is_current = self.asked.as_ref().is_some_and(|it| it.score.id() == score.id() && it.view == view);
        let worker = self.worker.get_or_insert_with(|| {
            let mut painter = Painter::new(self.latest.clone());
            Worker::new("stage", move |order: Order, stop| {
                let began = Instant::now();
                (painter.paint(&order, stop), began.elapsed().as_secs_f64())
            })
        });
        if !self.is_current && !worker.is_busy() && ui.input(|input| input.time) >= self.rests_until {
            worker.ask(self.asked.insert(Order { score: score.clone(), view }).clone());
        }
    }
}
