//! The right end of the top row: what has become of the text, and the buttons that make it heard.

use egui::{Align, Button, Color32, Label, Layout, RichText, Sense, Ui, vec2};

use crate::document::Sheet;
use crate::editor::action::{Action, shortcut};
use crate::editor::host::Host;
use crate::editor::theme;
use crate::palette::Palette;
use crate::player::ClockMode;
use crate::store::Snapshot;

/// `is_chosen` says whether the Scene parameter names this scene.
fn status(snapshot: &Snapshot, is_chosen: bool, palette: &Palette) -> (String, Color32) {
    let (status, colour) = match snapshot.position.place {
        _ if snapshot.refused.as_ref().is_some_and(|refused| refused.text == snapshot.text) => {
            ("Error: the last good score stays", palette.error)
        }
        _ if snapshot.is_edited() => ("Edited, not evaluated", palette.notice),
        Some(place) if snapshot.launched => {
            return (format!("Playing cycle {}", place.cycle.0.floor() + 0.0), palette.accent);
        }
        _ if !is_chosen => ("Not the scene that plays", palette.faint),
        Some(_) => ("Waiting for its launch", palette.function),
        None => ("Ready: the DAW is stopped", palette.faint),
    };
    (status.to_owned(), colour)
}

/// Shows the buttons and the status, from right to left.
pub fn show(
    ui: &mut Ui,
    snapshot: &Snapshot,
    scene: usize,
    is_auditioning: bool,
    host: &Host,
    actions: &mut Vec<Action>,
) {
    let clock = host.controls.settings().clock;
    let palette = theme::palette(ui);
    let evaluate = if snapshot.is_edited() {
        Button::new(RichText::new("Evaluate").color(palette.background)).fill(palette.accent)
    } else {
        Button::new("Evaluate")
    };
    let about = if snapshot.sheet == Sheet::Prelude { "Launch the scenes with this prelude" } else { "Play this text" };
    let evaluate =
        ui.add(evaluate.min_size(vec2(80.0, 26.0))).on_hover_text(format!("{about} ({})", shortcut("Enter")));
    if evaluate.clicked() {
        actions.push(Action::Evaluate);
    }

    let can_audition = is_auditioning || !(snapshot.reading.transport.playing || clock == ClockMode::Free);
    let audition =
        ui.add_enabled(can_audition, Button::new("Audition").selected(is_auditioning).min_size(vec2(0.0, 26.0)));
    let audition = audition.on_hover_text(format!("Play while the DAW is stopped ({})", shortcut("L")));
    if audition.clicked() {
        actions.push(Action::Audition);
    }

    let (status, colour) = status(snapshot, scene == host.scene(), palette);
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        let (lamp, _) = ui.allocate_exact_size(vec2(10.0, 10.0), Sense::hover());
        ui.painter().circle_filled(lamp.center(), 4.0, colour);
        ui.add(Label::new(RichText::new(status).color(colour)).truncate());
    });
}
