use egui::{Color32, Rect, pos2};
use rockpool_engine::{Inputs, compile};

use super::*;
use crate::palette::DARK;
use crate::player::{CycleLength, Grid, Leg, Settings, window};
use crate::units::{Beats, Cycles};

fn notes(text: &str, windows: std::ops::Range<i64>, settings: Settings) -> Vec<Note> {
    let score = compile(text).unwrap();
    let mut survey = Survey::new();
    let mut joiner = Joiner::default();
    for window in windows.map(window) {
        let mut finding = Finding::default();
        survey.look(
            Leg { score: &score, span: window, launch: None, inputs: &Inputs::default() },
            &settings,
            &mut finding,
        );
        joiner.add(window, &finding.pieces);
    }
    joiner.finish()
}

fn told(notes: &[Note]) -> String {
    let tell = |Note { preview, part, sounds, .. }: &Note| {
        let row = preview.name.clone().unwrap_or(preview.pitch.to_string());
        format!("{row} {}-{}{}", part.begin, part.end, if *sounds { "" } else { " silent" })
    };
    notes.iter().map(tell).collect::<Vec<_>>().join(", ")
}

/// A cycle is 100 points wide.
fn shapes(text: &str) -> Vec<Shape> {
    let notes = notes(text, 0..192, Settings::default());
    let mut rows = Rows::default();
    rows.include(&notes);
    let rect = Rect::from_min_max(pos2(-Picture::MARGIN, 0.0), pos2(200.0, 100.0));
    let grid = Grid::steady(CycleLength::Bars(1), Beats(4.0));
    Picture { rect, cycles: Cycles(0.0)..Cycles(2.0), grid, playhead: None, notes: &notes, rows: &rows, palette: &DARK }
        .shapes()
}

#[test]
fn the_pieces_of_a_note_are_joined_and_true_fragments_are_not() {
    let usual = |text, windows| told(&notes(text, windows, Settings::default()));
    assert_eq!(usual(r#"note("60/2").gain("1 0.5")"#, 0..192), "60 0-2");
    assert_eq!(usual(r#"note("60, 60")"#, 0..96), "60 0-1, 60 0-1");
    assert_eq!(usual(r#"note("60".add("0 12"))"#, 0..96), "60 0-1/2, 72 1/2-1 silent");
    assert_eq!(usual("60/4", 96..192), "60 1-2");
}

#[test]
fn the_roll_shows_what_the_settings_let_play() {
    let text = "bd\n60\nhh";
    let usual = Settings::default();
    let lanes = std::array::from_fn(|lane| lane != 2);
    assert_eq!(told(&notes(text, 0..96, Settings { transpose: 2, lanes, ..usual })), "bd 0-1, 62 0-1");
    assert_eq!(told(&notes(text, 0..96, Settings { density: 0.0, ..usual })), "");
}

#[test]
fn only_the_cut_edges_of_fragments_are_torn() {
    let tips = |text| -> Vec<f32> {
        let tips = shapes(text)
            .into_iter()
            .filter_map(|shape| if let Shape::Tooth([_, tip, _], _) = shape { Some(tip.x) } else { None });
        let mut tips: Vec<_> = tips.collect();
        tips.dedup();
        tips
    };
    assert_eq!(tips("60 62, bd/3"), [0.0; 0]);
    assert_eq!(tips(r#"note("60/2".add("<0 12>"))"#), [99.0, 100.5]);
}

#[test]
fn drums_have_named_rows_from_the_kick_up_and_bars_have_numbers() {
    let labels = shapes("hh sd bd c4")
        .into_iter()
        .filter_map(|shape| if let Shape::Label(at, name, _) = shape { Some((at, name)) } else { None });
    let (places, names): (Vec<_>, Vec<_>) = labels.unzip();
    assert_eq!(names, ["1", "2", "bd", "sd", "hh", "c4"]);
    assert!(places[2..].is_sorted_by(|lower, upper| lower.y > upper.y) && places[1].x == 105.0);
}

#[test]
fn a_note_has_its_own_colour_if_that_can_be_read_and_seen() {
    let colours = notes(r#"s("a*4").color(seq('tomato', '#08f', 'blurple', 'black'))"#, 0..96, Settings::default());
    let colours: Vec<_> = colours.iter().map(|note| note.colour(&DARK)).collect();
    assert_eq!(colours[..3], [Color32::from_rgb(255, 99, 71), Color32::from_rgb(0, 136, 255), DARK.lane(0)]);
    assert!(colours[3].intensity() > 0.25);
}
