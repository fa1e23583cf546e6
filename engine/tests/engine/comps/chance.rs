//! A score must sound the same in every release. These are the notes that the first one played.

use super::Rig;

const DICE: &str = "(define (dice) (after (choose tap (tra 1 tap) (tra 2 tap) (tra 3 tap)) dice))\n";

fn dice(statements: &str) -> Rig {
    Rig::with_tap(&format!("{DICE}{statements}"))
}

#[test]
fn a_form_chooses_the_notes_that_it_always_has() {
    assert_eq!(dice("(perform dice)").keys("16"), "60 60 62 64 64 62 65 60 65 60 60 64 62 65 65 65");

    let mut seeded = dice("(perform dice)");
    seeded.inputs.seed = 7;
    assert_eq!(seeded.keys("16"), "62 62 65 64 64 62 62 60 65 65 60 60 60 60 64 60");
}

#[test]
fn a_comp_with_no_name_chooses_the_notes_that_it_always_has() {
    assert_eq!(dice("(perform (after dice))").keys("16"), "62 65 60 62 64 64 60 65 62 62 64 64 62 60 65 65");
}

#[test]
fn a_lane_chooses_the_notes_that_it_always_has() {
    assert_eq!(dice("$: perform(dice)").keys("16"), "60 60 62 64 64 62 65 60 65 60 60 64 62 65 65 65");
}

#[test]
fn a_second_performance_of_a_comp_chooses_the_other_notes_that_it_always_has() {
    let mut rig = dice("(perform dice)\n$: perform(dice).add(note(12))");
    assert_eq!(rig.keys("8"), "60 76 60 76 62 72 64 77 64 72 62 77 65 77 60 72");
}

#[test]
fn chance_in_a_literal_gives_the_notes_that_it_always_has() {
    let mut rig = Rig::new(r#"(define (bar) (after (literal 4 "[0|2|4] 1? <5 6> [3|7]") bar)) (perform bar)"#);
    assert_eq!(rig.keys("24"), "60 69 72 64 71 65 67 62 69 72 60 62 71 72 60 62 69 72 60 71 72");
}
