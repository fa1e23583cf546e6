use rockpool_engine::{Inputs, Moment, Now, Scratch};

use super::{Rig, TAP};
use crate::support::{describe, span};

fn climb(by: i32, lanes: &str) -> String {
    format!("{TAP}(define (up) (after tap (lambda () (tra {by} up))))\n{lanes}")
}

fn rig(lanes: &str) -> Rig {
    Rig::new(&climb(1, lanes))
}

#[test]
fn a_performance_is_a_pattern_of_note_velocity_and_midichan() {
    let Rig { scores, driver, mut scratch, .. } = rig("perform(up, 'dorian').s(\"triangle\")");
    let answer = scores[0].query_with(driver.processes(), 0, span(0, 1), &Inputs::default(), &mut scratch);
    let third = answer.events().nth(2).unwrap();
    assert_eq!(describe(third.value()), "{midichan=1,note=63,s=triangle,velocity=0.5039}");
    assert_eq!(third.whole().map(|whole| format!("{}..{}", whole.begin, whole.end)).unwrap(), "1/2..3/4");
}

#[test]
fn its_scale_can_have_a_tonic_and_be_a_pattern() {
    assert_eq!(rig("perform(up, 'D3:minor:pentatonic')").keys("3"), "50 53 55");
    assert_eq!(rig("perform(up, 'A:minor')").keys("3"), "69 71 72");
    assert_eq!(rig("perform(tap(), \"<minor major>\")").keys("8"), "60");
    assert_eq!(rig("perform('up', \"<minor major>\")").keys("8"), "60 62 63 65 67 69 71 72");
}

#[test]
fn time_functions_reach_ahead_and_back() {
    assert_eq!(rig("perform(up).fast(2)").timed("2"), "60@0 62@1/2 64@1 65@3/2");
    assert_eq!(rig("perform(up).rev()").keys("8"), "65 64 62 60 72 71 69 67");
    assert_eq!(rig("perform(up).off(3/8, x => x.add(note(12)))").keys("4"), "60 62 72 64 74 65 76");
    assert_eq!(rig("perform(up).ribbon(0, 1/2)").keys("5"), "60 62 60 62 60");
    assert_eq!(rig("perform(up).mask(\"<1 0 1>\")").keys("10"), "60 62 64 65 74 76");
    assert_eq!(rig("\"<0 1>\".pick([perform(up), perform(up).ply(2)])").keys("6"), "60 62 64 65 67 67 69 69");
}

#[test]
fn readers_that_drift_far_apart_each_get_the_same_piece() {
    let text = |lane| format!("{TAP}(define (on) (after (choose tap (tra 1 tap) (tra 2 tap)) on))\n{lane}");
    let mut apart: Vec<_> = ["perform(on)", "perform(on).fast(3)", "perform(on).early(100)"]
        .into_iter()
        .flat_map(|lane| Rig::new(&text(lane)).until("200"))
        .map(|note| (note.begin_beat, note.key as i32))
        .collect();
    apart.sort();
    assert_eq!(apart.len(), 200 + 3 * 200 + 200);
    let together = Rig::new(&text("perform(on).superimpose(fast(3), early(100))")).until("200");
    assert_eq!(together.iter().map(|note| (note.begin_beat, note.key as i32)).collect::<Vec<_>>(), apart);
}

#[test]
fn an_echo_repeats_what_was_played_before_an_edit() {
    let lane = "perform(up, 'chromatic').off(1, x => x.add(note(24)))";
    let mut rig = rig(lane);
    assert_eq!(rig.keys("3/2"), "60 61");
    assert_eq!(rig.evaluate(&climb(3, lane)).keys("7"), "62 65 68 84 71 85 74 86");
}

#[test]
fn one_that_is_sped_up_still_starts_at_its_launch() {
    let mut rig = rig("");
    rig.until("8");
    assert_eq!(rig.evaluate(&climb(1, "perform(up).fast(3/2)")).timed("10"), "60@8 62@26/3 64@28/3");
}

#[test]
fn one_that_keeps_restarting_plays_the_newest_definitions() {
    let lane = "perform(up, 'chromatic').restart(\"1\")";
    let mut rig = rig(lane);
    assert_eq!(rig.keys("8"), "60 61 62 63 60 61 62 63");
    assert_eq!(rig.evaluate(&climb(2, lane)).keys("12"), "60 62 64 66");
}

#[test]
fn a_comp_does_not_hide_a_function_of_its_name_and_can_be_passed_around() {
    let text = "(define (note) (tra 1 tap))\n$: stack(...[note, tap].map(it => perform(it)), note(50))";
    assert_eq!(Rig::with_tap(text).keys("4"), "50 60 62");
    assert_eq!(rig("pure(0).innerBind(() => perform(up))").keys("3"), "60 62 64");
}

#[test]
fn temporal_code_can_follow_a_performance() {
    let Rig { scores, mut driver, inputs, mut scratch, .. } =
        rig("const tune = perform(up)\nprocess: { key = tune + 0 }");
    let at = Moment { seconds: 1.0, beats: 2.0, cycles: 0.501 };
    let now = Now { at, passed: 0.499, beats_per_second: 2.0, cycles_per_second: 0.5 };
    driver.tick(&scores[0], &now, &inputs, &mut scratch, |_| panic!("a remark"));
    assert_eq!(driver.processes().value(0), 64.0);
}

#[test]
fn a_long_query_has_every_note_and_one_without_processes_says_why_it_has_none() {
    let Rig { scores, driver, .. } = Rig::with_tap("(define (on) (after tap on)) (perform on)");
    let inputs = Inputs::default();
    let mut scratch = Scratch::offline();
    assert_eq!(
        scores[0].query_with(driver.processes(), 0, span(-1, 2000), &inputs, &mut scratch).events().count(),
        8000
    );
    let fault = scores[0].query(0, span(0, 1), &inputs, &mut scratch).fault().unwrap();
    assert_eq!(scores[0].explain(fault).message, "a performance has no notes until it plays");
}
