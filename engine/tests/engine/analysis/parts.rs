//! Which part of a score a token or a cursor is in.

use rockpool_engine::{Part, analyse};

use super::cursor;

#[test]
fn each_statement_is_one_part() {
    let statements = [
        ("const a = f(1)", Part::Script),
        ("twice(x) = 2 *\n x", Part::Definition),
        ("process: {\n b = twice(\"1 2\")\n}", Part::Process),
        ("(define (c)\n (literal 1 \"0\"))", Part::Form),
        ("$: n(b)", Part::Script),
    ];
    let text = statements.map(|(statement, _)| statement).join("\n");
    let analysis = analyse(&text);
    let runs = analysis.tokens().chunk_by(|a, b| a.part == b.part);
    let found: Vec<_> =
        runs.map(|run| (&text[run[0].range.start..run[run.len() - 1].range.end], run[0].part)).collect();
    assert_eq!(found, statements);
}

#[test]
fn a_cursor_is_in_the_part_that_typing_would_go_on_with() {
    for (marked, part) in [
        ("‸", Part::Script),
        ("‸process: { a = 1 }", Part::Script),
        ("process: {\n‸\n}", Part::Process),
        ("process: { a = 1 }\n‸", Part::Script),
        ("twice(x) = 2 * ‸", Part::Definition),
        ("twice(x) = 2 * x\n‸", Part::Script),
        ("(define a\n  ‸", Part::Form),
        ("(define a 1) ‸", Part::Script),
    ] {
        let cursor = cursor(marked);
        assert_eq!(cursor.analysis.part_at(cursor.at), part, "{marked}");
    }
}

#[test]
fn a_cursor_is_in_notation_between_its_quotes_or_anywhere_in_a_bare_score() {
    for (marked, is_notation) in [
        ("bd ‸", true),
        ("s(\"‸\")", true),
        ("s(\"bd ‸", true),
        ("s(`bd\n‸", true),
        ("s(‸\"bd\")", false),
        ("s(\"bd\"‸)", false),
        ("s(\"bd\n‸", false),
        ("s('b‸d')", false),
    ] {
        let cursor = cursor(marked);
        assert_eq!(cursor.analysis.is_notation_at(cursor.at), is_notation, "{marked}");
    }
}

#[test]
fn a_form_that_is_never_closed_ends_before_the_next_line_that_is_not_indented() {
    let text = "; a tune\n(define a 1)\n(define (b)\n  (after a\n$: s(\"bd\")";
    let analysis = analyse(text);
    let forms: Vec<_> = analysis.forms().iter().map(|form| text[form.clone()].trim_end()).collect();
    assert_eq!(forms, ["; a tune", "(define a 1)", "(define (b)\n  (after a"]);
}
