//! Lanes that ask for more than their budget.

use crate::sample_folder::{SampleFolder, WavFormat};
use crate::support::{CYCLE, assert_audible, note_offs, note_ons, onsets_of, peak, play, playing, stop};

/// The samples in one of the 96 windows of a cycle.
const WINDOW: usize = CYCLE / 96;

fn sixteenths(cycles: usize) -> Vec<usize> {
    (0..16 * cycles).map(|step| step * CYCLE / 16).collect()
}

#[test]
fn any_number_of_runaway_lanes_are_silent_and_move_no_note_of_another_lane() {
    let endless =
        ["s(\"bd*1e9\")", "\"1*96\".fmap(v => { for (;;) {} })", "\"1*96\".bind(again)", "n(\"0 .. <1e12 1e9>\")"];
    for count in [1, 4, 400] {
        let lanes: String = endless.iter().cycle().take(count).map(|lane| format!("$: {lane}\n")).collect();
        let mut host = playing(&format!("const again = v => pure(v).bind(again)\n{lanes}$: note(\"70*16\")"));
        host.run(2 * CYCLE, &[64]).unwrap();
        stop(&mut host);
        assert_eq!(onsets_of(&host.recording, 70), sixteenths(2));
        assert_eq!(note_ons(&host.recording).len(), 32, "a lane past its budget has played");
    }
}

/// A lane with a note in each window, which first goes round a loop as often as `turns` says.
fn working(turns: &str) -> Vec<usize> {
    let score = format!("\"{turns}\".segment(96).fmap(turns => {{ for (let i = 0; i < turns; i++) {{}} return 60 }})");
    onsets_of(&play(&score, CYCLE), 60)
}

fn windows_from(first: usize) -> Vec<usize> {
    (first..96).map(|window| window * WINDOW).collect()
}

#[test]
fn a_lane_that_has_overrun_is_rationed_until_it_passes_a_trial_within_a_quarter_cycle() {
    // A thousand turns take more than any ration, and less than a whole budget.
    assert_eq!(working("1000"), windows_from(0));
    assert_eq!(working("1e9 1@95"), windows_from(1));

    let rationed = working("1e9 1000@95");
    let trial = rationed[0] / WINDOW;
    assert!((12..=25).contains(&trial), "the lane is back in window {trial}");
    assert_eq!(rationed, windows_from(trial));
}

#[test]
fn a_lane_starts_at_most_256_notes_in_a_window_and_in_a_bounce_all_that_it_has() {
    let score = "note(60).fast(96 * 500)";
    let live = play(score, 2 * WINDOW);
    let first_of_each_window: Vec<_> =
        (0..2).flat_map(|window| (0..256).map(move |note| window * WINDOW + 2 * note)).collect();
    assert_eq!(onsets_of(&live, 60), first_of_each_window);

    let mut bounce = playing(score);
    bounce.activate_offline(48_000.0).unwrap();
    bounce.run(2 * WINDOW, &[512]).unwrap();
    assert_eq!(onsets_of(&bounce.recording, 60).len(), 2 * 500);
}

#[test]
fn a_dense_lane_starts_128_voices_at_once_and_then_500_a_second() {
    // Each voice shows as one sample that is not zero.
    let folder = SampleFolder::with_ramp();
    folder.write("click.wav", WavFormat::FLOAT_MONO, 0.001, |time, _| if time == 0.0 { 0.5 } else { 0.0 });
    let mut host = folder.playing("s('click').fast(96 * 100)");
    host.run(48_000, &[512]).unwrap();
    let voices = host.recording.left.iter().filter(|sample| **sample != 0.0).count();
    assert_eq!(note_ons(&host.recording).len(), 4800);
    assert!(voices.abs_diff(128 + 500) <= 1, "{voices} voices");
}

#[test]
fn a_lane_that_a_knob_drives_away_comes_back_with_the_knob() {
    let mut host = playing("$: note(\"60*16\").fast(knob(1, 1, 1e9))\n$: note(\"70*16\")");
    for (sample, value) in [(0, 0.0), (CYCLE / 2, 1.0), (CYCLE, 0.5), (3 * CYCLE / 2, 0.0)] {
        host.automate("Knob 1", sample, value).unwrap();
    }
    host.run(2 * CYCLE, &[512]).unwrap();
    stop(&mut host);
    assert_eq!(onsets_of(&host.recording, 70), sixteenths(2));
    assert_eq!(onsets_of(&host.recording, 60), [&sixteenths(2)[..8], &sixteenths(2)[24..]].concat());
}

#[test]
fn a_flood_of_notes_within_the_budget_takes_no_note_or_voice_from_another_lane() {
    let tune = "$: note(\"70*4\").s('sine').release(0.4).pan(1)";
    let flood = "$: note(\"60\").s('sine').fast(60000).duration(1).gain(0.001).pan(0)\n";
    let alone = play(tune, CYCLE / 2);
    let crowded = play(&format!("{flood}{tune}"), CYCLE / 2);
    assert_audible(&alone.right);
    assert_audible(&crowded.left);
    let difference: Vec<_> = alone.right.iter().zip(&crowded.right).map(|(alone, crowded)| alone - crowded).collect();
    assert!(peak(&difference) < 1e-4);

    let mut host = playing(&format!("{}{tune}", flood.repeat(18)));
    host.run(CYCLE / 2 + 1, &[512]).unwrap();
    let ends = note_offs(&host.recording).into_iter().filter(|(_, key)| *key == 70).map(|(sample, _)| sample);
    assert_eq!(ends.collect::<Vec<_>>(), [CYCLE / 4, CYCLE / 2]);
    assert_eq!(onsets_of(&host.recording, 70), [0, CYCLE / 4, CYCLE / 2]);
    stop(&mut host);
}

#[test]
fn a_flood_that_was_heard_takes_no_voice_from_the_bounce_after_it() {
    let bounce_after = |heard| {
        let mut host = playing("note(60).s('sine').fast(20000).gain(0.01)");
        host.run(heard, &[512]).unwrap();
        host.activate_offline(48_000.0).unwrap();
        host.forget();
        host.run(CYCLE / 16, &[512]).unwrap();
        host.recording.left.clone()
    };
    let fresh = bounce_after(0);
    assert_audible(&fresh);
    assert!(bounce_after(CYCLE / 8) == fresh);
}
