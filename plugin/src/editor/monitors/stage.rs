//! The pane that shows a score's drawings. The last picture that is done stays, so a heavy scene only drops frames.

mod painter;

use std::sync::Arc;

use egui::{
    Align, Button, Color32, ColorImage, CursorIcon, Layout, Pos2, Rect, Response, Role, Sense, TextureHandle,
    TextureOptions, Ui, UiBuilder, WidgetInfo, pos2,
};
use rockpool_engine::{Diagnostic, Score, ScoreId};

use super::moment::Moment;
use crate::editor::worker::{LONGEST_COUNTED, Timed, Worker};
use crate::editor::{text, theme, time};
use crate::limits::STAGE_PIXELS;
use crate::stage::{Camera, Canvas};
use crate::store::LatestForecast;
use crate::units::Seconds;
use painter::{Order, Painter, Painting, Viewpoint};

/// Radians for each point that the pointer is dragged.
const ORBIT: f32 = 0.008;

/// The width of a line, in points.
const LINE_WIDTH: f32 = 1.6;

/// A frame that takes no longer than this is followed by the next at once.
const SHORT_FRAME: Seconds = Seconds(1.0 / 40.0);

type Answer = Timed<Result<Painting, Diagnostic>>;

/// Why a frame of a score was not drawn.
struct Undrawn {
    score: ScoreId,
    fault: Diagnostic,
}

pub struct Stage {
    latest: LatestForecast,
    /// The thread is not started until there is something to draw.
    worker: Option<Worker<Order, Answer>>,
    asked: Option<Order>,
    /// The last order is the one of this frame.
    is_current: bool,
    /// Until this time the worker is left alone, so that a heavy scene cannot take a whole core.
    rests_until: Seconds,
    /// The last picture.
    image: Option<Arc<ColorImage>>,
    texture: Option<TextureHandle>,
    /// The last picture has surfaces, so it can be turned.
    is_solid: bool,
    undrawn: Option<Undrawn>,
    camera: Camera,
    /// Counts the times that the user has had the figure framed anew.
    framing: u32,
    /// The stage takes all of the window under the header.
    pub fills: bool,
}

impl Stage {
    pub fn new(latest: LatestForecast) -> Self {
        Self {
            latest,
            worker: None,
            asked: None,
            is_current: true,
            rests_until: Seconds::ZERO,
            image: None,
            texture: None,
            is_solid: false,
            undrawn: None,
            camera: Camera::default(),
            framing: 0,
            fills: false,
        }
    }

    /// Why this score's last frame was not drawn.
    pub fn fault(&self, score: &Score) -> Option<&Diagnostic> {
        let undrawn = self.undrawn.as_ref()?;
        (undrawn.score == score.id()).then_some(&undrawn.fault)
    }

    #[cfg(test)]
    pub fn picture(&self) -> Option<Arc<ColorImage>> {
        self.image.clone()
    }

    pub fn is_busy(&self) -> bool {
        !self.is_current || self.worker.as_ref().is_some_and(Worker::is_busy)
    }

    /// Takes the place of [`Self::show`] in a frame that has no stage.
    pub fn rest(&mut self) {
        if let Some(worker) = &mut self.worker {
            worker.answer();
        }
        self.asked = None;
        self.image = None;
        self.texture = None;
        self.undrawn = None;
        self.is_current = true;
        self.fills = false;
    }

    pub fn show(&mut self, ui: &mut Ui, moment: &Moment) {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Drawing"));
        self.steer(ui, &response);
        self.receive(ui);
        self.ask(ui, rect, moment);
        if let Some(texture) = &self.texture {
            // What could not be drawn anew fades.
            let tint = if self.undrawn.is_some() { Color32::WHITE.gamma_multiply(0.3) } else { Color32::WHITE };
            ui.painter().image(texture.id(), rect, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), tint);
        }
        let corner = UiBuilder::new().max_rect(rect.shrink(6.0)).layout(Layout::right_to_left(Align::Min));
        let button = Button::new(if self.fills { "Back to the score" } else { "Fill the window" }).small();
        let mut top = ui.new_child(corner);
        if top.add(button.frame_when_inactive(false)).clicked() {
            self.fills = !self.fills;
            if !self.fills {
                ui.memory_mut(|memory| memory.request_focus(text::id()));
            }
        }
        // Beside the text, the fault is shown there.
        if self.fills
            && let Some(Undrawn { fault, .. }) = &self.undrawn
        {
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
            self.camera = Camera::default();
            self.framing = self.framing.wrapping_add(1);
        }
    }

    fn receive(&mut self, ui: &Ui) {
        let Some(Timed { answer, took }) = self.worker.as_mut().and_then(Worker::answer) else { return };
        self.rests_until = time::now(ui) + took.min(LONGEST_COUNTED) - SHORT_FRAME;
        let Painting { image, is_solid } = match answer {
            Ok(painting) => painting,
            Err(fault) => {
                self.undrawn = self.asked.as_ref().map(|order| Undrawn { score: order.score.id(), fault });
                return;
            }
        };
        let image = Arc::new(image);
        match &mut self.texture {
            Some(texture) => texture.set(image.clone(), TextureOptions::LINEAR),
            None => self.texture = Some(ui.ctx().load_texture("stage", image.clone(), TextureOptions::LINEAR)),
        }
        self.image = Some(image);
        self.is_solid = is_solid;
        self.undrawn = None;
    }

    fn ask(&mut self, ui: &Ui, rect: Rect, Moment { score, cycle, inputs, start }: &Moment) {
        let palette = theme::palette(ui);
        let longest = ui.input(|input| input.max_texture_side) as f32 / rect.size().max_elem();
        let scale = ui.pixels_per_point().min((STAGE_PIXELS / rect.area()).sqrt()).min(longest);
        let view = Viewpoint {
            cycle: *cycle,
            inputs: *inputs,
            start: *start,
            camera: self.camera,
            framing: self.framing,
            canvas: Canvas {
                size: [rect.width(), rect.height()].map(|points| ((points * scale) as usize).max(1)),
                line_width: (LINE_WIDTH * scale).max(1.0),
                background: palette.background,
            },
            ink: palette.accent,
        };
        self.is_current = self.asked.as_ref().is_some_and(|asked| asked.score.id() == score.id() && asked.view == view);
        let worker = self.worker.get_or_insert_with(|| {
            let mut painter = Painter::new(self.latest.clone());
            Worker::timed("stage", move |order: Order, stop| painter.paint(&order, stop))
        });
        if !self.is_current && !worker.is_busy() && time::now(ui) >= self.rests_until {
            let order = Order { score: score.clone(), view };
            worker.ask(order.clone());
            self.asked = Some(order);
        }
    }
}
