//! The editor's state, and one frame of it. It needs no window.

mod layout;
mod perform;

use std::time::Duration;

use egui::{Event, Theme, Ui, Vec2};

use super::action::{self, Action};
use super::desk::Desk;
use super::exporter::Exporter;
use super::files::Files;
use super::folders::Folders;
use super::host::Host;
use super::insight::Insight;
use super::knobs::Knobs;
use super::log::Log;
use super::preferences::Preferences;
use super::reference::Reference;
use super::scenes::Tabs;
use super::sizing::Sizing;
use super::{text, theme};
use crate::store::{Snapshot, Store};

/// Seconds between frames while something moves, and otherwise.
const LIVELY: f64 = 1.0 / 40.0;
const CALM: f64 = 1.0 / 5.0;

#[derive(Default)]
pub struct View {
    desk: Desk,
    tabs: Tabs,
    knobs: Knobs,
    reference: Reference,
    folders: Folders,
    files: Files,
    exporter: Exporter,
    log: Log,
    sizing: Sizing,
    /// How long after the last frame the next is due, if nothing happens sooner.
    pub next_frame: Duration,
    /// Only while the window is open.
    insight: Option<Insight>,
}

/// What all parts of one frame share.
struct Pass<'a> {
    store: &'a Store,
    host: &'a Host<'a>,
    /// The scene on show.
    scene: usize,
    snapshot: Snapshot,
    preferences: Preferences,
    actions: Vec<Action>,
}

impl View {
    /// Gives the size in points that the user has just asked for.
    pub fn show(&mut self, ui: &mut Ui, store: &Store, host: &Host) -> Option<Vec2> {
        let preferences = Preferences::read(&store.editor_settings());
        let wanted = if preferences.light { Theme::Light } else { Theme::Dark };
        if self.insight.is_none() || ui.theme() != wanted {
            theme::install(ui.ctx());
            ui.set_theme(wanted);
            ui.set_style(ui.global_style());
        }
        store.remote.watch.set(true);
        let scene = self.tabs.shown(host);
        let actions = action::from_keys(ui);
        let mut pass =
            Pass { store, host, scene, snapshot: store.snapshot(scene), preferences: preferences.clone(), actions };
        let own = pass.snapshot.text.len();
        ui.input_mut(|input| {
            input.events.retain(|it| !matches!(it, Event::Text(text) | Event::Paste(text) if !self.fits(text, own)));
        });
        self.log.add_printed(scene, &pass.snapshot.score);
        for printed in store.take_printed() {
            self.log.print(printed.line, &printed.text);
        }
        if let Some(outcome) = self.exporter.outcome() {
            self.log.report(outcome);
        }

        let mut insight = self.insight.take().unwrap_or_else(|| Insight::new(store));
        insight.traces.update(ui.input(|input| input.time), &pass.snapshot);
        insight.standings.update(ui.input(|input| input.time), &pass.snapshot);
        let moment = insight.timeline.update(
            ui.input(|input| input.time),
            &pass.snapshot,
            store.score(host.scene()),
            host.controls.settings(),
        );
        self.lay_out(ui, &mut pass, &mut insight, &moment);
        let was_asking = self.files.is_asking();
        if let Some((errand, scene, path)) = self.files.show(ui) {
            self.run_errand(ui, errand, scene, path, &mut pass);
        }
        if was_asking && !self.files.is_asking() {
            ui.memory_mut(|memory| memory.request_focus(text::id()));
        }
        for action in std::mem::take(&mut pass.actions) {
            self.perform(ui, action, &mut pass);
            ui.request_repaint();
        }

        let wish = self.sizing.follow(ui, &mut pass.preferences);
        if pass.preferences != preferences {
            store.set_editor_settings(pass.preferences.write());
        }
        let is_sounding =
            pass.snapshot.position.place.is_some() || pass.snapshot.reading.levels.iter().any(|level| *level > 0.001);
        self.insight = Some(insight);
        // Each frame sets a timer, and none is cancelled. On a fixed beat they fall together, and do not add up.
        let period = if is_sounding || self.is_busy() { LIVELY } else { CALM };
        self.next_frame = Duration::from_secs_f64(period - ui.input(|input| input.time) % period);
        // egui takes off the time that it expects a frame to last.
        ui.request_repaint_after(self.next_frame + Duration::from_secs_f32(ui.input(|input| input.predicted_dt)));
        wish
    }

    /// Work on another thread has yet to show.
    pub fn is_busy(&self) -> bool {
        self.exporter.progress().is_some() || self.insight.as_ref().is_some_and(Insight::is_busy)
    }

    /// Ends all that costs anything but an export.
    pub fn close(&mut self, store: &Store, host: &Host) {
        self.knobs.let_go(host);
        store.remote.watch.set(false);
        store.remote.audition.set(false);
        (self.insight, self.sizing) = Default::default();
    }

    #[cfg(test)]
    pub fn insight(&self) -> &Insight {
        self.insight.as_ref().unwrap()
    }
}
