//! The editor's state, and one frame of it. No window is needed.

mod flash;
mod layout;
mod live;
mod perform;
mod project;
mod sampling;
mod sizing;

use std::path::PathBuf;
use std::time::Duration;

use egui::{Event, Theme, Ui, Vec2};

use super::action::{self, Action};
use super::bars::knobs::Knobs;
use super::bars::scenes::Tabs;
use super::files::PathDialog;
use super::host::Host;
use super::panes::exporter::Exporter;
use super::panes::log::Log;
use super::panes::reference::Reference;
use super::panes::samples::Samples;
use super::preferences::Preferences;
use super::text::scenes::SceneTexts;
use super::{text, theme, time};
use crate::document::Sheet;
use crate::player::Settings;
use crate::store::{Snapshot, Store};
use crate::units::Seconds;
use live::LiveParts;
use sizing::Sizing;

/// The time between frames while something moves, and otherwise.
const LIVELY: Seconds = Seconds(1.0 / 40.0);
const CALM: Seconds = Seconds(1.0 / 5.0);

/// The meters move as long as a level is above this.
const SILENCE: f32 = 0.001;

#[derive(Default)]
pub struct View {
    flash: Option<flash::Flash>,
    texts: SceneTexts,
    tabs: Tabs,
    knobs: Knobs,
    reference: Reference,
    samples: Samples,
    /// The path that the dialog is asking the new place of.
    sought: String,
    /// The user has taken or declined the offer of the named sets.
    is_offer_answered: bool,
    dialog: PathDialog,
    exporter: Exporter,
    log: Log,
    sizing: Sizing,
    /// How long after the last frame the next is due, if nothing happens sooner.
    pub next_frame: Duration,
    /// `None` while the window is closed.
    live: Option<LiveParts>,
}

/// What all parts of one frame share.
struct FrameState<'a> {
    store: &'a Store,
    host: &'a Host<'a>,
    /// The scene on show.
    scene: usize,
    snapshot: Snapshot,
    /// The parameters, with solo and MPE.
    settings: Settings,
    preferences: Preferences,
    actions: Vec<Action>,
}

impl View {
    /// Gives the size in points that the user has just asked for.
    pub fn show(&mut self, ui: &mut Ui, store: &Store, host: &Host) -> Option<Vec2> {
        let preferences = Preferences::read(&store.editor_settings());
        let wanted = if preferences.light { Theme::Light } else { Theme::Dark };
        if self.live.is_none() || ui.theme() != wanted {
            theme::install(ui.ctx());
            ui.set_theme(wanted);
            ui.set_style(ui.global_style());
        }
        store.remote.watch.set(true);
        if store.note_launches() {
            host.mark_still_modified();
        }
        self.tabs.hold(ui.memory(|memory| memory.has_focus(text::id())) || self.dialog.is_asking());
        let scene = self.tabs.turn(host);
        let mut actions = action::from_keys(ui);
        actions.extend(sampling::dropped(ui, self.exporter.last_clip()));
        let mut frame = FrameState {
            store,
            host,
            scene,
            snapshot: store.snapshot_showing(self.tabs.sheet(), scene),
            settings: store.remote.complete(host.controls.settings()),
            preferences: preferences.clone(),
            actions,
        };
        self.drop_long_pastes(ui, frame.snapshot.text.len());
        self.update_log(ui, &frame);

        let mut live = self.live.take().unwrap_or_else(|| LiveParts::new(store));
        let moment = live.update(time::now(ui), &frame.snapshot, store, frame.settings);
        self.lay_out(ui, &mut frame, &mut live, &moment);
        let was_asking = self.dialog.is_asking();
        if let Some((purpose, path)) = self.dialog.show(ui) {
            self.perform_on_file(ui, purpose, path, &mut frame);
        }
        if was_asking && !self.dialog.is_asking() {
            ui.memory_mut(|memory| memory.request_focus(text::id()));
        }
        for action in std::mem::take(&mut frame.actions) {
            self.perform(ui, action, &mut frame);
            ui.request_repaint();
        }

        let wish = self.sizing.follow(ui, &mut frame.preferences);
        if frame.preferences != preferences {
            store.set_editor_settings(frame.preferences.write());
        }
        self.live = Some(live);
        self.plan_next_frame(ui, &frame.snapshot);
        wish
    }

    /// Takes out of this frame's input each text that does not fit into one of `own` bytes.
    fn drop_long_pastes(&mut self, ui: &Ui, own: usize) {
        ui.input_mut(|input| {
            input.events.retain(|event| match event {
                Event::Text(text) | Event::Paste(text) => self.fits(text, own),
                _ => true,
            });
        });
    }

    fn update_log(&mut self, ui: &Ui, frame: &FrameState) {
        self.log.add_printed(Sheet::Prelude, &frame.snapshot.prelude);
        self.log.add_printed(Sheet::Scene(frame.scene), &frame.snapshot.score);
        for printed in frame.store.take_printed() {
            self.log.print(printed.line, &printed.text);
        }
        if let Some(outcome) = self.exporter.outcome(ui.input(|input| input.pointer.primary_down())) {
            self.log.report(outcome);
        }
        self.samples.update();
        if let Some(outcome) = self.samples.embedder.update(&frame.snapshot, frame.store) {
            frame.host.mark_modified();
            self.log.report(outcome);
        }
    }

    fn plan_next_frame(&mut self, ui: &Ui, snapshot: &Snapshot) {
        let is_sounding =
            snapshot.position.place.is_some() || snapshot.reading.levels.iter().any(|level| *level > SILENCE);
        // Each frame sets a timer, and none is cancelled. On a fixed beat they fall together, and do not add up.
        let Seconds(period) = if is_sounding || self.is_busy() { LIVELY } else { CALM };
        self.next_frame = Duration::from_secs_f64(period - time::now(ui).0 % period);
        // egui takes off the time that it expects a frame to last.
        ui.request_repaint_after(self.next_frame + Duration::from_secs_f32(ui.input(|input| input.predicted_dt)));
    }

    /// A file that the user is dragging, once. The window hands it to the system.
    pub fn take_dragged(&mut self) -> Option<PathBuf> {
        self.exporter.take_dragged()
    }

    /// Whether work on another thread has yet to show.
    pub fn is_busy(&self) -> bool {
        self.exporter.progress().is_some()
            || self.samples.is_busy()
            || self.live.as_ref().is_some_and(LiveParts::is_busy)
    }

    /// Ends all work that only an open window needs. An export goes on.
    pub fn close(&mut self, store: &Store, host: &Host) {
        self.knobs.let_go(host);
        self.tabs.hold(false);
        store.remote.watch.set(false);
        store.remote.audition.set(false);
        self.live = None;
        self.samples.close();
        self.sizing = Sizing::default();
    }

    #[cfg(test)]
    pub fn live(&self) -> &LiveParts {
        self.live.as_ref().unwrap()
    }
}
