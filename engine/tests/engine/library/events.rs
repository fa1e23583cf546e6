//! Functions that give a script whole events and queries.

use rockpool_engine::{Inputs, Scratch};

use crate::support::{assert_all_same, assert_all_values, assert_same, query, score, span};

#[test]
fn events_are_filtered_by_value_time_and_tag() {
    assert_all_same(&[
        (r#""1 2 3".filterValues(v => v != 2)"#, "1 ~ 3"),
        (r#""a [b c]".filter(hap => hap.whole.duration < 0.5 && hap.value != 'c')"#, "~ [b ~]"),
        (r#""a b c".filterWhen(t => t.cyclePos().gte(Fraction(1).div(3)))"#, "~ b c"),
        (r#""a b".when("0 1", tag('late')).filter(hap => hap.hasTag('late'))"#, "~ b"),
        (r#""0 1".fmap(i => ['a'][i]).removeUndefineds()"#, "a ~"),
    ]);
    let parts = |text| query(&score(text), span(0, 1)).len();
    assert_eq!(parts(r#""1".add("0 0")"#), 2);
    assert_eq!(parts(r#""1".add("0 0").onsetsOnly()"#), 1);
    assert_eq!(parts(r#""1".add("0 0").defragmentHaps()"#), 1);
    assert_eq!(parts(r#"stack("1", sine).discreteOnly()"#), 1);
}

#[test]
fn a_script_can_change_events_and_queries() {
    assert_all_same(&[
        (r#""a b".withQueryTime(t => t * 2).withHapTime(t => t / 2)"#, "a b a b"),
        (r#""a,b,c".withHaps(haps => haps.slice(1)).splitQueries()"#, "b,c"),
        (r#""a [b c]".withHap(hap => hap.withValue(() => hap.whole.duration.d))"#, "2 [4 4]"),
        (r#"n("1*2").withHap(hap => { hap.value.n++; return hap })"#, r#"n("2*2")"#),
        (r#""a,b,c".arpWith(haps => seq(...haps.reverse()))"#, "c b a"),
        (r#""<[a,b] c>".arpWith(haps => haps[1])"#, "<b ~>"),
        (r#""[a,b] c".collect().fmap(haps => haps.length)"#, "2 1"),
        (r#"seq(..."a b c".firstCycleValues.reverse())"#, "c b a"),
        (r#"seq(..."<a [b c]>".queryArc(1, 2).map(hap => hap.value))"#, "b c"),
    ]);
}

#[test]
fn a_script_can_make_a_pattern_from_queries() {
    let numbered = r#"
        const numbered = pattern => new Pattern(state => pattern.sortHapsByPart()
            .query(state.setSpan(state.span.begin.wholeCycle()))
            .map((hap, i) => new Hap(hap.whole, hap.part.intersection(state.span), hap.value + i))
            .filter(hap => hap.part)).splitQueries()
        numbered("~ ~ c, a b ~")"#;
    assert_same(numbered, "a0 b1 c2");
}

#[test]
fn a_context_travels_with_its_event() {
    assert_all_values(&[
        (r#""a".setContext({ k: 1 }).fast(2).s().gain("1").withHap(hap => hap.withValue(() => hap.context.k))"#, "1 1"),
        (r#""0".scale("C:major").withContext(it => ({ ...it, scale: 'C minor' })).scaleTranspose(2)"#, "Eb3"),
    ]);
}

#[test]
fn an_event_keeps_its_words_through_a_script() {
    for text in [r#""[a,b]".arp("1")"#, r#""b".set("1".fmap(() => 'b')).withHap(hap => hap)"#] {
        let score = score(text);
        let mut scratch = Scratch::live();
        let mut words = Vec::new();
        let answer = score.query(0, span(0, 1), &Inputs::default(), &mut scratch);
        answer.events().next().unwrap().sources(|range| words.push(&text[range]));
        words.sort();
        assert_eq!(words, ["1", "b"], "{text}");
    }
}
