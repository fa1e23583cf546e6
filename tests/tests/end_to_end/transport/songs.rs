//! Every habit at once, in random songs.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rockpool_host::Telling::{Early, Event, Late, Split};

use super::*;
use crate::support::load_score;

/// The same notes, with their keys and their rhythm passed through a process.
const RELAYED: &str = "const steps = run(21).add(40).slow(3)
    relay(hit!) = hit
    process: { key = steps  pulse = relay(steps) }
    note(key).struct(pulse)";

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Default::default() })]

    #[test]
    fn each_note_plays_once_and_on_time(
        (rate, tempo) in (select(&[22_050.0, 44_100.0, 48_000.0][..]), select(&[120.0, 120.1, 133.0, 174.0, 240.0][..])),
        sizes in prop::collection::vec(prop_oneof![1..64usize, 64..4096usize, select(&[256, 500, 512, 1000][..])], 1..4),
        tempos in prop::collection::btree_map(1..40u8, 90.0..250.0f64, 0..3),
        metres in prop::collection::vec((1..3u8, select(&[(3, 4), (7, 8), (4, 4), (5, 4)][..])), 0..3),
        looped in prop::option::of((0..16u8, 4..24u8)),
        (seams, changes) in (select(&[Split, Event, Late, Early][..]), select(&[Split, Event, Late][..])),
        (rounds, automated, adjoining, relayed) in any::<(bool, bool, bool, bool)>(),
        seeks in prop::collection::vec(-16..48i8, 0..3),
    ) {
        let mut host = host_at(rate, tempo);
        if relayed {
            load_score(&mut host, RELAYED);
            host.automate("Output", 0, "MIDI only").unwrap();
        }
        let song = &mut host.transport;
        song.tempos = tempos.into_iter().map(|(sixteenths, tempo)| (f64::from(sixteenths) / 4.0, tempo)).collect();
        // A position from before the loop would come with the metre of its end, which no host would say.
        for (bars, metre) in metres.into_iter().filter(|_| seams != Early) {
            let (start, (count, unit)) = *song.metres.last().unwrap();
            song.metres.push((start + f64::from(bars) * 4.0 * f64::from(count) / f64::from(unit), metre));
        }
        song.looped = looped.map(|(start, length)| (f64::from(start) / 4.0, f64::from(start + length) / 4.0));
        (song.seams, song.changes) = (seams, changes);
        if rounds {
            song.distort = rounded;
        }
        host.adjoining_buffers = adjoining;
        keep_automating(&mut host, if automated { 300_000 } else { 0 });
        host.run(200_000, &sizes).unwrap();
        for target in seeks.into_iter().map(|sixteenths| f64::from(sixteenths) / 4.0) {
            // These could not be told from a correction, from a seam, or from a position that is given early.
            let (distance, turn) = ((target - host.transport.beats()).abs(), looped.map_or(0, |(_, length)| length));
            if distance < 0.02 || (distance - f64::from(turn) / 4.0).abs() < 0.02 || seams == Early {
                continue;
            }
            host.transport.seek(target);
            host.run(40_000, &sizes).unwrap();
        }
        // What is told late can only be followed late.
        let lateness = if changes == Late { 3 * sizes.iter().max().unwrap() } else { 0 };
        host.transport.looped = None;
        host.run(lateness, &sizes).unwrap();
        while !(0.3..0.7).contains(&(7.0 * host.transport.bars(host.transport.beats())).rem_euclid(1.0)) {
            host.run(200, &sizes).unwrap();
        }
        assert_locked(&mut host, lateness + if rounds { 2 } else { 1 }, "");
    }
}
