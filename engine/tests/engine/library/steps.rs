//! Functions that reckon in steps.

use crate::support::{assert_all_same, values};

#[test]
fn patterns_are_joined_and_stacked_by_their_steps() {
    assert_all_same(&[
        (r#"stepcat("a b c", "d", gap(1), nothing)"#, "a b c d ~"),
        (r#"stepcat([3, "a"], [1, "b c"])"#, "a@3 [b c]"),
        (r#"stepalt(["a", "b c"], "d")"#, "a d b c d"),
        (r#"polymeter("a b", "c d e")"#, "{a b, c d e}%6"),
        (r#"polymeter(["a", "b"], ["c", "d", "e"])"#, "{a b, c d e}"),
        (r#"zip("a b", "c d e f")"#, "<a c b d a e b f>*4"),
        (r#""x".tour("a", "b c")"#, "a b c x a x b c x a b c"),
        (r#"stackLeft("a", "b c d")"#, "a ~ ~, b c d"),
        (r#"stackCentre("a", "b c d")"#, "~ a ~, b c d"),
        (r#"stackRight("a", "b c d")"#, "~ ~ a, b c d"),
        (r#"stackBy("<repeat expand>", "a", "b c")"#, "<a*2 a>, b c"),
    ]);
}

#[test]
fn steps_are_taken_dropped_and_multiplied() {
    assert_all_same(&[
        (r#""a b c d".take(3)"#, "a b c"),
        (r#""a b c d".take("1 -2")"#, "a c d"),
        (r#""a b c d".drop("<1 -1>")"#, "<[b c d] [a b c]>"),
        (r#""a b".expand("1 2")"#, "a b a@2 b@2"),
        (r#""a b".contract("1 2")"#, "a@2 b@2 a b"),
        (r#"stepcat("<a b> c".extend(2), "d")"#, "a c b c d"),
        (r#"stepcat("<a b> c".replicate(2), "d")"#, "<a b> c <a b> c d"),
        (r#""a b c".shrink(1)"#, "a b c b c c"),
        (r#""a b c".shrink("-1:2")"#, "a b c a b"),
        (r#""a b c".grow(1)"#, "a a b a b c"),
        (r#""a b c".grow(-1)"#, "c b c a b c"),
        (r#""2@3 ~ 4".stepBind(run)"#, "0 1 ~@3 0 1 2 3"),
    ]);
}

#[test]
fn each_function_keeps_scales_or_loses_the_count_as_in_strudel() {
    for (call, steps) in [
        ("fast(\"<1 2>\")", "3"),
        ("slow(2)", "3"),
        ("slow(\"2\")", "undefined"),
        ("ply(2)", "6"),
        ("zoom(0, 0.5)", "1.5"),
        ("struct(\"1 0\")", "2"),
        ("euclid(3, 8)", "8"),
        ("every(2, rev)", "undefined"),
        ("chunk(2, rev)", "3"),
        ("stack(\"x y\")", "6"),
        ("add.mix(\"1 2\")", "6"),
        ("scale(\"<C:major D:minor>\")", "3"),
        ("expand(\"1 2\")", "9"),
        ("withSteps(n => n + 1)", "4"),
    ] {
        assert_eq!(values(&format!(r#"pure(String("0 1 2".{call}._steps))"#), 1), steps, "{call}");
    }
}
