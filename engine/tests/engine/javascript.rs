//! The language. Each expected value is what JavaScript gives.

use rockpool_engine::{Inputs, Scratch};

use crate::support::{assert_all_same, assert_same, describe, error, json_of, notices, score, span, values};

/// Runs each program, whose last line is an expression, and compares that as JSON.
#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (program, expected) in cases {
        let (statements, result) = program.rsplit_once('\n').unwrap_or(("", program));
        let body = format!("{statements}; return JSON.stringify({result})");
        let compiled = format!("{statements}; pure(JSON.stringify({result}))");
        let playing = format!("pure(0).fmap(() => {{ {body} }})");
        for text in [compiled, playing] {
            assert_eq!(values(&text, 1).replace('"', "'"), *expected, "{text}");
        }
    }
}

#[test]
fn loops_and_switches_run_and_each_round_has_its_own_variables() {
    check(&[
        (
            "const fs = []; for (let i = 0; i < 9; i++) { if (i == 1) continue; if (i > 2) break; fs.push(() => i) }\n\
             fs.map(f => f())",
            "[0,2]",
        ),
        ("var fs = []; for (var i = 0; i < 2; i++) fs.push(() => i)\nfs.map(f => f())", "[2,2]"),
        (
            "let s = ''; for (const k in { b: 0, 2: 0, 1: 0 }) s += k; \
             for (const [i, c] of [...'xy'].entries()) s += i + c\ns",
            "'12b0x1y'",
        ),
        ("let i = 0, n = 0; while (i < 4) n += i++; do n *= 2; while (false)\n[i, n]", "[4,12]"),
        (
            "const f = x => { switch (x) { case 1: return 'a'; default: x = 'd'; case 2: x += 'b'; break; \
             case 3: x = 'c' } return x }\n[1, 2, 3, 4].map(f)",
            "['a','2b','c','db']",
        ),
        ("let x = 1; { let x = 2; x++ } if (x) { var y = 3 }\n[x, y]", "[1,3]"),
    ]);
}

#[test]
fn functions_take_defaults_rests_and_patterns_and_close_over_variables() {
    check(&[
        ("const f = (a, b = a * 2, ...c) => [a, b, c]\n[f(1), f(...[1, 5, 6]), f.length]", "[[1,2,[]],[1,5,[6]],1]"),
        (
            "const f = ([a, , b = 5], { x, y: { z } = { z: 7 }, ...rest }) => [a, b, x, z, rest]\n\
             f([1, 2], { x: 3, k: 4 })",
            "[1,5,3,7,{'k':4}]",
        ),
        ("let a = 1, b = 2, o = {}; [a, b] = [b, a]; ({ a: o.k } = { a })\n[a, b, o]", "[2,1,{'k':2}]"),
        ("const next = (() => { let n = 0; return () => ++n })(); next()\nnext()", "2"),
        (
            "const o = { n: 1, up() { this.n++; return this }, get: function () { return (() => this.n)() } }\n\
             o.up().up().get()",
            "3",
        ),
        ("const f = function own(n) { return n ? n * own(n - 1) : 1 }\nf(4)", "24"),
        (
            "function f() { return even(4); function even(n) { return !n || odd(n - 1) } \
             function odd(n) { return even(n - 1) } }\nf()",
            "true",
        ),
        (
            "function f(a, b) { return [this.k, a, b] }\n\
             [f.call({ k: 1 }, 2), f.apply({ k: 3 }, [4, 5]), f.bind({ k: 6 }, 7)(8)]",
            "[[1,2,null],[3,4,5],[6,7,8]]",
        ),
    ]);
}

#[test]
fn operators_convert_their_operands() {
    check(&[
        (
            "[1 + '2', '3' * '4', [1, 2] + '', true + 1, null + 1, 'x' * 2, 1e21 + '', 1e-7 + '']",
            "['12',12,'1,2',2,1,null,'1e+21','1e-7']",
        ),
        (
            "['10' < '9', 10 < '9', undefined > 0, null == undefined, null === undefined, null == 0, '' == 0, \
             NaN == NaN]",
            "[true,false,false,true,false,false,true,false]",
        ),
        ("[7 / 2 | 0, -7 >> 1, -1 >>> 28, ~5, 5 ^ 3, 1 << 33, 6 & 3]", "[3,-4,15,-6,6,2,2]"),
        (
            "[typeof 1, typeof '', typeof null, typeof rev, typeof absent, 'k' in { k: 0 }, [] instanceof Array, \
             sine instanceof Pattern]",
            "['number','string','object','function','undefined',true,true,true]",
        ),
        (
            "let a = null, b = 0, c = 1; a ??= 5; b ||= 6; c &&= 7; const o = { p: { q: 1 } }\n\
             [a, b, c, o.x?.y.z, o.p?.q, o.p.f?.(), (1, 2)]",
            "[5,6,7,null,1,null,2]",
        ),
    ]);
}

#[test]
fn arrays_and_objects_are_shared_and_can_be_changed() {
    check(&[
        (
            "const a = [1], b = a, add = list => list.push(2); add(b); a[3] = 4; b[0]++\n[a, a === b, a == [...a]]",
            "[[2,2,null,4],true,false]",
        ),
        (
            "const a = [1, 2, 3, 4]\n[a.pop(), a.shift(), a.unshift(7), a.splice(1, 1, 'x', 'y'), \
             a.reverse().fill(0, 3)]",
            "[4,1,3,[2],[3,'y','x',0]]",
        ),
        (
            "const grid = [[0], [0]], copy = grid[0].slice(); grid[0][0] = 5; grid.length = 1\n[grid, copy]",
            "[[[5]],[0]]",
        ),
        (
            "const o = { b: 1, a: 2, ['c' + 1]: 3 }; o.b++; delete o.a; o.a = 0; o[1] = 1\nObject.entries(o)",
            "[['1',1],['b',2],['c1',3],['a',0]]",
        ),
        (
            "[Object.assign({ a: 1 }, { a: 2, b: 3 }), Object.fromEntries([[1, 2]]), Object.values({ ...[7], k: 8 })]",
            "[{'a':2,'b':3},{'1':2},[7,8]]",
        ),
    ]);
    assert_eq!(values("const all = []; for (let i = 0; i < 50000; i++) all.push(i); pure(all.length)", 1), "50000");
}

#[test]
fn arrays_have_their_methods() {
    check(&[
        (
            "const a = [3, 10, 2]\n[a.toSorted(), [...a].sort((x, y) => x - y), a.slice(-2), a.concat(1, [[4]]), \
             a.at(-1), a.join('-')]",
            "[[10,2,3],[2,3,10],[10,2],[3,10,2,1,[4]],2,'3-10-2']",
        ),
        (
            "const a = [3, 10, 2]\n[a.indexOf(2), a.includes(7), a.find(x => x < 9), a.findLast(x => x < 9), \
             a.findIndex(x => !x), a.some(x => x > 9), a.every(x => x > 9)]",
            "[2,false,3,2,-1,true,false]",
        ),
        (
            "const a = [3, 10]\n[a.map((x, i, all) => x + i + all.length), a.filter((x, i) => i), \
             a.reduce((x, y) => x - y), a.reduceRight((s, x) => s + x, ''), a.flatMap(x => [x, [x]])]",
            "[[5,13],[10],-7,'103',[3,[3],10,[10]]]",
        ),
        (
            "[Array(2).fill(1), Array.from({ length: 3 }, (_, i) => i * i), [...new Array(2).keys()], [1, [2, \
             [3]]].flat(2), ['4'].map(Number)]",
            "[[1,1],[0,1,4],[0,1],[1,2,3],[4]]",
        ),
        (
            "[[2, 'a'], [1, 'b'], [2, 'c'], [1, 'd'], [0, 'e']].sort((x, y) => x[0] - y[0]).map(it => it[1]).join('')",
            "'ebdac'",
        ),
    ]);
}

#[test]
fn texts_and_numbers_have_their_methods() {
    check(&[
        (
            "const s = 'größe x'\n[s.length, s[3], s.slice(-3, -1), s.substring(4, 2), s.indexOf('e'), s.split(' '), \
             s.toUpperCase()]",
            "[7,'ß','e ','öß',4,['größe','x'],'GRÖSSE X']",
        ),
        (
            "['a,,b'.split(','), 'ab'.split(''), 'aXaX'.replace('X', 1), 'aXaX'.replaceAll('X', x => x + x), \
             ' a '.trim(), '7'.padStart(3, 0), 'ab'.repeat(2)]",
            "[['a','','b'],['a','b'],'a1aX','aXXaXX','a','007','abab']",
        ),
        (
            "['abc'.startsWith('ab'), 'abc'.endsWith('b'), 'abc'.includes(''), 'a'.charCodeAt(0), \
             String.fromCharCode(66), 'abab'.lastIndexOf('a')]",
            "[true,false,true,97,'B',2]",
        ),
        (
            "[parseInt('12px'), parseInt('101', 2), parseFloat('1.5e2x'), Number(' 4 '), Number('4x'), \
             (2.5).toFixed(), (-5).toString(2)]",
            "[12,5,150,4,null,'3','-101']",
        ),
        (
            "[Math.round(-2.5), Math.max(...[1, 5]), Math.min(), Math.sign(-3), Math.hypot(3, 4), Math.trunc(-1.7), \
             Number.isInteger(Math.PI)]",
            "[-2,5,null,-1,5,-1,false]",
        ),
    ]);
}

#[test]
fn a_function_may_change_the_value_that_it_is_given_and_no_other_event_sees_it() {
    assert_all_same(&[
        (r#"note("60").fast(2).withValue(v => { v.note += 1; return v })"#, r#"note("61 61")"#),
        (r#""1:2".fast(2).withValue(v => { v.push(3); v[0]++; return v })"#, "2:2:3 2:2:3"),
    ]);
}

#[test]
fn a_change_made_while_playing_lasts_for_one_query_and_gets_a_notice() {
    let text = "let count = 0; const seen = []\n\"a b\".fmap(v => { seen.push(v); return ++count + seen.length })";
    let counting = score(text);
    let mut scratch = Scratch::live();
    for query in ["first", "second"] {
        let answer = counting.query(0, span(0, 1), &Inputs::default(), &mut scratch);
        let found: Vec<_> = answer.events().map(|event| describe(event.value())).collect();
        assert_eq!(found, ["2", "4"], "the {query} query");
    }
    assert_eq!(counting.notices().iter().map(|notice| notice.line).collect::<Vec<_>>(), [2]);
    assert_eq!(score(r#"const seen = []; "a".fmap(v => seen.push(v))"#).notices().len(), 1);
    assert!(score(r#""1".fmap(v => { let n = v; n++; return n })"#).notices().is_empty());
}

#[test]
fn habits_that_strudel_reads_otherwise_than_they_look_get_a_notice() {
    for (text, played) in [(r#""a".fmap(v => v == "a")"#, "false"), ("`a ${2} b`", "a"), (r#"$: "a", "b""#, "b")] {
        assert_eq!(values(text, 1), played, "{text}");
        assert_eq!(score(text).notices().len(), 1, "{text}");
    }
}

#[test]
fn arithmetic_on_a_pattern_gives_no_number_and_a_notice() {
    assert_eq!(values(r#"s("a").gain(sine * 2)"#, 1), "{gain=NaN,s=a}");
    for (text, culprit) in [(r#"s("a").gain(sine * 2)"#, "sine * 2"), (r#"s("a b" + "c d")"#, r#""a b" + "c d""#)] {
        assert_eq!(notices(&score(text))[0].0, culprit);
    }
    assert!(error(r#"s("a").fast("2 3" * 2)"#).help.unwrap().contains("`.mul`"));
}

#[test]
fn a_long_text_can_be_built_up_piece_by_piece_at_either_end() {
    let built = "let t = '', u = ''; for (let i = 0; i < 5000; i++) { t += ' ' + i; u = i + ' ' + u }";
    let found = json_of(built, "[t.length, t.slice(0, 6), t.slice(-5), u.slice(0, 5), u.slice(-6)]");
    assert_eq!(found, r#"[23890," 0 1 2"," 4999","4999 ","2 1 0 "]"#);
    // Two texts that grow from one stay apart.
    let forked = "const t = 'a'.repeat(300) + 'b', x = t + 'x', y = t + 'y'";
    assert_eq!(json_of(forked, "[t, x, y, t + 'x' === x].map(v => String(v).slice(-2))"), r#"["ab","bx","by","ue"]"#);
    assert_eq!(values("let t = ''; for (let i = 0; i < 2000; i++) t += ' 40'; mini(t).slow(1000)", 1), "40 40");
}

#[test]
fn a_loop_can_be_named_for_break_and_continue() {
    let loops = "const r = []; outer: for (let i = 0; i < 3; i++) for (const j of [0, 1]) {
        if (j == 1) continue outer; if (i == 2) break outer; r.push(i) }";
    assert_eq!(json_of(loops, "r"), "[0,1]");
}

#[test]
fn between_mini_off_and_mini_on_every_string_is_plain_text() {
    assert_eq!(
        json_of("// mini-off\nconst a = \"x: \" + `${1 + 1}`\n/* mini-on */", "[a, isPattern(\"x\")]"),
        r#"["x: 2",true]"#
    );
}

#[test]
fn extra_arguments_are_passed_over_with_a_notice() {
    for (text, plain, culprit) in [
        (r#"note("c").diode(1, 0.5)"#, r#"note("c").diode(1)"#, "diode(1, 0.5)"),
        (r#"note("c e").rev(1)"#, r#"note("c e").rev()"#, "rev(1)"),
        (r#"note("c").lpf(100, 2)"#, r#"note("c").lpf(100)"#, "lpf(100, 2)"),
        (r#"register('up', x => x.add(1)); "1".up(2)"#, r#""2""#, "up(2)"),
    ] {
        assert_same(text, plain);
        assert!(
            matches!(notices(&score(text))[..], [(found, message)] if found == culprit && message.contains("ignores"))
        );
    }
}

#[test]
fn an_unknown_name_is_an_error_where_it_is_reached_and_otherwise_a_notice() {
    let unreached = score(r#"const f = () => nope.x, g = p => p.nothing(); if (false) gone(); "a""#);
    assert!(notices(&unreached).iter().map(|(culprit, _)| *culprit).eq(["nope", "nothing", "gone"]));
    for (text, culprit, help) in [
        (r#""a".fmap(v => levle); const level = 1"#, "levle", "did you mean `level`?"),
        (r#""a".sometimesBy("<0 0 1>", x => x.fsat(2))"#, "fsat", "did you mean `fast`?"),
        (r#"const f = speed => sped; f(1)"#, "sped", "did you mean `speed`?"),
    ] {
        let error = error(text);
        assert_eq!((&text[error.range], error.help.as_deref()), (culprit, Some(help)));
    }
}

#[test]
fn a_score_that_only_defines_things_is_valid_and_silent() {
    for text in
        ["register('up', x => x)", "window.up = x => x", "Object.assign(window, { a: x => x })", "createParam('a1')"]
    {
        assert_eq!((score(text).lanes(), score(text).notices().len()), (0, 0), "{text}");
    }
}

#[test]
fn a_method_on_what_all_returns_changes_nothing_and_says_so() {
    let text = "$: s(\"a\")\nall(x => x.fast(2)).gain(0.5).rev()";
    assert_same(text, r#"s("a*2")"#);
    assert_eq!(notices(&score(text))[0].0, "gain(0.5)");
}

#[test]
fn a_name_that_solos_its_lane_gets_a_notice() {
    let soloed = score("Sub: note(1)\nlead: note(2)");
    assert_eq!(values(soloed.text(), 1), "{note=1}");
    assert_eq!([soloed.is_lane_soloed(0), soloed.is_lane_soloed(1)], [true, false]);
    assert_eq!(soloed.notices()[0].kind, rockpool_engine::DiagnosticKind::Solo);
    assert!(score("S$: note(1)\n$: note(2)").notices().is_empty());
}

#[test]
fn mistakes_in_javascript_are_refused_where_they_stand() {
    for (text, culprit, message) in [
        ("const a = 1; a++", "a", "is a constant"),
        ("level = 1", "level", "unknown name"),
        ("pure(Math.flor(1))", "Math.flor", "unknown name"),
        ("const check = () => { throw new Error('no') }; check()", "throw new Error('no')", "threw"),
        ("const [a] = 1", "[a]", "expected a list"),
        ("pure([1].fast(2))", "fast(2)", "a list has no such function"),
        ("const kit = new Kit()", "Kit", "unknown name"),
        ("for (;;) break nowhere", "nowhere", "no loop"),
    ] {
        let error = error(text);
        assert!(error.message.contains(message), "{text}: {error}");
        assert_eq!(&text[error.range], culprit, "{text}");
    }
}

#[test]
fn a_function_of_the_score_can_stand_before_backticks() {
    assert_same("const t = (pieces, n) => pieces.join(n); s(t`a${2}b`)", "s('a2b')");
    assert_same("await dough`let t`\n$: s('a')", "s('a')");
    assert_eq!(error("s`a b`").range, 0..1);
}
