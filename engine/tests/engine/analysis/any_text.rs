//! What holds for any text, however unfinished, at any place.

use proptest::prelude::*;
use proptest::sample::select;
use rockpool_engine::{Analysis, Request, TokenKind, analyse};

use super::Kit;
use crate::laws::count_telling_cases;

/// The beginnings of every part and kind of token, and the signs that pasted text is tidied of.
const SCRAPS: &[&str] = &[
    "s(\"",
    "scale('",
    "chord(\"",
    ".fast",
    "(define ",
    "(perform ",
    "process: {",
    "f(x!) = ",
    "|>",
    "$: ",
    "const ",
    "C",
    "mi",
    "bd",
    "1",
    "5ms",
    "-",
    "~",
    ":",
    ".",
    ",",
    ";",
    "#",
    "|",
    "*",
    "/",
    "//",
    "/*",
    "*/",
    "\\",
    "(",
    ")",
    "[",
    "]",
    "<",
    ">",
    "{",
    "}",
    "${",
    "\"",
    "'",
    "`",
    "```",
    " ",
    "\t",
    "\n",
    "\r",
    "é",
    "𝄞",
    "♯",
    "“",
    "”",
    "‘",
    "’",
    "…",
    "–",
    "\u{a0}",
    "\u{200b}",
    "\u{feff}",
    "\u{2028}",
];

fn texts() -> impl Strategy<Value = String> {
    prop::collection::vec(select(SCRAPS), 0..12).prop_map(|scraps| scraps.concat())
}

#[test]
fn tokens_are_in_order_apart_and_on_the_letters_of_the_text() {
    let with_several = count_telling_cases(5000, texts(), |text| {
        let analysis = analyse(&text);
        assert_eq!(analysis.text(), text);
        let mut reached = 0;
        for token in analysis.tokens() {
            assert!(text.get(token.range.clone()).is_some_and(|word| !word.is_empty()), "{token:?}");
            assert!(token.range.start >= reached, "{token:?}");
            assert_eq!(analysis.token_at(token.range.end - 1), Some(token));
            reached = token.range.end;
        }
        for form in analysis.forms() {
            assert!(text.get(form.clone()).is_some(), "{form:?}");
        }
        analysis.tokens().len() > 1
    });
    assert!(with_several > 3000, "only {with_several} texts have several tokens");
}

/// Asks all that an editor can ask about a place, and tells whether there is help or a completion.
fn has_help(analysis: &Analysis, at: usize) -> bool {
    let text = analysis.text();
    let place = text.floor_char_boundary(at);
    assert_eq!(analysis.part_at(at), analysis.part_at(place));
    assert_eq!(analysis.is_notation_at(at), analysis.is_notation_at(place));
    assert_eq!(analysis.open_bracket(at), analysis.open_bracket(place));
    assert_eq!(analysis.brackets_at(at), analysis.brackets_at(place));
    assert_eq!(analysis.form_column(at), analysis.form_column(place));
    if let Some(open) = analysis.open_bracket(at) {
        assert!(open.kind == TokenKind::Open && open.range.start < at, "{open:?} at {at}");
    }
    if let Some(column) = analysis.form_column(at) {
        assert!(column <= text.chars().count() + 1, "column {column} at {at}");
    }
    if let Some(brackets) = analysis.brackets_at(at)
        && let Some(partner) = brackets.partner
    {
        assert!(partner != brackets.own && analysis.token_at(partner).is_some(), "{brackets:?}");
    }

    let hover = analysis.hover(at);
    if let Some(hover) = &hover {
        assert!(hover.range.contains(&at), "{hover:?} at {at}");
    }
    let offers = [Request::Typed, Request::Asked].map(|request| analysis.completions(at, request, &Kit));
    for offer in offers.iter().flatten() {
        assert!(text.get(offer.range.clone()).is_some() && offer.range.end == place, "{:?} at {at}", offer.range);
        assert!(!offer.suggestions.is_empty(), "at {at}");
    }
    hover.is_some() || offers[0].is_some()
}

#[test]
fn every_question_has_an_answer_at_any_byte_and_past_the_end() {
    let with_help = count_telling_cases(300, texts(), |text| {
        let analysis = analyse(&text);
        let places = (0..text.len() + 2).chain([usize::MAX]);
        places.filter(|at| has_help(&analysis, *at)).count() > 0
    });
    assert!(with_help > 100, "only {with_help} texts have any help");
}
