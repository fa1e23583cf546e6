//! The row of knobs: those that the score reads, and those that act on any score.

use std::f32::consts::PI;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Align2, Color32, FontId, Layout, Pos2, Rect, Response, ScrollArea, Sense, Shape, Stroke, Ui, Vec2,
    WidgetInfo, vec2,
};
use rockpool_engine::{KNOBS, Language, Score};

use crate::editor::host::Host;
use crate::editor::theme;
use crate::params::Control;

/// Points of dragging from one end to the other. Shift makes it ten times as many.
const TRAVEL: f32 = 160.0;
const RADIUS: f32 = 13.0;
const SIZE: Vec2 = vec2(68.0, 62.0);

/// The knobs that act on any score, from right to left.
const GENERAL: [(Control, &str); 5] = [
    (Control::Volume, "The level of the built-in synth"),
    (Control::Seed, "Other random numbers"),
    (Control::Density, "The share of the notes that play"),
    (Control::Swing, "Delays every second eighth note"),
    (Control::Transpose, "Semitones, for everything but drums"),
];

struct Knob<'a> {
    control: Control,
    label: &'a str,
    about: &'a str,
    /// The position that a double click sets.
    home: f32,
    describe: &'a dyn Fn(f32) -> String,
}

/// A knob that is being dragged.
struct Drag {
    control: Control,
    /// The host's own copy of the position may lag behind.
    position: f32,
}

#[derive(Default)]
pub struct Knobs {
    drag: Option<Drag>,
}

/// About three digits, and no more zeros than it needs.
fn rounded(value: f64) -> String {
    let decimals = (2.0 - value.abs().log10().floor()).clamp(0.0, 3.0) as i32;
    match value.abs() {
        1e7.. => format!("{value:.2e}"),
        _ => ((value * 10f64.powi(decimals)).round() / 10f64.powi(decimals) + 0.0).to_string(),
    }
}

impl Knobs {
    pub fn show(&mut self, ui: &mut Ui, score: &Score, host: &Host) {
        ui.allocate_ui_with_layout(vec2(ui.available_width(), SIZE.y), Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            for (control, about) in GENERAL {
                let parameter = host.get(control);
                let describe = &|at| parameter.describe(at);
                let knob = Knob { control, label: parameter.title(), about, home: parameter.home(), describe };
                self.knob(ui, &knob, host);
            }
            ui.separator();
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ScrollArea::horizontal().show(ui, |ui| self.of_score(ui, score, host))
            });
        });
        // An evaluation or a scene change may have taken the knob from under the pointer.
        if !ui.input(|input| input.pointer.any_down()) {
            self.let_go(host);
        }
    }

    fn of_score(&mut self, ui: &mut Ui, score: &Score, host: &Host) {
        let used: Vec<_> = (0..KNOBS).filter_map(|index| Some((index, score.knob_label(index)?))).collect();
        if used.is_empty() {
            let is_tidal = score.language() == Language::Tidal;
            let example = if is_tidal { "# room (knob 1)" } else { ".lpf(knob(1, 200, 4000))" };
            ui.label(theme::styled(&format!("  Write `{example}` for a knob here."), theme::palette(ui).faint));
        }
        for (index, label) in used {
            let control = Control::Knob(index);
            let about = &format!("Automate it as Knob {}", index + 1);
            let label = if label.is_empty() { host.get(control).title() } else { label };
            let home = score.slider_start(index).map_or(host.get(control).home(), |start| start as f32);
            let describe = &|at: f32| score.knob_value(index, at.into()).map(rounded).unwrap_or_default();
            self.knob(ui, &Knob { control, label, about, home, describe }, host);
        }
    }

    fn knob(&mut self, ui: &mut Ui, knob: &Knob, host: &Host) {
        let (_, rect) = ui.allocate_space(SIZE);
        let response = ui.interact(rect, ui.scope_id().with(host.get(knob.control).title()), Sense::click_and_drag());
        let position = self.turn(ui, &response, knob, host);
        let value = (knob.describe)(position);
        let name = host.get(knob.control).title();
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(format!("{} {value}", knob.label)),
            ..WidgetInfo::slider(true, position.into(), name)
        });
        paint(ui, rect, knob, position, &value, response.hovered() || response.dragged() || response.has_focus());
        response.on_hover_text(format!("{}\nDrag, with Shift for fine steps. Double-click to reset.", knob.about));
    }

    /// Ends a gesture that is under way.
    pub fn let_go(&mut self, host: &Host) {
        if let Some(Drag { control, .. }) = self.drag.take() {
            host.end(control);
        }
    }

    /// Follows the pointer, and gives the position to show.
    fn turn(&mut self, ui: &Ui, response: &Response, knob: &Knob, host: &Host) -> f32 {
        let parameter = host.get(knob.control);
        if response.drag_started() {
            self.let_go(host);
            host.begin(knob.control);
            self.drag = Some(Drag { control: knob.control, position: parameter.position() });
        } else if response.double_clicked() {
            host.set(knob.control, knob.home);
        }
        let Some(drag) = self.drag.as_mut().filter(|drag| drag.control == knob.control) else {
            return parameter.position();
        };
        let delta = response.drag_delta();
        let is_fine = ui.input(|input| input.modifiers.shift);
        if delta != Vec2::ZERO {
            // Each of many steps still takes a point, so that none is jumped over.
            let travel = TRAVEL.max(parameter.steps().unwrap_or(0) as f32) * if is_fine { 10.0 } else { 1.0 };
            drag.position = (drag.position + (delta.x - delta.y) / travel).clamp(0.0, 1.0);
            host.turn(knob.control, drag.position);
        }
        drag.position
    }
}

/// A score's knob shows its number, and the others how far they are from doing nothing.
fn paint(ui: &Ui, rect: Rect, knob: &Knob, position: f32, value: &str, is_hot: bool) {
    let painter = ui.painter();
    let palette = theme::palette(ui);
    let centre = rect.center_top() + vec2(0.0, RADIUS + 4.0);
    let direction = |at: f32| Vec2::angled(PI * (0.75 + 1.5 * at));
    let arc = |from: f32, to: f32| -> Vec<Pos2> {
        (0..=24u8).map(|step| centre + RADIUS * direction(from + (to - from) * f32::from(step) / 24.0)).collect()
    };
    let number = if let Control::Knob(index) = knob.control { Some(index + 1) } else { None };
    let (from, colour) = if number.is_some() { (0.0, palette.accent) } else { (knob.home, palette.function) };
    painter.circle_filled(centre, RADIUS - 4.0, if is_hot { palette.outline } else { palette.control });
    painter.add(Shape::line(arc(0.0, 1.0), Stroke::new(3.0, palette.outline)));
    if position != from {
        painter.add(Shape::line(arc(from, position), Stroke::new(3.0, colour)));
    }
    painter.circle_filled(
        centre + RADIUS * direction(position),
        2.8,
        if position == from { palette.faint } else { colour },
    );
    if let Some(number) = number {
        painter.text(centre, Align2::CENTER_CENTER, number, FontId::proportional(10.5), palette.text);
    }
    let line = |text: &str, below: f32, colour: Color32| {
        let mut job = LayoutJob::simple_singleline(text.to_owned(), FontId::proportional(12.0), colour);
        job.wrap = TextWrapping::truncate_at_width(rect.width() - 2.0);
        let galley = painter.layout_job(job);
        painter.galley(centre + vec2(-galley.size().x / 2.0, RADIUS + below), galley, colour);
    };
    line(knob.label, 2.0, if number.is_some() { palette.text } else { palette.faint });
    line(value, 16.0, if position == from && number.is_none() { palette.faint } else { colour });
}
