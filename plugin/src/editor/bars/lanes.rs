//! The lane switches, which are also the timeline's key to its colours.

use egui::{Atom, AtomExt, Button, RichText, Ui, vec2};
use rockpool_engine::Score;

use crate::editor::host::Host;
use crate::editor::theme;
use crate::params::Control;
use crate::player::SWITCHED_LANES;

/// The places of a switch's two values.
const OFF: usize = 0;
const ON: usize = 1;

/// `sounding` has a bit for each lane. A lane that the score lacks is shown only if it is off, which would surprise.
pub fn show(ui: &mut Ui, score: &Score, sounding: u64, host: &Host) {
    let palette = theme::palette(ui);
    for lane in 0..SWITCHED_LANES {
        let control = Control::Lane(lane);
        let name = format!("Lane {}", lane + 1);
        let is_on = host.get(control).place() == ON;
        if is_on && lane >= score.lanes() {
            continue;
        }
        let label = score.lane_label(lane).filter(|label| !label.contains('$'));
        let title = label.map_or_else(|| name.clone(), |label| label.chars().take(12).collect());
        let title = RichText::new(title).size(12.5).color(if is_on { palette.text } else { palette.faint });
        let button = Button::new((
            Atom::default().atom_size(vec2(10.0, 10.0)),
            if is_on { title } else { title.strikethrough() },
        ));
        let response = ui.add(button.frame_when_inactive(false)).accessible_name(&name);
        let centre = response.rect.left_center() + vec2(12.0, 0.0);
        let colour = palette.lane(lane);
        let is_sounding = (sounding >> lane) & 1 == 1;
        if !is_on {
            ui.painter().circle_stroke(centre, 3.5, (1.0, palette.faint));
        } else if is_sounding {
            ui.painter().circle_filled(centre, 4.5, colour);
        } else {
            ui.painter().circle_filled(centre, 3.5, colour.gamma_multiply(0.7));
        }
        if response.on_hover_text(format!("Switch {name} {}", if is_on { "off" } else { "on" })).clicked() {
            host.choose(control, if is_on { OFF } else { ON });
        }
    }
}
