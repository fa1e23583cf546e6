//! The lane switches, which are also the timeline's key to its colours.

mod routes;

use egui::text::LayoutJob;
use egui::{Atom, AtomExt, Button, FontId, RichText, Sense, Stroke, TextFormat, Ui, vec2};
use rockpool_engine::SWITCHES;

use crate::editor::action::{Action, Clip};
use crate::editor::host::Host;
use crate::editor::theme;
use crate::export::Lane;
use crate::params::Control;
use crate::player::Settings;
use crate::store::{Setup, Snapshot};
pub use routes::Routes;

/// Points of the row.
pub const HEIGHT: f32 = 34.0;

/// The places of a switch's two values.
const OFF: usize = 0;
const ON: usize = 1;

/// Whose name begins with `S`, in a score that has such a lane.
#[derive(Clone, Copy, PartialEq)]
enum SoloByName {
    Own,
    Other,
}

pub struct Switches<'a> {
    pub snapshot: &'a Snapshot,
    pub settings: &'a Settings,
    pub routes: &'a Routes,
    /// A bit for each switch whose lane is sounding.
    pub sounding: u64,
    pub host: &'a Host<'a>,
}

impl Switches<'_> {
    /// A switch that no lane of the score holds is shown only if it is off or soloed, which would surprise.
    pub fn show(&self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let score = &self.snapshot.score;
        ui.spacing_mut().button_padding = vec2(5.0, 1.0);
        for place in 0..SWITCHES {
            let lane = Lane::at(score, place);
            if lane.is_some() || !self.is_on(place) || self.settings.soloed[place] {
                self.switch(ui, &lane.unwrap_or(Lane { place, name: None }), actions);
                self.solo(ui, place, actions);
            }
        }
    }

    fn is_on(&self, place: usize) -> bool {
        self.host.get(Control::Lane(place)).place() == ON
    }

    fn solo_by_name(&self, place: usize) -> Option<SoloByName> {
        let score = &self.snapshot.score;
        let mut soloed = (0..score.lanes()).filter(|lane| score.is_lane_soloed(*lane)).peekable();
        soloed.peek()?;
        Some(if soloed.any(|lane| score.lane_place(lane) == place) { SoloByName::Own } else { SoloByName::Other })
    }

    fn switch(&self, ui: &mut Ui, lane: &Lane, actions: &mut Vec<Action>) {
        let palette = theme::palette(ui);
        let place = lane.place;
        let name = format!("Lane {}", place + 1);
        let is_on = self.is_on(place);
        let by_name = self.solo_by_name(place);
        let is_heard = self.settings.plays(place) && by_name != Some(SoloByName::Other);

        let mut label = LayoutJob::default();
        let colour = if is_heard { palette.text } else { palette.faint };
        let strikethrough = if is_on { Stroke::NONE } else { Stroke::new(1.0, colour) };
        let title = TextFormat { strikethrough, ..TextFormat::simple(FontId::proportional(12.5), colour) };
        label.append(&format!("{:.12}", lane.title()), 0.0, title);
        let route = match by_name {
            Some(SoloByName::Own) => "solo by its name".to_owned(),
            Some(SoloByName::Other) => "silenced by solo".to_owned(),
            None => self.routes.describe(place, self.settings, &self.snapshot.reading.unconnected),
        };
        label.append(&format!("\n{route}"), 0.0, TextFormat::simple(FontId::proportional(10.0), palette.faint));
        let button = Button::new((Atom::default().atom_size(vec2(10.0, 10.0)), label)).sense(Sense::click_and_drag());
        let response = ui.add(button.frame_when_inactive(false)).accessible_name(&name);

        let centre = response.rect.left_center() + vec2(10.0, 0.0);
        if !is_heard {
            ui.painter().circle_stroke(centre, 3.5, (1.0, palette.faint));
        } else if (self.sounding >> place) & 1 == 1 {
            ui.painter().circle_filled(centre, 4.5, palette.lane(place));
        } else {
            ui.painter().circle_filled(centre, 3.5, palette.lane(place).gamma_multiply(0.7));
        }
        if response.drag_started() {
            actions.push(Action::Drag(Clip { lane: Some(place), is_audio: ui.input(|input| input.modifiers.shift) }));
        }
        let other = if is_on { "off" } else { "on" };
        let about = format!("Switch {name} {other}\nDrag it out as a MIDI clip, or with Shift as audio.");
        if response.on_hover_text(about).clicked() {
            self.host.choose(Control::Lane(place), if is_on { OFF } else { ON });
        }
    }

    fn solo(&self, ui: &mut Ui, switch: usize, actions: &mut Vec<Action>) {
        let palette = theme::palette(ui);
        let is_soloed = self.settings.soloed[switch];
        let letter = RichText::new("S").size(11.0);
        let is_by_name = self.solo_by_name(switch) == Some(SoloByName::Own);
        let about = if is_by_name {
            "This lane's name begins with S, which solos it"
        } else {
            "Solo: only the soloed lanes play"
        };
        let button = if is_soloed {
            Button::new(letter.color(palette.background)).fill(palette.notice)
        } else if is_by_name {
            Button::new(letter.color(palette.notice)).stroke((1.0, palette.notice))
        } else {
            Button::new(letter.color(palette.faint))
        };
        let response = ui.add(button).accessible_name(format!("Solo {}", switch + 1));
        if response.on_hover_text(about).clicked() {
            actions.push(Action::SetUp(Setup::Solo { switch, is_on: !is_soloed }));
        }
        ui.add_space(6.0);
    }
}
