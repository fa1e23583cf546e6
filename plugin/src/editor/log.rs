//! The log: what scores have printed and what became of files, under the notices that still hold.

use std::collections::VecDeque;

use egui::{Button, Label, RichText, ScrollArea, Sense, Ui};
use rockpool_engine::{Score, ScoreId};

use super::action::Action;
use super::host::Host;
use super::marks::{Mark, Severity};
use super::theme;
use crate::limits::LOG_LINES;
use crate::params::Control;
use crate::player::SCENES;

/// What to say of something that was done, or that failed.
pub type Outcome = Result<String, String>;

#[derive(Default)]
pub struct Log {
    lines: VecDeque<Mark>,
    /// The last line has come since the last edit.
    pub is_fresh: bool,
    is_running_print: bool,
    /// Each scene's score whose printing is in the log.
    printed: [Option<ScoreId>; SCENES],
}

fn printed(line: usize, text: &str) -> String {
    format!("Line {line}: {text}")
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

    pub fn add_printed(&mut self, scene: usize, score: &Score) {
        if self.printed[scene].replace(score.id()) != Some(score.id()) {
            for it in score.printed() {
                self.add(Severity::Plain, printed(it.line, &it.message));
            }
            // A notice may have a button, which must not be hidden.
            self.is_fresh &= score.printed().is_empty() || score.notices().is_empty();
        }
    }

    /// A line that is written while the score plays. It never takes the place under the text from a notice.
    pub fn print(&mut self, line: usize, text: &str) {
        self.add(Severity::Plain, printed(line, text));
        self.is_running_print = true;
    }

    /// The one line to show under the text.
    pub fn headline<'a>(&'a self, marks: &'a [Mark]) -> Option<&'a Mark> {
        let fresh = self.lines.back().filter(|_| self.is_fresh && (!self.is_running_print || marks.is_empty()));
        let error = marks.first().filter(|mark| mark.severity == Severity::Error);
        fresh.filter(|line| line.severity == Severity::Error).or(error).or(fresh).or(marks.first())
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
                message(ui, mark, text, false, actions);
                advice(ui, mark, host);
            }
        });
    }
}

/// A click on it goes to its place.
pub fn message(ui: &mut Ui, mark: &Mark, text: &str, is_one_line: bool, actions: &mut Vec<Action>) {
    let label = Label::new(theme::styled(&mark.located(text), mark.severity.colour(theme::palette(ui))));
    let label = if is_one_line { label.truncate() } else { label.wrap() };
    if ui.add(label.sense(Sense::click())).clicked() {
        actions.extend(mark.range.clone().map(Action::Reveal));
    }
}

/// The button that sets the Cycle which a mark advises.
pub fn advice(ui: &mut Ui, mark: &Mark, host: &Host) {
    let (Some(place), cycle) = (mark.cycle, host.get(Control::Cycle)) else { return };
    let button = Button::new(format!("Set Cycle to {}", cycle.describe(cycle.step(place))));
    if ui.add_enabled(cycle.place() != place, button).on_disabled_hover_text("Cycle is set to that already").clicked() {
        host.choose(Control::Cycle, place);
    }
}
