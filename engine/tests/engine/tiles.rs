//! Tiles as a score writes them.

use nice_assert_no_alloc::assert_no_alloc;
use proptest::prelude::*;
use proptest::sample::select;
use rockpool_engine::{Easel, Figure, Inputs, Processes, Scratch, Span, Time};

use crate::laws::samples;
use crate::support::{
    assert_all_same, assert_same, attempt, error, onsets, query, query_with, score, span, timeline, values,
};

#[test]
fn a_pickup_comes_before_the_bar_in_any_cycle() {
    let text = r#"tile("c4 d4 e4", 3/8).coreset().then(tile("f4 g4", 1)).loop()"#;
    assert_eq!(timeline(text, 1), "f4@0..1/2 g4@1/2..1 c4@5/8..3/4 d4@3/4..7/8 e4@7/8..1");
    for cycle in [-3, 1_000_000_007] {
        let found = onsets(&score(text), Span::new(Time::from(cycle) + Time::new(5, 8), (cycle + 1).into()));
        assert_eq!(found.iter().map(|onset| onset.value.as_str()).collect::<Vec<_>>(), ["c4", "d4", "e4"]);
    }
}

#[test]
fn each_operation_moves_notes_and_length_as_its_table_says() {
    let cases = [
        ("a.then(b)", "a@0..1/2 b@1/2..3/4 z@3/4..7/4"),
        ("a.then(wait(-1/4), b)", "a@0..1/2 b@1/4..1/2 z@1/2..3/2"),
        ("a.reset().then(b)", "b@0..1/4 a@0..1/2 z@1/4..5/4"),
        ("a.then(b.coreset())", "a@0..1/2 b@1/4..1/2 z@1/2..3/2"),
        ("a.then(b.inverse())", "a@0..1/2 b@1/4..1/2 z@1/4..5/4"),
        ("a.then(a.then(b).inverse(), wait(1))", "a@0..1/2 b@1/4..1/2 z@3/4..7/4"),
        ("b.times(2)", "b@0..1/4 b@1/4..1/2 z@1/2..3/2"),
        ("a.times(0)", "z@0..1"),
        ("a.delay(1/3)", "a@1/3..5/6 z@5/6..11/6"),
        ("a.then(b).stretch(2)", "a@0..1 b@1..3/2 z@3/2..5/2"),
        ("b.times(4).play(1/4, 3/4)", "b@1/4..1/2 b@1/2..3/4 z@1..2"),
        ("b.times(4).play(1/4, 1).play(0, 1/2).stretch(2)", "b@1/2..1 z@2..3"),
        ("a.play(1/8, 1).then(a.play(0, 1/8))", "a@1/2..1 z@1..2"),
        ("wait(1).then(b.times(3).delay(-1/4).start())", "b@1..5/4 b@5/4..3/2 z@3/2..5/2"),
        ("wait(1).then(b.times(3).delay(-1/4).stop())", "b@3/4..1 z@3/2..5/2"),
    ];
    for (tile, expected) in cases {
        let text = format!("const a = tile(\"a\", 1/2), b = tile(\"b\", 1/4); {tile}.then(tile(\"z\")).once()");
        assert_eq!(timeline(&text, 4), expected, "{tile}");
    }
}

#[test]
fn a_tile_is_the_first_cycle_with_its_tails() {
    assert_eq!(timeline(r#"tile("<a b> c", 1/2).loop()"#, 1), "a@0..1/4 c@1/4..1/2 a@1/2..3/4 c@3/4..1");
    assert_eq!(timeline(r#"tile("a b".late(1/4), 1).once()"#, 2), "a@1/4..3/4 b@3/4..5/4");
    let tail = query(&score(r#"tile("a/3", 1).loop()"#), span(2, 3));
    assert_eq!(tail.iter().map(|event| event.whole.unwrap()).collect::<Vec<_>>(), [span(0, 3), span(1, 4), span(2, 5)]);
    assert_eq!(values(r#"tile("a b c", 3).reset().then(wait(1)).loop()"#, 1), "a b c");
}

#[test]
fn moves_transpose_and_a_loop_starts_each_copy_at_the_same_pitch() {
    assert_eq!(values(r#"tile("c4", 1/3).then(rise(2)).times(3).loop()"#, 2), "c4 D4 E4 c4 D4 E4");
    assert_eq!(
        values(r#"tile(note(60), 1/2).transpose(7).then(tile(note(60), 1/2)).once()"#, 1),
        "{note=67} {note=60}"
    );
    assert_eq!(values(r#"tile("0", 1/2).then(rise(2)).times(2).loop().scale("C4:minor")"#, 1), "C4 Eb4");
    assert_eq!(values(r#"wait(1).then(tile("60").then(rise(5)).coreset(), tile("60")).once()"#, 2), "55 60");
}

#[test]
fn notes_are_a_set_so_no_law_and_no_pair_of_windows_doubles_one() {
    let a = r#"tile(note("c4 [e4,g4]").s("saw:1"), 3/4).then(rise(3), tile("1 2", 1/2))"#;
    let laws = [
        format!("{a}.then({a}.inverse(), {a})"),
        format!("{a}.reset().then({a})"),
        format!("{a}.play(0, 3/8).reset().then({a}.play(3/8, 9))"),
    ];
    let plain = format!("{a}.loop()");
    assert_ne!(values(&plain, 1), "");
    for law in &laws {
        assert_same(&format!("{law}.loop()"), &plain);
    }
    assert_eq!(values(r#"tile("c4").reset().then(tile("b3").transpose(1), wait(0)).once()"#, 1), "c4");
}

#[test]
fn a_looped_tile_is_a_pattern_like_any_other_in_any_windows() {
    assert_all_same(&[
        (r#"tile("a [b c]").loop()"#, r#""a [b c]""#),
        (
            r#"s(tile("a b", 1/2).then(tile("c", 1/2)).loop()).rev().every(2, fast(2))"#,
            r#"s("a b c@2").rev().every(2, fast(2))"#,
        ),
        (r#"tile(tile("a b", 1/2).loop(), 2).loop()"#, r#""a b""#),
    ]);
    let score = score(r#"tile("a b c", 5/7).coreset().then(tile("d/2", 2/3)).loop()"#);
    let pieces =
        (0..96 * 3).flat_map(|index| onsets(&score, Span::new(Time::new(index, 96), Time::new(index + 1, 96))));
    let at_once = onsets(&score, span(0, 3));
    assert!(!at_once.is_empty());
    assert_eq!(pieces.collect::<Vec<_>>(), at_once);
}

#[test]
fn a_tile_still_follows_its_knobs() {
    let score = score("tile(note(knob(1, 0, 100)).segment(1), 2).loop()");
    let mut inputs = Inputs::default();
    inputs.knobs[0] = Some(0.7);
    assert_eq!(query_with(&score, span(0, 1), &inputs)[0].value, "{note=70}");
}

#[test]
fn a_long_piece_costs_a_window_only_what_sounds_in_it() {
    let text = r#"let all = tile("pedal", 5000).reset()
                  for (let i = 0; i < 20000; i++) all = all.then(tile(pure(i), 1/4))
                  all.loop()"#;
    let score = score(text);
    let mut scratch = Scratch::live();
    let answer = score.query(0, Span::new(4999.into(), Time::new(4999 * 96 + 1, 96)), &Inputs::default(), &mut scratch);
    assert_eq!((answer.fault(), answer.events().count()), (None, 2));
}

#[test]
fn a_mistake_is_shown_at_its_call() {
    let cases = [
        (r#"tile("a").reset().loop()"#, "loop()", "above zero"),
        (r#"tile("a").inverse().loop()"#, "loop()", "above zero"),
        (r#"tile("a", 0)"#, r#"tile("a", 0)"#, "above zero"),
        (r#"tile("a").stretch(-1)"#, "stretch(-1)", "above zero"),
        (r#"tile("a").times(-1)"#, "times(-1)", "negative"),
        (r#"tile("a").times(1e9).loop()"#, "times(1e9)", "too many steps"),
        (r#"tile("a").then(walk(1))"#, "then(walk(1))", "mixes media"),
        (r#"tile("a").color('red')"#, "color('red')", "mixes media"),
        ("walk(1).then(circle(1))", "then(circle(1))", "mixes media"),
        (r#"tile("a").then("b")"#, r#"then("b")"#, "expected a tile, found a pattern"),
        (r#"tile("a").fast(2)"#, "fast(2)", "a tile has no such function"),
        (r#"$: tile("a")"#, r#"tile("a")"#, "expected a pattern, found a tile"),
        ("walk(1)", "walk(1)", "expected a pattern, found a tile"),
        ("walk(1).delay(1).loop()", "loop()", "no notes"),
        (r#"draw(tile("a"))"#, r#"draw(tile("a"))"#, "cannot be drawn"),
        ("circle(1).inverse()", "inverse()", "no inverse"),
        ("walk(1).then(resize(0)).coreset()", "coreset()", "no inverse"),
        ("walk(1).color('reed')", "color('reed')", "no colour"),
        ("walk(1/0)", "walk(1/0)", "expected a number"),
        ("draw(shift(1, 2))", "shift(1, 2)", "takes 3 arguments"),
        ("draw(circle(1), 2)", "draw(circle(1), 2)", "3 to 128"),
    ];
    for (text, place, message) in cases {
        let error = error(text);
        assert!(error.message.contains(message), "{text}: {error}");
        assert_eq!(&text[error.range], place, "{text}");
    }
}

/// Random tiles made of these atoms. Each `#` becomes a number, or something in the place of one.
fn tiles(atoms: &'static [&'static str]) -> impl Strategy<Value = String> {
    const NUMBERS: &[&str] = &["0", "1", "2", "3", "1/3", "-1", "600", "1e18", "-1e300", "1e-6", "sine"];
    const METHODS: &[&str] =
        &["times(#)", "reset()", "coreset()", "inverse()", "delay(#)", "stretch(#)", "start()", "play(#, #)"];
    let filled = |calls| {
        (select(calls), select(NUMBERS), select(NUMBERS))
            .prop_map(|(call, a, b): (&str, _, _)| call.replacen('#', a, 1).replace('#', b))
    };
    filled(atoms).prop_recursive(4, 12, 2, move |inner| {
        let wrapped = (inner.clone(), filled(METHODS)).prop_map(|(tile, method)| format!("{tile}.{method}"));
        prop_oneof![wrapped, (inner.clone(), inner).prop_map(|(a, b)| format!("{a}.then({b})"))]
    })
}

#[test]
fn no_tile_panics_or_allocates_on_the_audio_thread() {
    let atoms = &[r#"tile("c4 [e4,g4]/2")"#, "tile(sine, #)", "rise(#)", "wait(#)"];
    let mut scratch = Scratch::live();
    let mut sounding = 0;
    for tile in samples(tiles(atoms), 400) {
        let score = score(&format!("pure(0).innerBind(() => {tile}.loop())"));
        for begin in [Time::ZERO, Time::new(-7, 2), Time::from(1 << 60)] {
            let window = Span::new(begin, begin + Time::new(1, 2));
            let events = assert_no_alloc(|| score.query(0, window, &Inputs::default(), &mut scratch).events().count());
            if events > 0 {
                sounding += 1;
            }
        }
    }
    // Many of the tiles are refused, which shows little.
    assert!(sounding > 100, "only {sounding} windows have events");
}

#[track_caller]
fn assert_well_formed(figure: &Figure, text: &str) {
    for line in &figure.lines {
        assert!(line.ends.as_flattened().iter().all(|coordinate| coordinate.is_finite()), "{text}");
    }
    for vertex in &figure.vertices {
        assert!(vertex.position.into_iter().chain(vertex.normal).all(f32::is_finite), "{text}");
    }
    for index in figure.triangles.as_flattened() {
        assert!((*index as usize) < figure.vertices.len(), "{text}");
    }
}

#[test]
fn every_frame_is_finite_or_refused() {
    let flat = tiles(&["walk(#)", "turn(#)", "resize(#, #)", "toggle()", "animate(t => walk(t * #))"]);
    let solid = tiles(&[
        "circle(#)",
        "circle(1).then(shift(0, #, 1), circle(#))",
        "tilt(#)",
        "resize(#)",
        "shear(#)",
        "lift()",
    ]);
    let mut easel = Easel::default();
    let mut with_lines = 0;
    let mut with_triangles = 0;
    for tile in samples(prop_oneof![flat, solid], 400) {
        let text = format!("draw({tile}, 3)");
        let Ok(score) = attempt(&text) else { continue };
        let Ok(figure) = score.draw(&Processes::new(), Time::new(1, 3), &Inputs::default(), &mut easel) else {
            continue;
        };
        assert_well_formed(figure, &text);
        if !figure.lines.is_empty() {
            with_lines += 1;
        }
        if !figure.triangles.is_empty() {
            with_triangles += 1;
        }
    }
    // A refused or empty frame is finite whatever the engine does.
    assert!(with_lines > 20, "only {with_lines} frames have lines");
    assert!(with_triangles > 20, "only {with_triangles} frames have triangles");
}
