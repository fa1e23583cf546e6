use std::ops::Range;

use nice_assert_no_alloc::assert_no_alloc;
use proptest::prelude::*;
use proptest::sample::select;
use rockpool_engine::{Driver, Phase};

use super::{Note, Rig, TAP};
use crate::laws::count_telling_cases;

const WALK: &str =
    "(define (cell) (choose (literal 1/4 \"0\") (literal 3/4 \"<2 4 5> 1\") (during tap (dur 1/3 (tra -7 tap)))))
(define (walk) (after (choose cell (tra 3 cell)) walk))
(perform walk)";

/// The notes that start in some beats. There must be some, or else silence would pass for them.
#[track_caller]
fn within(notes: &[Note], beats: Range<i64>) -> Vec<Note> {
    let found: Vec<_> = notes.iter().filter(|note| beats.contains(&note.begin_beat.cycle())).cloned().collect();
    assert!(!found.is_empty(), "no note starts in {beats:?}");
    found
}

/// The notes of the walk in some beats, when there is all the time that it takes to get there.
#[track_caller]
fn unhurried(beats: Range<i64>) -> Vec<Note> {
    let notes = Rig::with_tap(WALK).seek(beats.start).until(&beats.end.to_string());
    within(&notes, beats)
}

#[test]
fn a_seek_gives_the_notes_of_playing_from_the_start() {
    let whole = Rig::with_tap(WALK).until("400");
    let mut rig = Rig::with_tap(WALK);
    for (from, to) in [(300, 310), (7, 12), (7, 12), (305, 400), (0, 3), (100, 101)] {
        let expected = within(&whole, from..to);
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

/// Plays up to so many windows after a beat, as one buffer of 10 ms. Gives the number of notes.
fn buffer(rig: &mut Rig, beat: i64, windows: i64) -> usize {
    rig.driver.begin_buffer(0.01);
    rig.until(&format!("{}/24", 24 * beat + windows)).len()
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
    assert_eq!(rig.until("40020"), unhurried(40_004..40_020));
}

#[test]
fn a_seek_that_was_prepared_for_misses_nothing() {
    let mut rig = Rig::with_tap(WALK);
    for _ in 0..200 {
        rig.driver.begin_buffer(0.01);
        assert_no_alloc(|| rig.driver.end_buffer(40_000.0, &rig.inputs));
    }
    let expected = unhurried(40_000..40_008);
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
        assert_eq!(found, within(&whole, beat..beat + 4), "{beat}");
    }
}

#[test]
fn a_copy_goes_on_as_its_model_does() {
    let mut rig = Rig::with_tap(WALK);
    let mut copy = Driver::new();
    rig.until("5");
    let cycle = rig.evaluate(&format!("{TAP}{}", WALK.replace("(tra 3 cell)) walk", "cell) (tra 1 walk)"))).cycle;
    assert_no_alloc(|| copy.copy_from(&rig.driver));
    let expected = within(&rig.until("20"), 5..20);
    rig.driver = copy;
    rig.cycle = cycle;
    assert_eq!(rig.until("20"), expected);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct ModelNote {
    /// Of a beat, from the start of the comp.
    twelfths: i64,
    degree: i64,
}

/// A comp, and what it stands for.
#[derive(Clone, Debug)]
struct Model {
    text: String,
    onsets: Vec<ModelNote>,
    length_twelfths: i64,
}

impl Model {
    fn literal(length_twelfths: i64, onset: ModelNote) -> Self {
        let text = format!("(literal {length_twelfths}/12 '(({}/12 1 {} 1 1)))", onset.twelfths, onset.degree);
        Self { text, onsets: vec![onset], length_twelfths }
    }

    /// The `word` is `after` or `during`.
    fn combined(word: &str, parts: Vec<Self>) -> Self {
        let mut whole = Self { text: format!("({word}"), onsets: Vec::new(), length_twelfths: 0 };
        for part in parts {
            let start = if word == "after" { whole.length_twelfths } else { 0 };
            whole.text += &format!(" {}", part.text);
            whole
                .onsets
                .extend(part.onsets.iter().map(|onset| ModelNote { twelfths: start + onset.twelfths, ..*onset }));
            whole.length_twelfths = whole.length_twelfths.max(start + part.length_twelfths);
        }
        whole.text.push(')');
        whole
    }

    fn tweaked(self, times: i64, degrees: i64) -> Self {
        let tweak = |onset: &ModelNote| ModelNote { twelfths: onset.twelfths * times, degree: onset.degree + degrees };
        Self {
            text: format!("(dur {times} (lambda () (tra {degrees} {})))", self.text),
            onsets: self.onsets.iter().map(tweak).collect(),
            length_twelfths: self.length_twelfths * times,
        }
    }
}

fn models() -> impl Strategy<Value = Model> {
    let literal = (0..5i64, 0..8i64, -3..4i64)
        .prop_map(|(length, twelfths, degree)| Model::literal(length, ModelNote { twelfths, degree }));
    literal.prop_recursive(5, 40, 4, |inner| {
        let combined = (prop::collection::vec(inner.clone(), 0..4), select(&["during", "after"][..]))
            .prop_map(|(parts, word)| Model::combined(word, parts));
        let tweaked = (inner, 1..3i64, -2..3i64).prop_map(|(model, times, degrees)| model.tweaked(times, degrees));
        prop_oneof![2 => combined, 1 => tweaked]
    })
}

#[test]
fn the_machine_plays_what_a_comp_stands_for_from_any_beat() {
    let sounding = count_telling_cases(150, (models(), 0..3i64), |(model, first_beat)| {
        let mut expected = model.onsets;
        expected.retain(|onset| (12 * first_beat..12 * 24).contains(&onset.twelfths));
        expected.sort_unstable();
        let mut rig = Rig::new(&format!("(perform {} 120 'chromatic)", model.text));
        let onset =
            |note: &Note| ModelNote { twelfths: (note.begin_beat * 12.into()).cycle(), degree: note.key as i64 - 60 };
        let found: Vec<_> = rig.seek(first_beat).until("24").iter().map(onset).collect();
        assert_eq!(found, expected);
        assert_eq!(rig.fault, None);
        !found.is_empty()
    });
    assert!(sounding > 40, "only {sounding} comps have notes");
}
