//! The fuzz targets' checks, on the same random inputs each time.

use nice_assert_no_alloc::{AllocDisabler, assert_no_alloc};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{RngSeed, TestRunner};
use rockpool_engine::Score;
use rockpool_fuzz::{Stage, compose, examples, parse};

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..ProptestConfig::default() }
}

const SCRAPS: [&str; 30] = [
    "", "(", ")", "[", "]", "{", "}", "\"", "'", "`", "\\", "\n", "\r", ";", "//", "/*", "=", "|>", "!", "#", "$", "é",
    "🥁", "“", "’", "…", "\u{200b}", "```", "(define ", "process:",
];

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_damage_to_an_example_compiles_or_gets_a_located_error(
        example in select(examples()),
        changes in prop::collection::vec((any::<Index>(), 0..3usize, select(&SCRAPS)), 1..5),
    ) {
        let mut text = example.to_owned();
        for (place, length, scrap) in changes {
            let start = text.floor_char_boundary(place.index(text.len() + 1));
            text.replace_range(start..text.floor_char_boundary(start + length), scrap);
        }
        parse(&text);
    }
}

#[test]
fn composed_scores_play_one_after_another_without_allocating() {
    let state = std::cell::RefCell::new((Stage::default(), Vec::<Score>::new(), 0));
    let outcome = TestRunner::new(seeded(2000)).run(&prop::collection::vec(any::<u8>(), 2..32), |choices| {
        let (stage, held, played) = &mut *state.borrow_mut();
        if let Some(score) = parse(&compose(&choices)) {
            assert_no_alloc(|| stage.play(&score));
            stage.look(&score);
            held.push(score);
            held.retain(Score::is_held);
            *played += 1;
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(state.borrow().2 > 600, "only {} compiled", state.borrow().2);
}
