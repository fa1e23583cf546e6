use proptest::prelude::*;
use proptest::sample::select;
use rockpool_engine::DiagnosticKind;

use super::{Rig, TAP};
use crate::laws::count_telling_cases;
use crate::support::{attempt, error, score};

#[test]
fn a_mistake_is_shown_at_its_place_with_help() {
    let cases = [
        ("(define (a) (after tap tapp))", "tapp", "unknown name `tapp`", "did you mean `tap`?"),
        ("(define (a) (after tap\n(perform a)", "(", "this `(` is never closed", ""),
        ("(define (a) (after tap])", "]", "expected `)`, found `]`", ""),
        ("(define (a) (tra tap))", "(tra tap)", "`tra` takes 2 arguments, not 1", "(tra degrees comp)"),
        ("(define (a) (literal 1 '((0 1 0 1))))", "(literal 1 '((0 1 0 1)))", "five numbers", "onset channel"),
        ("(define (a) (literal 1 '((0 17 0 1 1))))", "(literal 1 '((0 17 0 1 1)))", "from 1 to 16", ""),
        ("(define (a) (literal 1 ((0 1 0 1 1))))", "(0 1 0 1 1)", "no function", "needs a quote"),
        ("(define (a) (literal -1 '()))", "(literal -1 '())", "negative", ""),
        ("(define (a) (literal 1 \"0 bd\"))", "bd", "only degrees", ""),
        ("(define (a) (literal 1 \"0 [1\"))", "[", "[", ""),
        ("(define a (after tap a))", "a", "the value of `a` never ends", "(define (a) ...)"),
        ("(define (a) (after tap (tra tap 1)))", "(tra tap 1)", "expected a number", ""),
        ("(define a 1/0)", "1/0", "no number", ""),
        ("(define (a n) n) (perform (a))", "(a)", "`a` takes 1 argument, not 0", ""),
        ("(define (a n) n) (perform a)", "(perform a)", "expected a comp", "no parameters"),
        ("(perform tap 120 (pc:scale 0 dorian))", "dorian", "unknown name", "'dorian"),
        ("(perform tap 120 (pc:scale 0 'dorain))", "(pc:scale 0 'dorain)", "no kind of scale", ""),
        ("(perform tap 0)", "(perform tap 0)", "above zero", ""),
        ("(perform (tra (knob 17) tap))", "(knob 17)", "from 1 to 16", ""),
        ("(perform (let (a 1) tap))", "a", "not how `let` is written", "((name value) ...)"),
        ("$: perform(tapp)", "tapp", "unknown name", "did you mean `tap`?"),
        ("$: perform('tapp')", "perform('tapp')", "no rule or comp is named `tapp`", "did you mean `tap`?"),
        ("$: perform(tap, 'dorain')", "perform(tap, 'dorain')", "no scale", ""),
        ("$: perform(1)", "perform(1)", "the name of a rule or a comp", ""),
        ("$: tap.s(\"sine\")", "s(\"sine\")", "", "`perform(tap)`"),
        ("(define (my-tune) tap)\n$: perform(my-tune)", "my", "unknown name", "perform('my-tune')"),
        ("(define by 2)\n$: n(by)", "by", "unknown name", "only use rules and comps"),
    ];
    for (text, place, message, help) in cases {
        let text = format!("{TAP}{text}");
        let error = error(&text);
        assert_eq!(&text[error.range.clone()], place, "{text}: {error:?}");
        assert!(
            error.message.contains(message) && error.help.clone().unwrap_or_default().contains(help),
            "{text}: {error:?}"
        );
    }
}

#[test]
fn pattern_code_that_takes_a_form_or_a_comp_for_a_pattern_is_told_how() {
    for (lane, help) in [("$: tap", "`perform(tap)`"), ("$: (perform tap)", "`perform(name)`")] {
        let error = error(&format!("{TAP}{lane}"));
        assert!(error.help.as_ref().is_some_and(|told| told.contains(help)), "{lane}: {error:?}");
    }
}

#[test]
fn a_statement_that_performs_nothing_gets_a_notice() {
    assert_eq!(score(&format!("{TAP}(after tap tap)")).notices()[0].message, "this performs nothing");
    assert_eq!(score("(literal 1 '((0 1 0 1 1)))").notices()[0].message, "this performs nothing");
}

#[test]
fn endless_and_oversized_scores_are_refused() {
    for text in ["(define (f) (f)) (define a (f))", "(define a (iota 1e9))"] {
        assert_eq!(error(text).kind, DiagnosticKind::Overrun, "{text}");
    }
    let cases = [
        (format!("(define a {}1{})", "(+ ".repeat(5000), ")".repeat(5000)), "nested too deeply"),
        (format!("{TAP}{}", "(perform tap)".repeat(33)), "at most 32"),
        (format!("{TAP}{}", "$: perform(tap)\n".repeat(33)), "at most 32"),
    ];
    for (text, message) in cases {
        assert!(error(&text).message.contains(message), "{message}: {}", error(&text));
    }
}

const ATOMS: &[&str] = &[
    "0",
    "1",
    "-1",
    "1/3",
    "1e18",
    "1e-12",
    "tap",
    "tap",
    "tap",
    "a",
    "a",
    "b",
    "x",
    "'()",
    "'((0 1 0 1 1))",
    "'minor",
    "\"0 <1 2>\"",
    "\"0*1e4\"",
    "#f",
    "after",
    "(knob 1)",
    "()",
    "(x)",
    "((x 1))",
];

/// Any head with any operands. Nearly all of these are refused.
fn wild_forms() -> impl Strategy<Value = String> {
    const HEADS: &str = "after after after during during choose tra vol dur literal lambda let if map apply + / expt iota cons car b list";
    select(ATOMS).prop_map(str::to_owned).prop_recursive(4, 24, 3, |inner| {
        let parts = (select(HEADS.split(' ').collect::<Vec<_>>()), prop::collection::vec(inner, 1..4));
        parts.prop_map(|(head, rest)| format!("({head} {})", rest.join(" ")))
    })
}

/// Each head with as many operands as it takes, which may be of any kind.
fn well_shaped_forms() -> impl Strategy<Value = String> {
    const SHAPES: &[&str] = &[
        "(after A B)",
        "(after tap A)",
        "(during A B)",
        "(during tap A)",
        "(choose A B)",
        "(tra A B)",
        "(tra A tap)",
        "(vol A tap)",
        "(dur A tap)",
        "(literal A B)",
        "(lambda () A)",
        "(let ((x A)) B)",
        "(if A B tap)",
        "(map A B)",
        "(apply A B)",
        "(+ A B)",
        "(/ A B)",
        "(expt A B)",
        "(iota A)",
        "(cons A B)",
        "(car A)",
        "(b A)",
        "(list A B)",
    ];
    select(ATOMS).prop_map(str::to_owned).prop_recursive(3, 8, 2, |inner| {
        (select(SHAPES), inner.clone(), inner).prop_map(|(shape, a, b)| shape.replace('A', &a).replace('B', &b))
    })
}

/// Plays a tap and then the rule `a`, and tells whether the score compiled.
fn plays(body_of_a: &str, body_of_b: &str) -> bool {
    let text = format!("{TAP}(define x 2) (define (a) {body_of_a}) (define (b x) {body_of_b}) (perform (after tap a))");
    if attempt(&text).is_err() {
        return false;
    }
    assert_eq!(Rig::new(&text).until("2")[0].key, 60.0);
    true
}

#[test]
fn no_form_panics_or_allocates_as_it_plays() {
    let played = count_telling_cases(1500, (wild_forms(), wild_forms()), |(a, b)| plays(&a, &b));
    assert!(played > 10, "only {played} scores compiled");
}

/// The compiler refuses a rule that fails when it is tried out, but it does not call a `lambda`.
#[test]
fn no_mistake_that_only_playing_meets_panics_or_allocates() {
    let forms = (well_shaped_forms(), well_shaped_forms());
    let played = count_telling_cases(600, forms, |(a, b)| plays(&format!("(lambda () {a})"), &b));
    assert!(played > 250, "only {played} scores compiled");
}

#[test]
fn no_text_makes_the_compiler_fail() {
    let texts = "(\\(define |\\(perform |[()\\[\\]'`,;\"#|\\n\\r é1a.$:/*]){0,30}";
    let refused = count_telling_cases(1500, texts, |text| attempt(&text).is_err());
    assert!(refused > 1000, "only {refused} texts were refused");
}
