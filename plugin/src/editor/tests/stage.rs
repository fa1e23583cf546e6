use egui::{Color32, ColorImage, PointerButton};

use super::*;
use crate::palette::DARK;

impl Rig {
    fn picture(&mut self) -> Arc<ColorImage> {
        self.settle();
        self.editor.state().live().stage.picture().unwrap()
    }

    /// The share of the picture's width that has anything in it.
    fn drawn_width(&mut self) -> f32 {
        let picture = self.picture();
        let is_used = |x: &usize| (0..picture.height()).any(|y| picture[(*x, y)] != DARK.background);
        (0..picture.width()).filter(is_used).count() as f32 / picture.width() as f32
    }
}

#[test]
fn the_stage_comes_with_a_drawing_and_can_fill_the_window() {
    let mut rig = Rig::new("60");
    rig.audio.is_stopped = true;
    assert!(rig.editor.query_by_label("Drawing").is_none());
    rig.evaluate("draw(walk(1).then(turn(90)).times(4).color('#ff0000'))");
    let small = rig.picture();
    assert!(small.pixels.contains(&Color32::RED) && small[(small.width() / 2, small.height() / 2)] == DARK.background);

    rig.click("Fill the window");
    assert!(rig.picture().width() > 3 * small.width() && rig.editor.query_by_role(Role::MultilineTextInput).is_none());
    rig.press(Modifiers::NONE, Key::Escape);
    assert_eq!(rig.picture().size, small.size);
    for label in ["Fill the window", "Back to the score"] {
        rig.click(label);
    }
    rig.evaluate("60");
    assert!(rig.editor.query_by_label("Drawing").is_none());
}

#[test]
fn it_follows_the_transport_the_knobs_and_the_processes() {
    let mut rig = Rig::new("process: { beats = counter(1b) }\ndraw(animate(t => walk((4 - beats - 2 * t) * knob(1))))");
    let near = |width: f32, share: f32| assert!((width - 0.9 * share).abs() < 0.02, "{width}");
    near(rig.drawn_width(), 1.0);
    rig.advance(1020);
    near(rig.drawn_width(), 2.5 / 4.0);
    rig.set(Control::Knob(0), 0.25);
    rig.advance(10);
    near(rig.drawn_width(), 1.25 / 4.0);
}

#[test]
fn a_surface_is_lit_hides_what_is_behind_it_and_can_be_orbited() {
    let ball = |colour, y| {
        format!(
            "draw(shift(0, {y}, 0).then(circle(0), shift(0, 0, 1), circle(2), shift(0, 0, 1), circle(0)).color('{colour}'))"
        )
    };
    let mut rig = Rig::new(&format!("{}\n{}", ball("red", -0.5), ball("blue", 0.5)));
    let is_red = |picture: &ColorImage| {
        let pixel = picture[(picture.width() / 2, picture.height() / 2)];
        pixel.r() > pixel.b()
    };
    let front = rig.picture();
    let shades: std::collections::HashSet<_> = front.pixels.iter().filter(|it| it.r() > 2 * it.b().min(99)).collect();
    assert!(is_red(&front) && shades.len() > 50);

    let from = rig.editor.get_by_label("Drawing").rect().center();
    let button = |pos, pressed| Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    };
    let moves = [0.0, 20.0, 410.0].map(|by| Event::PointerMoved(from - vec2(by, 0.0)));
    let [hover, start, end] = moves;
    for event in [hover, button(from, true), start, end, button(from - vec2(410.0, 0.0), false)] {
        rig.editor.event(event);
        rig.editor.step();
    }
    assert!(!is_red(&rig.picture()));
}

#[test]
fn a_frame_that_fails_is_marked_in_the_text_and_costs_no_note() {
    let mut rig = Rig::new("$: note(\"60*4\")\ndraw(animate(t => { while (t > 0.1) {} return walk(1) }))");
    rig.picture();
    assert_eq!(rig.beats(), [Some(60); 2]);
    rig.settle();
    rig.shows("Line 2, column 1: not drawn: this overran its budget");
    assert_eq!(rig.beats(), [Some(60); 2]);
}
