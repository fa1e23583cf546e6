//! What the Export pane shows.

use egui::{Button, CursorIcon, DragValue, Grid, ProgressBar, ScrollArea, Sense, Ui};

use super::{Exporter, Running};
use crate::editor::action::{Action, Clip, FileAction};
use crate::editor::theme;
use crate::export::{Lane, RenderSettings, TimeSignature};
use crate::limits::EXPORTED_CYCLES;
use crate::player::Settings;
use crate::store::Snapshot;
use crate::units::Bpm;

/// Lanes that are offered as clips.
const MOST_ROWS: usize = 32;

impl Exporter {
    pub fn show(&mut self, ui: &mut Ui, snapshot: &Snapshot, player: Settings, actions: &mut Vec<Action>) {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            self.show_files(ui, snapshot, player, actions);
            ui.separator();
            show_clips(ui, snapshot, actions);
        });
    }

    fn show_files(&mut self, ui: &mut Ui, snapshot: &Snapshot, player: Settings, actions: &mut Vec<Action>) {
        let settings = self.settings(snapshot, player);
        let palette = theme::palette(ui);
        let RenderSettings { metre: TimeSignature { count, unit }, rate, .. } = settings;
        let Bpm(bpm) = settings.tempos.first();
        ui.heading("Export this scene");
        theme::prose(ui, "From its first cycle, with the knobs and switches as they are now.", palette.faint);
        ui.horizontal_wrapped(|ui| {
            ui.add(DragValue::new(&mut self.cycles).range(1..=EXPORTED_CYCLES).speed(0.1)).accessible_name("Cycles");
            ui.label(format!("cycles: {:.1} s at {bpm:.1} BPM in {count}/{unit}", settings.duration().0));
        });
        ui.checkbox(&mut self.has_tail, "Keep the tail").on_hover_text("Audio goes on until the last echo has gone");
        if snapshot.is_edited() {
            theme::prose(ui, "Evaluate first, or your edits are left out.", palette.notice);
        }
        let kinds = [
            ("MIDI file…", FileAction::ExportMidi, "A track for each lane, and the tempo".to_owned()),
            ("WAV file…", FileAction::ExportWav, format!("Stereo 32-bit floats at {rate} Hz")),
            ("Stems…", FileAction::ExportStems, "A folder with a WAV file for each lane".to_owned()),
        ];
        ui.horizontal_wrapped(|ui| {
            for (name, action, about) in kinds {
                if ui.add_enabled(self.running.is_none(), Button::new(name)).on_hover_text(about).clicked() {
                    actions.push(Action::File(action));
                }
            }
        });
        // The bar would push the clips from under the pointer.
        if let Some(Running { worker, is_held: false, .. }) = &self.running
            && let Some(share) = self.progress()
        {
            ui.add(ProgressBar::new(share).show_percentage());
            if ui.button("Cancel the export").clicked() {
                worker.stop();
            }
        }
    }
}

fn show_clips(ui: &mut Ui, snapshot: &Snapshot, actions: &mut Vec<Action>) {
    theme::prose(ui, "Or drag a clip into the DAW.", theme::palette(ui).faint);
    let score = &snapshot.score;
    Grid::new("clips").show(ui, |ui| {
        show_row(ui, "The scene", None, actions);
        for lane in Lane::all(score).take(MOST_ROWS) {
            show_row(ui, &format!("{:.16}", lane.title()), Some(lane.place), actions);
        }
    });
}

fn show_row(ui: &mut Ui, title: &str, lane: Option<usize>, actions: &mut Vec<Action>) {
    ui.label(title);
    for (kind, is_audio) in [("MIDI", false), ("Audio", true)] {
        let handle = ui.add(Button::new(kind).sense(Sense::drag())).accessible_name(format!("Drag {title} as {kind}"));
        if handle.on_hover_cursor(CursorIcon::Grab).drag_started() {
            actions.push(Action::Drag(Clip { lane, is_audio }));
        }
    }
    ui.end_row();
}
