//! The functions that most scores use.

use crate::support::{assert_same, onsets, query, score, span, timeline, values};

#[test]
fn time_functions_take_patterns() {
    assert_same(r#""a b".fast("<1 2>")"#, "<[a b] [a b a b]>");
    assert_same(r#""a b".slow(2)"#, "<a b>");
    assert_same(r#""a b".fast(1, 2)"#, "a [a b]");
    assert_same(r#""a b c d".early(1/4)"#, "b c d a");
    assert_same(r#""a b c d".late("<0 0.25>")"#, "<[a b c d] [d a b c]>");
    assert_same(r#""a [b c]".rev()"#, "[c b] a");
    assert_same(r#""a b".palindrome()"#, "<[a b] [b a]>");
    assert_same(r#""a b c".iter(3)"#, "<[a b c] [b c a] [c a b]>");
    assert_same(r#""a b".ply("1 3")"#, "a b*3");
    assert_same(r#""<a b>".repeatCycles(3)"#, "<a!3 b!3>");
}

#[test]
fn functions_apply_in_some_cycles_or_to_copies() {
    assert_same(r#""a b".every(3, x => x.rev())"#, "<[b a] [a b] [a b]>");
    assert_same(r#""a b".lastOf(2, fast(2))"#, "<[a b] [a b a b]>");
    assert_same(r#""a b".every("<1 5>", rev).every(0, rev)"#, r#""a b".when("<1 0 1 0 1 1 1 0 1 0>", rev)"#);
    assert_same(r#""0 ~".off(1/2, add(7))"#, "0 7");
    assert_same(r#""0".superimpose(add(3), add(7))"#, "0, 3, 7");
    assert_same(r#"s("a b").jux(rev)"#, r#"stack(s("a b").pan(0), s("b a").pan(1))"#);
}

#[test]
fn the_three_binds_take_their_wholes_from_different_sides() {
    let bound = |bind: &str| timeline(&format!(r#""0 1".{bind}(v => "10 20 30".add(v))"#), 1);
    assert_eq!(bound("innerBind"), "10@0..1/3 20@1/3..2/3 31@2/3..1");
    assert_eq!(bound("outerBind"), "10@0..1/2 21@1/2..1");
    assert_eq!(bound("bind"), "10@0..1/3 20@1/3..1/2 21@1/2..2/3 31@2/3..1");
    assert_same(r#""0 1".squeezeBind(v => "10 20".add(v))"#, "10 20 11 21");
}

#[test]
fn the_three_applicatives_are_the_alignments_of_an_operator() {
    for (applicative, alignment, bind) in
        [("appLeft", "in", "outerBind"), ("appRight", "out", "innerBind"), ("appBoth", "mix", "bind")]
    {
        let applied = format!(r#""0 1".fmap(a => b => a + b).{applicative}("10 20 30")"#);
        assert_ne!(values(&applied, 1), "", "{applied}");
        assert_same(&applied, &format!(r#""0 1".add.{alignment}("10 20 30")"#));
        assert_same(&applied, &format!(r#""0 1".{bind}(v => "10 20 30".add(v))"#));
    }
    assert_same(r#""0 1".add.squeeze("10 20")"#, "10 20 11 21");
}

#[test]
fn signals_have_no_whole_and_are_read_at_an_onset() {
    assert_eq!(query(&score("saw.fast(1)"), span(0, 1))[0].whole, None);
    for (signal, quarters) in [
        ("sine", "0.5 1 0.5 0"),
        ("cosine", "1 0.5 0 0.5"),
        ("saw", "0 0.25 0.5 0.75"),
        ("isaw", "1 0.75 0.5 0.25"),
        ("tri", "0 0.5 1 0.5"),
        ("square", "0 0 1 1"),
        ("rand", "0 0.3698 0.2605 0.1958"),
        ("irand(10)", "0 3 2 1"),
        ("saw.range(10, 2)", "10 8 6 4"),
    ] {
        assert_eq!(values(&format!("{signal}.segment(4)"), 1), quarters, "{signal}");
    }
    assert!(values("perlin.segment(4)", 1).starts_with("0 0.0538"));
    assert_eq!(onsets(&score("rand.segment(1)"), span(-8, -7))[0].value, "0.8396");
}

#[test]
fn sometimes_changes_each_event_or_spares_it() {
    let changed = values(r#""0*64".sometimesBy(0.25, add(1))"#, 8);
    assert_eq!(changed.split(' ').count(), 512);
    assert!((100..156).contains(&changed.matches('1').count()), "{changed}");
}

#[test]
fn controls_have_canonical_keys() {
    assert_eq!(values(r#"s("bd:3").lpf("800:10").legato(2)"#, 1), "{clip=2,cutoff=800,n=3,resonance=10,s=bd}");
    assert_eq!(values(r#""c".s("sine")"#, 1), "{s=sine,value=c}");
    assert_eq!(values(r#""c".s("sine").note()"#, 1), "{note=c,s=sine}");
    assert_eq!(values(r#"note("c").gain(1).gain(0.5)"#, 1), "{gain=0.5,note=c}");
    assert_eq!(timeline(r#"note("c").gain("1 0")"#, 1), "{gain=1,note=c}@0..1");
}

#[test]
fn arithmetic_goes_key_by_key() {
    assert_eq!(values(r#"note("c4 62").s("sine").add(note(12))"#, 1), "{note=72,s=sine} {note=74,s=sine}");
    assert_eq!(values(r#"note("60").add(12)"#, 1), "{note=60}");
    assert_eq!(values(r#""-1 7".mod(3)"#, 1), "2 1");
    assert_eq!(values(r#""-1.5 1.5".round()"#, 1), "-1 2");
}

#[test]
fn pick_rounds_and_clamps_its_index_and_pickmod_wraps_it() {
    assert_eq!(values(r#""0 1 2 3 -1 0.5 1.4".pick(["a*7", "b*7", "c*7"])"#, 1), "a b c c a b b");
    assert_eq!(values(r#""0 1 2 3 -1 0.5 1.4".pickmod(["a*7", "b*7", "c*7"])"#, 1), "a b c a c b b");
    assert_eq!(timeline(r#""x nothing y".pick({x: "a b", y: "c*3"})"#, 1), "a@0..1/2 c@2/3..1");
    assert_eq!(values(r#""0".pick([])"#, 1), "");
    assert_same(r#"pick("<0 1>", ["a b", "c"])"#, r#"pick(["a b", "c"], "<0 1>")"#);
}

#[test]
fn arp_plays_each_chord_in_the_rhythm_of_its_indices() {
    assert_eq!(timeline(r#""[g,c,e] [d,f]".arp("0 1 2")"#, 1), "g@0..1/3 c@1/3..2/3 d@2/3..1");
    assert_eq!(values(r#""[c,e,g]".arp("3 -1 [0,1]")"#, 1), "c g c e");
    assert_eq!(timeline(r#""<[c,e,g]>/2".arp("<0 1>/3")"#, 4), "c@0..3 e@3..6");
}
