//! Brackets and their partners.

use rockpool_engine::Brackets;

use super::cursor;

fn brackets(marked: &str) -> Option<Brackets> {
    let cursor = cursor(marked);
    cursor.analysis.brackets_at(cursor.at)
}

#[test]
fn a_bracket_finds_its_partner_past_strings_and_comments() {
    assert_eq!(brackets("s(‸\"a)\" /*)*/)"), Some(Brackets { own: 1, partner: Some(12) }));
    assert_eq!(brackets("s(\"<a [b]>‸\")"), Some(Brackets { own: 9, partner: Some(3) }));
    assert_eq!(brackets("(define a ; )\n 1)‸"), Some(Brackets { own: 16, partner: Some(0) }));
}

#[test]
fn a_bracket_has_no_partner_in_another_string_or_of_another_shape() {
    assert_eq!(brackets("s(\"[‸a\", \"b]\")"), Some(Brackets { own: 3, partner: None }));
    assert_eq!(brackets("[a b>‸"), Some(Brackets { own: 4, partner: None }));
}

#[test]
fn a_comparison_is_no_bracket() {
    assert_eq!(brackets("x = a <‸ b"), None);
}

#[test]
fn the_bracket_before_a_cursor_comes_before_the_one_after_it() {
    assert_eq!(brackets("[a]‸[b]"), Some(Brackets { own: 2, partner: Some(0) }));
    assert_eq!(brackets("[a] ‸[b]"), Some(Brackets { own: 4, partner: Some(6) }));
}

#[test]
fn the_open_bracket_is_the_innermost_of_the_cursors_own_language() {
    for (marked, start) in [
        ("stack(s(\"a\"), ‸", Some(5)),
        ("s(\"<a [b] ‸", Some(3)),
        ("s(\"a ‸", None),
        ("s(\"[a\", ‸", Some(1)),
        ("s(\"a\")‸", None),
    ] {
        let cursor = cursor(marked);
        assert_eq!(cursor.analysis.open_bracket(cursor.at).map(|open| open.range.start), start, "{marked}");
    }
}

#[test]
fn a_new_line_in_a_form_starts_where_scheme_has_it() {
    for (marked, column) in [
        ("(define (a)‸", Some(2)),
        ("(define (a)\n  (after tap‸", Some(9)),
        ("(define (a)\n  (after‸", Some(4)),
        ("(define a '((0 1)‸", Some(12)),
        ("(define a 1)‸", Some(0)),
        ("stack(s(\"a\"),‸", None),
    ] {
        let cursor = cursor(marked);
        assert_eq!(cursor.analysis.form_column(cursor.at), column, "{marked}");
    }
}
