//! Where each part of the editor goes.

use egui::{Align, Button, CentralPanel, Color32, Frame, Key, Layout, Margin, Panel, RichText, ScrollArea, Ui, vec2};

use super::{Pass, View};
use crate::editor::action::{Action, shortcut};
use crate::editor::insight::Insight;
use crate::editor::marks::{Mark, Severity};
use crate::editor::preferences::Pane;
use crate::editor::timeline::Moment;
use crate::editor::{desk, footer, header, lanes, log, menus, theme};
use crate::limits::EDITED_BYTES;

/// Points. A narrower window has no room for the name.
const WIDE: f32 = 900.0;

/// Points that the timeline and the stage leave to the text.
const TEXT_HEIGHT: f32 = 190.0;
const TEXT_WIDTH: f32 = 260.0;

/// From right to left.
const PANES: [(Pane, &str); 4] =
    [(Pane::Export, "Export"), (Pane::Samples, "Samples"), (Pane::Log, "Log"), (Pane::Reference, "Reference")];

fn bar(fill: Color32, above_and_below: i8) -> Frame {
    Frame::NONE.fill(fill).inner_margin(Margin::symmetric(10, above_and_below))
}

impl View {
    pub(super) fn lay_out(&mut self, ui: &mut Ui, pass: &mut Pass, insight: &mut Insight, moment: &Moment) {
        let palette = theme::palette(ui);
        let host = pass.host;
        Panel::top("header").resizable(false).frame(bar(palette.rock, 7)).show(ui, |ui| self.header(ui, pass));
        let has_stage = pass.preferences.stage && moment.score.has_drawings();
        let ground = Frame::NONE.fill(palette.water);
        if !has_stage {
            insight.stage.rest();
        }
        insight.stage.fills &= !ui.input(|input| input.key_pressed(Key::Escape));
        if insight.stage.fills {
            CentralPanel::default().frame(ground).show(ui, |ui| insight.stage.show(ui, moment));
            return;
        }
        Panel::bottom("footer").resizable(false).frame(bar(palette.rock, 4)).show(ui, |ui| {
            footer::show(ui, &pass.snapshot.reading, host, &mut pass.actions);
        });
        Panel::bottom("knobs")
            .resizable(false)
            .frame(bar(palette.rock, 5))
            .show(ui, |ui| self.knobs.show(ui, &pass.snapshot.score, host));
        Panel::bottom("lanes").resizable(false).frame(bar(palette.rock, 3)).show(ui, |ui| {
            ui.horizontal(|ui| lanes_and_panes(ui, pass, insight));
        });
        if let Some(pane) = pass.preferences.pane {
            let panel = Panel::right("pane").default_size(290.0).size_range(260.0..=ui.available_width() / 2.0);
            panel.frame(bar(palette.rock, 10)).show(ui, |ui| self.pane(ui, pane, pass, &insight.decor.marks));
        }
        if pass.preferences.timeline {
            let heights = 60.0..=(ui.available_height() - TEXT_HEIGHT).max(60.0);
            let panel = Panel::bottom("timeline")
                .resizable(true)
                .default_size(pass.preferences.timeline_height)
                .size_range(heights);
            pass.preferences.timeline_height =
                panel.frame(Frame::NONE).show(ui, |ui| insight.timeline.show(ui)).response.rect.height().round();
        }
        let strip = |name| Panel::bottom(name).resizable(false).frame(bar(palette.water, 4));
        if insight.traces.has_any() {
            strip("traces").show(ui, |ui| insight.traces.show(ui));
        }
        if insight.standings.has_any() {
            strip("standings").show(ui, |ui| insight.standings.show(ui));
        }
        if let Some(mark) = self.headline(pass, &insight.decor.marks) {
            let panel = Panel::bottom("message").resizable(false).show_separator_line(false);
            panel.frame(bar(palette.water, 3)).show(ui, |ui| ui.horizontal(|ui| message(ui, &mark, pass)));
        }
        if has_stage {
            let widths = 120.0..=(ui.available_width() - TEXT_WIDTH).max(120.0);
            let panel = Panel::right("stage").default_size(pass.preferences.stage_width).size_range(widths);
            let shown = panel.frame(ground).show(ui, |ui| insight.stage.show(ui, moment));
            pass.preferences.stage_width = shown.response.rect.width().round();
        }
        CentralPanel::default().frame(ground).show(ui, |ui| self.text(ui, pass, insight));
    }

    fn header(&mut self, ui: &mut Ui, pass: &mut Pass) {
        let Pass { store, host, scene, snapshot, preferences, actions } = pass;
        ui.allocate_ui_with_layout(vec2(ui.available_width(), 26.0), Layout::left_to_right(Align::Center), |ui| {
            if ui.available_width() >= WIDE {
                ui.label(RichText::new(" Rockpool ").size(18.0).color(theme::palette(ui).accent));
            }
            ui.scope(|ui| menus::show(ui, preferences, actions));
            ui.separator();
            ui.scope(|ui| self.tabs.show(ui, snapshot, host, actions));
            ui.separator();
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                header::show(
                    ui,
                    snapshot,
                    *scene == host.scene(),
                    store.remote.audition.is_on(),
                    host.controls.settings().clock,
                    actions,
                );
            });
        });
    }

    fn pane(&mut self, ui: &mut Ui, pane: Pane, pass: &mut Pass, marks: &[Mark]) {
        let Pass { store, host, snapshot, actions, .. } = pass;
        ui.set_min_size(ui.available_size());
        match pane {
            Pane::Reference => self.reference.show(ui, actions),
            Pane::Log => self.log.show(ui, marks, &snapshot.text, host, actions),
            Pane::Export => self.exporter.show(ui, snapshot, host.controls.settings(), actions),
            Pane::Samples => {
                if let Some(folders) = self.folders.show(ui, snapshot, actions) {
                    store.set_sample_folders(folders);
                    host.mark_modified();
                }
            }
        }
    }

    /// What the line under the text says.
    fn headline(&self, pass: &Pass, marks: &[Mark]) -> Option<Mark> {
        let progress = self.exporter.progress().map(|share| format!("Exporting: {:.0} %", 100.0 * share));
        let hint = (pass.snapshot.text.trim().is_empty())
            .then(|| format!("Type a pattern such as `bd*2 [~ sd]`, and press {}.", shortcut("Enter")));
        let plain = |line| Mark::placeless(Severity::Plain, line);
        match self.log.headline(marks).cloned() {
            Some(error) if error.severity == Severity::Error => Some(error),
            other => progress.map(plain).or(other).or(hint.map(plain)),
        }
    }

    fn text(&mut self, ui: &mut Ui, pass: &mut Pass, insight: &mut Insight) {
        let Pass { store, host, scene, snapshot, .. } = pass;
        if snapshot.text.len() > EDITED_BYTES {
            let advice = "This scene's text is far too long for a score, and to be shown. It is kept: save it from the \
                          File menu, or load a preset over it.";
            return theme::prose(ui, advice, theme::palette(ui).error);
        }
        let text = self.desk.open(*scene, &snapshot.text, store);
        text.edit(ui, &snapshot.sample_names);
        let mut is_edited = desk::keep(text, *scene, &mut snapshot.text, store, host);
        // What is wrong with a word that is still being chosen is no news.
        let idle = (!text.is_suggesting()).then(|| ui.input(|input| input.time) - text.typed_at);
        insight.study(*scene, snapshot, idle, theme::palette(ui));
        text.show(ui, *scene, &insight.decor);
        is_edited |= desk::keep(text, *scene, &mut snapshot.text, store, host);
        if is_edited {
            self.tabs.pin(*scene);
            self.log.is_fresh = false;
            ui.request_repaint();
        }
    }
}

fn message(ui: &mut Ui, mark: &Mark, pass: &mut Pass) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        log::advice(ui, mark, pass.host);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add_space(6.0);
            log::message(ui, mark, &pass.snapshot.text, true, &mut pass.actions);
        });
    });
}

fn lanes_and_panes(ui: &mut Ui, pass: &mut Pass, insight: &Insight) {
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        for (pane, name) in PANES {
            let count = insight.decor.marks.len();
            let palette = theme::palette(ui);
            let title = match insight.decor.marks.first().filter(|_| pane == Pane::Log) {
                Some(worst) => RichText::new(format!("{name} {count}")).color(worst.severity.colour(palette)),
                None => RichText::new(name),
            };
            let button = ui.add(Button::selectable(pass.preferences.pane == Some(pane), title)).accessible_name(name);
            pass.actions.extend(button.clicked().then_some(Action::Pane(pane)));
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ScrollArea::horizontal()
                .show(ui, |ui| lanes::show(ui, &pass.snapshot.score, insight.timeline.sounding_lanes(), pass.host));
        });
    });
}
