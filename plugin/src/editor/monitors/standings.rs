//! What each performance holds that its text does not show: its depth, and old versions of definitions.

use egui::{Frame, Label, Margin, RichText, ScrollArea, Ui};
use rockpool_engine::{Phase, Standing, Version};

use crate::editor::theme;
use crate::editor::theme::colours::snippet;
use crate::editor::time::LONG_AGO;
use crate::store::{LatestForecast, Snapshot};
use crate::units::Seconds;

/// The time between two looks. Each look walks through all that a performance holds.
const PERIOD: Seconds = Seconds(0.08);

/// Old versions of one name that are shown in full, and the letters of each.
const SHOWN_VERSIONS: usize = 6;
const SHOWN_LETTERS: usize = 400;

pub struct Standings {
    latest: LatestForecast,
    all: Vec<Standing>,
    /// The time of the last look.
    looked: Seconds,
    is_running: bool,
}

impl Standings {
    pub fn new(latest: LatestForecast) -> Self {
        Self { latest, all: Vec::new(), looked: LONG_AGO, is_running: false }
    }

    pub fn update(&mut self, time: Seconds, snapshot: &Snapshot) {
        self.is_running = snapshot.position.place.is_some();
        if time - self.looked < PERIOD {
            return;
        }
        let score = snapshot.playing.as_ref().unwrap_or(&snapshot.score);
        let found = self.latest.standings(score);
        // The position and the performances are reported apart, so at a launch they may disagree for a moment.
        if !found.is_empty() || !score.has_performances() {
            self.all = found;
            self.looked = time;
        }
    }

    pub fn has_any(&self) -> bool {
        !self.all.is_empty()
    }

    pub fn show(&self, ui: &mut Ui) {
        let card = Frame::NONE.fill(theme::palette(ui).panel).corner_radius(5).inner_margin(Margin::symmetric(8, 1));
        ScrollArea::horizontal().show(ui, |ui| {
            ui.horizontal(|ui| {
                for standing in &self.all {
                    card.show(ui, |ui| show(ui, standing, self.is_running));
                }
            })
        });
    }
}

fn show(ui: &mut Ui, standing: &Standing, is_running: bool) {
    let palette = theme::palette(ui);
    let code = |text: &str, colour| RichText::new(text).monospace().size(11.5).color(colour);
    ui.label(code(if standing.name.is_empty() { "perform" } else { &standing.name }, palette.text));
    let (state, colour) = match standing.phase {
        Phase::Stopped => ("stopped".to_owned(), palette.error),
        _ if !is_running => ("ready".to_owned(), palette.faint),
        Phase::Playing if standing.branches > 1 => {
            (format!("depth {:<2} branches {:<2}", standing.depth, standing.branches), palette.accent)
        }
        Phase::Playing => (format!("depth {:<2}", standing.depth), palette.accent),
        Phase::CatchingUp => ("catching up".to_owned(), palette.faint),
        Phase::Ended => ("ended".to_owned(), palette.faint),
        _ => ("waiting".to_owned(), palette.faint),
    };
    ui.label(code(&state, colour)).on_hover_text("Its depth is the number of comps that wait for another to end");
    if !is_running {
        return;
    }
    for versions in standing.old.chunk_by(|a, b| a.name == b.name) {
        let count = if versions.len() > 1 { format!(" ×{}", versions.len()) } else { String::new() };
        let label = Label::new(code(&format!("old {}{count}", versions[0].name), palette.notice));
        ui.add(label).on_hover_ui(|ui| {
            for version in versions.iter().take(SHOWN_VERSIONS) {
                describe(ui, version);
            }
        });
    }
}

fn describe(ui: &mut Ui, version: &Version) {
    let text: String = version.text.chars().take(SHOWN_LETTERS).collect();
    ui.label(snippet(&text, theme::SNIPPET, theme::palette(ui)));
}
