//! A score's top level: its lanes, names, functions and printing.

use rockpool_engine::Severity;

use crate::support::{assert_same, score, values};

#[test]
fn lanes_can_be_muted_soloed_and_replaced() {
    assert_eq!(values("$: \"a\"\n$: \"b\"\ndrums: \"c\"", 1), "a b c");
    assert_eq!(values("$: \"a\"\n_$: \"b\"\n_drums: \"c\"", 1), "a");
    assert_eq!(values("$: \"a\"\nS$: \"b\"\nSbass: \"c\"", 1), "b c");
    assert_eq!(values("bass: \"a\"\nbass: \"b\"", 1), "b");
    assert_eq!(score("$: \"a\"\n_$: \"b\"").lanes(), 2);
}

#[test]
fn without_lanes_the_last_pattern_plays_and_the_others_get_a_notice() {
    let text = "\"a\"\n\"b\"\nsetcps(1)";
    assert_eq!(values(text, 1), "b");
    assert_eq!(score(text).notices().iter().map(|notice| notice.line).collect::<Vec<_>>(), [1, 3]);
}

#[test]
fn a_tempo_is_reported_and_changes_no_event() {
    let text = "setcpm(35)\n\"a\"";
    assert_same(text, "a");
    let score = score(text);
    assert_eq!(score.cycles_per_second(), Some(35.0 / 60.0));
    assert!(score.notices()[0].help.as_ref().unwrap().contains("140 BPM"));
}

#[test]
fn double_quotes_and_backticks_are_notation_and_single_quotes_are_text() {
    assert_same("`a // first\n b`", "a b");
    assert_eq!(values("pure('a b')", 1), "a b");
}

#[test]
fn a_name_of_the_score_shadows_a_built_in_one() {
    assert_same("const fast = x => x.slow(2), sine = \"a b\"\nfast(sine)", "<a b>");
    assert_same("const twice = rev => rev.fast(2)\ntwice(\"a\")", "a a");
}

#[test]
fn functions_can_be_methods_calls_or_curried() {
    assert_same(r#"fast(2, "a b")"#, r#""a b".fast(2)"#);
    assert_same(r#"every(2)(fast(2))("a b")"#, r#""a b".every(2, x => x.fast(2))"#);
    assert_same(r#""a".stack("b c").cat("d")"#, "<[a, b c] d>");
}

#[test]
fn functions_capture_recurse_and_branch() {
    let text = "const by = n => v => v + n
                $: \"1 2\".withValue(by(10)).withValue(fact)
                function fact(n) { if (n <= 10) { const n = 0; if (n) return 7 } else return n * fact(n - 1)
                                   return n }";
    assert_eq!(values(text, 1), "110 1320");
}

#[test]
fn functions_of_values_can_read_and_make_controls() {
    let text = r#"note("60 61").withValue(v => v.note % 2 ? {...v, gain: [0.1, 0.2][1]} : v)"#;
    assert_eq!(values(text, 1), "{note=60} {gain=0.2,note=61}");
    assert_eq!(values(r#""c e".withValue(v => v == 'c' ? v + 4 : undefined).note().s("x")"#, 1), "{note=c4,s=x} {s=x}");
    assert_same("const kit = { kick: \"a\", twice: x => x.fast(2) }\nkit.twice(kit.kick)", "a a");
}

#[test]
fn operators_follow_javascript() {
    for (expression, value) in [
        ("1 + 2 * 3 ** 2", "19"),
        ("-7 % 3", "-1"),
        ("'1' + 2.5", "12.5"),
        ("'6' / 4", "1.5"),
        ("1 == '1'", "true"),
        ("1 === '1'", "false"),
        ("!0 && (0 || 5)", "5"),
        ("undefined ?? 0 ?? 2", "0"),
        ("[4, 5].length", "2"),
    ] {
        assert_eq!(values(&format!("pure({expression})"), 1), value, "{expression}");
    }
}

#[test]
fn print_writes_lines_when_the_score_is_evaluated() {
    let printed = |text: &str| -> Vec<_> {
        score(text).printed().iter().map(|printed| (printed.line, printed.message.clone())).collect()
    };
    let text = "const n = 2\nprint(\"n & co: \" + n, [1, 'a'], { n }, s('bd'))\nconsole.log(`${n + 1} steps`, 1 + n)";
    assert_eq!(
        printed(text),
        [(2, r#"n & co: 2 [1,"a"] {"n":2} (a pattern)"#.to_owned()), (3, "3 steps 3".to_owned())]
    );
    assert_eq!(
        printed(r#""<a b>".fmap(v => { print(v); return v })"#)[..3],
        ["a", "b", "a"].map(|word| (1, word.to_owned()))
    );
    let flood = printed("for (let i = 0; i < 5000; i++) print('é'.repeat(600))");
    assert_eq!(flood.len(), 101);
    assert_eq!(flood[0].1, "é".repeat(500) + "...");
    assert!(flood[100].1.contains("first 100"));
    assert_eq!(score("print(1)").printed()[0].severity, Severity::Printed);
}

#[test]
fn a_lane_tells_its_label_and_place() {
    let last_lane = |text: &'static str| {
        let score = score(text);
        let last = score.lanes() - 1;
        (score.lane_label(last).map(str::to_owned), &text[score.lane_range(last).unwrap()])
    };
    let (label, _) = last_lane("$: s('a')\nbass: s('b')");
    assert_eq!(label.as_deref(), Some("bass"));
    assert_eq!(last_lane("const a = 1\ns('b')\n  .fast(2)"), (None, "s('b')\n  .fast(2)"));
    assert_eq!(last_lane("bd\n hh*2 // hats"), (None, "hh*2"));
}
