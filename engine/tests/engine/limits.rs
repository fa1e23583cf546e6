//! No score may crash, hang or exhaust the host.

use proptest::prelude::*;
use rockpool_engine::{Diagnostic, DiagnosticKind, Inputs, Processes, Scratch, Span, Time};

use crate::laws::count_telling_cases;
use crate::support::{attempt, error, score, span};

/// What macOS gives a new thread, less 192 KiB for the host.
const SMALL_STACK_BYTES: usize = 320 * 1024;

fn on_a_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(SMALL_STACK_BYTES).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

/// What silences the first window of the first lane, when it is queried on a small stack.
fn fault(text: &str) -> Option<Diagnostic> {
    let score = score(text);
    let mut scratch = Scratch::live();
    let window = Span::new(Time::ZERO, Time::new(1, 96));
    let fault = on_a_small_stack(|| score.query(0, window, &Inputs::default(), &mut scratch).fault());
    fault.map(|fault| score.explain(fault))
}

#[test]
fn deep_nesting_is_refused() {
    const DEEP: usize = 40_000;
    for (before, middle, after) in [
        ("[", "a", "]"),
        ("<", "a", ">"),
        ("{a}%", "a", ""),
        ("a(1,", "a", ")"),
        ("a*[", "2", "]"),
        ("(", "\"a\"", ")"),
        ("[", "'a'", "]"),
        ("x=>", "1", ""),
        ("!", "'a'", ""),
        ("new ", "'a'", ""),
        ("1?1:", "'a'", ""),
        ("2**", "'a'", ""),
        ("", "'a'", "+1"),
        ("", "\"a\"", ".rev()"),
        ("`${", "1", "}`"),
        ("if(1)", "'a'", ""),
        ("a:", "'a'", ""),
        ("", "a", "*2"),
    ] {
        let text = before.repeat(DEEP) + middle + &after.repeat(DEEP);
        let error = on_a_small_stack(|| error(&text));
        assert_eq!(error.line, 1, "{before}{middle}{after}");
    }
    for text in ["[".repeat(129), format!("/`/;{}", "(a=".repeat(DEEP)), format!("`${{{}", "(a=".repeat(DEEP))] {
        assert!(error(&text).message.contains("nested too deeply"));
    }
}

#[test]
fn the_deepest_patterns_that_compile_can_be_queried_on_a_small_stack() {
    for link in [
        "x.rev()",
        "x.fast(2).slow(2)",
        "seq(x, 1)",
        "x.add(sine)",
        "pure(1).add(x.late(1))",
        "x.bind(v => v)",
        "x.repeatCycles(2)",
        "pure(1).squeezeBind(v => x)",
        "x.zoom(0, 1)",
        "x.scale('C major')",
        "x.seed(1)",
        "x.restart(1)",
    ] {
        let chain = |links: usize| {
            let lines: String = (0..links).map(|at| format!("const p{} = link(p{at})\n", at + 1)).collect();
            format!("const link = x => {link}, p0 = \"1\"\n{lines}p{links}")
        };
        let depths: Vec<usize> = (0..600).collect();
        let deepest = depths.partition_point(|links| attempt(&chain(*links)).is_ok()) - 1;
        assert!(deepest >= 140, "{link}: {deepest}");
        if let Some(fault) = fault(&chain(deepest)) {
            assert_eq!(fault.kind, DiagnosticKind::Overrun, "{link}: {fault}");
        }
    }
}

#[test]
fn endless_recursion_is_stopped_when_compiling_and_when_playing() {
    assert!(error("const f = x => f(x)\nf(1)").message.contains("too deeply"));
    assert!(error("const f = n => n < 1 ? 0 : f(n - 1) + f(n - 1)\npure(f(60))").message.contains("budget"));
    for body in [
        "f(v)",
        "[f(v)]",
        "({...f(v)})",
        "pure(v).bind(f)",
        "pure(v).every(2, f)",
        "pure(v).layer(f)",
        "pure(v).jux(f)",
        "pure(v).apply(seq(pure(f), 1))",
        "{ if (v) { return f(v) } }",
        "{ for (const k of [v]) { while (k) { switch (k) { default: f(k) } } } }",
        "{ const [{ k = f(v) }] = [{}] }",
        "[v].map(f)",
        "[v, v].sort(f)",
        "f.call(0, v)",
        "{ const all = [v]; all.push(all); return JSON.stringify(all) }",
        "{ const all = [v]; all.push(all); return all + '' }",
        "{ const all = [v]; all.unshift(all); return all.flat(Infinity) }",
        "pure(v).stepBind(f)",
        "pure(v).arpWith(f)",
        "pure(v).withHap(hap => f(v).firstCycle()[0])",
        "pure(v).bind(f).firstCycle()",
        "new Pattern(state => f(v).query(state))",
        "pure(v).bind(f).voicing()",
        "pure(v).bind(f).voicings('triads')",
        "pure(v).bind(f).euclidLegato(1, 2)",
    ] {
        assert!(
            fault(&format!("const f = v => {body}\n\"1\".bind(f)")).unwrap().message.contains("too deeply"),
            "{body}"
        );
    }
}

#[test]
fn a_lane_that_asks_for_too_much_reports_its_budget() {
    for text in [
        "a*1e9",
        "[a*100000]*100000",
        "~*1e9, x(0,4)*1e9",
        "0 .. <1e9 1>",
        "run(\"<1e15 1>\")",
        "\"a\".iter(\"<1e15 1>\")",
        "\"a\".ply(1e9)",
        "\"a\".shuffle(1e9)",
        "\"a\".fmap(v => { for (;;) {} })",
        "\"a\".fmap(v => Array(1e9).fill(v))",
        "const f = (v, n) => n < 1 ? v : f(v + v, n - 1)\n\"a\".withValue(v => f(v, 60))",
    ] {
        assert_eq!(fault(text).map(|fault| fault.kind), Some(DiagnosticKind::Overrun), "{text}");
    }
    for text in [
        "0 .. 1e15",
        "while (true) {}; \"a\"",
        "const all = []; for (;;) all.push(all)",
        "let text = 'a'; for (;;) text += text",
        "for (;;) $: \"a\"",
        "for (;;) all(rev)",
        "for (;;) mini('a b c')",
        "Array(1e12).fill(0); \"a\"",
        "'a'.repeat(1e12)",
        "pure('a'.repeat(1e6).split('a'.repeat(5e5) + 'b'))",
        "\"a*1e9\".queryArc(0, 1e9)",
    ] {
        assert_eq!(error(text).kind, DiagnosticKind::Overrun, "{text}");
    }
    assert!(error(&"a ".repeat(300_000)).message.contains("512 KiB"));
    let names: String = (0..1000).map(|index| format!("let x{index};")).collect();
    assert!(error(&format!("x => {{ {names} }}")).message.contains("too many"));
    assert!(error(&"a\n".repeat(3000)).message.contains("lanes"));
}

#[test]
fn work_that_multiplies_is_refused() {
    let long = "a".repeat(300);
    let parameters: String = (0..70).map(|index| format!("p{index}, ")).collect();
    for (text, cause) in [
        (format!("process: {{ {long} = 1 }}"), "256 bytes"),
        (format!("(define {long} 1)"), "256 bytes"),
        (format!("f({parameters}dt=1b) = !"), "parameters"),
        (format!("x = {}{}{}", "(a = ".repeat(100), "1 + ".repeat(100_000), "1)".repeat(100)), "brackets"),
        ("let all = [1]; for (let i = 0; i < 60; i++) all = [all, all]; print(all)".to_owned(), "budget"),
    ] {
        let message = error(&text).message;
        assert!(message.contains(cause), "{}: {message}", &text[..20]);
    }
}

#[test]
fn dense_and_long_patterns_fit_the_budget() {
    let steps = (0..20_000).map(|step| step.to_string()).collect::<Vec<_>>().join(" ");
    for text in [
        "s(\"hh*4096\").gain(rand)",
        "note(\"c\").slow(4000).gain(\"1 0.5\".fast(16))",
        &format!("<{steps}>*8"),
        "a!1000000/1000",
    ] {
        assert_eq!(fault(text), None);
    }
}

/// For each window, whether each lane is refused.
fn refusals(text: &str, knob: impl Fn(i64) -> f64, windows: i64) -> Vec<Vec<bool>> {
    let score = score(text);
    let mut scratch = Scratch::live();
    let mut inputs = Inputs::default();
    let processes = Processes::default();
    let mut refusals = Vec::new();
    for index in 0..windows {
        inputs.knobs[0] = Some(knob(index));
        let window = Span::new(Time::new(index, 96), Time::new(index + 1, 96));
        let refused = |lane| score.onsets(&processes, lane, window, &inputs, &mut scratch).fault().is_some();
        refusals.push((0..score.lanes()).map(refused).collect());
    }
    refusals
}

#[test]
fn a_lane_that_has_run_away_is_kept_short_until_it_has_passed_another_trial() {
    let heavy = "\"1*96\".fmap(v => { for (let i = 0; i < 2000; i++); return v })";
    let text = format!("$: {heavy}.fast(knob(1, 1, 1e9))\n$: {heavy}");
    let refusals = refusals(&text, |window| if window < 2 { 1.0 } else { 0.0 }, 60);
    assert_eq!(refusals.iter().position(|lanes| !lanes[0]), Some(24));
    assert!(refusals[24..].iter().all(|lanes| !lanes[0]) && refusals.iter().all(|lanes| !lanes[1]));
}

const TOKENS: &[&str] = &[
    "a", "c4", "2", "-1", "0", "1e18", "0.001", " ", " ", "\n", "[", "]", "<", ">", "{", "}", "(", ")", "%", ",", "|",
    " . ", " .. ", "*", "/", "!", "@", "_", "?", "~", ":", "^", "é", "\"", "'", "`", "\\", "//", "/*", "*/", "$:",
    "=>", "x", ".fast(", ".every(", "note(", "sine", "const ", "=",
];

#[test]
fn any_text_compiles_or_gets_a_located_error() {
    let texts = prop::collection::vec(prop::sample::select(TOKENS), 0..12).prop_map(|tokens| tokens.concat());
    let sounding = count_telling_cases(3000, texts, |text| {
        let Ok(score) = attempt(&text) else { return false };
        let mut scratch = Scratch::live();
        let mut has_events = false;
        for lane in 0..score.lanes() {
            for from in [0, -3, i64::MAX - 1] {
                for event in score.query(lane, span(from, from + 1), &Inputs::default(), &mut scratch).events() {
                    assert!(event.part().begin <= event.part().end);
                    has_events = true;
                }
            }
        }
        has_events
    });
    assert!(sounding > 80, "only {sounding} texts have events");
}
