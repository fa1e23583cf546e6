//! Tidal files, and how they sound.

use std::f32::consts::TAU;

use crate::folder::Folder;

fn sound(folder: &Folder, parameters: &str) -> Vec<f32> {
    let score = format!("d1 $ s \"psin\" # freq 400 {parameters}");
    folder.listing("render - --cycles 1 --wav a.wav", &score);
    folder.left("a.wav")[24_000..48_000].to_vec()
}

fn level_at(samples: &[f32], hertz: f32) -> f32 {
    let part = |wave: fn(f32) -> f32| -> f32 {
        samples.iter().enumerate().map(|(at, sample)| sample * wave(TAU * hertz * at as f32 / 48_000.0)).sum()
    };
    part(f32::sin).hypot(part(f32::cos)) / samples.len() as f32
}

#[test]
fn gain_is_to_the_fourth_power_and_the_effects_move_the_spectrum() {
    let folder = Folder::new();
    let plain = level_at(&sound(&folder, ""), 400.0);
    let share = |parameters: &str, hertz| level_at(&sound(&folder, parameters), hertz) / plain;
    assert!((share("# gain 0.5", 400.0) - 0.0625).abs() < 0.001);
    assert!(share("# fshift 100", 500.0) > 0.95 && share("# fshift 100", 300.0) < 0.05);
    assert!((share("# ring 1 # ringf 100", 300.0) - 0.5).abs() < 0.02);
    assert!(share("# squiz 2", 800.0) > 0.4 && share("", 800.0) < 0.01);
    assert!(share("# accelerate 1", 400.0) < 0.05);
    assert!(share("# sustain 0.2", 400.0) < 0.001);
}

#[test]
fn note_0_is_middle_c_and_tidal_values_are_tidals_own() {
    let folder = Folder::new();
    folder.listing("render - --cycles 1 --midi a.mid", "d1 $ n \"c e4\" # s \"midi\"");
    assert_eq!(folder.midi("a.mid").note_ons, [(0.0, 60), (2.0, 52)]);
    let listed = folder.listing("events - --to 1 --tidal-values", "d2 $ note \"e4\" # s \"bd:2\" # lpf 300");
    assert!(["note=-8", "n=2", "cutoff=300", "orbit=1"].iter().all(|part| listed.contains(part)), "{listed}");
}

#[test]
fn an_edit_is_evaluated_while_the_rest_plays_on_and_its_transition_starts_at_its_launch() {
    let folder = Folder::new();
    folder.write("a.tidal", "d1 $ n 0 # s \"midi\"\n\nd2 $ n \"~ 1\" # s \"midi\"");
    folder.write("b.tidal", "jumpIn 1 1 $ n 2 # s \"midi\"\nonce $ n \"~ ~ ~ 3\" # s \"midi\"");
    folder.write("c.tidal", "hush");
    folder.listing("render a.tidal --cycles 4 --edit 1:b.tidal --edit 3:c.tidal --midi a.mid", "");
    let mut notes = folder.midi("a.mid").note_ons;
    notes.sort_by(|a, b| a.0.total_cmp(&b.0));
    assert_eq!(notes, [(0.0, 60), (2.0, 61), (4.0, 60), (6.0, 61), (7.0, 63), (8.0, 62), (10.0, 61)]);

    let run = folder.run("check -", "d1 $ s \"bd\"\n\nhush");
    assert!(run.status == 0 && run.err.contains("this `hush` leaves nothing playing"), "{run:?}");
}

#[test]
fn a_mistake_in_an_edit_is_shown_at_its_own_line() {
    let folder = Folder::new();
    folder.write("a.tidal", "d1 $ s \"bd\" # leslie 1\n\nd2 $ s \"hh\"");
    folder.write("b.tidal", "d3 $ s \"cp\"\n\nd4 $ fsat 2 $ s \"sd\"");
    let run = folder.run("events a.tidal --edit 1:b.tidal", "");
    assert!(run.status == 1 && run.err.contains("b.tidal:3:6"), "{run:?}");
}

#[test]
fn a_sample_accelerates_over_its_own_length_whatever_that_of_its_event() {
    let folder = Folder::new();
    let end = |score: &str| {
        folder.listing("render - --cycles 1 --wav a.wav", score);
        folder.left("a.wav").iter().rposition(|sample| sample.abs() > 1e-4).unwrap() as f32
    };
    let plain = end("d1 $ s \"oh ~!63\"");
    let short = end("d1 $ s \"oh ~!63\" # accelerate 2");
    assert_eq!(short, end("d1 $ s \"oh\" # accelerate 2"));
    assert!((0.45..0.65).contains(&(short / plain)), "{short} of {plain}");
}
