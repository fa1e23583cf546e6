//! Regular expressions. Each expected value is what JavaScript gives.

use proptest::prelude::*;
use rockpool_engine::{DiagnosticKind, TokenKind, analyse};

use crate::laws::seeded;
use crate::support::{attempt, error, json_of, values};

#[test]
fn texts_are_split_searched_and_replaced() {
    for (expression, expected) in [
        (r"'a--b-c'.split(/-+/)", r#"["a","b","c"]"#),
        (r"'a1b22'.split(/(\d+)/)", r#"["a","1","b","22",""]"#),
        (r"'abc'.split(/(?:)/)", r#"["a","b","c"]"#),
        (r"'c#4 Eb3'.match(/[a-g][#b]?\d/gi)", r#"["c#4","Eb3"]"#),
        (r"'c4'.match(/^([a-g])(#|b)?(\d)$/)", r#"["c4","c",null,"4"]"#),
        (r"'x'.match(/y/)", "null"),
        (r"'abab'.replace(/b/, 'X')", r#""aXab""#),
        (r"'abab'.replace(/(a)(?<n>b)/g, '$<n>$1$$$&')", r#""ba$abba$ab""#),
        (r"'a1b2'.replace(/\d/g, digit => digit * 2)", r#""a2b4""#),
        (r"'abc'.replace(/x*/g, '-')", r#""-a-b-c-""#),
        (r"'éllo'.search(/l+/)", "1"),
        (r"[...'a1b22'.matchAll(/(?<d>\d+)/g)].map(m => [m.index, m.groups.d])", r#"[[1,"1"],[3,"22"]]"#),
        (r"new RegExp('a' + '+').exec('baa')[0]", r#""aa""#),
    ] {
        assert_eq!(json_of("", expression), expected, "{expression}");
    }
}

#[test]
fn each_part_of_the_syntax_matches_what_it_should() {
    for (regex, text, expected) in [
        (r"/a+?/", "aaa", "a"),
        (r"/(?<=a)x(?=b)/i", "XaXb", "X"),
        (r"/(?<!a)b./", "ab1cb2", "b2"),
        (r"/(a|b)\1/", "abb", "bb"),
        (r"/(?:ab){2,3}/", "abababab", "ababab"),
        (r"/(a*)*b/", "aab", "aab"),
        (r"/\bfo+\b/", "food foo", "foo"),
        (r"/[^\d\s]+/", "1 é!", "é!"),
        (r"/^b.c$/m", r"a\nb-c", "b-c"),
        (r"/.*x/", "éxéx-", "éxéx"),
    ] {
        assert_eq!(json_of("", &format!("{regex}.exec('{text}')[0]")), format!("{expected:?}"), "{regex}");
    }
    let walk = r"const re = /\d/g, r = []; for (let m; m = re.exec('a1b2'); ) r.push(m[0], re.lastIndex)";
    assert_eq!(json_of(walk, "r"), r#"["1",2,"2",4]"#);
}

#[test]
fn a_bad_or_endless_one_is_an_error_at_its_place() {
    let text = "const a = /(b/";
    assert_eq!(&text[error(text).range], "/(b/");
    assert_eq!(error("/(a+)+b/.test('a'.repeat(50))").kind, DiagnosticKind::Overrun);
    assert!(error("const a = /((a{99}b){99}){99}/").message.contains("too large"));
}

#[test]
fn its_quotes_and_brackets_are_not_taken_for_the_scores() {
    let text =
        "const parts = 'a(b'.split(/[(\"]/)\nhalf(x) = x / 2 / 1\nprocess: { two = half(4) }\npure(parts.length)";
    assert_eq!(values(text, 1), "2");
    let analysis = analyse(text);
    let token = analysis.token_at(text.find("/[").unwrap()).unwrap();
    assert_eq!((token.kind, &text[token.range.clone()]), (TokenKind::Text, "/[(\"]/"));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_expression_gives_an_answer_or_an_error(
        source in r"(a|b|é|\.|\*|\+|\?|\||\(|\)|\(\?:|\(\?<?[=!]|\[\^?a-c\]|\{1,3\}|\^|\$|\\[1bdW]){1,12}",
        text in "[abé ]{0,12}",
    ) {
        let script = format!("const re = new RegExp('{}', 'g'); pure('{text}'.replace(re, '$1') + '{text}'.split(re))", source.replace('\\', r"\\"));
        let _ = attempt(&script);
    }
}
