//! The fuzz targets' checks, on the same random inputs each time.

use std::cell::{Cell, RefCell};

use nice_assert_no_alloc::{AllocDisabler, assert_no_alloc};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{RngSeed, TestRunner};
use rockpool_engine::Score;
use rockpool_fuzz::{Stage, compose, compose_tidal, examples, parse, tidal_examples};

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..ProptestConfig::default() }
}

const SCRAPS: [&str; 30] = [
    "", "(", ")", "[", "]", "{", "}", "\"", "'", "`", "\\", "\n", "\r", ";", "//", "/*", "=", "|>", "!", "#", "$", "é",
    "🥁", "“", "’", "…", "\u{200b}", "```", "(define ", "process:",
];

/// One slip in a text: a scrap is typed over a few bytes.
#[derive(Debug)]
struct Damage {
    place: Index,
    lost_bytes: usize,
    scrap: &'static str,
}

fn damage() -> impl Strategy<Value = Damage> {
    (any::<Index>(), 0..3usize, select(&SCRAPS)).prop_map(|(place, lost_bytes, scrap)| Damage {
        place,
        lost_bytes,
        scrap,
    })
}

#[test]
fn any_damage_to_an_example_compiles_or_gets_a_located_error() {
    let compiled = Cell::new(0);
    let cases = (select([examples(), tidal_examples()].concat()), prop::collection::vec(damage(), 1..5));
    let outcome = TestRunner::new(seeded(3000)).run(&cases, |(example, damages)| {
        let mut text = example.to_owned();
        for Damage { place, lost_bytes, scrap } in damages {
            let start = text.floor_char_boundary(place.index(text.len() + 1));
            text.replace_range(start..text.floor_char_boundary(start + lost_bytes), scrap);
        }
        if parse(&text).is_some() {
            compiled.update(|count| count + 1);
        }
        Ok(())
    });
    outcome.unwrap();
    assert!((100..2900).contains(&compiled.get()), "{} compiled, but both outcomes need trying", compiled.get());
}

/// What lasts from one score to the next.
#[derive(Default)]
struct Concert {
    stage: Stage,
    /// The scores that the stage still refers to, which it would free if they were dropped.
    held: Vec<Score>,
    compiled: usize,
    sounding: usize,
}

#[test]
fn composed_scores_play_one_after_another_without_allocating() {
    play_concert(compose);
}

#[test]
fn composed_scores_in_tidal_do_too() {
    play_concert(compose_tidal);
}

fn play_concert(compose: fn(&[u8]) -> String) {
    let concert = RefCell::new(Concert::default());
    let outcome = TestRunner::new(seeded(2000)).run(&prop::collection::vec(any::<u8>(), 2..32), |choices| {
        let concert = &mut *concert.borrow_mut();
        if let Some(score) = parse(&compose(&choices)) {
            concert.compiled += 1;
            let onsets = assert_no_alloc(|| concert.stage.play(&score));
            if onsets > 0 {
                concert.sounding += 1;
            }
            concert.stage.look(&score);
            concert.held.push(score);
            concert.held.retain(Score::is_held);
        }
        Ok(())
    });
    outcome.unwrap();
    let Concert { compiled, sounding, .. } = concert.into_inner();
    assert!(compiled > 600, "only {compiled} compiled");
    assert!(sounding > 600, "only {sounding} had onsets");
}
