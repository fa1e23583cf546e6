//! What an editor learns of a text from `Language::of` and `analyse`.

mod any_text;
mod brackets;
mod completions;
mod hover;
mod parts;
mod tokens;

use rockpool_engine::{Analysis, Language, Sounds, Suggestion, analyse};

use crate::support::score;

/// A text, and a place in it.
struct Cursor {
    analysis: Analysis,
    at: usize,
}

/// `‸` marks the place, and is no part of the text.
fn cursor(marked: &str) -> Cursor {
    Cursor { analysis: analyse(&marked.replace('‸', "")), at: marked.find('‸').expect("a mark") }
}

/// The sounds of a player that has a few.
struct Kit;

impl Sounds for Kit {
    fn sounds(&self) -> Vec<Suggestion> {
        ["hihat", "amen", "saw", "sawtooth", "gm_kalimba", "epiano"].map(|name| Suggestion::new(name, "sound")).into()
    }

    fn banks(&self) -> Vec<Suggestion> {
        vec![Suggestion::new("mpc", "bank")]
    }
}

#[test]
fn a_score_is_compiled_and_analysed_in_the_language_that_it_is_taken_for() {
    let notation = ["", "bd [hh hh]", "bd(3,8)", "speed(3,8)", "bd // it's \"one\"", "```\nbd sd\n```"];
    let strudel = [
        "s(\"bd\")",
        "s(“bd”)",
        "note(60)",
        "seq(3,8)",
        "saw.segment(4)",
        "silence",
        "keys",
        "process: { print(1) }",
        "(define a 1)",
    ];
    for (texts, language) in [(&notation[..], Language::Notation), (&strudel, Language::Strudel)] {
        for text in texts {
            assert_eq!(Language::of(text), language, "{text}");
            assert_eq!(analyse(text).language(), language, "{text}");
            assert_eq!(score(text).language(), language, "{text}");
        }
    }
}

#[test]
fn an_unfinished_text_has_a_language_too() {
    assert_eq!(["bd [hh", "bd(3,"].map(Language::of), [Language::Notation; 2]);
    assert_eq!(["s(\"bd", "$:", "note(", "(define (a"].map(Language::of), [Language::Strudel; 4]);
}
