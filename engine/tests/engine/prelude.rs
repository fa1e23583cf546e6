//! A score that is compiled after a prelude.

use rockpool_engine::{Diagnostic, Inputs, Request, Score, Scratch, Sounds, Suggestion, analyse, compile_with};

use crate::support::{notices, onsets, span, started};

fn after(prelude: &str, text: &str) -> Score {
    compile_with(prelude, text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn played(prelude: &str, text: &str) -> String {
    let score = after(prelude, text);
    let inputs = Inputs::default();
    let driver = started(&score, &inputs);
    let mut scratch = Scratch::live();
    let answer = score.query_with(driver.processes(), 0, span(0, 1), &inputs, &mut scratch);
    answer.events().map(|event| crate::support::describe(event.value())).collect::<Vec<_>>().join(" ")
}

fn refused(prelude: &str, text: &str) -> Diagnostic {
    compile_with(prelude, text).map(drop).expect_err(text)
}

#[test]
fn the_score_sees_every_kind_of_definition() {
    let prelude = "const a = 1; function b() { return 2 }; window.c = 3; class D { e = 4 }
        register('up', x => x.add(10))\nhalf(x) = x / 2\n(define (tune) (literal 4 '((0 1 0 1 4))))";
    assert_eq!(played(prelude, "seq(a, b(), c, new D().e).up()"), "11 12 13 14");
    assert_eq!(played(prelude, "process: { level = half(a * 8) }\n\"0\".add(level)"), "4");
    assert!(after(prelude, "$: perform(tune)").has_performances());
}

#[test]
fn a_scores_own_names_hide_the_preludes_and_can_be_used_by_its_functions() {
    let prelude = "const root = 1, low = () => root, scaled = () => factor * 2\nstep(x) = x + 1";
    assert_eq!(played(prelude, "const root = 5, factor = 4; seq(root, low(), scaled())"), "5 1 8");
    assert_eq!(played(prelude, "step(x) = x + 2\nprocess: { level = step(1) }\n\"0\".add(level)"), "3");
}

#[test]
fn bare_notation_stays_bare_and_gets_what_the_prelude_sets_up() {
    let prelude = "samples('github:me/kit'); all(x => x.fast(2))";
    let score = after(prelude, "// drums\nbd sd");
    assert_eq!((onsets(&score, span(0, 1)).len(), score.lane_range(0)), (4, Some(9..14)));
    assert!(score.sample_calls()[0].notice(String::new()).is_in_prelude);
}

#[test]
fn a_score_with_no_sign_of_code_is_code_if_it_begins_by_using_the_prelude() {
    let prelude = "const bd = s(\"a b\"), drums = (k, n) => s(\"c\").euclid(k, n)";
    let definitions: std::sync::Arc<[_]> = analyse(prelude).definitions().into();
    for (text, same) in [
        ("// all of it\nbd\n", "s(\"a b\")"),
        ("drums(3,8)", "s(\"c(3,8)\")"),
        ("bd(3,8)", "bd(3,8)"),
        ("bd sd", "bd sd"),
        ("bd . sd sd", "bd . sd sd"),
    ] {
        assert_eq!(played(prelude, text), played("", same), "{text}");
        let mut analysis = analyse(text);
        analysis.set_prelude(definitions.clone());
        assert_eq!(analysis.language(), analyse(same).language(), "{text}");
    }
}

#[test]
fn an_error_points_into_the_text_that_has_it() {
    let place = |error: Diagnostic| (error.is_in_prelude, error.line, error.column);
    assert_eq!(place(refused("const a = “1”\r\n", "\r\ns(“a”).fsat(2)")), (false, 2, 8));
    assert_eq!(place(refused("const a = 1", "bd [sd")), (false, 1, 4));
    for prelude in ["\nconst a = (", "\nconst a = `", "\nconst a = b", "\nf(x)    = ("] {
        let error = refused(prelude, "s(\"a\") // `)");
        assert_eq!((error.is_in_prelude, error.line), (true, 2), "{prelude}: {error}");
    }
    let called = refused("const up = x =>\n  x.fsat(2)", "\n\nup(\"a\")");
    assert!(called.message.ends_with("as called from line 3 of the score"), "{called}");
    assert_eq!(place(called), (true, 2, 5));
}

#[test]
fn the_preludes_own_notices_come_only_with_the_empty_score() {
    let prelude = "$: \"1\"\nconst f = () => nope\nconst shown = x => x.scope()\nprint('ready')";
    let alone = after(prelude, "");
    assert!(notices(&alone).iter().map(|(culprit, _)| *culprit).eq(["\"1\"", "nope"]));
    assert_eq!((alone.lanes(), alone.printed().len()), (0, 1));
    let score = after(prelude, "shown(\"2\")");
    assert_eq!(
        (score.lanes(), score.printed().len(), notices(&score)[0].0, score.notices().len()),
        (1, 0, "scope()", 1)
    );
}

#[test]
fn an_event_tells_its_words_in_the_score_from_those_in_the_prelude() {
    let score = after("const riff = \"7\"; const lane = x => x.p('own')", "lane(riff.add(\"12\"))");
    let mut scratch = Scratch::live();
    let event = score.query(0, span(0, 1), &Inputs::default(), &mut scratch).events().next().unwrap();
    let mut words = Vec::new();
    event.sources(|range| words.push(&score.text()[range]));
    event.prelude_sources(|range| words.push(&score.prelude()[range]));
    assert_eq!((words, score.lane_range(0)), (vec!["12", "7"], Some(0..score.text().len())));
}

struct NoSounds;

impl Sounds for NoSounds {
    fn sounds(&self) -> Vec<Suggestion> {
        Vec::new()
    }

    fn banks(&self) -> Vec<Suggestion> {
        Vec::new()
    }
}

const LIBRARY: &str = "const chords = 1, hidden = 2 // no help\n/** Gates it.\n * @example x */\n\
    register('gate3', (density, { seed }, x) => { const inner = 1; return x })\n\
    // Two\n// lines.\nwindow.riser = async (bars = 4) => 1\nfunction twice(x) {}\nPattern.prototype.col = function (n) {}\n\
    let once = x => x\nwobble(rate) = rate\n(define (tune) 1)";

#[test]
fn a_texts_definitions_are_found_with_their_parameters_and_comments() {
    let found: Vec<_> =
        analyse(LIBRARY).definitions().iter().map(|found| format!("{} {}", found.usage, found.comment)).collect();
    let expected = "chords |hidden |.gate3(density, { seed }) Gates it.|riser(bars = 4) Two lines.|twice(x) |.col(n) |once(x) |wobble(rate) |tune ";
    assert_eq!(found.join("|"), expected);
}

#[test]
fn completion_and_hover_know_the_prelude() {
    let with_prelude = |text| {
        let mut analysis = analyse(text);
        analysis.set_prelude(analyse(LIBRARY).definitions().into());
        analysis
    };
    let best = |text| {
        with_prelude(text)
            .completions(text.len(), Request::Typed, &NoSounds)
            .map(|found| found.suggestions[0].word.clone())
    };
    for (text, word) in
        [("$: s('a').gate", "gate3"), ("$: rise", "riser"), ("process: { a = wobb", "wobble"), ("(perform tun", "tune")]
    {
        let offered = with_prelude(text).completions(text.len(), Request::Typed, &NoSounds).expect(text).suggestions;
        assert!(offered.iter().take(2).any(|found| found.word == word && found.definition.is_some()), "{text}");
    }
    assert_eq!(best("$: gate3"), None);
    let hover = with_prelude("$: riser().gate3(1, 2)").hover(12).unwrap().definition.unwrap();
    assert_eq!((hover.comment.as_str(), hover.is_in_prelude), ("Gates it.", true));
}
