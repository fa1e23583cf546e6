//! Functions of time and rhythm, and signals.

use rockpool_engine::{Inputs, Scratch, Span, Time};

use crate::support::{assert_all_same, assert_same, onsets, query_with, score, span, timeline, values};

#[test]
fn cycles_are_turned_and_swung() {
    assert_all_same(&[
        (r#""<a b c> d".revv()"#, "d <c b a>"),
        (r#""a b c".iterBack(3)"#, "<[a b c] [c a b] [b c a]>"),
        (r#""a b c d".inside(2, rev)"#, "b a d c"),
        (r#""<a b c d>".outside(2, rev)"#, "<b a d c>"),
        (r#""a b".press()"#, "~ a ~ b"),
        (r#""a b".pressBy(0.25)"#, "~ a@3 ~ b@3"),
        (r#""a b".brak()"#, "<[a b] [~ a b ~]>"),
        (r#"s("a b").hurry(2).hurry("<1 3>")"#, r#"s("[a b]*<2 6>").speed("<2 6>")"#),
    ]);
    assert_eq!(timeline(r#""a*4".swing(2)"#, 1), "a@0..1/4 a@1/3..7/12 a@1/2..3/4 a@5/6..13/12");
    assert_eq!(timeline(r#""a b".swingBy(0.5, 1)"#, 1), "a@0..1/2 b@3/4..5/4");
}

#[test]
fn parts_of_a_cycle_are_placed_stretched_and_looped() {
    assert_all_same(&[
        (r#""<a b> c".compress(0.25, 0.75)"#, "~ <a b> c ~"),
        (r#""<a b> c".fastGap(2)"#, "<a b> c ~ ~"),
        (r#""a b".focus(0.25, 0.75)"#, "b a b a"),
        (r#""a b <c d> e".zoom(0.25, 0.75)"#, "b <c d>"),
        (r#""a b c d".linger(0.5)"#, "a b a b"),
        (r#""a b c d".linger(-0.25)"#, "d*4"),
        (r#""<a b c d e>".ribbon(1, 3)"#, "<b c d>"),
        (r#""a b c d".bite(4, "3 [0 0] 6")"#, "d [a a] c"),
        (r#""a b c d".into("0 1", fast(2))"#, "a b [c d c d]@2"),
        (r#""a b".chunkInto(2, fast(2))"#, "<[a*2 b] [a b*2]>"),
        (r#""a b c".chunkBackInto(3, fast(2))"#, "<[a b c*2] [a b*2 c] [a*2 b c]>"),
        (r#""a".compress(0.75, 0.25).stack("b")"#, "b"),
    ]);
}

#[test]
fn rhythms_come_from_gates_restarts_and_euclid() {
    assert_all_same(&[
        (r#""a".structAll("0 ~ 1")"#, "a ~ a"),
        (r#""a b c".maskAll("0 ~ 1")"#, "a ~ c"),
        (r#""<a b> c d e".reset("1 1")"#, "<a b> c <a b> c"),
        (r#""<a b> c d e".restart("1 0")"#, "a c ~ ~"),
        (r#""<a b c d>".restartAll("<0@3>")"#, "<a b c>"),
        (r#""0 5".plyWith(3, add(1))"#, "0 1 2 5 6 7"),
        (r#""5".plyForEach(3, (x, i) => x.mul(i + 1))"#, "5 10 15"),
        (r#""a".beat("0,3,6", 4)"#, "a ~ a a"),
        (r#""a".bjork("3:8:1")"#, "a(3,8,1)"),
        (r#""a".euclidLegato(3, 8)"#, "a@3 a@3 a@2"),
        (r#""a".euclidLegatoRot(2, 4, 1)"#, r#""a a".late(1/4)"#),
        (r#""a".euclidish(3, 8, 0)"#, "a(3,8)"),
        (r#""a".struct(morph([1, 0, 0, 1], [1, 1, 0, 0], 0.5))"#, "a ~ a ~"),
        ("binary(11)", "1 0 1 1"),
        (r#"binaryN("<1 6>", 3)"#, "<[0 0 1] [1 1 0]>"),
    ]);
    assert_eq!(timeline(r#""a".euclidish(3, 8, 1)"#, 1), "a@0..1/8 a@1/3..11/24 a@2/3..19/24");
}

#[test]
fn functions_apply_to_parts_and_to_echoes() {
    assert_all_same(&[
        (r#""0 1 2 3".within(0.25, 0.5, add(10))"#, "0 11 12 3"),
        (r#""0 1 <2 3>".chunk(3, add(10))"#, "<[10 1 2] [0 11 2] [0 1 12] [10 1 3] [0 11 3] [0 1 13]>"),
        (r#""0 1 2".chunkBack(3, add(10))"#, "<[10 1 2] [0 1 12] [0 11 2]>"),
        (r#""0 <1 2>".fastChunk(2, add(10))"#, "<[10 1] [0 12]>"),
        (r#""1".applyN("<0 3>", mul(2))"#, "<1 8>"),
        (r#""a b".bypass("<0 1>").stack("c".hush())"#, "<[a b] ~>"),
        (r#""0 ~ ~".echoWith(3, 1/3, (x, i) => x.add(i * 2))"#, "0 2 4"),
        (r#"s("a ~ ~").echo(3, 1/3, 0.5)"#, r#"s("a*3").gain("1 0.5 0.25")"#),
        (r#"s("a ~").stut(2, 0.3, 1/2)"#, r#"s("a*2").gain("1 0.3")"#),
        (r#"xfade(s("a"), "<0.25 1>", s("b"))"#, r#"stack(s("a").gain("<1 0>"), s("b").gain("<0.5 1>"))"#),
    ]);
}

#[test]
fn sections_are_arranged_in_cycles() {
    assert_same(r#"arrange([2, "<a b c>"], [1, "d e"])"#, "<a b [d e] c a [d e] b c [d e]>");
    assert_same(r#"seqPLoop([0, 2, "a"], [1, 3, "b b"], [4, "c"])"#, "<a [a, b b] [b b] c>");
    assert_same(r#"slowcatPrime("<a b c>", "d")"#, "<a d c d b d>");
}

#[test]
fn signals_have_bipolar_forms_and_can_measure_events() {
    for (signal, quarters) in [
        ("sine2", "0 1 0 -1"),
        ("cosine2", "1 0 -1 0"),
        ("saw2", "-1 -0.5 0 0.5"),
        ("isaw2", "1 0.5 0 -0.5"),
        ("itri", "1 0.5 0 0.5"),
        ("tri2", "-1 0 1 0"),
        ("itri2", "1 0 -1 0"),
        ("square2", "-1 -1 1 1"),
        ("signal(t => t * t * 16)", "0 1 4 9"),
        ("saw.rangex(100, 1600)", "100 200 400 800"),
        ("saw2.range2(0, 8)", "0 2 4 6"),
    ] {
        assert_eq!(values(&format!("{signal}.segment(4)"), 1), quarters, "{signal}");
    }
    for (signal, measures) in [("cyclesPer", "0.5 0.25 0.25"), ("per", "2 4 4"), ("perx", "2 3 3")] {
        assert_eq!(values(&format!(r#"{signal}.struct("x [x x]")"#), 1), measures, "{signal}");
    }
    assert_eq!(values("time.segment(1)", 3), "0 1 2");
}

#[test]
fn a_delay_reaches_back_before_cycle_0_as_in_strudel_but_a_count_in_is_ordinary() {
    assert_eq!(values(r#""a b".every(2, rev).late(0.5)"#, 1), "b");
    assert_eq!(values("run(4).late(0.25)", 1), "-1 0 1 2");
    let count_in = |text| onsets(&score(text), span(-1, 0)).into_iter().map(|onset| onset.value).collect::<Vec<_>>();
    assert_eq!(count_in(r#""a b".every(2, rev)"#), ["a", "b"]);
    assert_eq!(count_in("run(2)"), ["0", "1"]);
}

#[test]
fn cpm_and_fitted_samples_follow_the_tempo() {
    let mut fast = Inputs::default();
    fast.cycles_per_second = 1.0;
    let at = |text, inputs| {
        query_with(&score(text), span(0, 1), inputs).into_iter().map(|event| event.value).collect::<Vec<_>>()
    };
    assert_eq!(values(r#""a b".cpm(60)"#, 1), "a b a b");
    assert_eq!(at(r#""a b".cpm(60)"#, &fast), ["a", "b"]);
    assert_eq!(at(r#"s("a/2").fit()"#, &fast), ["{s=a,speed=0.5,unit=c}"]);
    assert_eq!(at(r#"s("a").loopAt(4)"#, &fast), ["{s=a,speed=0.25,unit=c}"]);
    assert!(score(r#""a".cpm(35)"#).notices()[0].help.as_ref().unwrap().contains("140 BPM"));

    let reads = |text| score(text).query(0, span(0, 1), &fast, &mut Scratch::live()).reads();
    assert!(reads(r#""a".cpm(60)"#).differ(&fast, &Inputs::default()));
    assert!(!reads(r#""a".fast(2)"#).differ(&fast, &Inputs::default()));
}

#[test]
fn a_note_from_an_earlier_cycle_that_is_cut_up_starts_no_more_often_in_small_windows() {
    let cut = score(r#""6".late(1/3).bite(4, "0 2 1 3")"#);
    let window = |index| Span::new(Time::new(index, 96), Time::new(index + 1, 96));
    let mut in_windows: Vec<_> = (0..4 * 96).flat_map(|index| onsets(&cut, window(index))).collect();
    in_windows.sort();
    assert!(!in_windows.is_empty());
    assert_eq!(in_windows, onsets(&cut, span(0, 4)));
}
