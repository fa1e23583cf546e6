//! The last few seconds of each name that a process binds, as the audio thread reported them.

use std::collections::VecDeque;

use egui::emath::remap_clamp;
use egui::{Align2, Color32, FontId, Rect, Role, ScrollArea, Sense, Shape, Ui, WidgetInfo, pos2, vec2};

use crate::editor::theme;
use crate::store::Snapshot;
use crate::units::Seconds;

/// How far back a trace goes.
const LENGTH: Seconds = Seconds(4.0);

/// For how long a trigger shows.
const FLASH: Seconds = Seconds(0.12);

/// The size of a card and the height of its title, in points.
const WIDTH: f32 = 150.0;
const HEIGHT: f32 = 44.0;
const TITLE: f32 = 17.0;

#[derive(Default)]
pub struct Traces {
    traces: Vec<Trace>,
    /// The time of the newest value, which stands still with the clock.
    now: Seconds,
    is_running: bool,
}

struct Trace {
    name: String,
    is_rhythm: bool,
    /// The first change may be older than what is shown.
    changes: VecDeque<Change>,
}

struct Change {
    time: Seconds,
    value: f64,
}

/// A value in four figures at most.
fn brief(value: f64) -> String {
    match value.abs() {
        size if size >= 1e6 => format!("{value:.2e}"),
        _ if value.fract() == 0.0 => format!("{value}"),
        size => format!("{value:.*}", 3usize.saturating_sub(size.log10().max(0.0) as usize)),
    }
}

impl Traces {
    pub fn update(&mut self, time: Seconds, snapshot: &Snapshot) {
        let playing = if snapshot.position.place.is_some() { snapshot.playing.as_ref() } else { None };
        if playing.is_some() && !self.is_running {
            self.traces.clear();
        }
        self.is_running = playing.is_some();
        let mut old = std::mem::take(&mut self.traces);
        for binding in playing.unwrap_or(&snapshot.score).bound() {
            let name = binding.name;
            let is_rhythm = binding.is_rhythm;
            let mut trace = match old.iter().position(|trace| trace.name == name && trace.is_rhythm == is_rhythm) {
                Some(place) => old.remove(place),
                None => Trace { name: name.to_owned(), is_rhythm, changes: VecDeque::new() },
            };
            if self.is_running {
                self.now = time;
                trace.add(time, snapshot.reading.values.0[binding.index]);
            }
            self.traces.push(trace);
        }
    }

    pub fn has_any(&self) -> bool {
        !self.traces.is_empty()
    }

    pub fn show(&self, ui: &mut Ui) {
        ScrollArea::horizontal().show(ui, |ui| {
            ui.horizontal(|ui| {
                for trace in &self.traces {
                    trace.show(ui, self.now);
                }
            });
        });
    }
}

impl Trace {
    fn add(&mut self, time: Seconds, value: f64) {
        if self.is_rhythm && self.changes.is_empty() {
            self.changes.push_back(Change { time, value: 0.0 });
        }
        if self.changes.back().is_none_or(|last| last.value != value) {
            self.changes.push_back(Change { time, value });
        }
        while self.changes.get(1).is_some_and(|second| second.time < time - LENGTH) {
            self.changes.pop_front();
        }
    }

    /// The times at which a rhythm's count changed, unless a launch only set it back.
    fn triggers(&self) -> impl DoubleEndedIterator<Item = Seconds> {
        self.changes.iter().skip(1).filter(|count| count.value > 0.0).map(|change| change.time)
    }

    fn shown_value(&self, now: Seconds) -> String {
        let Some(last) = self.changes.back() else { return String::new() };
        if !self.is_rhythm {
            return brief(last.value);
        }
        let is_flashing = self.triggers().next_back().is_some_and(|time| now - time < FLASH);
        if is_flashing { "!" } else { "_" }.to_owned()
    }

    fn show(&self, ui: &mut Ui, now: Seconds) {
        let (rect, response) = ui.allocate_exact_size(vec2(WIDTH, HEIGHT), Sense::hover());
        let value = self.shown_value(now);
        response.widget_info(|| WidgetInfo::labeled(Role::Label, true, format!("{}: {value}", self.name)));
        if !ui.is_rect_visible(rect) {
            return;
        }
        let painter = ui.painter_at(rect);
        let palette = theme::palette(ui);
        let inside = rect.shrink2(vec2(7.0, 4.0));
        painter.rect_filled(rect, 5.0, palette.panel);
        let font = FontId::monospace(11.5);
        let shown = painter.text(inside.right_top(), Align2::RIGHT_TOP, value, font.clone(), palette.accent);
        let room = painter.with_clip_rect(rect.with_max_x(shown.left() - 4.0));
        room.text(inside.left_top(), Align2::LEFT_TOP, &self.name, font, palette.text);
        painter.extend(self.shapes(inside.with_min_y(inside.top() + TITLE), now, palette.accent));
    }

    fn shapes(&self, rect: Rect, now: Seconds, colour: Color32) -> Vec<Shape> {
        let x = |time: Seconds| remap_clamp((time - now).0 as f32, -LENGTH.0 as f32..=0.0, rect.x_range());
        if self.is_rhythm {
            let recent = self.triggers().filter(|time| *time > now - LENGTH);
            return recent.map(|time| Shape::vline(x(time), rect.y_range(), (1.5, colour))).collect();
        }
        let values = || self.changes.iter().map(|change| change.value);
        let low = values().fold(f64::MAX, f64::min);
        let high = values().fold(f64::MIN, f64::max);
        // In halves, so that the widest range cannot overflow.
        let share = |value: f64| if low < high { (value / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0) } else { 0.5 };
        let y = |value: f64| rect.bottom() - rect.height() * share(value) as f32;
        let mut points = Vec::new();
        let ends = self.changes.iter().skip(1).map(|change| change.time).chain([now]);
        for (&Change { time: begin, value }, end) in self.changes.iter().zip(ends) {
            points.push(pos2(x(begin), y(value)));
            // A value that is held makes a step, and one that moves with each frame a curve.
            if x(end) - x(begin) > 2.5 {
                points.push(pos2(x(end), y(value)));
            }
        }
        vec![Shape::line(points, (1.25, colour))]
    }
}
