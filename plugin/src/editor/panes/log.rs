//! The log: what scores have printed and what became of files, under the notices that still hold.

use std::collections::VecDeque;

use egui::{Button, Label, RichText, ScrollArea, Sense, TextWrapMode, Ui};
use rockpool_engine::{Score, ScoreId};

use crate::document::Sheet;
use crate::editor::action::{Action, SampleAction};
use crate::editor::feedback::marks::{Mark, Severity};
use crate::editor::files::Outcome;
use crate::editor::host::Host;
use crate::editor::theme;
use crate::limits::LOG_LINES;
use crate::params::Control;
use crate::samples::Remedy;

#[derive(Default)]
pub struct Log {
    lines: VecDeque<Mark>,
    /// The last line has come since the last edit.
    pub is_fresh: bool,
    /// The last line was printed while the score played.
    is_running_print: bool,
    /// Each sheet's score whose printing is in the log.
    printed: [Option<ScoreId>; Sheet::COUNT],
}

impl Log {
    pub fn add(&mut self, severity: Severity, line: String) {
        self.lines.drain(..self.lines.len().saturating_sub(LOG_LINES - 1));
        self.lines.push_back(Mark::placeless(severity, line));
        self.is_fresh = true;
        self.is_running_print = false;
    }

    pub fn report(&mut self, outcome: Outcome) {
        match outcome {
            Ok(line) => self.add(Severity::Plain, line),
            Err(line) => self.add(Severity::Error, line),
        }
    }

    /// Adds what a score printed while it was compiled, once.
    pub fn add_printed(&mut self, sheet: Sheet, score: &Score) {
        if self.printed[sheet.index()] == Some(score.id()) {
            return;
        }
        self.printed[sheet.index()] = Some(score.id());
        for line in score.printed() {
            let place = if line.is_in_prelude { "Prelude, line" } else { "Line" };
            self.add(Severity::Plain, format!("{place} {}: {}", line.line, line.message));
        }
        // A notice may have a button, which must not be hidden.
        if !score.printed().is_empty() && !score.notices().is_empty() {
            self.is_fresh = false;
        }
    }

    /// Adds a line that was printed while the score played, which never takes the place under the text from a notice.
    pub fn print(&mut self, line: usize, text: &str) {
        self.add(Severity::Plain, format!("Line {line}: {text}"));
        self.is_running_print = true;
    }

    /// The one line to show under the text.
    pub fn headline<'a>(&'a self, marks: &'a [Mark]) -> Option<&'a Mark> {
        let has_button = marks.first().is_some_and(|mark| mark.remedy.is_some());
        let is_error = self.lines.back().is_some_and(|line| line.severity == Severity::Error);
        let gives_way = (self.is_running_print && !marks.is_empty()) || (has_button && !is_error);
        let fresh = if self.is_fresh && !gives_way { self.lines.back() } else { None };
        match (fresh, marks.first()) {
            (Some(line), Some(mark)) if mark.severity == Severity::Error && line.severity != Severity::Error => {
                Some(mark)
            }
            (Some(line), _) => Some(line),
            (None, mark) => mark,
        }
    }

    pub fn show(&mut self, ui: &mut Ui, marks: &[Mark], text: &str, host: &Host, actions: &mut Vec<Action>) {
        ui.heading("Errors, notices and printing");
        if marks.is_empty() && self.lines.is_empty() {
            theme::prose(ui, "All is well. What a score writes with `print` comes here too.", theme::palette(ui).faint);
        }
        ScrollArea::vertical().auto_shrink(false).stick_to_bottom(true).show(ui, |ui| {
            for line in &self.lines {
                ui.label(
                    RichText::new(&line.message).font(theme::SNIPPET).color(line.severity.colour(theme::palette(ui))),
                );
            }
            if !self.lines.is_empty() && ui.small_button("Clear").clicked() {
                self.lines.clear();
            }
            for mark in marks {
                ui.separator();
                message(ui, mark, text, TextWrapMode::Wrap, actions);
                advice(ui, mark, host, actions);
            }
        });
    }
}

/// Shows a mark. A click on it goes to its place.
pub fn message(ui: &mut Ui, mark: &Mark, text: &str, wrap: TextWrapMode, actions: &mut Vec<Action>) {
    let label = Label::new(theme::styled(&mark.located(text), mark.severity.colour(theme::palette(ui))));
    if ui.add(label.wrap_mode(wrap).sense(Sense::click())).clicked()
        && let Some(spot) = mark.spot
    {
        actions.push(Action::Reveal(spot));
    }
}

pub fn remedy_button(ui: &mut Ui, remedy: &Remedy, actions: &mut Vec<Action>) {
    let (name, about) = match remedy {
        Remedy::Download(source) => ("Download", format!("Fetch what scores need from {source}, now and from now on")),
        Remedy::Locate(path) => ("Locate…", format!("Say where {path} is")),
        Remedy::UseCalls => ("Load its samples", "Follow the scores' calls of samples() from now on".to_owned()),
    };
    if ui.button(name).on_hover_text(about).clicked() {
        actions.push(Action::Samples(SampleAction::Remedy(remedy.clone())));
    }
}

/// The button that does what a mark advises.
pub fn advice(ui: &mut Ui, mark: &Mark, host: &Host, actions: &mut Vec<Action>) {
    if let Some(remedy) = &mark.remedy {
        remedy_button(ui, remedy, actions);
    }
    let Some(place) = mark.cycle else { return };
    let cycle = host.get(Control::Cycle);
    let button = Button::new(format!("Set Cycle to {}", cycle.describe(cycle.step(place))));
    if ui.add_enabled(cycle.place() != place, button).on_disabled_hover_text("Cycle is set to that already").clicked() {
        host.choose(Control::Cycle, place);
    }
}
