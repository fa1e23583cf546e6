//! Text as people save and paste it.

use proptest::prelude::*;
use rockpool_engine::{Inputs, Language, Scratch, Tidied, analyse};

use crate::laws::seeded;
use crate::support::{assert_same, error, score, span, started, values};

const SCORES: [&str; 4] = [
    "bd*2 [~ sd] - // café 🥁\nc3 <eb3\n  f#3> g3\n",
    "// Jo's tune 👩‍🎤\nconst up = (...x) => x[0].add(note(-12))\n$: n(\"0 -2 4\").scale('C minor').off(1/8, up)\n$: s(`bd\n sd`)\n",
    "process: { level = lfo(2b) - 1 }\n$: note(\"c e\").gain(level).s('sine')\n",
    "; it's a walk\n(define (a) (literal 1/2 '((0 1 -1 1 1/2))))\n(define (b) (after a (tra 1 a)))\n$: perform(b, 'dorian')\n",
];

/// Replaces a straight quote with an opening or a closing one, as a word processor does.
fn curled(text: &str, straight: char, [open, close]: [char; 2]) -> String {
    let mut curled = String::new();
    let mut before = ' ';
    for letter in text.chars() {
        let quote = if " (\n".contains(before) { open } else { close };
        curled.push(if letter == straight { quote } else { letter });
        before = letter;
    }
    curled
}

/// The text as it may come out of other programs.
fn pastings(text: &str) -> Vec<String> {
    vec![
        format!("\u{feff}{text}"),
        format!("{text}\u{1a}"),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', "\u{2028}"),
        text.replace("\n ", "\n\t").replace(") ", ")\t").replace("2 ", "2\t"),
        text.replace(' ', "\u{a0}"),
        text.replace(' ', "\u{202f}"),
        text.replace(' ', " \u{200b}"),
        text.chars().flat_map(|letter| [letter, '\u{200b}']).collect(),
        curled(&curled(text, '"', ['“', '”']), '\'', ['‘', '’']),
        curled(&curled(text, '"', ['„', '“']), '\'', ['‚', '‘']),
        curled(text, '"', ['“', '"']),
        curled(text, '"', ['"', '”']),
        text.replace('-', "–").replace("...", "…").replace('#', "♯"),
        format!("```\n{text}```"),
        format!("\n  ```javascript \r\n{text}\r\n  ```\r\n"),
        format!("\u{feff}~~~js\r\n{text}~~~\r\n"),
        format!("````strudel\n{text}````\n"),
        format!("```{}```", text.trim_end()),
    ]
}

/// Each event, with the words that it lights.
fn heard(text: &str) -> Vec<String> {
    let score = score(text);
    let mut scratch = Scratch::live();
    let driver = started(&score, &Inputs::default());
    let mut heard = Vec::new();
    for lane in 0..score.lanes() {
        let answer = score.query_with(driver.processes(), lane, span(0, 2), &Inputs::default(), &mut scratch);
        assert_eq!(answer.fault(), None, "{text}");
        for event in answer.events() {
            let mut words = Vec::new();
            event.sources(|range| words.push(Tidied::new(&text[range]).text().to_owned()));
            heard.push(format!("{:?} {:?} {words:?}", event.whole(), event.value()));
        }
    }
    heard
}

#[test]
fn every_pasting_gives_the_events_and_lights_of_the_clean_text() {
    for clean in SCORES {
        let expected = heard(clean);
        assert!(expected.len() >= 2, "{clean}");
        for text in pastings(clean) {
            assert_eq!(heard(&text), expected, "{text:?}");
            assert_eq!(score(&text).text(), text);
            assert_eq!(Language::of(&text), Language::of(clean), "{text:?}");
            assert_eq!(analyse(&text).forms().len(), analyse(clean).forms().len(), "{text:?}");
        }
    }
}

/// A pasting that leaves a score as it was gives that score's events whatever the engine does.
#[test]
fn every_pasting_changes_one_of_the_scores() {
    for index in 0..pastings("").len() {
        assert!(SCORES.iter().any(|clean| pastings(clean)[index] != *clean), "pasting {index}");
    }
}

#[test]
fn places_are_those_of_the_written_text() {
    let text = "```js\r\n// é 🥁\r$:\u{a0}s(“b\u{200b}d”).fsat(2)\n```";
    let error = error(text);
    assert_eq!((error.line, error.column, &text[error.range]), (3, 13, "fsat"));

    let text = "\u{feff}a: s(“bd”)\r\nb: “x”.fmap(v => v.y.z)";
    let score = score(text);
    assert_eq!(&text[score.lane_range(0).unwrap()], "s(“bd”)");
    let fault = score.query(1, span(0, 1), &Inputs::default(), &mut Scratch::live()).fault();
    assert_eq!(&text[score.explain(fault.unwrap()).range], "z");
}

#[test]
fn text_in_straight_quotes_keeps_its_punctuation() {
    let label = "Jo’s “wah” – the dogs’ 👩‍🎤…";
    assert_eq!(score(&format!("note(knob(1, 0, 9, '{label}'))")).knob_label(0), Some(label));
    assert_eq!(score("note(knob(1, 0, 9, ‘Jo’s’))").knob_label(0), Some("Jo’s"));
    assert_eq!(score("print(\"say “hi”, \\\"Jo\\\"\"); \"a\"").printed()[0].message, "say “hi”, \"Jo\"");
}

#[test]
fn note_names_may_be_in_capitals() {
    assert_eq!(values("\"C3 Eb3 EB3 FS4 F#4 BB Bb GF2\".add(0)", 1), "48 51 51 66 66 58 58 42");
    assert_same("n(\"0 2\").scale(\"EB4:minor\").note().add(0)", "n(\"0 2\").scale(\"eb4:minor\").note().add(0)");
}

#[test]
fn what_is_ambiguous_gets_a_notice_that_names_the_cause() {
    let notice = |text: &str| score(text).notices().iter().map(ToString::to_string).collect::<Vec<_>>().join("; ");
    assert_eq!(notice("hh bd\u{200b}sd"), "1:5: there is an invisible character, U+200B, inside this word");
    assert_eq!(notice("Try this\n```\nbd sd\n```\n// fine"), "1:1: this is outside the Markdown code fence");
    assert_eq!(notice("```\nbd \u{200b}sd // a\u{200b}b\n```\n"), "");
}

#[test]
fn an_error_names_where_the_text_has_been() {
    for (text, cause) in [
        ("Here is a beat:\n```js\ns(\"bd\")\n```", "outside the Markdown code fence"),
        ("s(\"bd×2\")", "U+00D7"),
        ("`s(\"bd\")`", "Markdown's"),
        ("bd — sd", "U+2014"),
        ("s(â€œbdâ€\u{9d})", "wrong encoding"),
        ("s(&quot;bd&quot;)", "HTML"),
        ("{\\rtf1\\ansi bd sd}", "rich text"),
    ] {
        assert!(error(text).help.is_some_and(|help| help.contains(cause)), "{text}: {:?}", error(text));
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn every_range_leads_back_to_the_written_text(text in "[a \"'`\\\\\r\n“”‘’…–é\u{200b}\u{200d}\u{a0}().]{0,16}") {
        let source = Tidied::new(&text);
        prop_assert_eq!(source.text().matches(['a', 'é']).count(), text.matches(['a', 'é']).count());
let mut reached = 0;
        for (at, letter) in source.text().char_indices() {
            let range = source.written_range(at..at + letter.len_utf8());
            let written = &text[range.clone()];
            prop_assert!(range.end >= reached && (written.chars().count() == 1 || written == "\r\n"), "{range:?}");
            prop_assert!(written.starts_with(letter) || letter.is_ascii() && (!written.is_ascii() || letter == '\n'));
            reached = range.end;
        }
    }
}
