//! The kinds of tokens, and their places.

use rockpool_engine::{Token, analyse};

/// Each token as `word=Kind`.
fn kinds(text: &str) -> String {
    let describe = |token: &Token| format!("{}={:?}", &text[token.range.clone()], token.kind);
    analyse(text).tokens().iter().map(describe).collect::<Vec<_>>().join(" ")
}

#[test]
fn code_and_the_notation_inside_it_have_their_own_kinds() {
    assert_eq!(
        kinds("bass: s(\"<c#4 ~>*-.5\").rev // 'x"),
        "bass=Label :=Sign s=Function (=Open \"=Quote <=Open c#4=Word ~=Rest >=Close *=Sign -.5=Number \"=Quote \
         )=Close .=Sign rev=Function // 'x=Comment"
    );
    assert_eq!(kinds("let a = {\nb: '//' }"), "let=Keyword a=Name ==Sign {=Open b=Name :=Sign '//'=Text }=Close");
}

#[test]
fn bare_notation_has_words_numbers_signs_and_comments() {
    assert_eq!(kinds("bd:3 0 .. 2 /* é"), "bd=Word :=Sign 3=Number 0=Number ..=Sign 2=Number /* é=Comment");
}

#[test]
fn in_temporal_code_a_quote_is_a_delay_and_a_number_has_its_unit() {
    assert_eq!(
        kinds("f(t!) = '(t) +\n_ |> { emit in = 5ms }\ninit: '(a)'"),
        "f=Function (=Open t=Name !=Number )=Close ==Sign '=Keyword (=Open t=Name )=Close +=Sign _=Number |>=Keyword \
         {=Open emit=Keyword in=Name ==Sign 5ms=Number }=Close init=Label :=Sign '(a)'=Text"
    );
}

#[test]
fn a_form_is_read_as_scheme_up_to_its_last_bracket() {
    assert_eq!(
        kinds("; it's\n(define (go-on) (tra -1/2 \"0 ~\" 'x `(,go-on))) b: 'y'"),
        "; it's=Comment (=Open define=Keyword (=Open go-on=Label )=Close (=Open tra=Function -1/2=Number \"=Quote \
         0=Number ~=Rest \"=Quote 'x=Text `=Keyword (=Open ,=Keyword go-on=Name )=Close )=Close )=Close b=Label :=Sign \
         'y'=Text"
    );
}

#[test]
fn a_double_quote_that_is_never_closed_ends_with_its_line() {
    assert_eq!(kinds("\"a\nb"), "\"=Quote a=Word b=Name");
    assert_eq!(kinds("`a\nb"), "`=Quote a=Word b=Word");
}

#[test]
fn pasted_text_has_its_tokens_where_they_were_written() {
    assert_eq!(
        kinds("\u{feff}s(“b\u{200b}d\u{a0}é”)"),
        "s=Function (=Open “=Quote b\u{200b}d=Word é=Word ”=Quote )=Close"
    );
}

#[test]
fn notation_begins_after_its_first_quote_and_takes_in_its_last() {
    let flags: Vec<_> = analyse("s(\"a\")").tokens().iter().map(|token| token.is_notation).collect();
    assert_eq!(flags, [false, false, false, true, true, false]);
}

#[test]
fn tokens_are_found_by_their_bytes() {
    let analysis = analyse("bd  sd hh");
    let start_at = |byte| analysis.token_at(byte).map(|token| token.range.start);
    assert_eq!([0, 1, 2, 4, 8, 9, usize::MAX].map(start_at), [Some(0), Some(0), None, Some(4), Some(7), None, None]);

    let starts_within = |bytes| analysis.tokens_within(bytes).iter().map(|token| token.range.start).collect::<Vec<_>>();
    assert_eq!([1..5, 2..4, 5..99].map(starts_within), [vec![0, 4], vec![], vec![4, 7]]);
}
