//! Tidal's syntax. The expected events are those that Tidal gives.

use nice_assert_no_alloc::assert_no_alloc;
use proptest::prelude::*;
use rockpool_engine::{Driver, Inputs, Language, Motion, ReadAs, Score, Scratch, Span, Stretch, Takeover, Time, Value};
use rockpool_engine::{analyse, compile, compile_as, compile_with, tidal_topics};

use crate::laws::count_telling_cases;
use crate::support::{attempt, describe, error, notices, progress, score};

/// The `key` of each onset in some cycles, with its start, as a player finds them.
fn heard(score: &Score, driver: &Driver, key: &str, cycles: std::ops::Range<i64>) -> String {
    let mut scratch = Scratch::live();
    let mut found = Vec::new();
    for index in cycles.start * 96..cycles.end * 96 {
        let window = Span::new(Time::new(index, 96), Time::new(index + 1, 96));
        for lane in 0..score.lanes() {
            let answer = score.onsets(driver.processes(), lane, window, &Inputs::default(), &mut scratch);
            assert_eq!(answer.fault().map(|fault| score.explain(fault)), None, "{}", score.text());
            for event in answer.events() {
                let Value::Controls(controls) = event.value() else { panic!() };
                found.push(format!("{}@{}", controls.get(key).map_or("-".to_owned(), describe), event.part().begin));
            }
        }
    }
    found.join(" ")
}

fn tidal(text: &str) -> Score {
    compile_as("", text, ReadAs::TidalValues).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn assert_notes(cases: &[(&str, &str)]) {
    let driver = Driver::new();
    for (text, expected) in cases {
        assert_eq!(heard(&tidal(text), &driver, "n", 0..1), *expected, "{text}");
    }
}

#[test]
fn patterns_mean_what_they_do_in_tidal_and_not_in_strudel() {
    assert_notes(&[
        (r#"d1 $ n "0 1" + n "10 20 30""#, "10@0 20@1/3 21@1/2 31@2/3"),
        (r#"d1 $ s "a" |- n 2"#, "-2@0"),
        (r#"d1 $ n "7(3,8,1)""#, "7@1/4 7@5/8 7@7/8"),
        (r#"d1 $ n "[1 2](1,2)""#, "1@0 2@1/4"),
        (r#"d1 $ n "c a4 e'min""#, "0@0 -3@1/3 4@2/3 7@2/3 11@2/3"),
        (r#"d1 $ n (scale "major" "0 2 -1")"#, "0@0 4@1/3 -1@2/3"),
        (r#"d1 $ degrade $ n "0 .. 7""#, "0@0 2@1/4 3@3/8"),
        (r#"d1 $ arp "converge" $ n "[0,4,7]""#, "0@0 7@1/3 4@2/3"),
        (r#"d1 $ struct (inv "t(1,3)") $ n 1"#, "1@1/3 1@2/3"),
        (r#"d1 $ rot 1 $ n "0 ~ 1 2""#, "1@0 2@1/2 0@3/4"),
        (r#"d1 $ 1 ~> every 3 rev (n "0 1")"#, "0@0 1@1/2"),
    ]);
}

#[test]
fn mini_notation_is_read_as_tidal_reads_it() {
    assert_notes(&[
        (r#"d1 $ n "[c e]'[maj min]""#, "0@0 4@0 7@0 4@1/2 7@1/2 11@1/2"),
        (r#"d1 $ n "'<min maj>'i""#, "3@0 7@0 12@0"),
        (r#"d1 $ n "1*<2 3>*2""#, "1@0 1@2/3"),
        (r#"d1 $ n "0 1 *2""#, "0@0 1@1/4 0@1/2 1@3/4"),
        (r#"d1 $ n "{0 1}%4 2""#, "0@0 1@1/4 1@1/2"),
        (r#"d1 $ n "[. 5 . .]""#, "5@1/3"),
        (r#"d1 $ n "c4e4""#, "-12@0 -8@1/2"),
        (r#"d1 $ struct "[t f](1,2)" $ n 1"#, "1@0 1@1/2"),
    ]);
    for (text, word) in [(r#"d1 $ n "bd" # s "arpy""#, "bd"), (r#"d1 $ n "{0 1}%4 2" # s "arpy""#, "4 2")] {
        assert_eq!(notices(&score(text))[0].0, word);
    }
}

#[test]
fn events_that_outlast_their_cycle_and_signals_are_met_as_in_tidal() {
    let driver = Driver::new();
    for (text, expected) in [
        (r#"d1 $ rev $ n "1/3 2""#, "2@0 2@1 1@3/2"),
        (r#"d1 $ chop 2 $ n "1/2 2""#, "1@0 2@1/2 2@3/4 2@3/2 2@7/4"),
        (r#"d1 $ every' 4 3 rev $ slow 2 $ n 1"#, "1@0 1@1"),
        (r#"d1 $ slow 2 $ n "0 0" # n (1 - saw)"#, "1@0 0.5@1"),
        (r#"d1 $ slow 2 $ stutWith 2 (range 0.25 1 saw) (# n 2) $ n 1"#, "1@0 2@1/2"),
        (r#"d1 $ slow 2 $ rot 1 $ n "[1 2, 3]""#, "2@0 1@0 3@1"),
        (r#"d1 $ n (select "<0.9 1>" [3, 4])"#, "3@0 4@1"),
    ] {
        assert_eq!(heard(&tidal(text), &driver, "n", 0..2), expected, "{text}");
    }
}

#[test]
fn chance_with_a_shape_has_tidals_numbers() {
    assert_notes(&[
        (r#"d1 $ stripe 3 $ n 1"#, "1@0 1@2/7 1@4/7"),
        (r#"d1 $ n (markovPat 4 1 [[1, 1], [1, 1]])"#, "1@0 1@1/4 0@1/2 0@3/4"),
        (r#"d1 $ n (perlin2With "0.25 1" "0 0.5")"#, "0.4265@0 0.6053@1/2"),
    ]);
}

#[test]
fn a_string_is_text_for_the_functions_that_want_text() {
    assert_notes(&[
        ("many k = parseBP_E (\"7*\" ++ show k)\n\nd1 $ n (many 2)", "7@0 7@1/2"),
        ("let unused = \"a [\"\n\nd1 $ n 1", "1@0"),
        (r#"d1 $ s (fmap (++ ":2") "bd sd")"#, "2@0 2@1/2"),
        (r#"d1 $ s (sseq "bd" "3 1x")"#, "3@0 1@1/2 -@3/4"),
        ("let rules = \"0:1,1:10\"\n\nd1 $ n (listToPat (lindenmayerI 2 rules \"0\"))", "1@0 0@1/2"),
    ]);
}

#[test]
fn the_haskell_that_musicians_write_runs() {
    assert_notes(&[
        ("up2 = (|+ n 2) . rev\nd1 $ up2 $ n \"0 1\"", "3@0 2@1/2"),
        (
            "f :: Int -> Int\nf 0 = 1\nf k | k > 9 = 0\n    | otherwise = k * r where r = f (k - 1)\n\nd1 $ n (pure (f 4))",
            "24@0",
        ),
        ("do\n  let (a, b) = (1, 2)\n      c = a + b\n  d1 $ n c\n  d2 $ n b -- two", "3@0 2@0"),
        ("do { d1 $ n 1; d2 $ n (-2) }", "1@0 -2@0"),
        ("d1 $ n $ listToPat [x * x | x <- [1, 3 .. 7], x /= 3]", "1@0 25@1/3 49@2/3"),
        ("d1 $ n ((\\x -> if odd x then x `div` 2 else 9) <$> \"3 4\")", "1@0 9@1/2"),
        ("d1 $ n 1\n# s \"a\"\nd2 $ n 2 {- no\n\nmore -}", "1@0 2@0"),
        ("d1 $ n 1\n\nd2 $ n 2\n\nsolo 2\n\nall (|+ n 1)", "3@0"),
    ]);
}

#[test]
fn a_mistake_gets_a_short_message_at_its_place() {
    for (text, place, words) in [
        (r#"d1 $ fsat 2 $ s "bd""#, "fsat", "unknown name"),
        (r#"d1 $ s "bd" gain 1"#, r#"s "bd" gain 1"#, "more than it takes"),
        (r#"d1 $ every 2 rev"#, "every 2 rev", "has not been given its `pattern`"),
        (r#"d1 $ every 2 3 $ s "bd""#, "every 2 3", "a number as its `function`"),
        (r#"d1 $ n "0 kick""#, "kick", "neither a number nor a note"),
        (r#"d1 $ (s "bd""#, "(", "never closed"),
        (r#"d1 $ s "bd [sd""#, "[", "never closed"),
        (r#"d1 $ n ("0 <1" + 2)"#, "<", "never closed"),
        (r#"d1 $ s (parseBP_E ("[bd" ++ " sd"))"#, r#"parseBP_E ("[bd" ++ " sd")"#, r#"never closed, in "[bd sd""#),
        (r#"d1 $ n "c'maj'x""#, "x", "not by `x`"),
    ] {
        let error = error(text);
        let is_placed = &text[error.range.clone()] == place;
        assert!(is_placed && error.message.contains(words), "{text}: {error:?}");
    }
    assert_eq!(notices(&score(r#"d1 $ s "bd" # leslie 1"#))[0].0, "leslie 1");
}

#[test]
fn a_text_that_played_before_keeps_its_language() {
    for text in ["hush", "d1 silence", "bd sd", "// d1 $ s \"bd\"\ns(\"bd\")", "let a = `\nd1\n`\nnote(a)"] {
        assert_ne!(score(text).language(), Language::Tidal, "{text}");
    }
    for text in ["d1 $ s \"bd\"", "-- it's mine\nsetcps (1/2)\n\nd1 (s \"bd\")", "twice p = fast 2 p"] {
        assert_eq!((score(text).language(), analyse(text).language()), (Language::Tidal, Language::Tidal), "{text}");
    }
    assert_eq!(compile_with("let beat = s \"bd\"", "d1 $ beat").unwrap().lanes(), 1);
    assert_eq!(compile_with("let beat = s \"bd\"", "s(\"bd\")").unwrap().lanes(), 1);
    assert_eq!(compile_with("const beat = s(\"bd\")", "d1 $ s \"bd\"").unwrap().lanes(), 1);
}

#[test]
fn a_performance_keeps_only_the_blocks_that_still_count() {
    let mut playing = tidal("let k = 1");
    for blocks in
        ["do\n d1 $ n k\n d2 $ n 5", "let k = 2", "d2 silence", "d3 $ n 7", "d3 $ n k"].iter().chain(&["d4 $ n 9"; 50])
    {
        playing = tidal(&playing.continued(blocks));
    }
    assert_eq!(heard(&playing, &Driver::new(), "n", 0..1), "1@0 2@0 9@0");
    assert!(playing.text().len() < 400 && !playing.text().contains("n 7"), "{}", playing.text());
}

#[test]
fn a_transition_runs_from_its_launch_through_later_evaluations_and_ends_at_a_jump() {
    let inputs = Inputs::default();
    let mut driver = Driver::new();
    let first = tidal("d1 $ n 0");
    driver.begin_stretch(&Stretch::new(&first, &inputs, progress(-1e-5), Motion::Started(None)));
    let second = tidal(&first.continued("xfadeIn 1 2 $ n 1"));
    driver.launch(&second, Takeover::At(4.into()));
    let third = tidal(&second.continued("let other = 1"));
    driver.launch(&third, Takeover::At(5.into()));
    assert_eq!(heard(&third, &driver, "n", 4..7), "0@4 0@5 1@5 1@6");
    assert_eq!(heard(&third, &driver, "gain", 5..7), "0.8409@5 0.8409@5 -@6");
    driver.begin_stretch(&Stretch::new(&third, &inputs, progress(4.0), Motion::Sought));
    assert_eq!(heard(&third, &driver, "n", 4..5), "1@4");
}

#[test]
fn every_example_plays_without_allocating_and_no_name_is_declared_twice() {
    let mut names = std::collections::HashSet::new();
    let mut scratch = Scratch::live();
    for topic in tidal_topics() {
        assert!(topic.names.iter().all(|name| names.insert(*name)), "{:?}", topic.names);
        let score = compile(topic.example.unwrap()).unwrap_or_else(|error| panic!("{}: {error}", topic.usage));
        let onsets = assert_no_alloc(|| {
            let mut count = |lane| {
                score.query(lane, Span::new(Time::ZERO, 4.into()), &Inputs::default(), &mut scratch).events().count()
            };
            (0..score.lanes()).map(&mut count).sum::<usize>()
        });
        assert!(onsets > 0 && score.language() == Language::Tidal, "{}", topic.usage);
    }
}

#[test]
fn the_reference_page_matches_the_declarations() {
    let mut page = "# Tidal's functions\n\n<!-- Generated from engine/src/tidal. To update it: UPDATE_DOCS=1 cargo test -p \
        rockpool-engine reference -->\n\n[Coming from Tidal](tidal.md) is the guide to these. `rockpool doc NAME` prints one entry.\n"
        .to_owned();
    let code = |words: &mut dyn Iterator<Item = &str>| {
        words.map(|word| format!("`` {word} ``").replace('\n', " `` then `` ")).collect::<Vec<_>>().join(", ")
    };
    for family in tidal_topics().collect::<Vec<_>>().chunk_by(|a, b| a.family == b.family) {
        page += &format!("\n## {}\n\n| Name | What it does | Example |\n|---|---|---|\n", family[0].family);
        for topic in family {
            let names = code(&mut [topic.usage.as_str()].into_iter().chain(topic.names[1..].iter().copied()));
            let cells = [names, topic.summary.to_owned(), code(&mut topic.example.into_iter())];
            page += &format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | "));
        }
        for (title, words) in family.iter().flat_map(|topic| &topic.words) {
            page += &format!("\n**{title}:** {}\n", words.join(", "));
        }
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/tidal-functions.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap().replace("\r\n", "\n") == page,
        "its first lines say how to update it"
    );
}

#[test]
fn any_call_compiles_or_gets_a_located_error_and_never_allocates_while_it_plays() {
    const ARGUMENTS: &[&str] = &[
        "0",
        "2",
        "(-3)",
        "1e18",
        "0.3",
        "(0/0)",
        "\"<1 0 3>\"",
        "\"a:1 t(3,8)\"",
        "sine",
        "rev",
        "(fast 2)",
        "[]",
        "[1, 2]",
        "(0, 0.5)",
        "[(1, s \"a\")]",
        "(s \"a b\")",
        "(n \"c'maj\")",
        "$",
        "#",
        "(",
        "\n",
        "where",
        "\\x ->",
        "do",
    ];
    let names: Vec<String> = tidal_topics().map(|topic| format!("({})", topic.names[0])).collect();
    let calls = (prop::sample::select(names), prop::collection::vec(prop::sample::select(ARGUMENTS), 0..4));
    let texts = calls.prop_map(|(name, rest)| {
        format!("d1 $ sometimesBy \"1 0.9\" (\\p -> {name} {} p) $ s \"a b\"", rest.join(" "))
    });
    let playing = count_telling_cases(1500, texts, |text| {
        analyse(&text);
        let Ok(score) = attempt(&text) else { return false };
        let mut scratch = Scratch::live();
        let window = Span::new(Time::ZERO, Time::new(1, 96));
        assert_no_alloc(|| score.query(0, window, &Inputs::default(), &mut scratch).events().count() > 0)
    });
    assert!(playing > 15, "{playing}");
    for (before, after) in
        [("(", ")"), ("rev $ ", ""), ("[", "]"), ("\\x -> ", ""), ("do ", ""), ("", " # n 1"), ("- ", "")]
    {
        assert!(
            attempt(&format!("d1 $ {}s \"a\"{}", before.repeat(20_000), after.repeat(20_000))).is_err(),
            "{before}"
        );
    }
}

#[test]
fn a_knob_is_labelled_with_what_it_moves() {
    for (text, label) in [
        (r#"d1 $ s "bd" # room (knob 1)"#, "room"),
        (r#"d1 $ s "bd" # lpf (rangex 300 3000 (knob 1))"#, "lpf"),
        (r#"d1 $ s "bd" # lpf (range 300 3000 $ knob 1)"#, "lpf"),
        (r#"d1 $ s "bd" # hpf (300 + 2000 * knob 1)"#, "hpf"),
        (r#"d1 $ s "bd" # pan (cF 0.5 "knob1")"#, "pan"),
        (r#"d1 $ s "bd" |+ n (12 * knob 1)"#, "n"),
        (r#"d1 $ degradeBy (knob 1) $ s "bd""#, "degradeBy"),
        ("let depth = knob 1\n\nd1 $ s \"bd\" # room depth", "depth"),
    ] {
        assert_eq!(score(text).knob_label(0), Some(label), "{text}");
    }
}
