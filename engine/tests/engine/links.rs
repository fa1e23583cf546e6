//! Links to strudel.cc.

use rockpool_engine::{linked_score, strudel_link};

use crate::support::{assert_same, error, notices, score};

const LINK: &str = "https://strudel.cc/#cygiYmQiKQ%3D%3D";

#[test]
fn a_link_plays_as_the_score_that_it_holds_however_it_came() {
    for link in [
        LINK,
        "  <https://strudel.cc/#cygiYmQiKQ==>\r\n",
        "strudel.cc/?abc#cygiYmQiKQ",
        "```\nhttps://warm.strudel.cc/#cygiYmQi\nKQ%3D%3D\n```",
    ] {
        assert_same(link, r#"s("bd")"#);
    }
    assert_eq!(score(LINK).lane_range(0), Some(0..LINK.len()));
}

#[test]
fn a_link_that_holds_no_score_says_so() {
    assert!(error("https://strudel.cc/?Lfj4MoIo0vg3").message.contains("short link"));
    assert!(error("https://strudel.cc/#cygiYmQiK%").message.contains("damaged"));
    assert!(error("https://strudel.cc/").message.contains("no score"));
    assert_eq!(linked_score("https://example.org/#cygiYmQiKQ"), None);
    assert_eq!(notices(&score(&format!("{LINK}\ns(\"sd\")")))[0].0, LINK);
}

#[test]
fn a_score_comes_back_from_its_link_and_bare_notation_is_written_as_code() {
    let code_of = |prelude, text| linked_score(&strudel_link(prelude, text)).unwrap().unwrap();
    let text = "// été 🌊 ?>\n$: s(\"bd\").fsat(";
    assert_eq!(code_of("", text), text);
    assert_eq!(code_of("const a = 1\n", "pure(a)"), "const a = 1\n;\npure(a)");
    assert_eq!(code_of("", "bd:2 ~ // kick\n<c3\n60>"), "$: s(\"bd:2 ~\")\n$: note(`<c3\n60>`)\n");
}
