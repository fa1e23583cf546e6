//! Queries on the audio thread. The allocator aborts the test if a guarded closure allocates or frees.

use std::cell::RefCell;

use nice_assert_no_alloc::assert_no_alloc;
use proptest::prelude::*;
use proptest::sample::select;
use rockpool_engine::{Inputs, Scratch, Span, Time, Value};

use crate::laws::count_telling_cases;
use crate::support::{attempt, score};

// The crate offers its allocator in debug builds only.
#[cfg(debug_assertions)]
#[global_allocator]
static ALLOCATOR: nice_assert_no_alloc::AllocDisabler = nice_assert_no_alloc::AllocDisabler;

#[derive(Debug, Default, PartialEq)]
struct Played {
    onsets: usize,
    /// The sum of the onsets' values, where they are numbers.
    sum: f64,
    /// The windows that had a fault.
    faults: usize,
}

/// What a lane gives that has a fault in every window.
const REFUSED: Played = Played { onsets: 0, sum: 0.0, faults: 6 * 96 };

fn faultless(onsets: usize, sum: f64) -> Played {
    Played { onsets, sum, faults: 0 }
}

/// Plays six cycles in the player's windows.
fn play(text: &str, first_cycle: i64) -> Played {
    let score = score(text);
    let mut scratch = Scratch::live();
    let mut played = Played::default();
    assert_no_alloc(|| {
        for index in first_cycle * 96..(first_cycle + 6) * 96 {
            let window = Span::new(Time::new(index, 96), Time::new(index + 1, 96));
            let answer = score.query(0, window, &Inputs::default(), &mut scratch);
            for event in answer.events().filter(|event| event.has_onset()) {
                played.onsets += 1;
                if let Value::Number(number) = event.value() {
                    played.sum += number;
                }
            }
            if answer.fault().is_some() {
                played.faults += 1;
            }
        }
    });
    played
}

#[test]
fn patterned_arguments_and_script_functions_run_without_allocating_in_any_cycle() {
    for from in [0, -6, 6_000_000_000] {
        assert_eq!(play(r#""1 2".fast("<1 2>")"#, from), faultless(18, 27.0));
        assert_eq!(play(r#""1 2".every(3, x => x.rev())"#, from), faultless(12, 18.0));
        assert_eq!(play(r#""1 2".withValue(v => v + 1)"#, from), faultless(12, 30.0));
        assert_eq!(play(r#""1".every("<1 2>", x => x.fast("<2 3>").withValue(v => v * 2))"#, from), faultless(9, 15.0));
    }
}

#[test]
fn texts_records_and_rhythms_are_made_without_allocating() {
    assert_eq!(
        play(r#"note("c e".withValue(v => v + 4.5 + 'x')).withValue(v => ({...v, gain: 1})).jux(rev)"#, 0).onsets,
        24
    );
    assert_eq!(play("1(<3 5>,8) [0 .. <1 2>] a:<1 2>", 0).onsets, 24 + 15 + 6);
    assert_eq!(play(r#"run(2000).withValue(v => 'x' + v).bind(v => s(v))"#, 0).onsets, 12_000);
}

#[test]
fn overruns_and_errors_are_raised_without_allocating() {
    for text in ["a*1e9", "const f = v => f(v)\n\"1\".withValue(f)", "\"x\".add(1)", "\"a\".iter(\"<1e5 1e6>\")"] {
        assert_eq!(play(text, 0), REFUSED, "{text}");
    }
}

/// Each function's example, built anew in every query. The few that only a compilation can run are left out.
#[test]
fn every_function_can_be_called_on_the_audio_thread() {
    let mut scratch = Scratch::live();
    let mut called = 0;
    for example in rockpool_engine::topics().filter(|topic| !topic.is_comp).filter_map(|topic| topic.example) {
        let (statements, last) = example.rsplit_once("; ").unwrap_or(("", example));
        if last.starts_with("$:") || last.contains("mini(") {
            continue;
        }
        let score = score(&format!("{statements}; pure(0).innerBind(() => {last})"));
        let fault = assert_no_alloc(|| {
            let mut windows = (0..96).map(|window| Span::new(Time::new(window, 96), Time::new(window + 1, 96)));
            windows.find_map(|window| score.query(0, window, &Inputs::default(), &mut scratch).fault())
        });
        assert_eq!(fault.map(|fault| score.explain(fault)), None, "{example}");
        called += 1;
    }
    assert!(called > 600, "only {called} examples were tried");
}

#[test]
fn tiles_are_built_and_looped_without_allocating() {
    let canon = r#""<2 4>".innerBind(n => tile("1 2", 1/n).then(rise(1)).times(n).reset().then(tile("9")).loop())"#;
    assert_eq!(play(canon, 0), faultless(3 * 5 + 3 * 9, 3.0 * 17.0 + 3.0 * 33.0));
    assert_eq!(play(r#""600".innerBind(n => tile("1").times(n).loop())"#, 0).faults, 6 * 96);
    assert_eq!(play(r#""1".fmap(n => (walk(n).color('Teal').color("<red blue>"), n))"#, 0), faultless(6, 6.0));
}

#[test]
fn arrays_texts_and_outer_variables_are_changed_without_allocating() {
    let text = r#"
        let total = 0; const seen = {}
        "3:1:2".fmap(v => {
            const words = v.sort((a, b) => a - b).map(n => n.toFixed(1)).join(' ').toUpperCase().split(' ')
            for (const word of words) seen[word] = total += parseFloat(word)
            return total + Object.keys(seen).length + JSON.stringify(v).length + Math.floor(Math.random())
        })"#;
    assert_eq!(play(text, 0), faultless(6, 6.0 * 16.0));
    assert_eq!(play(r#""a".bind(v => mini(v + ' b'))"#, 0), REFUSED);
}

const ARGUMENTS: &[&str] = &[
    "0",
    "1",
    "-1",
    "3",
    "0.5",
    "-2.5",
    "1e4",
    "1e18",
    "-1e300",
    "1e-12",
    "NaN",
    "Infinity",
    "undefined",
    "null",
    "true",
    "''",
    "'c4'",
    "'C7'",
    "'é😀'",
    "[]",
    "[1, 2]",
    "[[], [1, \"a\"]]",
    "{}",
    "{ begin: 1, end: 0 }",
    "rev",
    "x => x",
    "() => {}",
    "(a, b) => b",
    "silence",
    "sine",
    "\"1 2\"",
    "\"<1e9 -1>\"",
    "\"a:1\"",
    "\"C,Dm\"",
    "n(\"0 1\")",
    "tile(\"0 1\", 0.5)",
    "walk(1)",
];

/// Every name that the reference lists, but for the controls, which all share one body.
fn callable_names() -> Vec<&'static str> {
    let (patterns, javascript) = include_str!("../../../docs/functions.md").split_once("## JavaScript").unwrap();
    let topics =
        rockpool_engine::topics().filter(|topic| !topic.usage.contains(':') && patterns.contains(topic.summary));
    let declared = topics
        .filter(|topic| !topic.is_comp)
        .filter(|topic| !topic.family.starts_with("Controls") || topic.family.contains("modulators"));
    declared.map(|topic| topic.names[0]).chain(javascript.split('`').skip(1).step_by(2)).collect()
}

#[test]
fn no_call_panics_or_allocates_whatever_it_is_given() {
    let scratch = RefCell::new(Scratch::live());
    let arguments = prop::collection::vec(select(ARGUMENTS), 0..4);
    let calls = (select(callable_names()), select(ARGUMENTS), arguments, any::<bool>());
    let sounding = count_telling_cases(4000, calls, |(name, receiver, arguments, is_method)| {
        let receiver = if is_method && !name.contains('.') { format!("({receiver}).") } else { String::new() };
        let text = format!("pure(0).innerBind(() => {receiver}{name}({}))", arguments.join(", "));
        let Ok(score) = attempt(&text) else { return false };
        let scratch = &mut *scratch.borrow_mut();
        let mut events = 0;
        for begin in [Time::ZERO, Time::new(-7, 2), Time::from(1 << 60)] {
            let window = Span::new(begin, begin + Time::new(1, 2));
            events += assert_no_alloc(|| score.query(0, window, &Inputs::default(), scratch).events().count());
        }
        events > 0
    });
    assert!(sounding > 400, "only {sounding} calls gave events");
}

#[test]
fn classes_collections_regular_expressions_and_try_run_while_playing() {
    for text in [
        r#"class A { n = 1; get b() { return this.n } }; class B extends A {}; "1".fmap(v => new B().b + v)"#,
        r#"const known = new Map([[1, 1]]); "1".fmap(v => known.get(v) + new Set([v, v]).size)"#,
        r#""a--b".fmap(v => v.replace(/(a)/g, '$1$1').split(/-+/).length)"#,
        r#""1".fmap(v => { try { v.a.b } catch (error) { return 2 } })"#,
        r#"window.two = 2; "1".fmap(v => { document.title = v; return two })"#,
    ] {
        assert_eq!(play(text, 0), faultless(6, 12.0), "{text}");
    }
}

#[test]
fn a_function_that_sorts_and_searches_four_cycles_of_chords_fits_the_budget() {
    // Each note is held until the next begins, as the gates that people share do it.
    let text = r#"register('held', pattern => new Pattern(state => {
            const { begin, end } = state.span
            const near = pattern.query(state.setSpan(new TimeSpan(begin.sub(2), end.add(2))))
            const starts = near.map(hap => hap.whole.begin).sort((a, b) => a.compare(b))
            const distinct = starts.filter((start, index, all) => index == all.length - 1 || start.ne(all[index + 1]))
            return near.filter(hap => hap.part.begin.lt(end)).flatMap(hap => {
                const next = distinct.find(start => start.gte(hap.whole.end))
                if (next === undefined || next.lte(begin)) return []
                const part = new TimeSpan(hap.part.begin.max(begin), next.min(end))
                return [new Hap(new TimeSpan(hap.whole.begin, next), part, hap.value, hap.context)]
            })
        }))
        "1,1,1".struct(rand.lt(2).seg(16).rib(3, 2)).held()"#;
    assert_eq!(play(text, 100), faultless(6 * 48, 6.0 * 48.0));
}
