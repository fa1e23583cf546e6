//! Comps, through the command.

use serde_json::Value;

use crate::folder::Folder;

#[test]
fn edits_steer_a_performance_in_events_from_any_cycle_and_in_render() {
    let folder = Folder::new();
    let text =
        |step: &str, arch: &str| format!("(define (step) (literal {step} \"0\")) {arch} (perform arch 90 'chromatic)");
    let rising = "(define (arch) (after step (tra 3 arch) (tra -1 step)))";
    folder.write("slow", text("3", rising));
    folder.write("top", text("3", "(define arch step)"));
    let score = text("1", rising);
    let edits = "--edit 13/35:slow --edit 3/4:top";
    let expected =
        [(0.0, 60), (1.0, 63), (2.0, 66), (5.0, 69), (8.0, 72), (11.0, 68), (14.0, 65), (17.0, 62), (18.0, 59)];
    for (options, skipped) in [("", 0), ("--step 1/7", 0), ("--from 2", 4)] {
        let listed = folder.run(&format!("events - --to 9 --json {edits} {options}"), &score).out;
        let keys = listed.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()["value"]["note"].as_i64());
        assert!(keys.eq(expected[skipped..].iter().map(|(_, key)| Some((*key).into()))), "{options}: {listed}");
    }
    for block in [1, 100_000] {
        folder.listing(&format!("render - --cycles 6 --rate 9000 --block {block} --midi a.mid {edits}"), &score);
        let midi = folder.midi("a.mid");
        assert_eq!(midi.microseconds_a_beat, 666_667);
        assert_eq!(midi.note_ons, expected);
    }
}

#[test]
fn a_rule_that_never_ends_is_named_and_the_other_lanes_are_still_listed() {
    let run = Folder::new().run("events - --to 1", "(define (a) (tra 1 a))\n(perform a)\n$: note(50)");
    assert!(run.status == 1 && run.out.contains("note=50") && run.err.contains("stopped in `a`"), "{run:?}");
}
