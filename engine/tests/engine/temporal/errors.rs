use proptest::prelude::*;
use proptest::sample::select;

use super::Rig;
use crate::laws::count_telling_cases;
use crate::support::{attempt, error};

/// Each text is refused at its culprit, with these words in the message or the help.
#[track_caller]
fn assert_located(cases: &[(&str, &str, &str)]) {
    for (text, culprit, words) in cases {
        let error = error(text);
        let told = format!("{} {}", error.message, error.help.unwrap_or_default());
        assert_eq!(&text[error.range], *culprit, "{text}: {told}");
        assert!(told.contains(words), "{text}: {told}");
    }
}

#[test]
fn mistakes_of_meaning_are_located() {
    assert_located(&[
        ("drift(x) = y |> { y = y + x }", "drift", "no time source"),
        ("f(x) = 1 + g(x)\ng(x) = f(x)", "f", "recursion"),
        ("f(dt=5ms) = y |> { y = f() }", "f", "recursion"),
        ("f(x=f()) = x", "f", "recursion"),
        ("f(dt=0.5ms) = !", "0.5ms", "at least 1 ms"),
        ("process: { a = lfo(1hz, dt=2000hz) }", "2000hz", "at least 1 ms"),
        ("f(x) = counter(x / 2)\nprocess: { a = f(-4) }", "x / 2", "at least 1 ms"),
        ("process: { a = counter(0.001b) }", "0.001b", "120 BPM"),
        ("process: { a = '(1, 4097) }", "4097", "0 to 4096"),
        ("f(x, n) = '(x, n)\nprocess: { a = f(1, -1) }", "n", "0 to 4096"),
        ("f(dt=5ms) = y |> { level = 1  y = levle }", "levle", "did you mean `level`"),
        ("process: { a = countr() }", "countr", "did you mean `counter`"),
        ("process: { a = count(s(\"bd\")) }", "s", "in a `const`"),
        ("process: { a = count(\"x\".fast(2)) }", ".", "no methods"),
        ("process: { a = counter }", "counter", "call it"),
        ("process: { a = b  b = 1 }", "b", "before it is bound"),
        ("f(x) = x + b\nprocess: { b = 1 }", "b", "as an argument"),
        ("process: { a = 1 }\nprocess: { a = 2 }", "a", "another process"),
        ("process: { a = 1 }\nconst a = 2", "a", "defined twice"),
        ("process: { a = 1 }\na = 2", "a", "only its process"),
        ("f(x) = 1\nf(y) = 2", "f", "defined twice"),
        ("f(x, x) = 1", "x", "defined twice"),
        ("process: { a = lfo() }", "lfo()", "needs its `freq`"),
        ("process: { a = lfo(1hz, speed=2) }", "speed", "lfo(freq, amplitude, dt)"),
        ("process: { a = counter(1s, 2s) }", "2s", "no more arguments"),
        ("process: { a = counter(dt=1s, dt=2s) }", "dt", "twice"),
        ("process: { a = pow(2) }", "pow(2)", "2 arguments"),
        ("process: { a = knob(17) }", "knob(17)", "1 to 16"),
        ("process: { a = cc(counter()) }", "cc(counter())", "0 to 127"),
        ("process: { a = smooth([1, 2]) }", "smooth([1, 2])", "found a list"),
        ("process: { a = 5[0] }", "5", "expected a list"),
        ("process: { a = [1, [2]] }", "[1, [2]]", "all numbers"),
        ("process: { a = [1]  a = [1, 2] }", "a", "first held"),
        ("process: { row = [1] }\nn(row)", "row", "is a list"),
        ("const f = x => x\nprocess: { a = f }", "f", "cannot read"),
        ("process: { a = counter()::total }", "total", "emit total"),
        ("process: { emit a = 1 }", "a", "only a temporal function"),
        ("process: { a = count(\"x [x\") }", "[", "never closed"),
        ("f(dt=5ms) = count(\"x [x\")", "[", "never closed"),
        ("process: { a = count('x x') }", "'x x'", "double quotes"),
    ]);
}

#[test]
fn habits_of_other_languages_and_unfinished_code_are_located() {
    assert_located(&[
        ("process: { a = 10 ms }", "ms", "touches its number"),
        ("process: { a = 10sec }", "10sec", "unknown unit `sec`"),
        ("process: { a = 1 > 0 ? 2 : 3 }", "?", "false one comes first"),
        ("process: { let a = 1 }", "let", "`=` alone"),
        ("process: { a = counter(\n b = 1 }", "}", "expected `)`"),
        ("process: { a = '(1 + 2\n b = 1 }", "'(", "never closed"),
        ("process: { a = 1\n$: s(\"bd\")", "{", "never closed"),
        ("process { a = 1 }", "{", "expected `:`"),
        ("process: { a = }", "}", "expected a value"),
        ("f(dt=5ms) = y { y = 1 }", "{", "`|>`"),
        ("f(dt=5ms) = y |> { y = 1  init: { y = 0 } }", "init", "come first"),
        ("process: { n = counter() }\nn(n)", "n(n)", "hides any function"),
        ("f(x) =", "=", "after this"),
        ("s(\"bd\").lpf(smooth(3))", "smooth", "bind a name in `process"),
        ("s(\"bd\").lpf(lfo(2hz))", "hz", "bind a name in `process"),
    ]);
}

#[test]
fn each_limit_is_reachable_and_refused_just_past() {
    // Each `#` becomes the number of its line.
    let process = |count: usize, line: &str| {
        let lines: String = (0..count).map(|index| line.replace('#', &index.to_string()) + "\n").collect();
        format!("process: {{\n{lines}}}")
    };
    let cases = [
        (256, "print(lfo(1hz))", "256 instances"),
        (256, "v# = smooth(knob(1))", "256 names"),
        (256, "x = \"1 2\"", "256 patterns"),
        (7, "x = '(1, 4096)", "32768 numbers"),
    ];
    for (most, line, words) in cases {
        assert_eq!(Rig::new(&process(most, line)).run(20).fault, None, "{line}");
        let error = error(&process(most + 1, line));
        assert!(error.message.contains(words) && error.line == most + 2, "{error}");
    }
}

#[test]
fn text_that_would_take_for_ever_is_refused() {
    let chain =
        |count, line: fn(usize) -> String| format!("f0(x) = x + rnd()\n{}", (1..count).map(line).collect::<String>());
    for text in [
        chain(60, |level| format!("f{level}(x) = f{0}(x) + f{0}(x)\n", level - 1)),
        chain(5000, |level| format!("f{level}(x) = f{}(x)\n", level - 1)),
        chain(60, |level| format!("f{level}(x) = f{}([x, x])\n", level - 1)),
        format!("process: {{ a = {} }}", "(".repeat(100_000)),
        format!("process: {{ a = {}1 }}", "-".repeat(100_000)),
        format!("process: {{ a = 1{} }}", "+1".repeat(100_000)),
        format!("process: {{ a = 1{} ? rnd() }}", "; 1".repeat(100_000)),
        "let a = [1]; for (let i = 0; i < 60; i++) a = [a, a]\nprocess: { b = a }".to_owned(),
    ] {
        let message = error(&text).message;
        assert!(message.contains("too") || message.contains("more than"), "{message}");
    }
}

fn expressions() -> impl Strategy<Value = String> {
    let leaves = [
        "0", "-1", "0.5", "3", "1e300", "1b", "2ms", "!", "_", "x", "y", "\"x*64\"", "\"1 -2\"", "keys", "knob(1)",
        "rnd()", "[1, 2]",
    ];
    let forms = [
        "A + B",
        "A * B",
        "A / B",
        "A % B",
        "A < B",
        "pow(A, B)",
        "(A; B ? x)",
        "(x; y; B ? A)",
        "'(A)",
        "'(A, B)",
        "[A, B][x]",
        "A[B]",
        "[A, B]",
        "counter(A)",
        "count(A, B)",
        "lfo(A, B)",
        "decay(A, B)",
        "metronome(A)",
        "random_walk(A, B)",
        "rnd(A, B, x)",
        "print(A, B)",
    ];
    select(leaves.to_vec()).prop_map(str::to_owned).prop_recursive(3, 12, 2, move |inner| {
        (select(forms.to_vec()), inner.clone(), inner).prop_map(|(form, a, b)| form.replace('A', &a).replace('B', &b))
    })
}

#[test]
fn any_program_is_refused_or_runs_with_finite_values() {
    let ran =
        count_telling_cases(400, prop::array::uniform4(expressions()), |[update, reaction, argument, trigger]| {
            let definition = format!("f(x, hit! = _, dt=3ms) = y |> {{ init: {{ y = 1 }} y = {update} }}");
            let text = format!("{definition}\nprocess: {{ x = 2 y = 1 x = {reaction} y = f({argument}, {trigger}) }}");
            if attempt(&text).is_err() {
                return false;
            }
            let mut rig = Rig::new(&text);
            rig.run(40).evaluate(&text.replace("dt=3ms", "dt=0.01b"));
            assert!(rig.run(40).value("x").is_finite() && rig.value("y").is_finite());
            true
        });
    assert!(ran > 30, "only {ran} programs compiled");
}

#[test]
fn any_tokens_compile_or_get_a_located_error() {
    const TOKENS: &str = "x y = = ( ) '( [ ] { } , ; ? ! _ :: |> init : emit 1b é \" ' /* \n f + -";
    let starts = select(vec!["process: {", "f(x!) =", "f(dt=1b) = y |> {"]);
    let tokens = prop::collection::vec(select(TOKENS.split(' ').collect::<Vec<_>>()), 0..14);
    let refused = count_telling_cases(400, (starts, tokens), |(start, tokens)| {
        attempt(&format!("{start} {}", tokens.join(" "))).is_err()
    });
    assert!(refused > 300, "only {refused} texts were refused");
}
