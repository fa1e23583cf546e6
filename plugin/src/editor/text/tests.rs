use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rockpool_engine::{Request, compile};

use super::sounds::KnownSounds;
use super::*;
use crate::editor::feedback::follow::Follower;

/// `‸` is the cursor, and two of them are a selection.
fn buffer(marked: &str) -> Buffer {
    let mut buffer = Buffer::new(&marked.replace('‸', ""));
    let anchor = marked.find('‸').unwrap();
    buffer.selection = Selection { anchor, head: marked.replacen('‸', "", 1).find('‸').unwrap_or(anchor) };
    buffer
}

fn after(marked: &str, edit: impl FnOnce(&mut Buffer)) -> String {
    let mut buffer = buffer(marked);
    edit(&mut buffer);
    let mut text = buffer.text().to_owned();
    let range = buffer.selection.range();
    text.insert(range.end, '‸');
    if !range.is_empty() {
        text.insert(range.start, '‸');
    }
    text
}

fn keys(typed: &str) -> impl FnOnce(&mut Buffer) {
    move |buffer| {
        for key in typed.chars() {
            if key == '\n' {
                buffer.break_line();
            } else {
                buffer.type_text(&key.to_string());
            }
        }
    }
}

#[test]
fn lines_are_indented_as_they_are_typed() {
    assert_eq!(after("‸", keys("$: stack(\ns('a'),\ns('b')\n)\n")), "$: stack(\n  s('a'),\n  s('b')\n)\n‸");
    assert_eq!(after("‸", keys("$: s('a')\n.rev()\n.fast(2)\n\n$")), "$: s('a')\n  .rev()\n  .fast(2)\n\n$‸");
    assert_eq!(
        after("‸", keys("(define (a)\n(after (literal 1 '((0 1)\n(1 1)))\na))\n$")),
        "(define (a)\n  (after (literal 1 '((0 1)\n                      (1 1)))\n         a))\n$‸"
    );
    assert_eq!(after("(define a 1)\n;; (perform a)‸", Buffer::toggle_comment), "(define a 1)\n(perform a)‸");
    assert_eq!(after("x = f(‸)", keys("\n")), "x = f(\n  ‸\n)");
    assert_eq!(after("‸", keys("<\na\n>")), "<\n  a\n>‸");
    assert_eq!(after("‸a\n\n b‸", Buffer::indent), "  ‸a\n\n   b‸");
    assert_eq!(after("   a\n‸\tb\n c\n‸  d", Buffer::outdent), "   a\n‸b\nc\n‸  d");
}

#[test]
fn a_comment_is_toggled_on_whole_lines() {
    assert_eq!(after("  ‸a\n\n   é‸\nc", Buffer::toggle_comment), "  // ‸a\n\n  //  é‸\nc");
    assert_eq!(after("// a‸b\n //c‸", Buffer::toggle_comment), "a‸b\n c‸");
    assert_eq!(after("‸// a\nb‸", Buffer::toggle_comment), "// ‸// a\n// b‸");
    assert_eq!(after("/‸/ a", Buffer::toggle_comment), "‸a");
}

#[test]
fn undo_takes_back_a_word_at_a_time() {
    let mut buffer = buffer("‸");
    keys("bd*2 sd")(&mut buffer);
    buffer.type_text("\r\npasted");
    let texts = [(); 4].map(|()| {
        buffer.undo();
        buffer.text().to_owned()
    });
    assert_eq!(texts, ["bd*2 sd", "bd*2", "", ""]);
    for _ in 0..3 {
        buffer.redo();
    }
    assert_eq!(buffer.text(), "bd*2 sd\npasted");
}

#[test]
fn an_example_is_added_so_that_all_lanes_play() {
    let added = |own: &str, example| after(&format!("‸{own}"), |buffer| buffer.add_example(example, ""));
    assert_eq!(added("bd\n\n", "hh*8"), "bd\nhh*8‸\n");
    assert_eq!(added("bd // kick\n<a\nb>", "s('hh')"), "$: \"bd\" // kick\n$: `<a\nb>`\n$: s('hh')‸\n");
    assert_eq!(added("let a = 1\ns('bd')", "hh*8"), "let a = 1\n$: s('bd')\n$: \"hh*8\"‸\n");
    assert_eq!(added("", "setcps(1); s('bd')"), "setcps(1); $: s('bd')‸\n");
    for example in rockpool_engine::topics().filter_map(|topic| topic.example).step_by(7) {
        let score = compile(&added("kick: s('bd')", example).replace('‸', "")).expect(example);
        assert!((score.lanes() > 1 || score.has_drawings()) && score.lane_label(0) == Some("kick"), "{example}");
    }
}

#[test]
fn suggestions_fit_the_place() {
    let offered = |marked| {
        let buffer = buffer(marked);
        let sounds = KnownSounds { samples: &["amen".to_owned(), "mpc_sd".to_owned()] };
        let found = buffer.analysis().completions(buffer.selection.head, Request::Typed, &sounds)?;
        Some((buffer.text()[found.range].to_owned(), found.suggestions[0].word.clone()))
    };
    let cases = [
        ("s('a').degr‸", "degr", "degradeBy"),
        ("const melody = 1; mel‸", "mel", "melody"),
        ("s(\"bd <saw‸", "saw", "saw"),
        ("s(\"bd am‸\")", "am", "amen"),
        ("s('kalim‸')", "kalim", "gm_kalimba"),
        ("n(1).scale(\"<C4:minor:pe‸", "minor:pe", "minor:pentatonic"),
        ("n(1).scale(\"C:<major dor‸", "dor", "dorian"),
        ("chord(\"<Ebm1‸", "Ebm1", "Ebm11"),
        ("s('a').bank(\"mp‸", "mp", "mpc"),
        ("bd hiha‸", "hiha", "hihat"),
        ("stac‸", "stac", "stack"),
        ("(def‸", "def", "define"),
        ("(define (a) (du‸", "du", "dur"),
        ("(define (long-way) 1)\n(define (a)\n  (after long-‸", "long-", "long-way"),
        ("(perform a 90 (pc:s‸", "pc:s", "pc:scale"),
        ("(perform a 90 (pc:scale 0 'minor-pe‸", "minor-pe", "minor-pentatonic"),
        ("(define (tune) 1)\n$: perform(tun‸", "tun", "tune"),
        ("(define (tune) 1)\n$: perform(tune, 'dor‸", "dor", "dorian"),
        ("process: { a = '(b) + metr‸", "metr", "metronome"),
        ("wobble(dt=1b) = 1\nprocess: {\n a = wob‸ }", "wob", "wobble"),
        ("f(dt=1b) = level |> {\n x = fm‸ }", "fm", "fmod"),
        ("process: { depth = kno‸", "kno", "knob"),
        ("f(depths!) = 1\nprocess: { depth = 1 }\n$: n(dep‸", "dep", "depth"),
    ];
    for (marked, typed, first) in cases {
        assert_eq!(offered(marked), Some((typed.to_owned(), first.to_owned())), "{marked}");
    }
    for marked in [
        "process: { a = 1 }\n$: metron‸",
        "process: { a = degr‸",
        "(define (a) (degr‸",
        "(define (a) (tra -‸",
        "(define (du‸",
        "(define a 1)\n$: litera‸",
        "note(\"c‸",
        "x = 1 // fas‸",
        "const fas‸",
        "s('a').‸",
        "bd e‸",
        "s(\"hihat‸",
        "gain('a', 0.5‸",
    ] {
        assert_eq!(offered(marked), None, "{marked}");
    }
}

#[test]
fn a_word_is_followed_through_edits_on_both_sides_of_it() {
    let moved = |old: &str, new: &str| {
        let at = old.find("sd").unwrap();
        Follower::default().compare(old, new).moved(&(at..at + 2)).map(|range| range.start)
    };
    assert_eq!(moved("bd sd", "é bd sd hh"), Some(6));
    assert_eq!(moved("a\nbd sd\nb", "bd sd?\n\nbd sd\nc"), Some(11));
    assert_eq!(moved("bd sd hh", "cp*2 [sd] oh"), Some(6));
    assert_eq!([moved("bd sd", "bd sd2"), moved("bd sd", "bd cp"), moved("bd sd", "")], [None; 3]);
    assert_eq!(Follower::default().compare("a\nb\nc\n", "a\nc\nd").changes().collect::<Vec<_>>(), [2..2, 4..5]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_edits_of_any_text_can_be_undone(
        text in "(\\(define a )?[;#|,\\[\\]<>(){}\"'`/*\\\\\n\t .:$é𝄞\u{a0}\u{200b}“”‘’…–\rsC1-]{0,40}",
        edits in prop::collection::vec((0..7u8, 0..50usize, 0..50usize, "[)>.é\"a\n]{1,2}"), 0..12),
    ) {
        let mut buffer = Buffer::new(&text);
        for (kind, anchor, head, typed) in &edits {
            let [anchor, head] = [*anchor, if head % 2 == 0 { *anchor } else { *head }].map(|at| buffer.text().floor_char_boundary(at));
            buffer.selection = Selection { anchor, head };
            buffer.analysis().brackets_at(head);
            buffer.analysis().completions(head, Request::Asked, &KnownSounds { samples: &[] });
            match kind {
                0 => buffer.break_line(),
                1 => buffer.indent(),
                2 => buffer.outdent(),
                3 => buffer.toggle_comment(),
                4 => buffer.type_over(buffer.selection.range(), ""),
                _ => buffer.type_text(typed),
            }
            prop_assert!(buffer.text().get(buffer.selection.range()).is_some());
            prop_assert_eq!(colours::snippet(buffer.text(), theme::CODE, &crate::palette::DARK).text, buffer.text());
        }
        let edited = buffer.text().to_owned();
        let mut follower = Follower::default();
        for (at, letter) in text.char_indices() {
            let moved = follower.compare(&text, &edited).moved(&(at..at + letter.len_utf8()));
            prop_assert!(moved.is_some() || text != edited);
            prop_assert!(moved.is_none_or(|moved| edited[moved] == letter.to_string()));
        }
        for _ in &edits {
            buffer.undo();
        }
        prop_assert_eq!(buffer.text(), text);
        for _ in &edits {
            buffer.redo();
        }
        prop_assert_eq!(buffer.text(), edited);
    }
}
