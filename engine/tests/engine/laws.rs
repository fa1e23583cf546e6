//! Laws that hold for any pattern.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngSeed, TestRunner};
use rockpool_engine::{Span, Time};

use crate::support::{Onset, onsets, query, score};

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

/// So many values of a strategy, which are the same in every run.
pub fn samples<S: Strategy>(strategy: S, count: u32) -> Vec<S::Value> {
    let mut runner = TestRunner::new(seeded(count));
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

/// Checks a property on so many seeded cases, and shrinks one that panics.
///
/// A case that is refused or silent passes whatever the engine does. So `check` says whether its case told anything,
/// and the caller asserts that enough did.
#[must_use]
pub fn count_telling_cases<S: Strategy>(cases: u32, strategy: S, check: impl Fn(S::Value) -> bool) -> u32 {
    let telling = Cell::new(0);
    let outcome = TestRunner::new(seeded(cases)).run(&strategy, |case| {
        if check(case) {
            telling.update(|count| count + 1);
        }
        Ok(())
    });
    outcome.unwrap();
    telling.get()
}

fn notation() -> impl Strategy<Value = String> {
    let leaf = select(&["0", "1", "2", "3", "~", "[0 .. 2]"][..]).prop_map(str::to_owned);
    leaf.prop_recursive(3, 12, 3, |inner| {
        let suffix = select(&["", "", "*2", "/3", "*<1 1.5>", "!2", "@3", "?", "(3,8)", "(<2 -3>,5,1)"][..]);
        let steps = prop::collection::vec((inner, suffix).prop_map(|(term, suffix)| term + suffix), 1..4);
        let group =
            select(&[("[", " ", "]"), ("<", " ", ">"), ("[", ",", "]"), ("[", "|", "]"), ("{", " ", "}%4")][..]);
        (steps, group).prop_map(|(steps, (open, between, close))| format!("{open}{}{close}", steps.join(between)))
    })
}

/// Signals appear only as values: where one shapes structure, it is read once a query and the first law cannot hold.
pub fn pattern() -> impl Strategy<Value = String> {
    const METHODS: &[&str] = &[
        ".fast(\"<1 2>\")",
        ".slow(1.5)",
        ".early(\"0 0.25\")",
        ".late(1/3)",
        ".rev()",
        ".every(3, x => x.rev())",
        ".withValue(v => v + 1)",
        ".add(sine)",
        ".add.out(\"1 2 3\")",
        ".add.mix(\"1 2 3\")",
        ".add.squeeze(\"1 2\")",
        ".struct(\"1 0 1\")",
        ".mask(\"1 0 1 1\")",
        ".off(1/8, add(5))",
        ".ply(2)",
        ".iter(3)",
        ".segment(3)",
        ".sometimes(add(9))",
    ];
    (notation(), prop::collection::vec(select(METHODS), 0..3))
        .prop_map(|(notation, methods)| format!("\"{notation}\"{}", methods.concat()))
}

pub fn start() -> impl Strategy<Value = Time> {
    let far = select(&[0, 0, -1000, 1_000_000_000][..]);
    (far, -40..40i64, 1..13i64).prop_map(|(far, steps, division)| Time::from(far) + Time::new(steps, division))
}

fn window() -> impl Strategy<Value = Span> {
    start().prop_map(|begin| Span::new(begin, begin + 2.into()))
}

/// Silence obeys every law.
#[test]
fn most_of_the_patterns_that_the_laws_are_tried_on_have_onsets() {
    let cases = samples((pattern(), window()), 300);
    let sounding = cases.iter().filter(|(text, span)| !onsets(&score(text), *span).is_empty()).count();
    assert!(sounding > 200, "{sounding} of 300");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn splitting_a_query_changes_no_onset(
        text in pattern(),
        span in window(),
        cuts in prop::collection::btree_set(1..193i64, 1..8),
    ) {
        let score = score(&text);
        let cuts = cuts.into_iter().map(|cut| span.begin + Time::new(cut, 97));
        let edges: Vec<Time> = [span.begin].into_iter().chain(cuts).chain([span.end]).collect();
        let windows = edges.windows(2).map(|edge| Span::new(edge[0], edge[1]));
        let mut pieces: Vec<_> = windows.flat_map(|window| onsets(&score, window)).collect();
        pieces.sort();
        prop_assert_eq!(pieces, onsets(&score, span));
    }

    #[test]
    fn time_transformations_invert(text in pattern(), span in window(), over in 1..20, under in 1..20) {
        let plain = onsets(&score(&text), span);
        for (there, back) in [("fast", "slow"), ("slow", "fast"), ("early", "late"), ("late", "early")] {
            let text = format!("{text}.{there}({over}/{under}).{back}({over}/{under})");
            prop_assert_eq!(&onsets(&score(&text), span), &plain, "{}", text);
        }
        prop_assert_eq!(&onsets(&score(&format!("{text}.rev().rev()")), span), &plain);
    }

    #[test]
    fn a_transformation_moves_every_onset_alike(text in pattern(), span in window(), by in 1..8i64) {
        // What is moved out of the count-in follows other rules, as it does in Strudel.
        prop_assume!(span.intersect(Span::new(-Time::ONE, Time::ZERO)).is_none());
        let moved = |time: Time| time / by.into() + Time::new(1, by);
        let mut expected = onsets(&score(&text), span);
        for Onset { whole, .. } in &mut expected {
            *whole = Span::new(moved(whole.begin), moved(whole.end));
        }
        let score = score(&format!("{text}.fast({by}).late(1/{by})"));
        prop_assert_eq!(onsets(&score, Span::new(moved(span.begin), moved(span.end))), expected);
    }

    #[test]
    fn a_part_lies_in_its_query_and_its_whole(text in pattern(), span in window()) {
        for event in query(&score(&text), span) {
            prop_assert_eq!(event.part.intersect(span), Some(event.part));
            prop_assert_eq!(event.part.intersect(event.whole.unwrap_or(span)), Some(event.part));
        }
    }
}
