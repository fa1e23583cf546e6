use rockpool_engine::Phase;

use super::{CHROMATIC, Rig, TAP};

fn round(motif: &str, next: &str) -> String {
    format!(
        "(define (motif) (literal 2 \"{motif}\")) (define (round) (after motif {next})) (perform round {CHROMATIC})"
    )
}

/// A rule that is not last in its own `after`, and so has a way back.
fn arch(step: &str, arch: &str) -> String {
    format!("(define (step) (literal {step} \"0\"))\n{arch}\n(perform arch {CHROMATIC})")
}

const RISING: &str = "(define (arch) (after step (tra 3 arch) (tra -1 step)))";

#[test]
fn a_new_motif_is_heard_in_the_next_round_and_a_new_body_one_later() {
    let mut rig = Rig::new(&round("0 1", "round"));
    assert_eq!(rig.keys("1/2"), "60");
    assert_eq!(rig.evaluate(&round("0 5", "round")).keys("5/2"), "61 60");
    assert_eq!(rig.evaluate(&round("0 5", "(tra 2 round)")).timed("11"), "65@3 60@4 65@5 60@6 65@7 62@8 67@9 64@10");
}

#[test]
fn old_and_new_definitions_live_side_by_side() {
    let mut rig = Rig::new(&arch("1", RISING));
    assert_eq!(rig.timed("3/2"), "60@0 63@1");
    assert_eq!(rig.evaluate(&arch("3", RISING)).timed("3"), "66@2");
    let standing = rig.standing();
    assert_eq!((standing.name.as_str(), standing.depth, standing.branches), ("arch", 3, 1));
    assert_eq!(
        standing.old.iter().map(|old| old.text.as_str()).collect::<Vec<_>>(),
        ["(define (step) (literal 1 \"0\"))"]
    );

    assert_eq!(rig.evaluate(&arch("3", "(define arch step)")).timed("6"), "69@5");
    assert_eq!(rig.standing().old.iter().map(|old| old.name.as_str()).collect::<Vec<_>>(), ["arch", "step"]);
    assert_eq!(rig.timed("40"), "72@8 68@11 65@14 62@17 59@18");
    assert_eq!((rig.standing().phase, rig.standing().old.len()), (Phase::Ended, 0));
}

#[test]
fn an_edit_inside_a_window_counts_from_its_own_time() {
    let text = |degree| format!("(define (roll) (after (literal 1/100 \"{degree}\") (lambda () roll))) (perform roll)");
    let mut rig = Rig::new(&text(0));
    assert_eq!(rig.keys("3/200"), "60 60");
    assert_eq!(rig.evaluate(&text(1)).keys("1/20"), "62 62 62");
}

#[test]
fn a_knob_steers_from_the_moment_that_it_moves() {
    let mut rig = Rig::new(&format!("(define by (knob 1 -3 3)) {}", round("0", "(tra by round)")));
    assert_eq!(rig.keys("3"), "60 60");
    rig.inputs.knobs[0] = Some(1.0);
    assert_eq!(rig.keys("9"), "60 63 66");
    rig.inputs.knobs[0] = Some(1.0 / 3.0);
    assert_eq!(rig.keys("15"), "69 68 67");

    let mut rig = Rig::new("(define (roll) (after (tra (knob 1 0 2) (literal 1/100 \"0\")) roll)) (perform roll)");
    assert_eq!(rig.keys("3/200"), "62 62");
    rig.inputs.knobs[0] = Some(0.0);
    assert_eq!(rig.timed("1/25"), "60@1/50 60@3/100");
}

#[test]
fn an_unchanged_statement_carries_on_a_new_one_starts_and_a_removed_one_stops() {
    let text = |rest: &str| format!("{TAP}(define (up) (after tap (tra 1 up)))\n{rest}");
    let mut rig = Rig::new(&text("(perform up)"));
    assert_eq!(rig.keys("2"), "60 62");
    assert_eq!(rig.evaluate(&text("(perform (tra -7 up))\n( perform ; still\n up )")).keys("4"), "48 64 50 65");
    assert_eq!(rig.evaluate(&text("(perform (tra -7 up))")).keys("6"), "52 53");
    assert_eq!(rig.evaluate(&text("(perform up)")).timed("8"), "60@6 62@7");
    assert_eq!(rig.evaluate(&text("(perform up 120 'minor)")).keys("11"), "60 62 63");
}

#[test]
fn in_pattern_code_a_performance_outlasts_changes_to_its_sound_and_its_neighbours() {
    let text = |rest: &str| format!("{TAP}(define (up) (after tap (tra 1 up)))\n{rest}");
    let mut rig = Rig::new(&text("$: perform(up).s('sine')"));
    assert_eq!(rig.keys("2"), "60 62");
    assert_eq!(rig.evaluate(&text("$: perform(up, 'minor').room(1)")).keys("3"), "63");
    assert_eq!(rig.evaluate(&text("$: perform(up).add(note(12))\n$: perform(up, 'minor').room(1)")).keys("4"), "65 72");
    assert_eq!(rig.evaluate(&text("$: perform(up).add(note(12))")).keys("5"), "74");
}

#[test]
fn a_rule_that_the_text_has_lost_keeps_its_last_meaning() {
    let mut rig = Rig::with_tap("(define (inner) (after tap (tra 1 inner))) (define (outer) inner) (perform outer)");
    assert_eq!(rig.keys("2"), "60 62");
    assert_eq!(rig.evaluate("(define (outer) (after)) (perform outer)").keys("4"), "64 65");
}

#[test]
fn old_definitions_are_let_go_once_nothing_refers_to_them() {
    let mut rig = Rig::new(&arch("1", RISING));
    rig.until("2");
    rig.evaluate(&arch("1", "(define (arch) (after step (tra 1 (dur 0 step))))")).until("3");
    assert!(rig.scores[0].is_held());
    rig.evaluate(&round("0", "round")).until("4");
    assert_eq!(rig.scores.iter().map(|score| score.is_held()).collect::<Vec<_>>(), [false, false, true]);
    assert!(!rig.evaluate("").scores[2].is_held());
}

#[test]
fn any_number_of_evaluations_can_follow_one_another() {
    let mut rig = Rig::new(&round("0", "round"));
    for count in 1..400 {
        let text = format!(
            "(define (round) (after (literal 1/8 \"{}\") (lambda () round))) (perform round {CHROMATIC})",
            count % 12
        );
        let keys = rig.evaluate(&text).keys(&format!("{count}/8"));
        assert_eq!((keys, &rig.fault), ((60 + count % 12).to_string(), &None));
    }
}
