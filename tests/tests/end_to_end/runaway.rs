//! Lanes that ask for more than their budget.

use rockpool_host::Host;

use crate::support::{CYCLE, offs, ons, peak, play, playing, stop};

fn samples_of(host: &Host, key: u8) -> Vec<usize> {
    ons(&host.recording).into_iter().filter(|note| note.1 == key).map(|note| note.0).collect()
}

fn sixteenths(cycles: usize) -> Vec<usize> {
    (0..16 * cycles).map(|step| step * CYCLE / 16).collect()
}

#[test]
fn any_number_of_them_move_no_note_of_another_lane() {
    let endless =
        ["s(\"bd*1e9\")", "\"1*96\".fmap(v => { for (;;) {} })", "\"1*96\".bind(again)", "n(\"0 .. <1e12 1e9>\")"];
    for count in [1, 4, 400] {
        let lanes: String = endless.iter().cycle().take(count).map(|lane| format!("$: {lane}\n")).collect();
        let mut host = playing(&format!("const again = v => pure(v).bind(again)\n{lanes}$: note(\"70*16\")"));
        host.run(2 * CYCLE, &[64]).unwrap();
        stop(&mut host);
        assert_eq!(samples_of(&host, 70), sixteenths(2));
    }
}

#[test]
fn one_that_a_knob_drives_away_comes_back_with_the_knob() {
    let mut host = playing("$: note(\"60*16\").fast(knob(1, 1, 1e9))\n$: note(\"70*16\")");
    for (sample, value) in [(0, 0.0), (CYCLE / 2, 1.0), (CYCLE, 0.5), (3 * CYCLE / 2, 0.0)] {
        host.automate("Knob 1", sample, value).unwrap();
    }
    host.run(2 * CYCLE, &[512]).unwrap();
    stop(&mut host);
    assert_eq!(samples_of(&host, 70), sixteenths(2));
    assert_eq!(samples_of(&host, 60), [&sixteenths(2)[..8], &sixteenths(2)[24..]].concat());
}

#[test]
fn a_flood_of_notes_within_the_budget_takes_no_note_or_voice_from_another_lane() {
    let tune = "$: note(\"70*4\").s('sine').release(0.4).pan(1)";
    let flood = "$: note(\"60\").s('sine').fast(60000).duration(1).gain(0.001).pan(0)\n".repeat(18);
    let [alone, crowded] = ["", &flood[..flood.len() / 18]].map(|others| play(&format!("{others}{tune}"), CYCLE / 2));
    let difference = alone.right.iter().zip(&crowded.right).map(|(alone, crowded)| alone - crowded);
    assert!(peak(&difference.collect::<Vec<_>>()) < 1e-4 && peak(&crowded.left) > 0.001);

    let mut host = playing(&format!("{flood}{tune}"));
    host.run(CYCLE / 2 + 1, &[512]).unwrap();
    let ends = offs(&host.recording).into_iter().filter(|note| note.1 == 70).map(|note| note.0);
    assert_eq!(ends.collect::<Vec<_>>(), [CYCLE / 4, CYCLE / 2]);
    assert_eq!(samples_of(&host, 70), [0, CYCLE / 4, CYCLE / 2]);
    stop(&mut host);
}

#[test]
fn a_flood_that_was_heard_takes_no_voice_from_the_bounce_after_it() {
    let [first, later] = [0, CYCLE / 8].map(|heard| {
        let mut host = playing("note(60).s('sine').fast(20000).gain(0.01)");
        host.run(heard, &[512]).unwrap();
        host.activate_offline(48_000.0).unwrap();
        host.forget();
        host.run(CYCLE / 16, &[512]).unwrap();
        host.recording.left.clone()
    });
    assert!(peak(&first) > 0.0 && first == later);
}
