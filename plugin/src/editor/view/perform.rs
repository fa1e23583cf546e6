//! Carries out what the buttons, the shortcuts and the file dialog asked for.

use std::path::PathBuf;

use egui::{Event, Ui};

use super::{Pass, View};
use crate::editor::action::{Action, shortcut};
use crate::editor::files::{self, Errand};
use crate::editor::marks::Severity;
use crate::editor::text::{self, Reveal, Selection, Text};
use crate::editor::{desk, folders, keyboard};
use crate::limits::{EDITED_BYTES, PASTED_BYTES};
use crate::params::Control;
use crate::store::KnobMove;

impl View {
    pub(super) fn perform(&mut self, ui: &Ui, action: Action, pass: &mut Pass) {
        let host = pass.host;
        let scene = pass.scene;
        let remote = &*pass.store.remote;
        match action {
            Action::Evaluate => self.evaluate(ui, scene, pass),
            Action::Audition => remote.audition.set(!remote.audition.is_on()),
            Action::Panic => {
                remote.audition.set(false);
                remote.silence.set(true);
            }
            Action::Scene(scene) => self.tabs.choose(scene, host),
            Action::Pane(pane) => pass.preferences.pane = Some(pane).filter(|_| pass.preferences.pane != Some(pane)),
            Action::File(errand) => {
                ui.memory_mut(|memory| memory.stop_text_input());
                self.files.ask(errand, scene);
            }
            Action::Press(event) => self.change(ui, scene, pass, |text| text.sent.push(event)),
            Action::Paste => match keyboard::clipboard() {
                Ok(pasted) if self.fits(&pasted, pass.snapshot.text.len()) => {
                    self.perform(ui, Action::Press(Event::Paste(pasted)), pass);
                }
                Ok(_) => {}
                Err(error) => self.log.add(Severity::Error, format!("Cannot paste: {error}")),
            },
            Action::Example(example) => self.change(ui, scene, pass, |text| text.buffer.add_example(example)),
            Action::Load(new) => self.load(ui, scene, &new, pass),
            Action::Reveal(range) => self.reveal(ui, scene, range.start, pass),
        }
    }

    pub(super) fn run_errand(&mut self, ui: &Ui, errand: Errand, scene: usize, path: PathBuf, pass: &mut Pass) {
        let snapshot = pass.store.snapshot(scene);
        match errand {
            Errand::Open => match files::read(&path) {
                Ok(new) if self.fits(&new, 0) => self.load(ui, scene, &new, pass),
                Ok(_) => {}
                Err(error) => self.log.add(Severity::Error, error),
            },
            Errand::Save => self.log.report(files::write(&path, &snapshot.text)),
            Errand::Midi | Errand::Wav => {
                self.log.is_fresh = false;
                self.exporter.start(errand, path, &snapshot, pass.host.controls.settings());
            }
            Errand::Samples => match path.into_os_string().into_string() {
                Ok(folder) => {
                    pass.store.set_sample_folders(folders::with(&snapshot.sample_folders, folder));
                    pass.host.mark_modified();
                }
                Err(path) => self.log.add(Severity::Error, format!("The path {} cannot be saved", path.display())),
            },
        }
    }

    /// Says so if a text is too long to be added to so many bytes, since laying it out would hold up the host.
    pub(super) fn fits(&mut self, text: &str, own: usize) -> bool {
        let fits = text.len() <= PASTED_BYTES && own + text.len() <= EDITED_BYTES;
        if !fits {
            self.log.add(Severity::Error, "That text is too long to be a score, so it was left out".to_owned());
        }
        fits
    }

    /// Does something to a scene's text, and puts the focus and the view there.
    fn change(&mut self, ui: &Ui, scene: usize, pass: &Pass, change: impl FnOnce(&mut Text)) {
        let mut stored = pass.store.snapshot(scene).text;
        let text = self.desk.open(scene, &stored, pass.store);
        text.reveals = Some(Reveal::Cursor);
        change(text);
        if desk::keep(text, scene, &mut stored, pass.store, pass.host) {
            self.tabs.pin(scene);
        }
        if !self.files.is_asking() {
            ui.memory_mut(|memory| memory.request_focus(text::id()));
        }
    }

    fn reveal(&mut self, ui: &Ui, scene: usize, at: usize, pass: &Pass) {
        self.change(ui, scene, pass, |text| {
            text.buffer.selection = Selection::at(text.buffer.text().floor_char_boundary(at));
        });
    }

    fn load(&mut self, ui: &Ui, scene: usize, new: &str, pass: &Pass) {
        let had_work = !["", new].contains(&pass.store.snapshot(scene).text.trim_start());
        self.change(ui, scene, pass, |text| text.buffer.set(new));
        self.evaluate(ui, scene, pass);
        if pass.store.snapshot(scene).refused.is_none() {
            self.reveal(ui, scene, 0, pass);
        }
        if had_work {
            self.log.add(Severity::Plain, format!("Undo ({}) brings back the text that was here", shortcut("Z")));
        }
    }

    fn evaluate(&mut self, ui: &Ui, scene: usize, pass: &Pass) {
        let Pass { store, host, .. } = pass;
        for KnobMove { knob, position } in store.evaluate(scene, host.scene()) {
            host.set(Control::Knob(knob), position as f32);
        }
        host.mark_modified();
        self.log.is_fresh = false;
        let refused = store.snapshot(scene).refused;
        self.change(ui, scene, pass, |text| text.settle(refused.as_ref().map(|refused| refused.error.range.start)));
        if refused.is_none() {
            self.tabs.unpin(host);
        }
    }
}
