//! The methods of a `Fraction`, a `Hap`, a `TimeSpan` and a `State`. Each expected value is what Strudel gives.

use rockpool_engine::{Inputs, Processes, Scratch, Span, Time};

use crate::support::{json_of, score, values};

#[test]
fn a_number_has_a_fractions_methods() {
    for (expression, expected) in [
        ("[F(1).compare(F(0)), F(0).compare(1), F('1/3').compare([2, 6])]", "[1,-1,0]"),
        ("[F('1/2').gcd('1/4'), F('1/2').lcm('1/3'), F(-7).mod(2), F('7/3').mod()]", "[0.25,1,-1,1]"),
        ("[F('1/4').pow(0.5), F(2).pow(0.5), F(8).log(2), F(4).inverse(), F(-2).abs().neg()]", "[0.5,null,3,0.25,-2]"),
        ("[F(-2.5).round(), F('2/3').round(2), F('2/3').floor(1), F('7/9').roundTo('1/4')]", "[-2,0.67,0.6,0.75]"),
        (
            "[F(0).or(3), F(1).maximum(3, 2), F(2).mulmaybe(undefined), F(1).add(1, 2), F('1 1/2')]",
            "[3,3,null,1.5,1.5]",
        ),
        (
            "[F('-7/3').toFraction(true), F(2).toFraction(), F(2).show(), F(0.3334).simplify().show()]",
            r#"["-2 1/3","2","2/1","1/3"]"#,
        ),
        ("[F('7/3').toContinued(), F(3).divisible(1.5), F(-2).s]", "[[2,3],true,-1]"),
    ] {
        assert_eq!(json_of("const F = Fraction", expression), expected, "{expression}");
    }
}

#[test]
fn haps_spans_and_states_have_their_methods() {
    let given = r#"const h = s("bd sd").clip(0.5).queryArc(0, 1)[0], span = new TimeSpan(1.25, 2.5)"#;
    for (expression, expected) in [
        (
            "[h.endClipped, h.isActive(0.25), h.isActive(0.26), h.isInPast(0.3), h.isInFuture(-1)]",
            "[0.25,true,false,true,true]",
        ),
        (
            "[h.isInNearPast(0.1, 0.36), h.isInNearFuture(0.1, -0.05), h.isWithinTime(0.3, 1), h.equals(h)]",
            "[false,true,false,true]",
        ),
        (
            "[h.showWhole(true), pure(1).slow(2).queryArc(0, 1)[0].show()]",
            r#"["0/1 → 1/2: s:bd clip:0.5","[ (0/1 → 1/1) ⇝ 2/1 | 1 ]"]"#,
        ),
        ("span.spanCycles.map(piece => piece.show())", r#"["5/4 → 2/1","2/1 → 5/2"]"#),
        ("[span.cycleArc(), span.withCycle(t => t.mul(2))].map(made => made.show())", r#"["1/4 → 3/2","3/2 → 4/1"]"#),
        ("new State(span, { a: 1 }).setSpan(span).setControls({ b: 2 }).controls", r#"{"a":1,"b":2}"#),
    ] {
        assert_eq!(json_of(given, expression), expected, "{expression}");
    }
}

#[test]
fn a_position_for_scrub_may_have_controls_of_its_own() {
    assert_eq!(
        values(r#"s("bd").scrub("0.25".color("red").speed(2))"#, 1),
        "{begin=0.25,clip=1,color=red,s=bd,speed=2}"
    );
}

#[test]
fn a_modulator_on_a_stack_moves_the_last_control_of_the_first_event() {
    let expected = "{cutoff=100,lfo={0={control=gain}}} {gain=0.5,lfo={0={control=gain}}}";
    assert_eq!(values(r#"stack(gain("~ 0.5"), lpf(100)).lfo()"#, 1), expected);
}

/// The onsets of the first lane, as a player finds them window by window.
fn played_onsets(text: &str, cycles: i64) -> Vec<f64> {
    let score = score(text);
    let mut scratch = Scratch::live();
    let mut found = Vec::new();
    for index in 0..cycles * 96 {
        let window = Span::new(Time::new(index, 96), Time::new(index + 1, 96));
        let answer = score.onsets(&Processes::default(), 0, window, &Inputs::default(), &mut scratch);
        assert_eq!(answer.fault(), None, "{text}");
        let onsets = answer.events().map(|event| event.part().begin);
        found.extend(onsets.filter(|onset| window.begin <= *onset && *onset < window.end).map(Time::to_f64));
    }
    found
}

#[test]
fn notes_that_a_script_moves_out_of_their_window_play_once_where_it_put_them() {
    assert_eq!(played_onsets(r#"s("a b").withHapTime(t => t + 0.125)"#, 1), [0.125, 0.625]);
    assert_eq!(played_onsets(r#"s("a b").withHapTime(t => t - 0.125)"#, 1), [0.0, 0.375, 0.875]);
    let uncut = r#"s("a b").withHaps(haps => haps.map(hap => new Hap(hap.whole, hap.whole, hap.value)))"#;
    assert_eq!(played_onsets(uncut, 1), [0.0, 0.5]);

    let loose = "const loose = hap => { const by = (Math.random() - 0.5) / 10
        return hap.withSpan(span => span.withTime(t => t + by)) }";
    for (notes, first) in [(r#"s("~ a ~ a")"#, 0), (r#"s("<~!8 [~ a ~ a]!8>")"#, 16)] {
        let onsets = played_onsets(&format!("{loose}\n{notes}.withHap(loose)"), 16);
        assert_eq!(onsets.len(), 32 - first);
        let offsets = onsets.iter().zip(first..).map(|(onset, index)| onset - (index as f64 / 2.0 + 0.25));
        let furthest = offsets.map(f64::abs).fold(0.0, f64::max);
        assert!(furthest <= 0.05 && (first > 0 || furthest > 0.03), "{furthest}");
    }
}
