//! Random signals and choices. The numbers here are those that Strudel 1.2.6 gives.

use rockpool_engine::Inputs;

use crate::support::{assert_same, query_with, score, span, values};

#[test]
fn random_signals_and_choices_are_strudels() {
    for (text, cycles, expected) in [
        ("rand2.segment(2)", 1, "-1 -0.479"),
        ("brand.segment(2)", 2, "true true false false"),
        ("berlin.segment(2)", 2, "0 0.1299 0.2598 0.4997"),
        ("randL(2).segment(2)", 1, "0:0 0.2605:0.3655"),
        ("randrun(4)", 1, "2 1 3 0"),
        ("rand.seed(1).segment(2)", 1, "0.5195 0.6084"),
        ("useRNG('precise'); rand.segment(2)", 1, "0.3881 0.3269"),
        ("useRNG('precise'); rand.seed(3).segment(2)", 1, "0.1467 0.8358"),
        (r#"choose("a", "b", "c").segment(2)"#, 2, "a a b b"),
        (r#"chooseCycles("a", "b", "c")"#, 3, "a b c"),
        (r#"wchooseCycles(["a", 9], ["b", 1])"#, 3, "a a b"),
        (r#"wchoose(["a", 1], ["b", "<3 0>"]).segment(2)"#, 2, "a b a a"),
        (r#""a b c d".shuffle(4)"#, 1, "c b d a"),
        (r#""a b c d".scramble(4)"#, 1, "a b b a"),
        (r#""0".someCycles(add(1))"#, 3, "1 0 0"),
    ] {
        assert_eq!(values(text, cycles), expected, "{text}");
    }
}

#[test]
fn a_pattern_of_numbers_can_choose() {
    assert_same(r#"chooseWith("0 0.5 1", ["a", "b*3"])"#, "a b b");
    assert_same(r#"chooseInWith("0 0.5", ["a*4", "b*2"])"#, "a a b@2");
    assert_same(r#""-1 0.5".choose2("a", "b")"#, "a b");
    assert_same(r#""a*4".degradeByWith("0 1", 0.5)"#, "~ ~ a a");
}

#[test]
fn shuffle_plays_every_part_once_in_an_order_that_changes() {
    let shuffled = values(r#""0 1 2 3 4".shuffle(5)"#, 20);
    let parts: Vec<_> = shuffled.split(' ').collect();
    assert_eq!(parts.len(), 100);
    for cycle in parts.chunks(5) {
        assert!(["0", "1", "2", "3", "4"].iter().all(|part| cycle.contains(part)), "{shuffled}");
    }
    assert!(parts.chunks(5).any(|cycle| *cycle != parts[..5]), "{shuffled}");
}

#[test]
fn degrade_and_undegrade_share_the_events() {
    assert_same(r#"stack("a*8".degrade(), "a*8".undegrade())"#, "a*8");
    assert_ne!(values(r#""a*8".degrade()"#, 4), "");
    assert_ne!(values(r#""a*8".undegrade()"#, 4), "");
}

#[test]
fn with_seed_changes_the_seed_that_is_given_outside_it() {
    assert_same("rand.segment(3).seed(2)", "withSeed(seed => seed * 2, rand.segment(3)).seed(1)");
    assert_ne!(values("rand.segment(3).seed(2)", 1), values("rand.segment(3).seed(1)", 1));
}

#[test]
fn math_random_repeats_and_follows_the_seed_while_playing() {
    let text = r#"const first = Math.random(); "0*8".fmap(() => [first, Math.random()])"#;
    let found = values(text, 1);
    assert_eq!(found, values(text, 1));

    let draws: Vec<f64> = found.split(' ').map(|pair| pair.split_once(':').unwrap().1.parse().unwrap()).collect();
    assert_eq!(draws.len(), 8);
    assert!(draws.iter().all(|draw| (0.0..1.0).contains(draw)), "{found}");
    assert!(draws.windows(2).all(|pair| pair[0] != pair[1]), "{found}");

    let mut reseeded = Inputs::default();
    reseeded.seed = 1;
    assert_ne!(query_with(&score(text), span(0, 1), &reseeded)[0].value, found.split(' ').next().unwrap());
}
