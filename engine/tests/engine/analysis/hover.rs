//! The help for the token under a pointer.

use rockpool_engine::{Hover, NOTATION_SIGNS, analyse};

use super::cursor;
use crate::support::values;

/// The help for the token after the mark.
fn hover(marked: &str) -> Option<Hover> {
    let cursor = cursor(marked);
    cursor.analysis.hover(cursor.at)
}

#[track_caller]
fn usages(marked: &str) -> Vec<String> {
    hover(marked).expect(marked).topics.into_iter().map(|topic| topic.usage).collect()
}

#[test]
fn a_function_has_its_entry_under_any_of_its_names() {
    let help = hover("s(\"é\").fa‸st(2)").unwrap();
    assert_eq!(help.range, 8..12);
    assert!(help.sign.is_none());
    assert_eq!(usages("s(\"é\").fa‸st(2)"), ["fast(factor)"]);
    assert_eq!(usages("s(\"a\").‸cutoff(9)"), usages("s(\"a\").‸lpf(9)"));
}

#[test]
fn a_name_means_what_it_does_in_its_own_part() {
    let first_topic = |marked| hover(marked).expect(marked).topics.remove(0);
    assert!(first_topic("process: { a = ‸lfo(1hz) }").is_temporal);
    assert!(!first_topic("s(\"a\").‸lfo()").is_temporal);
    assert!(first_topic("(define a (‸choose b c))").is_comp);
    assert!(!first_topic("$: ‸choose(1, 2)").is_comp);
    assert_eq!(usages("process: { a = ‸knob(1) }"), usages("$: n(‸knob(1))"));
}

#[test]
fn there_is_no_help_for_what_the_reference_does_not_mean() {
    for marked in [
        "const ‸melody = 1",
        "s(\"‸fast\")",
        "s('‸fast')",
        "s(\"a\") // ‸fast",
        "s(\"a\").fast(2 ‸* 2)",
        "$:‸ s(\"a\")",
        "s(\"a\")‸",
        "$: ‸metronome(1)",
        "process: { a = ‸degradeBy(1) }",
        "(define a (‸fast 2))",
    ] {
        assert!(hover(marked).is_none(), "{marked}");
    }
}

#[test]
fn a_sign_of_notation_has_its_meaning() {
    for (marked, meaning) in [("hh‸*8", "Faster"), ("s(\"bd ‸~\")", "A rest"), ("0 .‸. 3", "A run of numbers")] {
        let help = hover(marked).expect(marked);
        assert_eq!(help.sign.map(|sign| sign.meaning), Some(meaning), "{marked}");
        assert!(help.topics.is_empty(), "{marked}");
    }
}

#[test]
fn the_example_of_each_sign_plays_and_leads_back_to_that_sign() {
    assert!(NOTATION_SIGNS.len() > 10);
    for sign in NOTATION_SIGNS {
        assert_ne!(values(sign.example, 2), "", "{}", sign.example);
        let at = sign.example.find(sign.symbols[0]).expect(sign.example);
        let found = analyse(sign.example).hover(at).and_then(|help| help.sign);
        assert_eq!(found.map(|found| found.meaning), Some(sign.meaning), "{}", sign.example);
    }
}
