//! The knobs, as scores read them.

use crate::support::{CYCLE, keys, note_ons, playing};

#[test]
fn each_knob_is_read_by_its_number() {
    let mut host =
        playing(&(1..=16).map(|number| format!("$: \"0\".add(knob({number}, 0, 100))\n")).collect::<String>());
    for number in 1..=16 {
        host.automate(&format!("Knob {number}"), 0, f64::from(number) / 20.0).unwrap();
    }
    host.run(10, &[10]).unwrap();
    assert_eq!(note_ons(&host.recording), (1..=16).map(|number| (0, 5 * number)).collect::<Vec<_>>());
}

#[test]
fn a_change_counts_for_a_note_on_its_own_sample_and_not_for_one_a_sample_before() {
    // The second note starts in the middle of a window.
    let onset = CYCLE.div_ceil(7);
    for sizes in [[1], [512], [8192]] {
        for (change, key) in [(onset - 1, 80), (onset, 80), (onset + 1, 60)] {
            let mut host = playing(r#"note("0*7".add(knob(1, 40, 80)))"#);
            host.automate("Knob 1", change, 1.0).unwrap();
            host.run(onset + 1000, &sizes).unwrap();
            assert_eq!(note_ons(&host.recording), [(0, 60), (onset, key)], "buffers of {sizes:?}");
        }
    }
}

#[test]
fn a_knob_that_never_rests_loses_and_doubles_no_note() {
    let mut host = playing(r#"note("60*37").gain(knob(2, 0.5, 1))"#);
    for sample in (0..CYCLE).step_by(97) {
        host.automate("Knob 2", sample, (sample % 10) as f64 / 10.0).unwrap();
    }
    host.run(CYCLE, &[512]).unwrap();
    assert_eq!(note_ons(&host.recording), (0..37).map(|step| ((step * CYCLE).div_ceil(37), 60)).collect::<Vec<_>>());
}

#[test]
fn a_knob_can_shape_the_rhythm() {
    let mut host = playing("note(60).euclid(knob(1, 0, 4), 4)");
    host.automate("Knob 1", CYCLE, 1.0).unwrap();
    host.run(2 * CYCLE, &[512]).unwrap();
    assert_eq!(note_ons(&host.recording), [0, 2, 4, 5, 6, 7].map(|quarter| (quarter * CYCLE / 4, 60)));
}

#[test]
fn a_knob_can_drive_a_speed_a_chance_and_a_choice() {
    for (text, before, after) in [
        ("note(60).fast(knob(1, 1, 3))", vec![60; 2], vec![60; 3]),
        (r#"note("60*4").degradeBy(knob(1, -2, 1))"#, vec![60; 4], vec![]),
        (r#"note(knob(1, 0, 2).pick(["60", "61 62", "63 64 65"]))"#, vec![61, 62], vec![63, 64, 65]),
    ] {
        let mut host = playing(text);
        host.automate("Knob 1", CYCLE, 1.0).unwrap();
        host.run(2 * CYCLE, &[512]).unwrap();
        assert_eq!(keys(&host.recording), [before, after].concat(), "{text}");
    }
}

#[test]
fn a_knob_at_a_round_value_gives_a_round_number_far_into_the_song() {
    let mut host = playing("note(60).fast(knob(1, 0, 10))");
    host.automate("Knob 1", 0, 0.7).unwrap();
    host.transport.seek(40_000.0);
    host.run(CYCLE, &[512]).unwrap();
    assert_eq!(note_ons(&host.recording), (0..7).map(|step| ((step * CYCLE).div_ceil(7), 60)).collect::<Vec<_>>());
}

#[test]
fn a_slider_follows_the_first_free_knob() {
    let mut host = playing(r#"note("0*3".add(slider(61, 40, 80, 5))).gain(knob(1))"#);
    host.automate("Knob 2", 0, 21.0 / 40.0).unwrap();
    host.automate("Knob 2", CYCLE / 3, 0.1).unwrap();
    host.automate("Knob 2", CYCLE / 2, 1.0).unwrap();
    host.run(CYCLE, &[512]).unwrap();
    assert_eq!(keys(&host.recording), [61, 45, 80]);
}
