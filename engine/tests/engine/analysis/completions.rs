//! The words that are offered at a cursor.

use rockpool_engine::{Completions, Request};

use super::{Kit, cursor};

fn completions(marked: &str, request: Request) -> Option<Completions> {
    let cursor = cursor(marked);
    cursor.analysis.completions(cursor.at, request, &Kit)
}

#[track_caller]
fn words(marked: &str, request: Request) -> Vec<String> {
    completions(marked, request).expect(marked).suggestions.into_iter().map(|suggestion| suggestion.word).collect()
}

/// In each case, the part of a word that has been typed is best replaced by another word.
#[track_caller]
fn assert_best(cases: &[[&str; 3]]) {
    for [marked, typed, best] in cases {
        let found = completions(marked, Request::Typed).expect(marked);
        assert_eq!(&marked[found.range], *typed, "{marked}");
        assert_eq!(found.suggestions[0].word, *best, "{marked}");
    }
}

#[test]
fn code_is_offered_functions_methods_and_its_own_names() {
    assert_best(&[
        ["s('a').degr‸", "degr", "degradeBy"],
        ["s(“é”).degradeb‸(0.5)", "degradeb", "degradeBy"],
        ["const melody = 1; mel‸", "mel", "melody"],
        ["stac‸", "stac", "stack"],
        ["(define (tune) 1)\n$: perform(tun‸", "tun", "tune"],
        ["f(depths!) = 1\nprocess: { depth = 1 }\n$: n(dep‸", "dep", "depth"],
    ]);
}

#[test]
fn a_string_is_offered_what_its_function_takes() {
    assert_best(&[
        ["s(\"bd <saw‸", "saw", "saw"],
        ["s(\"bd am‸\")", "am", "amen"],
        ["s('kalim‸')", "kalim", "gm_kalimba"],
        ["bd hiha‸", "hiha", "hihat"],
        ["s('a').bank(\"mp‸", "mp", "mpc"],
        ["n(1).scale(\"<C4:minor:pe‸", "minor:pe", "minor:pentatonic"],
        ["n(1).scale(\"C:<major dor‸", "dor", "dorian"],
        ["chord(\"<Ebm1‸", "Ebm1", "Ebm11"],
    ]);
}

#[test]
fn temporal_code_and_forms_are_offered_their_own_names() {
    assert_best(&[
        ["process: { a = '(b) + metr‸", "metr", "metronome"],
        ["process: { depth = kno‸", "kno", "knob"],
        ["wobble(dt=1b) = 1\nprocess: {\n a = wob‸ }", "wob", "wobble"],
        ["(def‸", "def", "define"],
        ["(define (long-way) 1)\n(define (a)\n  (after long-‸", "long-", "long-way"],
        ["(perform a 90 (pc:scale 0 'minor-pe‸", "minor-pe", "minor-pentatonic"],
    ]);
}

#[test]
fn nothing_is_offered_in_a_comment_for_a_new_name_or_from_another_part() {
    for marked in [
        "x = 1 // fas‸",
        "const fas‸",
        "(define (du‸",
        "process: { a = 1 }\n$: metron‸",
        "process: { a = degr‸",
        "(define (a) (degr‸",
        "(define a 1)\n$: litera‸",
    ] {
        for request in [Request::Typed, Request::Asked] {
            assert!(completions(marked, request).is_none(), "{marked} when {request:?}");
        }
    }
}

#[test]
fn a_word_that_is_not_begun_is_whole_or_may_be_a_note_is_completed_only_when_asked() {
    for (marked, best) in [("s('a').‸", "note"), ("s(\"hihat‸", "hihat"), ("bd e‸", "epiano"), ("n(\"am‸", "amen")]
    {
        assert!(completions(marked, Request::Typed).is_none(), "{marked}");
        assert_eq!(words(marked, Request::Asked)[0], best, "{marked}");
    }
}

#[test]
fn a_word_is_offered_once_and_the_whole_word_comes_first() {
    assert_eq!(words("s(\"saw‸", Request::Typed), ["saw", "sawtooth"]);
    assert_eq!(words("const zigzag = 1; n(zigzag + zigzag + zigz‸", Request::Typed), ["zigzag"]);
}

#[test]
fn only_an_unfinished_method_needs_completing() {
    let is_needed = |marked| completions(marked, Request::Asked).expect(marked).is_needed;
    assert_eq!(["s('a').fas‸", "s('a').fast‸", "$: stac‸"].map(is_needed), [true, false, false]);
}

#[test]
fn a_function_comes_with_its_entry_and_any_other_word_with_its_kind() {
    let best = |marked| completions(marked, Request::Typed).expect(marked).suggestions.remove(0);
    assert_eq!(best("s('a').fas‸").topic.map(|topic| topic.usage.as_str()), Some("fast(factor)"));
    assert_eq!(best("n(1).scale('dor‸").detail, "scale");
    assert_eq!(best("s('am‸").detail, "sound");
}
