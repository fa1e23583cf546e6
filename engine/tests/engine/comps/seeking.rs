use nice_assert_no_alloc::assert_no_alloc;
use proptest::prelude::*;
use rockpool_engine::{Driver, Phase};

use super::{Rig, TAP};
use crate::laws::seeded;

const WALK: &str =
    "(define (cell) (choose (literal 1/4 \"0\") (literal 3/4 \"<2 4 5> 1\") (during tap (dur 1/3 (tra -7 tap)))))
(define (walk) (after (choose cell (tra 3 cell)) walk))
(perform walk)";

#[test]
fn a_seek_gives_the_notes_of_playing_from_the_start() {
    let whole = Rig::with_tap(WALK).until("400");
    let mut rig = Rig::with_tap(WALK);
    for (from, to) in [(300, 310), (7, 12), (7, 12), (305, 400), (0, 3), (100, 101)] {
        let expected: Vec<_> =
            whole.iter().filter(|note| (from..to).contains(&note.begin_beat.cycle())).cloned().collect();
        assert_eq!(rig.seek(from).until(&to.to_string()), expected, "{from}");
    }
}

#[test]
fn a_seek_forgets_edits_knobs_and_launch_times() {
    let text =
        |by| format!("{TAP}(define (up) (after tap (tra (+ {by} (knob 1 -1 1)) up))) (perform up 120 'chromatic)");
    let mut rig = Rig::new("");
    rig.until("4");
    assert_eq!(rig.evaluate(&text(1)).keys("7"), "60 61 62");
    assert_eq!(rig.evaluate(&text(2)).seek(5).keys("7"), "70 72");
    rig.inputs.knobs[0] = Some(1.0);
    assert_eq!(rig.keys("9"), "74 77");
    assert_eq!(rig.seek(10).keys("11"), "90");
    rig.inputs.knobs[0] = Some(0.0);
    assert_eq!(rig.seek(12).keys("13"), "72");
}

/// Plays a window as one buffer of 10 ms.
fn buffer(rig: &mut Rig, beat: i64, count: i64) -> usize {
    rig.driver.begin_buffer(0.01);
    rig.until(&format!("{}/24", 24 * beat + count)).len()
}

#[test]
fn a_long_way_is_caught_up_in_silence_over_several_buffers() {
    let mut rig = Rig::with_tap(WALK);
    assert_eq!(buffer(rig.seek(40_000), 40_000, 1), 0);
    assert!(rig.is_behind && rig.standing().phase == Phase::CatchingUp);
    for count in 2..=96 {
        _ = buffer(&mut rig, 40_000, count);
    }
    assert!(!rig.is_behind && rig.standing().phase == Phase::Playing);
    assert_eq!(rig.until("40020"), Rig::with_tap(WALK).seek(40_004).until("40020"));
}

#[test]
fn a_seek_that_was_prepared_for_misses_nothing() {
    let mut rig = Rig::with_tap(WALK);
    for _ in 0..200 {
        rig.driver.begin_buffer(0.01);
        assert_no_alloc(|| rig.driver.end_buffer(40_000.0, &rig.inputs));
    }
    let expected = Rig::with_tap(WALK).seek(40_000).until("40008");
    for _ in 0..10 {
        rig.driver.begin_buffer(0.01);
        assert_eq!(rig.seek(40_000).until("40008"), expected);
    }
}

#[test]
fn once_there_has_been_time_to_spare_no_seek_in_an_ordinary_song_misses_anything() {
    let whole = Rig::with_tap(WALK).until("1100");
    let mut rig = Rig::with_tap(WALK);
    for beat in [1000, 64, 63, 511, 1080, 300] {
        for _ in 0..100 {
            rig.driver.begin_buffer(64.0 / 48_000.0);
            assert_no_alloc(|| rig.driver.end_buffer(0.0, &rig.inputs));
        }
        rig.driver.begin_buffer(64.0 / 48_000.0);
        let mut found = rig.seek(beat).until(&format!("{}/24", 24 * beat + 1));
        assert!(!rig.is_behind, "{beat}");
        found.extend(rig.until(&(beat + 4).to_string()));
        assert!(
            found.iter().eq(whole.iter().filter(|note| (beat..beat + 4).contains(&note.begin_beat.cycle()))),
            "{beat}"
        );
    }
}

#[test]
fn a_copy_goes_on_as_its_model_does() {
    let mut rig = Rig::with_tap(WALK);
    let mut copy = Driver::new();
    rig.until("5");
    let cycle = rig.evaluate(&format!("{TAP}{}", WALK.replace("(tra 3 cell)) walk", "cell) (tra 1 walk)"))).cycle;
    assert_no_alloc(|| copy.copy_from(&rig.driver));
    let expected = rig.until("20");
    rig.driver = copy;
    rig.cycle = cycle;
    assert_eq!(rig.until("20"), expected);
}

/// A comp, and the notes and the length that it stands for, in twelfths of a beat.
type Model = (String, Vec<(i64, i64)>, i64);

fn comps() -> impl Strategy<Value = Model> {
    let literal = (0..5i64, 0..8i64, -3..4i64).prop_map(|(length, onset, degree)| {
        (format!("(literal {length}/12 '(({onset}/12 1 {degree} 1 1)))"), vec![(onset, degree)], length)
    });
    literal.prop_recursive(5, 40, 4, |inner| {
        let combined = (prop::collection::vec(inner.clone(), 0..4), any::<bool>()).prop_map(|(parts, is_after)| {
            let mut whole = (format!("({}", if is_after { "after" } else { "during" }), Vec::new(), 0);
            for (text, notes, length) in parts {
                let start = if is_after { whole.2 } else { 0 };
                whole.1.extend(notes.iter().map(|(onset, degree)| (start + onset, *degree)));
                (whole.0, whole.2) = (format!("{} {text}", whole.0), whole.2.max(start + length));
            }
            (whole.0 + ")", whole.1, whole.2)
        });
        let tweaked = (inner, 1..3i64, -2..3i64).prop_map(|((text, notes, length), times, by)| {
            let notes = notes.iter().map(|(onset, degree)| (onset * times, degree + by)).collect();
            (format!("(dur {times} (lambda () (tra {by} {text})))"), notes, length * times)
        });
        prop_oneof![2 => combined, 1 => tweaked]
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_machine_plays_what_a_comp_stands_for_from_any_beat((text, mut notes, _) in comps(), from in 0..3i64) {
        notes.retain(|(onset, _)| (12 * from..12 * 24).contains(onset));
        notes.sort_unstable();
        let found = Rig::new(&format!("(perform {text} 120 'chromatic)")).seek(from).until("24");
        let found: Vec<_> = found.iter().map(|note| ((note.begin_beat * 12.into()).cycle(), note.key as i64 - 60)).collect();
        prop_assert_eq!(found, notes);
    }
}
