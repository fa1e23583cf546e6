//! Each kind and each severity of a diagnostic arises where its documentation says.

use rockpool_engine::{Diagnostic, DiagnosticKind, Easel, Inputs, Scratch, Severity, Time, topic};

use crate::support::{error, score, span, started};

#[track_caller]
fn assert_refused_as(kind: DiagnosticKind, texts: &[&str]) {
    for text in texts {
        let error = error(text);
        assert_eq!((error.kind, error.severity), (kind, Severity::Error), "{text}: {error}");
    }
}

/// What silences the first lane of a score that compiles.
#[track_caller]
fn fault(text: &str) -> Diagnostic {
    let score = score(text);
    let inputs = Inputs::default();
    let mut scratch = Scratch::live();
    let driver = started(&score, &inputs);
    let answer = score.query_with(driver.processes(), 0, span(0, 1), &inputs, &mut scratch);
    score.explain(answer.fault().expect(text))
}

#[test]
fn text_that_cannot_be_parsed_is_an_error_of_syntax_in_every_part_of_a_score() {
    assert_refused_as(
        DiagnosticKind::Syntax,
        &[
            "bd [hh",
            r#"s("bd [hh")"#,
            r#"s("bd".fast(2)"#,
            "const a = '['; mini('bd ' + a)",
            "process: { a = }",
            r#"process: { a = count("x [x") }"#,
            "(define (a) (after a",
            "(define a 1/0)",
            "(perform (let (a 1) a))",
            r#"(perform (literal 1 "0 [1"))"#,
            r#"d1 $ (sound "bd sn""#,
        ],
    );
}

#[test]
fn a_statement_that_runs_on_has_a_kind_of_its_own() {
    assert_refused_as(DiagnosticKind::RunOnStatement, &[r#"s("bd") fast(2)"#]);
}

#[test]
fn a_name_that_nothing_has_is_unknown_in_every_part_of_a_score() {
    assert_refused_as(
        DiagnosticKind::UnknownName,
        &["$: note(melody)", "process: { a = melody }", "(perform melody)", "(define a 1)\n$: perform('melody')"],
    );
}

#[test]
fn a_method_or_a_topic_that_does_not_exist_is_an_unknown_function() {
    assert_refused_as(DiagnosticKind::UnknownFunction, &[r#"s("bd").fsat(2)"#, "process: { a = countr() }"]);
    assert_eq!(topic("fsat").map(drop).unwrap_err().kind, DiagnosticKind::UnknownFunction);
    assert_eq!(fault(r#""a".fmap(v => v.toFixed())"#).kind, DiagnosticKind::UnknownFunction);
}

#[test]
fn something_else_in_place_of_a_function_is_told_apart_from_a_function_in_place_of_something_else() {
    assert_refused_as(
        DiagnosticKind::ExpectedFunction,
        &[r#"s("bd").every(2, 5)"#, "const a = 1; a(2)", "(perform (literal 1 ((0 1 0 1 1))))"],
    );
    assert_refused_as(DiagnosticKind::MisusedFunction, &[r#"s("bd").rev"#, "$: x => x", "process: { a = counter }"]);
}

#[test]
fn a_budget_that_runs_out_while_compiling_is_an_overrun() {
    assert_refused_as(
        DiagnosticKind::Overrun,
        &[
            "for (;;) {}",
            "const f = x => f(x); f(1)",
            "(define a (iota 1e9))",
            "(define a (after a a))",
            &format!("process: {{ {} }}", "x = '(1, 4096)\n".repeat(8)),
            r#"tile("a").times(9000).times(9000).loop()"#,
        ],
    );
}

#[test]
fn a_budget_that_runs_out_while_playing_is_an_overrun() {
    for text in [
        "a*1e9",
        "(define (bad) bad) (perform bad)",
        "(define (bad) (after bad bad)) (perform bad)",
        "(define (bad) (during bad bad)) (perform bad)",
        "(define (bad) (after (bad))) (perform bad)",
    ] {
        let fault = fault(text);
        assert_eq!((fault.kind, fault.severity), (DiagnosticKind::Overrun, Severity::Error), "{text}: {fault}");
    }
}

#[test]
fn a_frame_that_is_too_large_is_an_overrun() {
    let score = score("draw(circle(1).then(shift(0, 0, 1)).times(9000), 128)");
    let inputs = Inputs::default();
    let driver = started(&score, &inputs);
    let fault = score.draw(driver.processes(), Time::ZERO, &inputs, &mut Easel::default()).map(drop).unwrap_err();
    assert_eq!(score.explain(fault).kind, DiagnosticKind::Overrun);
}

#[test]
fn any_other_mistake_has_no_narrower_kind() {
    assert_refused_as(DiagnosticKind::Other, &["setcps(0)", r#"s("bd").fast('x')"#, "(define a (/ 1 0))"]);
    assert_eq!(fault("(define (bad) 5) (perform bad)").kind, DiagnosticKind::Other);
}

#[test]
fn whatever_gives_a_notice_it_has_that_severity() {
    for (text, kind) in [
        ("setcps(1);", DiagnosticKind::HostTempo),
        (r#"(perform (literal 1 "0") 90)"#, DiagnosticKind::HostTempo),
        ("s(\"bd\")\ns(\"sd\")", DiagnosticKind::Other),
        ("(literal 1 '())", DiagnosticKind::Other),
        ("bd\u{200b}sd", DiagnosticKind::Other),
        (r#"let calls = 0; "a".fmap(v => ++calls)"#, DiagnosticKind::Other),
    ] {
        let score = score(text);
        let found: Vec<_> = score.notices().iter().map(|notice| (notice.kind, notice.severity)).collect();
        assert_eq!(found, [(kind, Severity::Notice)], "{text}");
    }
}

#[test]
fn a_printed_line_is_neither_an_error_nor_a_notice() {
    let score = score("print('hello')");
    let found: Vec<_> = score.printed().iter().map(|line| (line.message.as_str(), line.severity)).collect();
    assert_eq!(found, [("hello", Severity::Printed)]);
    assert_eq!(score.notices(), []);
}
