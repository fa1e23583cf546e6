//! A query for onsets skips most of the work, and must still find what a full one does.

use proptest::prelude::*;
use proptest::sample::select;
use rockpool_engine::{Answer, Driver, Inputs, Processes, Score, Scratch, Span, Takeover, Time, topics};

use crate::laws::{count_telling_cases, pattern, start};
use crate::support::{Found, attempt, score};

fn starts(answer: Answer) -> Vec<Found> {
    answer.events().filter(|event| event.has_onset()).map(|event| Found::of(&event)).collect()
}

/// Both kinds of query find the same onsets in the same order, wherever the full one has no fault. Gives their number.
fn compare(score: &Score, spans: impl Iterator<Item = Span>, processes: &Processes) -> usize {
    let mut scratch = Scratch::offline();
    let mut inputs = Inputs::default();
    let mut count = 0;
    inputs.keys[60] = 1.0;
    for (span, lane) in spans.flat_map(|span| (0..score.lanes()).map(move |lane| (span, lane))) {
        let full = score.query_with(processes, lane, span, &inputs, &mut scratch);
        if full.fault().is_none() {
            let expected = starts(full);
            let quick = score.onsets(processes, lane, span, &inputs, &mut scratch);
            assert_eq!((quick.fault(), quick.events().count()), (None, expected.len()), "{} {span:?}", score.text());
            assert_eq!(starts(quick), expected, "{} {span:?}", score.text());
            count += expected.len();
        }
    }
    count
}

fn windows(from: Time, length: Time, count: i64) -> impl Iterator<Item = Span> {
    (0..count).map(move |index| Span::new(from + length * index.into(), from + length * (index + 1).into()))
}

#[test]
fn every_example_has_the_same_onsets_forwards_and_backwards() {
    let mut driver = Driver::new();
    let mut count_onsets = |score: &Score| {
        driver.launch(score, Takeover::At(Time::ZERO));
        let even = compare(score, windows((-1).into(), Time::new(1, 24), 72), driver.processes());
        let uneven = compare(score, windows(Time::ONE, Time::new(2, 29), 29), driver.processes());
        even + uneven
    };
    let mut forwards = 0;
    let mut backwards = 0;
    for example in topics().filter_map(|topic| topic.example) {
        forwards += count_onsets(&score(example));
        // A drawing or a form cannot be reversed.
        if let Ok(reversed) = attempt(&format!("{example}.rev()")) {
            backwards += count_onsets(&reversed);
        }
    }
    assert!(forwards > 8000 && backwards > 8000, "{forwards} forwards and {backwards} backwards");
}

#[test]
fn functions_that_count_their_calls_give_the_same_values() {
    for text in
        [r#"note("c, e*4").withValue(v => Math.random())"#, r#"let calls = 0; note("c, e*4").withValue(v => ++calls)"#]
    {
        assert_eq!(compare(&score(text), windows(Time::ZERO, Time::new(1, 8), 8), &Processes::new()), 5);
    }
}

#[test]
fn a_function_that_may_differ_from_query_to_query_is_not_foreseen() {
    let cases = [
        r#""<0 1>".innerBind(v => s("bd").fast(Math.random() < 0.5 ? 2 : 3))"#,
        r#""<0 1>".innerBind(v => s("bd").fast(keys.queryArc(0, 1).length + 2))"#,
        r#"let n = 1; stack(sine.fmap(v => n = 3), "<0 1>".innerBind(v => s("bd").fast(n)))"#,
        r#"let all = ["a"]; let chosen = chooseInWith(rand, all); all[0] = "a b c"; chosen.fast(2)"#,
    ];
    for text in cases {
        assert!(compare(&score(text), windows(Time::ZERO, Time::new(1, 12), 96), &Processes::new()) > 8, "{text}");
    }
}

#[test]
fn an_event_that_a_script_moves_out_of_its_span_is_still_found() {
    let score = score(r#""0".withHapTime(t => t + 1/8).mask("1*8").arp("0 1")"#);
    assert!(compare(&score, windows(Time::ZERO, Time::new(2, 5), 10), &Processes::new()) > 0);
}

#[test]
fn a_note_that_only_goes_on_costs_nothing() {
    let score = score(r#"note("c").withValue(v => { while (true) {} })"#);
    let processes = Processes::new();
    let mut scratch = Scratch::live();
    let inputs = Inputs::default();
    let faults = windows(Time::ZERO, Time::new(1, 96), 96)
        .filter(|span| score.onsets(&processes, 0, *span, &inputs, &mut scratch).fault().is_some());
    assert_eq!(faults.map(|span| span.begin).collect::<Vec<_>>(), [Time::ZERO]);
}

#[test]
fn a_mistake_shows_even_in_a_lane_that_has_no_onsets() {
    let score = score("sine.fmap(v => v.fast(2))");
    let mut scratch = Scratch::live();
    let first = Span::new(Time::ZERO, Time::new(1, 96));
    assert!(score.onsets(&Processes::new(), 0, first, &Inputs::default(), &mut scratch).fault().is_some());
}

#[test]
fn a_patterned_argument_is_not_applied_between_the_lines_of_its_grid() {
    // One such call fits any budget, but a hundred overrun a query's.
    let costly = "x => Array.from({ length: 200 }, (v, i) => i).length && x";
    let score = score(&format!(r#"s("bd sd").when("{}", {costly})"#, ["1"; 100].join(",")));
    let processes = Processes::new();
    let mut scratch = Scratch::live();
    let inputs = Inputs::default();
    let span = Span::new(Time::new(1, 8), Time::new(1, 4));
    assert!(score.query(0, span, &inputs, &mut scratch).fault().is_some());
    assert_eq!(score.onsets(&processes, 0, span, &inputs, &mut scratch).fault(), None);
}

const METHODS: &[&str] = &[
    "",
    ".rev()",
    ".late(1/3).rev()",
    ".slow(3).palindrome()",
    ".fast(2/3)",
    ".fast(5003).slow(4999)",
    ".ply(1.5)",
    ".ply(\"<3 0.5>\")",
    ".n().chop(2.5)",
    ".repeatCycles(1.5)",
    ".zoom(1/4, 5/6)",
    ".compress(1/5, 2/3)",
    ".add.reset(\"1 [2 3]\")",
    ".add.restart(\"<1 2>*3\")",
    ".add.squeezeout(\"1 2@2\")",
    ".add.squeeze(\"1 2\".late(1/4))",
    ".add.mix(\"1 2\".slow(1.5))",
    ".add.poly(\"1 2 3\")",
    ".segment(sine.range(2, 4))",
    ".withHapTime(t => t + 1/8).mask(\"1*8\")",
    ".outerBind(v => \"1 2\".withHapTime(t => t - 1/4))",
    ".squeezeBind(v => \"1 2\".slow(2).withHapSpan(s => s.withTime(t => t - 1/2)))",
    ".expand(\"1 2\")",
    ".n().scale('C:minor')",
    ".arp(\"0 1\")",
    ".zoom(\"<0 0.3>\", \"0.75 1.5\")",
    ".shuffle(3)",
    ".scramble(\"<2 2.5>\")",
    ".pressBy(1/3)",
    ".bite(3, \"0 2\")",
    ".linger(\"<1 0.4>\")",
    ".ribbon(1/3, 5/4)",
    ".chunk(3, x => x.late(1/7))",
    ".pick([\"1 2 3\", 4, \"5*5\"])",
    ".pickSqueeze([\"1 2 3\", \"5*5\".late(0.1)])",
    ".euclid(\"<3 4>\", \"5 7\")",
];

#[test]
fn any_pattern_has_the_same_onsets() {
    let processes = Processes::new();
    let methods = prop::collection::vec(select(METHODS), 0..3);
    let lengths = (0..3i64, select(&[1, 5, 12, 96, 750][..])).prop_map(|(steps, division)| Time::new(steps, division));
    let with_onsets =
        count_telling_cases(1500, (pattern(), methods, start(), lengths), |(text, methods, from, length)| {
            let score = score(&format!("{text}{}", methods.concat()));
            compare(&score, windows(from, length, 24), &processes) > 0
        });
    assert!(with_onsets > 500, "only {with_onsets} patterns have onsets");
}
