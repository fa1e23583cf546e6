//! The calls that a score keeps for its player.

use rockpool_engine::{SampleFunction, Severity};

use crate::support::{score, values};

fn arguments(text: &str) -> Vec<String> {
    score(text).sample_calls().iter().map(|call| call.arguments().to_owned()).collect()
}

#[test]
fn strings_in_any_quotes_are_plain_text_there_and_nowhere_else() {
    let text = r#"const host = 'https://example.org'
                  await samples("github:me/kit/main")
                  samples({ bd: ["a b.wav", 'c.wav'], "pad": { g3: "g.wav" } }, `${host}/kit/`)
                  s("bd*2")"#;
    let map = r#"[{"bd":["a b.wav","c.wav"],"pad":{"g3":"g.wav"}},"https://example.org/kit/"]"#;
    assert_eq!(arguments(text), [r#"["github:me/kit/main"]"#, map]);
    assert_eq!(values(text, 1), "{s=bd} {s=bd}");
    assert!(score(text).notices().is_empty());
}

#[test]
fn a_call_keeps_its_function_its_place_and_what_its_arguments_were_at_the_time() {
    let score =
        score("const map = { a: 'a.wav' }\nsamples(map)\nmap.b = 'b.wav'\n  soundAlias('a', 'c')\naliasBank('x', 'y')");
    let [samples, sound, bank] = score.sample_calls() else { panic!("{:?}", score.sample_calls()) };
    assert_eq!(samples.arguments(), r#"[{"a":"a.wav"}]"#);
    let functions = [samples, sound, bank].map(|call| call.function());
    assert_eq!(functions, [SampleFunction::Samples, SampleFunction::SoundAlias, SampleFunction::AliasBank]);
    let notice = sound.notice("no".to_owned());
    assert_eq!((notice.line, notice.column, notice.severity), (4, 3, Severity::Notice));
}

#[test]
fn arguments_that_make_no_sense_are_no_error() {
    assert_eq!(
        arguments("samples(); samples(42, x => x, 1, 2); samples(document.title); s('a')"),
        ["[]", "[42,null,1,2]", "[null]"]
    );
    assert_eq!(values(r#"s("a").samples('kit')"#, 1), "{s=a}");
}

#[test]
fn the_key_tells_other_calls_and_nothing_else() {
    let key = |text| score(text).sample_calls_key();
    assert_eq!(key("s('a')"), 0);
    assert_eq!(key("samples('a'); s('a')"), key("// kit\nsamples(\"a\")\ns('b')"));
    assert_ne!(key("samples('a'); samples('b')"), key("samples('b'); samples('a')"));
    assert_ne!(key("samples('a')"), key("aliasBank('a')"));
}

#[test]
fn calls_past_the_limit_give_a_notice() {
    let score = score("for (let i = 0; i < 300; i++) soundAlias('bd', 'b' + i)\ns('b0')");
    assert_eq!((score.sample_calls().len(), score.notices().len()), (256, 1));
}

#[test]
fn a_word_may_have_accents_and_tones_that_are_letters_of_their_own() {
    assert_eq!(values("s(\"cafe\u{301} ฉิ่ง:2\")", 1), "{s=cafe\u{301}} {n=2,s=ฉิ่ง}");
    assert_eq!(values("กลองใหญ่ ढोल्क", 1), "กลองใหญ่ ढोल्क");
}
