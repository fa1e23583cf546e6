use rockpool_engine::{Inputs, Scratch};

use crate::support::{error, score, span};

/// The `place` is written as `line:column`.
#[track_caller]
fn check(text: &str, place: &str, culprit: &str, message: &str) {
    let error = error(text);
    assert_eq!(format!("{}:{}", error.line, error.column), place, "{error}");
    assert_eq!(&text[error.range.clone()], culprit, "{error}");
    assert!(error.message.contains(message), "{error}");
}

#[test]
fn notation_errors_point_at_the_place() {
    check("bd sd\nhh [hh hh", "2:4", "[", "never closed");
    check("bd ] sd", "1:4", "]", "closes nothing");
    check("[a <b c]>", "1:8", "]", "expected `>`");
    check("a []", "1:4", "]", "expected a step");
    check("é é* ", "1:4", "*", "needs a value");
    check("bd(3)", "1:3", "(3)", "two or three");
    check("bd*<2 x>", "1:7", "x", "expected a number");
    check("a b@-1", "1:3", "b@-1", "negative");
    check("a & b", "1:3", "&", "found `&`");
    check("x(3,5000)", "1:1", "x(3,5000)", "at most 4096");
    check("a\r\nb\rc]", "3:2", "]", "closes nothing");
}

#[test]
fn notation_errors_inside_code_point_into_the_string() {
    check("$: s(\"bd\")\n$: note(`c\r\n  <e g`)", "3:3", "<", "never closed");
}

#[test]
fn code_errors_point_at_the_place() {
    check("note(\"c\".fast(2)\n", "1:5", "(", "never closed");
    check("note(\"c\").fast()", "1:11", "fast()", "takes 1 argument, not 0");
    check("note(\"c\").fast('x')", "1:11", "fast('x')", "expected a number");
    check("note(\"c\").fast(1/0)", "1:11", "fast(1/0)", "infinite");
    check("note(\"c\").every(\"<2 3>\", 5)", "1:11", "every(\"<2 3>\", 5)", "expected a function");
    check("note(\"c\").rev", "1:11", "rev", "needs brackets");
    check("$: 'bd sd'", "1:4", "'bd sd'", "expected a pattern");
    check("$: a\nconst a = \"x\"", "1:4", "a", "before it is defined");
    check("const a = 1, a = 2", "1:14", "a", "defined twice");
    check("s(\"bd\").gain(knob(17))", "1:14", "knob(17)", "1 to 16");
    check("\nfor (;;) {}", "2:1", "for (;;) {}", "budget");
    check("setcps(0)", "1:1", "setcps(0)", "above zero");
}

#[test]
fn notation_that_strays_into_code_is_told_to_get_quotes() {
    for text in ["$: s(\"bd\")\n[hh cp]*2", "$: bd sd", "$: s(\"bd\")\nhh ~ hh", "$: s(<bd sd>)"] {
        assert!(error(text).help.is_some_and(|help| help.contains("double quotes")), "{text}");
    }
    check("$: s(\"bd\" cp)", "1:11", "cp", "found `cp`");
    check("$: s(\"bd\");\n<a b>", "2:1", "<", "unexpected `<`");
    check("$: s(\"bd)\n$: s(\"hh\")", "1:6", "\"", "never closed");
}

#[test]
fn a_misspelt_name_gets_a_suggestion() {
    for (text, culprit, meant) in [
        ("note(\"c\").fsat(2)", "fsat", "fast"),
        ("noet(\"c\")", "noet", "note"),
        ("s(\"hh\").degradeby(0.5)", "degradeby", "degradeBy"),
        ("const melody = \"c\"\nnote(melodie)", "melodie", "melody"),
        ("\"c\".every(2, x => x.rve())", "rve", "rev"),
        ("\"c\".withValue(value => valeu)", "valeu", "value"),
    ] {
        let error = error(text);
        assert_eq!((&text[error.range], error.help), (culprit, Some(format!("did you mean `{meant}`?"))));
    }
    assert_eq!(error("xylophone(\"c\")").help, None);
    assert_eq!(error("n(\"0\").stall(1)").help, None);
    assert!(error("$: s(bd)").help.is_some_and(|help| help.contains("double quotes")));
}

#[test]
fn a_function_that_fails_in_a_query_silences_its_lane_and_is_located() {
    let score = score("$: \"<1 x>\".withValue(v => v.toFixed())\n$: \"a\"");
    let mut scratch = Scratch::live();
    let mut query = |lane, cycle| {
        let answer = score.query(lane, span(cycle, cycle + 1), &Inputs::default(), &mut scratch);
        (answer.events().count(), answer.fault().map(|fault| &score.text()[score.explain(fault).range]))
    };
    assert_eq!(
        [query(0, 0), query(0, 1), query(1, 1), query(0, 2)],
        [(1, None), (0, Some("toFixed()")), (1, None), (1, None)]
    );
}
