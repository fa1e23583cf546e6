//! What a score can add to the language, and how it makes lanes.

use crate::support::{assert_all_same, assert_same, error, score, values};

#[test]
fn a_registered_function_is_a_method_a_function_and_curried_with_patterned_arguments() {
    let register = "const step = register('step', (by, times, x) => x.add(by * 10).fast(times));";
    for call in [r#""1".step("<1 2>", 2)"#, r#"step("<1 2>", 2, "1")"#, r#""1".apply(step("<1 2>")(2))"#] {
        assert_same(&format!("{register}{call}"), "<11 21>*1 <11 21>");
    }
    assert_all_same(&[
        (r#"register('up', (by, x) => x.add(by + 1)); "0 0".up(1, 2)._up(10)"#, "13 14"),
        (r#"register('by', (gate, x) => x.struct(gate), false); "a".by("1 0 1")"#, "a ~ a"),
        (r#"register('wide', (by, x) => x.expand(by), true, false, x => x.stepJoin()); "a".wide("1 2")"#, "a a@2"),
        (r#"const { back } = register(['back', 'undo'], x => x.rev()); back("a b c".undo().back())"#, "c b a"),
        (r#"register('rev', x => x.fast(2)); "a b".rev()"#, "a b a b"),
        (r#"const k = createParam('shine'); s("a").shine("<1 2>")"#, r#""<1 2>".fmap(shine => ({ s: 'a', shine }))"#),
    ]);
    assert!(error(r#"register('two', (a, b, x) => x); "a".two(1)"#).message.contains("2 arguments, not 1"));
    assert!(error("register('none', () => 1)").message.contains("last parameter"));
}

#[test]
fn methods_can_be_added_to_the_prototype() {
    assert_all_same(&[
        (r#"Pattern.prototype.up = function (by = 12) { return this.add(by) }; "0".up().up("<1 2>")"#, "<13 14>"),
        (r#"Pattern.prototype.quick = Pattern.prototype.fast; "a".quick(2)"#, "a a"),
        (
            r#"for (const k of [2, 3]) Pattern.prototype['x' + k] = function () { return this.fast(k) }; "a".x3()"#,
            "a*3",
        ),
    ]);
    let error = error(r#"register('wobble', x => x); "a".fmap(v => pure(v).woble())"#);
    assert_eq!(error.help.as_deref(), Some("did you mean `wobble`?"));
}

#[test]
fn each_and_all_change_the_lanes_and_keep_them_apart_where_they_can() {
    let apart = "all(add(1)); each(add(5)); each(mul(2)); all(fast(2))\n$: \"1\"\n_$: \"2\"\n$: \"3\"";
    assert_eq!(values(apart, 1), "3 7 3 7");
    assert!(score(apart).notices().is_empty());
    assert_eq!(values(r#"all(rev); "a b""#, 1), "b a");
    for (function, played) in [(r#"x => x.stack("c")"#, "a b c"), (r#"arp("1 0")"#, "b a")] {
        let text = format!("$: \"a\"\n$: \"b\"\nall({function})");
        assert_eq!(values(&text, 1), played, "{function}");
        assert_eq!(score(&text).notices().len(), 1, "{function}");
    }
}

#[test]
fn lanes_can_be_made_by_loops_functions_and_methods() {
    assert_eq!(values("for (const word of ['a', 'b']) $: pure(word)\nif (false) { $: \"c\" }", 1), "a b");
    assert_eq!(values(r#"const play = x => { $: x }; play("a"); play("b")"#, 1), "a b");
    assert_eq!(values(r#""a".p('x'); "b".p('x'); "c".d1; "d".q(2)"#, 1), "b c");
    assert_eq!(values(r#"$: "a"; each(fast(2)); hush(); $: "b""#, 1), "b");
}

#[test]
fn a_function_may_use_a_name_that_is_defined_after_the_call_that_takes_it() {
    assert_same(r#"$: "1".always(x => x.add(later)); const later = 2"#, "3");
    let text = "const early = () => later\nearly()\nconst later = 1";
    let error = error(text);
    assert_eq!(error.line, 1);
    assert_eq!(&text[error.range], "later");
}

#[test]
fn computed_notation_is_read_while_compiling_and_its_errors_point_at_the_call() {
    assert_all_same(&[(r#"mini('a ' + 'b*' + 2, 'c')"#, "[a b*2] c"), (r#""0".bind(() => mini('a b'))"#, "a b")]);
    let text = "$: s(mini('a [' + 'b'))";
    assert_eq!(&text[error(text).range], "mini('a [' + 'b')");
    assert!(error(text).message.contains("never closed"));
}

/// Sections, a registered function that returns patterns while playing, list values, layers and voicings together.
#[test]
fn a_song_of_sections_plays_as_written() {
    let song = r#"
        const parts = register('parts', (defaults, build, pattern) =>
            build(defaults.map((fallback, i) => pattern.withValue(v => (Array.isArray(v) ? v : [v])[i] ?? fallback))))
        const fret = register('fret', (string, shapes) =>
            shapes.fmap(shape => shape[string] == 'x' ? silence : pure(shape[string] + [40, 45][string])).innerJoin())
        const shapes = Object.fromEntries('A=x:0 G=3:2'.split(' ').map(it => it.split('='))
            .map(([k, v]) => [k, mini(v)]))
        const harmony = "<A G>"
        $: "<verse@2 end>".pickRestart({ verse: "<0:0.5 2>", end: "4 ~" })
            .parts([0, 1], ([degree, level]) => n(degree).scale("A:minor").gain(level))
            .layer(x => x, x => x.scaleTranspose(2).gain(0.1))
            .fmap(v => v.note + '/' + v.gain)
        $: "0 1".pickOut([0, 1].map(string => fret(string, harmony.pickOut(shapes))))
        $: chord(harmony).dict('triads').n("2").voicing().fmap(v => 'top' + v.note)"#;
    assert_eq!(values(song, 3), "A3/0.5 C4/0.1 top69 45 43 C4/1 E4/0.1 top71 47 E4/1 G4/0.1 top69 45");
}
