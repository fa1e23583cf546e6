//! Picking, operators and joins.

use crate::support::{assert_all_same, assert_same, values};

#[test]
fn each_kind_of_pick_joins_its_choice_in_its_own_way() {
    assert_all_same(&[
        (r#""0 0 1".pickOut(["a,b", "c*9"])"#, "[a,b] [a,b] c"),
        (r#""<x@3 y>".pickRestart({ x: "<a b>", y: "<c d>" })"#, "<a b a c>"),
        (r#""0 1".pickReset(["<a b> c d e", "f <g h> i j"])"#, "<a b> c f <g h>"),
        (r#""0@2 1".inhabit(["a b", "c d"])"#, "a b [c d]"),
        (r#""0 1".pick({ 0: "a*2", 1: "b*2" })"#, "a b"),
        (r#""2 3".pickmodOut(["a", "b"])"#, "a b"),
        (r#""<2@2 3>".pickmodRestart(["<a b c>", "d"])"#, "<a b d>"),
        (r#""2 3".pickmodReset(["a b", "c d"])"#, "a c"),
        (r#""2 3".inhabitmod(["a b", "c"])"#, "[a b] c"),
        (r#"squeeze("2 3", ["a b", "c"])"#, "[a b] c"),
        (r#""a b".pickF("<0 5>", [rev, fast(2)])"#, "<[b a] [a b a b]>"),
        (r#""a b".pickmodF("<2 3>", [rev, fast(2)])"#, "<[b a] [a b a b]>"),
        (r#"const all = ["a"], first = "0".pick(all); all[0] = "b"; first"#, "a"),
    ]);
}

#[test]
fn operators_work_in_every_alignment() {
    assert_all_same(&[
        (r#""1 2".sub.squeeze("10 20")"#, "-9 -19 -8 -18"),
        (r#""1 2".sub.squeezeout("10 20")"#, "-9 -8 -19 -18"),
        (r#""<1 2> 3 4 5".add.reset("10 20")"#, "<11 12> 13 <21 22> 23"),
        (r#""<1 2> 3 4 5".add.restart("10 20")"#, "11 13 21 23"),
        (r#""1 2".add.poly("10 20 30")"#, "<11 22 31 12 21 32>*2"),
        (r#""a".out("b c")"#, "b c"),
        (r#""a b".keepif.out("1 0 1 1")"#, "a ~ b b"),
        (r#""1 2".every(2, add.squeeze("0 10"))"#, "<[1 11 2 12] [1 2]>"),
        (r#"n("1").gain(2).keep(n(5).pan(0))"#, "n(1).gain(2).pan(0)"),
    ]);
}

#[test]
fn operators_compare_shift_and_round() {
    for (call, results) in [
        ("band(3)", "1 2"),
        ("bor(3)", "7 7"),
        ("bxor(3)", "6 5"),
        ("blshift(2)", "20 24"),
        ("brshift(1)", "2 3"),
        ("lt(6)", "true false"),
        ("lte(6)", "true true"),
        ("gt(5)", "false true"),
        ("gte(5)", "true true"),
        ("eq('5')", "true false"),
        ("eqt('5')", "false false"),
        ("ne(5)", "false true"),
        ("net('5')", "true true"),
        ("sub(5).and(9)", "0 9"),
        ("sub(5).or(9)", "9 1"),
        ("sub(5).invert()", "true false"),
        ("div(4).ceil()", "2 2"),
        ("sub(4).log2()", "0 1"),
        ("func(v => v * v)", "25 36"),
    ] {
        assert_eq!(values(&format!(r#""5 6".{call}"#), 1), results, "{call}");
    }
    assert_eq!(values(r#""3:2 8:2:2 5".ratio()"#, 1), "1.5 2 5");
}

#[test]
fn patterns_of_patterns_are_joined_in_every_way() {
    let inner = r#""0 10".fmap(v => "<1 2> 3 4".add(v))"#;
    for (join, bind) in
        [("join", "bind"), ("innerJoin", "innerBind"), ("outerJoin", "outerBind"), ("stepJoin", "stepBind")]
    {
        let joined = format!("{inner}.{join}()");
        assert_ne!(values(&joined, 1), "", "{joined}");
        assert_same(&joined, &inner.replace("fmap", bind));
    }
    assert_all_same(&[
        (&format!("{inner}.squeezeJoin()"), "<1 2> 3 4 <11 12> 13 14"),
        (&format!("{inner}.resetJoin()"), "<1 2>@2 3 <11 12>@2 13"),
        (&format!("{inner}.restartJoin()"), "1@2 3 11@2 13"),
        (r#""0 10".polyBind(v => "1 2 3".add(v))"#, "<1 12 3 11 2 13>*2"),
        (r#""0 10".bindWhole((outer, inner) => inner, v => "1 2 3".add(v))"#, "1 2 13"),
        (r#""0 10".fmap(a => b => a + b).appWhole(own => own, "1 2 3")"#, "1 12"),
    ]);
}
