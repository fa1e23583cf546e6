//! Mini-notation.

use rockpool_engine::{Inputs, Scratch, note_number};

use crate::support::{assert_same, assert_silent, onsets, score, span, timeline, values};

#[test]
fn steps_share_a_cycle() {
    assert_eq!(timeline("a [b c] ~ -", 1), "a@0..1/4 b@1/4..3/8 c@3/8..1/2");
    assert_eq!(timeline("a, b c", 1), "b@0..1/2 a@0..1 c@1/2..1");
    assert_same("a . b c . d e f", "a [b c] [d e f]");
}

#[test]
fn a_step_can_be_weighted_and_copied() {
    assert_eq!(timeline("a@3 b", 1), "a@0..3/4 b@3/4..1");
    assert_eq!(timeline("a@0.5 b", 1), "a@0..1/3 b@1/3..1");
    assert_same("a _ _ b", "a@3 b");
    assert_same("a@ b", "a@2 b");
    assert_same("a!3 b", "a a a b");
    assert_same("a ! ! b", "a a a b");
    assert_same("<a b>!2 c", "<a b> <a b> c");
    assert_same("<a!2 b@2>", "<a a b@2>");
    assert_same("x@3!5 x", "x@3 x@3 x@3 x@3 x@3 x");
}

#[test]
fn a_step_can_be_sped_up_and_slowed_down() {
    assert_same("a*2 b", "[a a] b");
    assert_same("[a b]/2", "<a b>");
    assert_same("a*<1 2>", "<a [a a]>");
    assert_eq!(timeline("a*1.5", 2), "a@0..2/3 a@2/3..4/3 a@4/3..2");
    assert_eq!(values("a*0 b/0 c*-1 d", 1), "d");
}

#[test]
fn alternations_unfold_to_any_depth() {
    for (text, period) in [
        ("<A B C>", "ABC"),
        ("<<A B> C>", "ACBC"),
        ("<<A B> C D>", "ACDBCD"),
        ("<<A B C> D>", "ADBDCD"),
        ("<A <B C>>", "ABAC"),
        ("<A B <C D>>", "ABCABD"),
        ("<A <B C D>>", "ABACAD"),
        ("<<<A B> C> D>", "ADCDBDCD"),
        ("<<<A B> C> D E>", "ADECDEBDECDE"),
        ("<A <B <C D>>>", "ABACABAD"),
        ("<A <<B C> D>>", "ABADACAD"),
        ("<A <B <C <D E>>>>", "ABACABADABACABAE"),
    ] {
        let cycles = period.len() as i64;
        for start in [0, -3 * cycles, 1_000_000_000 * cycles] {
            let found: String =
                onsets(&score(text), span(start, start + cycles)).into_iter().map(|onset| onset.value).collect();
            assert_eq!(found, period, "{text} from {start}");
        }
    }
}

#[test]
fn an_alternation_a_hundred_deep_reaches_the_level_that_a_cycle_asks_for() {
    let text = (0..100).map(|level| format!("<{level} ")).collect::<String>() + "end" + &">".repeat(100);
    let value = |cycle: i64| onsets(&score(&text), span(cycle, cycle + 1)).remove(0).value;
    assert_eq!([value(0), value(7), value((1 << 40) - 1), value(-1)], ["0", "3", "40", "end"]);
}

#[test]
fn polymeters_share_a_step() {
    assert_same("{a b, c d e}", "[a b], <c d e>*2");
    assert_same("{a b c}%4", "<a b c>*4");
    assert_eq!(values("{a b c}%<2 1>", 2), "a b b");
    assert_same("<a b, c d e>", "<a b>, <c d e>");
}

#[test]
fn round_brackets_make_a_euclidean_rhythm() {
    for (arguments, rhythm) in [
        ("3,8", "x ~ ~ x ~ ~ x ~"),
        ("5,8", "x ~ x x ~ x x ~"),
        ("7,12", "x ~ x x ~ x ~ x x ~ x ~"),
        ("2,5", "x ~ x ~ ~"),
        ("3,8,1", "~ x ~ ~ x ~ ~ x"),
        ("3,8,-1", "~ ~ x ~ ~ x ~ x"),
        ("-3,8", "~ x x ~ x x ~ x"),
        ("9,4", "x*4"),
        ("<3 5>,8,<0 0 1>", "<x(3,8) x(5,8) x(3,8,1) x(5,8) x(3,8) x(5,8,1)>"),
    ] {
        assert_same(&format!("x({arguments})"), rhythm);
    }
    assert_silent("x(0,4)");
    assert_silent("x(3,0)");
}

#[test]
fn a_suffix_on_a_euclidean_argument_needs_brackets_and_gets_a_notice_without() {
    assert_same("x([<3 5>/2],8)", "<x(3,8)!2 x(5,8)!2>");
    assert_same("x(<3 5>/2,8)", "x(<3 5>,8)");
    assert_eq!(score("x(<3 5>/2,8)").notices()[0].range, 2..9);
}

#[test]
fn every_euclidean_rhythm_is_even() {
    for steps in 1..40 {
        for pulses in 1..=steps {
            let events = onsets(&score(&format!("x({pulses},{steps})")), span(0, 2));
            assert_eq!(events.len() as i64, 2 * pulses);
            for pair in events.windows(2) {
                let gap = ((pair[1].whole.begin - pair[0].whole.begin) * steps.into()).cycle();
                assert!(gap == steps / pulses || gap == (steps + pulses - 1) / pulses, "({pulses},{steps})");
            }
        }
    }
}

#[test]
fn colons_make_lists_and_two_dots_make_ranges() {
    assert_eq!(values("bd:3 a:b:c sd:<1 2>", 2), "bd:3 a:b:c sd:1 bd:3 a:b:c sd:2");
    assert_same("0 .. 3", "0 1 2 3");
    assert_same("2 .. -1 9", "[2 1 0 -1] 9");
    assert_same("0 .. <1 2>", "<[0 1] [0 1 2]>");
}

#[test]
fn a_caret_says_which_steps_count() {
    assert_same(r#""a [b c]".pace(2)"#, "a [b c]");
    assert_same(r#""a [^b c]".pace(2)"#, "[a [b c]]/2");
    assert_same(r#""{^a b c}%4".pace(3)"#, "{a b c}%4");
}

#[test]
fn chance_draws_strudels_numbers() {
    // The random signal is 0, 0.370, 0.260 and 0.196 at the quarters of the first cycle.
    assert_eq!(values("[a b c d]?0.25", 1), "b c");
    assert_eq!(values("a|b|c", 8), "a b c a a a b a");
    assert_eq!(values("[a|b] [a|b]", 4), "a a b a b b a b");
}

#[test]
fn a_word_is_a_number_a_note_name_or_plain_text() {
    assert_eq!(values("c#4 gm_piano 1e2 -.5 0x10 é nan", 1), "c#4 gm_piano 100 -0.5 16 é nan");
    let names = ["c4", "C", "eb3", "fs2", "bb", "a-1", "bd", "h3", ""].map(note_number);
    assert_eq!(names, [Some(60.0), Some(48.0), Some(51.0), Some(42.0), Some(58.0), Some(9.0), None, None, None]);
}

#[test]
fn each_line_of_a_bare_score_is_a_lane() {
    let text = "// it's a beat\r\nbd sd // left\r\n\r\n<a\n  b> /* $: */ c\n";
    assert_eq!(score(text).lanes(), 2);
    assert_same(text, "bd sd, <a b> c");
    assert_eq!(score(" \n// nothing\n").lanes(), 0);
}

#[test]
fn code_without_quotes_is_not_taken_for_notation() {
    assert_eq!(values("seq(3,8)", 1), "3 8");
    assert_eq!(values("h(1,2) lt(1,2) pm(1,2) fold(1,2)", 1), "h lt pm fold");
    assert_eq!(values("saw.segment(2)", 1), "0 0.5");
    assert_eq!(values("note(60)", 1), "{note=60}");
    assert_eq!(values("silence", 1), "");
    assert_eq!(values("speed(3,8)", 1), "speed speed speed");
}

#[test]
fn events_know_the_words_that_made_them() {
    let text = r#"note("c <e g>").s("sine").fast("<1 2>")"#;
    let score = score(text);
    let mut scratch = Scratch::live();
    let mut words = Vec::new();
    let answer = score.query(0, span(0, 1), &Inputs::default(), &mut scratch);
    answer.events().last().unwrap().sources(|range| words.push(&text[range]));
    words.sort();
    assert_eq!(words, ["1", "e", "sine"]);
}
