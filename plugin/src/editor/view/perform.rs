//! Carries out what the buttons, the shortcuts and the file dialog asked for.

use std::ops::Range;
use std::path::PathBuf;

use egui::{Event, Ui};
use rockpool_engine::{Language, linked_score, strudel_link};

use super::flash::Flash;
use super::{FrameState, View, project};
use crate::document::Sheet;
use crate::editor::action::{Action, FileAction, SampleAction, Spot, shortcut};
use crate::editor::clipboard;
use crate::editor::feedback::marks::Severity;
use crate::editor::files::{self, Purpose};
use crate::editor::text::{self, Reveal, Selection, Text, scenes};
use crate::limits::{EDITED_BYTES, PASTED_BYTES};
use crate::params::Control;
use crate::project_file;
use crate::store::{KnobMove, Snapshot};

impl View {
    pub(super) fn perform(&mut self, ui: &Ui, action: Action, frame: &mut FrameState) {
        let host = frame.host;
        let scene = frame.scene;
        let sheet = frame.snapshot.sheet;
        let remote = &*frame.store.remote;
        match action {
            Action::Evaluate => self.evaluate_at_cursor(ui, sheet, frame),
            Action::EvaluateAll => self.evaluate(ui, sheet, None, frame),
            Action::Audition => remote.audition.set(!remote.audition.is_on()),
            Action::Panic => {
                remote.audition.set(false);
                remote.silence.set(true);
            }
            Action::Scene(scene) => self.tabs.choose(scene, host),
            Action::Prelude => self.show_sheet(ui, Sheet::Prelude),
            Action::NameScene => self.tabs.ask_for_name(scene, &frame.snapshot),
            Action::SetUp(setup) => {
                frame.store.set_up(setup);
                host.mark_modified();
            }
            Action::Drag(clip) => {
                self.log.is_fresh = false;
                self.exporter.drag(clip, &frame.snapshot, frame.store, frame.settings);
            }
            Action::Pane(pane) => {
                let is_open = frame.preferences.pane == Some(pane);
                frame.preferences.pane = if is_open { None } else { Some(pane) };
            }
            Action::File(action) => {
                ui.memory_mut(|memory| memory.stop_text_input());
                self.dialog.ask(Purpose { action, sheet, scene, language: frame.snapshot.language() });
            }
            Action::Samples(action) => self.perform_on_samples(ui, action, frame),
            Action::Press(event) => self.change(ui, sheet, frame, |text| text.sent.push(event)),
            Action::Paste => match clipboard::text() {
                Ok(pasted) if self.fits(&pasted, frame.snapshot.text.len()) => {
                    self.perform(ui, Action::Press(Event::Paste(pasted)), frame);
                }
                Ok(_) => {}
                Err(error) => self.log.add(Severity::Error, format!("Cannot paste: {error}")),
            },
            // A preset or an example is a score, and a prelude plays none.
            Action::Example(example) => {
                let prelude = frame.snapshot.prelude.prelude();
                self.change(ui, Sheet::Scene(scene), frame, |text| text.buffer.add_example(example, prelude));
            }
            Action::Load(new) => self.load(ui, Sheet::Scene(scene), &new, frame),
            Action::Reveal(spot) => {
                if spot.sheet != sheet {
                    self.show_sheet(ui, spot.sheet);
                }
                self.reveal(ui, spot, frame);
            }
            Action::CopyLink => self.copy_link(ui, frame),
            Action::SaveLibrary => self.log.report(project::save_library(frame)),
        }
    }

    pub(super) fn perform_on_file(
        &mut self,
        ui: &Ui,
        Purpose { action, sheet, scene, .. }: Purpose,
        path: PathBuf,
        frame: &mut FrameState,
    ) {
        let snapshot = frame.store.snapshot_showing(sheet, scene);
        match action {
            FileAction::Open if project_file::has_extension(&path) => {
                let outcome = self.open_project(&path, frame);
                self.log.report(outcome);
            }
            FileAction::Open => match files::read(&path) {
                Ok(new) if self.fits(&new, 0) => self.load(ui, sheet, &new, frame),
                Ok(_) => {}
                Err(error) => self.log.add(Severity::Error, error),
            },
            FileAction::Save | FileAction::SaveAll if project_file::has_extension(&path) => {
                self.log.report(project::save(&path, frame));
            }
            FileAction::Save | FileAction::SaveAll => self.log.report(files::write(&path, &snapshot.text)),
            FileAction::ExportMidi | FileAction::ExportWav | FileAction::ExportStems => {
                self.log.is_fresh = false;
                self.exporter.start(action, path, &snapshot, frame.store, frame.settings);
            }
            FileAction::AddSamples | FileAction::AddFont => self.perform_on_samples(ui, SampleAction::Add(path), frame),
            FileAction::LocateFolder | FileAction::LocateFile => self.locate(path, frame),
        }
    }

    /// Whether a text can be added to `own` bytes. Laying out a longer one would hold up the host, and the log says so.
    pub(super) fn fits(&mut self, text: &str, own: usize) -> bool {
        let fits = text.len() <= PASTED_BYTES && own + text.len() <= EDITED_BYTES;
        if !fits {
            self.log.add(Severity::Error, "That text is too long to be a score, so it was left out".to_owned());
        }
        fits
    }

    fn show_sheet(&mut self, ui: &Ui, sheet: Sheet) {
        self.tabs.pin(sheet);
        self.log.is_fresh = false;
        ui.memory_mut(|memory| memory.request_focus(text::id()));
    }

    fn copy_link(&mut self, ui: &Ui, frame: &FrameState) {
        if frame.snapshot.language() == Language::Tidal {
            return self.log.add(Severity::Error, "strudel.cc does not play Tidal, so no link was copied".to_owned());
        }
        let Snapshot { sheet, text, prelude, .. } = &frame.snapshot;
        let is_seen = *sheet != Sheet::Prelude && prelude.language() != Language::Tidal;
        let prelude = if is_seen { prelude.prelude() } else { "" };
        ui.copy_text(strudel_link(prelude, text));
        let with_prelude = if prelude.trim().is_empty() { "" } else { ", after the prelude," };
        self.log.add(Severity::Plain, format!("Copied a link that opens this text{with_prelude} on strudel.cc"));
    }

    /// Does something to a sheet's text, and puts the focus and the view there.
    fn change(&mut self, ui: &Ui, sheet: Sheet, frame: &FrameState, change: impl FnOnce(&mut Text)) {
        let mut stored = frame.latest(sheet).text;
        let text = self.texts.open(sheet, &stored, frame.store);
        text.reveals = Some(Reveal::Cursor);
        change(text);
        if scenes::keep(text, sheet, &mut stored, frame.store, frame.host) {
            self.tabs.pin(sheet);
        }
        if !self.dialog.is_asking() {
            ui.memory_mut(|memory| memory.request_focus(text::id()));
        }
    }

    fn reveal(&mut self, ui: &Ui, Spot { sheet, byte }: Spot, frame: &FrameState) {
        self.change(ui, sheet, frame, |text| {
            text.buffer.selection = Selection::at(text.buffer.text().floor_char_boundary(byte));
        });
    }

    fn load(&mut self, ui: &Ui, sheet: Sheet, new: &str, frame: &FrameState) {
        let linked = linked_score(new).and_then(Result::ok);
        let new = linked.as_deref().unwrap_or(new);
        let had_work = !["", new].contains(&frame.latest(sheet).text.trim_start());
        self.change(ui, sheet, frame, |text| text.buffer.set(new));
        self.evaluate(ui, sheet, None, frame);
        if frame.latest(sheet).refused.is_none() {
            self.reveal(ui, Spot { sheet, byte: 0 }, frame);
        }
        if had_work {
            self.log.add(Severity::Plain, format!("Undo ({}) brings back the text that was here", shortcut("Z")));
        }
    }

    fn evaluate_at_cursor(&mut self, ui: &Ui, sheet: Sheet, frame: &FrameState) {
        let text = self.texts.open(sheet, &frame.latest(sheet).text, frame.store);
        let blocks = if sheet == Sheet::Prelude { None } else { text.buffer.blocks_at_cursor() };
        self.evaluate(ui, sheet, blocks.clone(), frame);
        let is_launched = frame.latest(sheet).refused.is_none();
        self.flash = if is_launched { blocks.map(|blocks| Flash::new(ui, blocks)) } else { None };
    }

    fn evaluate(&mut self, ui: &Ui, sheet: Sheet, blocks: Option<Range<usize>>, frame: &FrameState) {
        let FrameState { store, host, .. } = frame;
        let moves = match sheet {
            Sheet::Scene(scene) => store.evaluate_part(scene, blocks, host.scene()),
            Sheet::Prelude => store.evaluate_prelude(host.scene()),
        };
        for KnobMove { knob, position } in moves {
            host.set(Control::Knob(knob), position as f32);
        }
        host.mark_modified();
        self.log.is_fresh = false;
        let refused = frame.latest(sheet).refused;
        let error = refused.as_ref().map(|refused| &refused.error);
        let own_error = error.filter(|error| error.is_in_prelude == (sheet == Sheet::Prelude));
        self.change(ui, sheet, frame, |text| text.settle(own_error.map(|error| error.range.start)));
        if refused.is_none() {
            self.tabs.unpin(host);
        }
    }
}

impl FrameState<'_> {
    /// A sheet as it is now, which an action may have changed since the frame began.
    fn latest(&self, sheet: Sheet) -> Snapshot {
        let scene = if let Sheet::Scene(scene) = sheet { scene } else { self.scene };
        self.store.snapshot_showing(sheet, scene)
    }
}
