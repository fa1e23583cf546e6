//! Where each part of the editor goes.

use egui::{
    Align, Button, CentralPanel, Color32, Frame, Key, Layout, Margin, Panel, RichText, ScrollArea, TextWrapMode, Ui,
    vec2,
};
use rockpool_engine::Language;

use super::live::LiveParts;
use super::{FrameState, View};
use crate::document::Sheet;
use crate::editor::action::{Action, shortcut};
use crate::editor::bars::{footer, header, lanes, menus};
use crate::editor::feedback::marks::{Mark, Severity};
use crate::editor::monitors::Moment;
use crate::editor::panes::{log, samples};
use crate::editor::preferences::Pane;
use crate::editor::text::scenes;
use crate::editor::theme;
use crate::limits::EDITED_BYTES;

/// A window of fewer points has no room for the name.
const WIDE: f32 = 900.0;

/// Points that the timeline and the stage leave to the text.
const TEXT_HEIGHT: f32 = 190.0;
const TEXT_WIDTH: f32 = 260.0;

/// The panes' buttons, from right to left.
const PANES: [(Pane, &str); 4] =
    [(Pane::Export, "Export"), (Pane::Samples, "Samples"), (Pane::Log, "Log"), (Pane::Reference, "Reference")];

fn bar(fill: Color32, above_and_below: i8) -> Frame {
    Frame::NONE.fill(fill).inner_margin(Margin::symmetric(10, above_and_below))
}

impl View {
    pub(super) fn lay_out(&mut self, ui: &mut Ui, frame: &mut FrameState, live: &mut LiveParts, moment: &Moment) {
        let palette = theme::palette(ui);
        Panel::top("header").resizable(false).frame(bar(palette.panel, 7)).show(ui, |ui| self.header(ui, frame));
        let has_stage = frame.preferences.stage && moment.score.has_drawings();
        let ground = Frame::NONE.fill(palette.background);
        if !has_stage {
            live.stage.rest();
        }
        if ui.input(|input| input.key_pressed(Key::Escape)) {
            live.stage.fills = false;
        }
        if live.stage.fills {
            CentralPanel::default().frame(ground).show(ui, |ui| live.stage.show(ui, moment));
            return;
        }
        self.bottom_bars(ui, frame, live);
        self.offer_sets(ui, frame);
        if let Some(pane) = frame.preferences.pane {
            let panel = Panel::right("pane").default_size(290.0).size_range(260.0..=ui.available_width() / 2.0);
            panel.frame(bar(palette.panel, 10)).show(ui, |ui| self.pane(ui, pane, frame, &live.decor.marks));
        }
        if frame.preferences.timeline {
            let heights = 60.0..=(ui.available_height() - TEXT_HEIGHT).max(60.0);
            let panel = Panel::bottom("timeline")
                .resizable(true)
                .default_size(frame.preferences.timeline_height)
                .size_range(heights);
            let shown = panel.frame(Frame::NONE).show(ui, |ui| live.timeline.show(ui));
            frame.preferences.timeline_height = shown.response.rect.height().round();
        }
        let strip = |name| Panel::bottom(name).resizable(false).frame(bar(palette.background, 4));
        if live.traces.has_any() {
            strip("traces").show(ui, |ui| live.traces.show(ui));
        }
        if live.standings.has_any() {
            strip("standings").show(ui, |ui| live.standings.show(ui));
        }
        if let Some(mark) = self.headline(frame, &live.decor.marks) {
            let panel = Panel::bottom("message").resizable(false).show_separator_line(false);
            panel.frame(bar(palette.background, 3)).show(ui, |ui| ui.horizontal(|ui| message(ui, &mark, frame)));
        }
        if let Some(transfer) = frame.snapshot.samples.transfer {
            strip("downloads").show(ui, |ui| samples::progress(ui, transfer, &mut frame.actions));
        }
        if has_stage {
            let widths = 120.0..=(ui.available_width() - TEXT_WIDTH).max(120.0);
            let panel = Panel::right("stage").default_size(frame.preferences.stage_width).size_range(widths);
            let shown = panel.frame(ground).show(ui, |ui| live.stage.show(ui, moment));
            frame.preferences.stage_width = shown.response.rect.width().round();
        }
        CentralPanel::default().frame(ground).show(ui, |ui| self.text(ui, frame, live));
    }

    fn bottom_bars(&mut self, ui: &mut Ui, frame: &mut FrameState, live: &LiveParts) {
        let palette = theme::palette(ui);
        let host = frame.host;
        Panel::bottom("footer").resizable(false).frame(bar(palette.panel, 4)).show(ui, |ui| {
            footer::show(ui, &frame.snapshot, &frame.settings, host, &mut frame.actions);
        });
        Panel::bottom("knobs")
            .resizable(false)
            .frame(bar(palette.panel, 5))
            .show(ui, |ui| self.knobs.show(ui, &frame.snapshot.score, host));
        Panel::bottom("lanes").resizable(false).frame(bar(palette.panel, 3)).show(ui, |ui| {
            let row = vec2(ui.available_width(), lanes::HEIGHT);
            let layout = Layout::left_to_right(Align::Center);
            ui.allocate_ui_with_layout(row, layout, |ui| lanes_and_panes(ui, frame, live));
        });
    }

    fn offer_sets(&mut self, ui: &mut Ui, frame: &mut FrameState) {
        let FrameState { snapshot, actions, .. } = frame;
        let look = bar(theme::palette(ui).panel, 4);
        self.is_offer_answered |= !snapshot.sources.sets.is_empty();
        if snapshot.is_new && !self.is_offer_answered {
            let panel = Panel::bottom("offer").resizable(false).frame(look);
            self.is_offer_answered = panel.show(ui, |ui| samples::offer(ui, actions)).inner;
        }
    }

    fn header(&mut self, ui: &mut Ui, frame: &mut FrameState) {
        let FrameState { store, host, scene, snapshot, preferences, actions, .. } = frame;
        ui.allocate_ui_with_layout(vec2(ui.available_width(), 26.0), Layout::left_to_right(Align::Center), |ui| {
            if ui.available_width() >= WIDE {
                ui.label(RichText::new(" Rockpool ").size(18.0).color(theme::palette(ui).accent));
            }
            ui.scope(|ui| menus::show(ui, preferences, actions));
            ui.separator();
            ui.scope(|ui| self.tabs.show(ui, snapshot, host, actions));
            ui.separator();
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                header::show(ui, snapshot, *scene, store.remote.audition.is_on(), host, actions);
            });
        });
    }

    fn pane(&mut self, ui: &mut Ui, pane: Pane, frame: &mut FrameState, marks: &[Mark]) {
        let FrameState { store, host, snapshot, settings, actions, .. } = frame;
        ui.set_min_size(ui.available_size());
        match pane {
            Pane::Reference => self.reference.show(ui, snapshot.language(), actions),
            Pane::Log => self.log.show(ui, marks, &snapshot.text, host, actions),
            Pane::Export => self.exporter.show(ui, snapshot, *settings, actions),
            Pane::Samples => self.samples.show(ui, snapshot, store, actions),
        }
    }

    /// What the line under the text says.
    fn headline(&self, frame: &FrameState, marks: &[Mark]) -> Option<Mark> {
        let logged = self.log.headline(marks);
        let is_error = logged.is_some_and(|mark| mark.severity == Severity::Error);
        if !is_error && let Some(share) = self.exporter.progress() {
            return Some(Mark::placeless(Severity::Plain, format!("Exporting: {:.0} %", 100.0 * share)));
        }
        if logged.is_none() && frame.snapshot.text.trim().is_empty() {
            let advice = match frame.snapshot.sheet {
                Sheet::Scene(_) => "Type a pattern such as `bd*2 [~ sd]`",
                Sheet::Prelude => "Define what every scene shares, such as `const chords = chord(\"<Am F>\")`",
            };
            let hint = format!("{advice}, and press {}.", shortcut("Enter"));
            return Some(Mark::placeless(Severity::Plain, hint));
        }
        logged.cloned()
    }

    fn text(&mut self, ui: &mut Ui, frame: &mut FrameState, live: &mut LiveParts) {
        let FrameState { store, host, snapshot, .. } = frame;
        let sheet = snapshot.sheet;
        if snapshot.text.len() > EDITED_BYTES {
            let advice = "This text is far too long for a score, and to be shown. It is kept: save it from the \
                          File menu, or load a preset over it.";
            return theme::prose(ui, advice, theme::palette(ui).error);
        }
        let text = self.texts.open(sheet, &snapshot.text, store);
        if sheet != Sheet::Prelude {
            text.buffer.set_prelude(&snapshot.definitions);
        }
        text.buffer.lean_to_tidal(snapshot.score.language() == Language::Tidal);
        text.edit(ui, &snapshot.samples.inventory.names(&snapshot.score));
        let mut is_edited = scenes::keep(text, sheet, &mut snapshot.text, store, host);
        live.decorate(snapshot, &text.buffer, text.typing(ui), theme::palette(ui));
        if is_edited {
            self.flash = None;
        }
        live.decor.lights.extend(self.flash.as_ref().and_then(|flash| flash.light(ui)));
        text.show(ui, sheet, &live.decor);
        is_edited |= scenes::keep(text, sheet, &mut snapshot.text, store, host);
        if is_edited {
            self.tabs.pin(sheet);
            self.log.is_fresh = false;
            ui.request_repaint();
        }
    }
}

fn message(ui: &mut Ui, mark: &Mark, frame: &mut FrameState) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        log::advice(ui, mark, frame.host, &mut frame.actions);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add_space(6.0);
            log::message(ui, mark, &frame.snapshot.text, TextWrapMode::Truncate, &mut frame.actions);
        });
    });
}

fn lanes_and_panes(ui: &mut Ui, frame: &mut FrameState, live: &LiveParts) {
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        for (pane, name) in PANES {
            let count = live.decor.marks.len();
            let palette = theme::palette(ui);
            let title = match live.decor.marks.first() {
                Some(worst) if pane == Pane::Log => {
                    RichText::new(format!("{name} {count}")).color(worst.severity.colour(palette))
                }
                _ => RichText::new(name),
            };
            let button = ui.add(Button::selectable(frame.preferences.pane == Some(pane), title)).accessible_name(name);
            if button.clicked() {
                frame.actions.push(Action::Pane(pane));
            }
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            let FrameState { host, snapshot, settings, actions, .. } = frame;
            let sounding = live.timeline.sounding_lanes();
            let switches = lanes::Switches { snapshot, settings, routes: &live.routes, sounding, host };
            ScrollArea::horizontal().show(ui, |ui| switches.show(ui, actions));
        });
    });
}
