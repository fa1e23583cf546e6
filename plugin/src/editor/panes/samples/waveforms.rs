//! A row for each of a sound's files. Waveforms are worked out on a thread of their own, as their rows come into view.

use std::collections::VecDeque;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Color32, FontId, Rect, Response, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use crate::editor::theme;
use crate::editor::worker::Worker;
use crate::samples::{Peaks, Recording};

pub const ROW_HEIGHT: f32 = 52.0;
const TITLE_HEIGHT: f32 = 18.0;

/// Several panes full.
const MOST_KEPT: usize = 128;

const SMALL: FontId = FontId::proportional(11.5);

struct Drawn {
    recording: Recording,
    /// Or why there are none.
    peaks: Result<Peaks, String>,
}

#[derive(Default)]
pub struct Waveforms {
    worker: Option<Worker<Recording, Drawn>>,
    /// The newest is last.
    drawn: VecDeque<Drawn>,
}

impl Waveforms {
    pub fn is_busy(&self) -> bool {
        self.worker.as_ref().is_some_and(Worker::is_busy)
    }

    pub fn update(&mut self) {
        self.drawn.extend(self.worker.as_mut().and_then(Worker::answer));
        self.drawn.drain(..self.drawn.len().saturating_sub(MOST_KEPT));
    }

    fn ask(&mut self, recording: &Recording) {
        let draw = |recording: Recording, stop: &_| Drawn { peaks: recording.peaks(stop), recording };
        let worker = self.worker.get_or_insert_with(|| Worker::new("waveforms", draw));
        if !worker.is_busy() {
            worker.ask(recording.clone());
        }
    }

    pub fn row(&mut self, ui: &mut Ui, recording: &Recording) -> Response {
        let palette = theme::palette(ui);
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::click());
        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, 5.0, if response.hovered() { palette.outline } else { palette.background });
        let (title, picture) = rect.shrink2(vec2(6.0, 3.0)).split_top_bottom_at_y(rect.top() + TITLE_HEIGHT);
        let label = painter.text(title.left_top(), Align2::LEFT_TOP, &recording.label, theme::SNIPPET, palette.word);
        let name = title.with_min_x(label.right() + 8.0).with_max_x(title.right() - 44.0);
        line(ui, name, recording.title(), palette.text);

        let peaks = self.drawn.iter().find(|drawn| drawn.recording.is_same(recording)).map(|drawn| &drawn.peaks);
        let mut about = recording.title();
        match peaks {
            Some(Ok(Peaks { levels, duration })) => {
                let duration = format!("{:.2} s", duration.0);
                painter.text(title.right_top(), Align2::RIGHT_TOP, &duration, SMALL, palette.faint);
                waveform(ui, picture, levels, palette.accent);
                about = format!("{about}, {duration}");
            }
            Some(Err(reason)) => line(ui, picture, reason.clone(), palette.notice),
            None if recording.is_downloaded() => self.ask(recording),
            None => line(ui, picture, "Not downloaded yet".to_owned(), palette.faint),
        }
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Play {}: {about}", recording.label)));
        response
    }
}

fn line(ui: &Ui, rect: Rect, text: String, colour: Color32) {
    let mut job = LayoutJob::simple_singleline(text, SMALL, colour);
    job.wrap = TextWrapping::truncate_at_width(rect.width().max(0.0));
    ui.painter().galley(rect.left_top(), ui.painter().layout_job(job), colour);
}

/// The loudest column fills the height.
fn waveform(ui: &Ui, rect: Rect, levels: &[f32], colour: Color32) {
    let loudest = levels.iter().copied().fold(1e-6, f32::max);
    let width = rect.width() / levels.len().max(1) as f32;
    for (column, level) in levels.iter().enumerate() {
        let centre = pos2(rect.left() + width * (column as f32 + 0.5), rect.center().y);
        let height = (rect.height() * level / loudest).max(1.0);
        ui.painter().rect_filled(Rect::from_center_size(centre, vec2(width.ceil() + 0.5, height)), 0.0, colour);
    }
}
