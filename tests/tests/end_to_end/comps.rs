//! Comps, performed by the plugin.

use rockpool_host::{Host, Metre, Reporting};

use crate::support::{BEAT, CYCLE, keys, load_score, note_ons, playing, playing_at, stop, with_scenes};

const WALK: &str = "(define (cell) (choose (literal 1/4 \"0\") (literal 3/4 \"<2 4 5> 1 7\") (literal 1/2 \"-3,3\")))
                    (define (walk) (after (choose cell (tra 2 cell)) walk)) (perform walk)";

/// A note a beat from key 20, each so many semitones above the last.
fn ladder(by: &str) -> String {
    format!("(define (up) (after (literal 1 \"-40\") (tra {by} up))) (perform up 120 'chromatic)")
}

/// Plays, stops, and gives the note-ons.
fn run(host: &mut Host, frames: usize, sizes: &[usize]) -> Vec<(usize, u8)> {
    host.run(frames, sizes).unwrap();
    stop(host);
    note_ons(&host.recording)
}

/// The notes of `WALK` in these beats, with their samples from the first of them.
fn walked(from: usize, to: usize) -> Vec<(usize, u8)> {
    let mut host = playing(WALK);
    host.activate_offline(48_000.0).unwrap();
    host.transport.seek(from as f64);
    run(&mut host, (to - from) * BEAT, &[512])
}

#[test]
fn notes_have_their_samples_velocities_and_channels_at_any_buffer_size() {
    let text =
        "(define (a) (after (literal 1/3 '((0 3 0 1 1/4))) (vol 2/3 (literal 1/7 '((0 6 1 1 1/7)))) a)) (perform a)";
    for sizes in [&[1][..], &[512], &[37, 1, 8192]] {
        let mut host = playing(text);
        assert_eq!(run(&mut host, 20_000, sizes), [(0, 60), (8000, 62), (11_429, 60), (19_429, 62)]);
        let struck =
            host.recording.notes.iter().filter_map(|note| Some((note.channel, (note.velocity? * 127.0).round())));
        assert_eq!(struck.take(2).collect::<Vec<_>>(), [(2, 64.0), (5, 43.0)]);
    }
}

#[test]
fn a_beat_is_a_quarter_note_whatever_the_metre_and_the_cycle() {
    for cycle in ["1 beat", "1 bar", "4 bars"] {
        let mut host = playing(&ladder("1"));
        host.transport.metres = vec![Metre::at(0.0, 3, 4), Metre::at(6.0, 7, 8), Metre::at(13.0, 4, 4)];
        host.automate("Cycle", 0, cycle).unwrap();
        host.automate("Cycle", 15 * BEAT + 100, "2 beats").unwrap();
        assert_eq!(run(&mut host, 20 * BEAT, &[480]), (0..).step_by(BEAT).zip(20..40).collect::<Vec<_>>(), "{cycle}");
    }
}

#[test]
fn a_seek_or_a_loop_plays_what_playing_from_the_start_does() {
    let whole = run(&mut playing(WALK), 24 * BEAT, &[512]);
    let part = |from: usize, to: usize, at: usize| {
        let inside = whole.iter().filter(move |(sample, _)| (from * BEAT..to * BEAT).contains(sample));
        inside.map(move |(sample, key)| (sample + at * BEAT - from * BEAT, *key))
    };
    assert_eq!(walked(13, 24), part(13, 24, 0).collect::<Vec<_>>());
    for seams in [Reporting::Split, Reporting::Event, Reporting::Late] {
        let mut host = playing(WALK);
        host.transport.looped = Some(16.0..21.0);
        host.transport.seam_reporting = seams;
        host.transport.seek(18.0);
        let expected: Vec<_> = part(18, 21, 0).chain(part(16, 21, 3)).chain(part(16, 21, 8)).collect();
        assert_eq!(run(&mut host, 13 * BEAT, &[700]), expected, "{seams:?}");
    }
}

#[test]
fn far_into_a_song_no_note_is_wrong_and_none_is_missed_where_the_host_stood_or_loops() {
    const FAR: usize = 20_000;
    let expected = walked(FAR, FAR + 4);
    let mut host = playing(WALK);
    host.transport.seek(FAR as f64);
    let heard = run(&mut host, 4 * BEAT, &[64]);
    assert!(expected.ends_with(&heard) && (1..=3).contains(&(expected.len() - heard.len())), "{heard:?}");

    let mut host = playing(WALK);
    host.transport.playing = false;
    host.transport.looped = Some(FAR as f64..FAR as f64 + 4.0);
    host.transport.seek(FAR as f64);
    host.run(CYCLE, &[64]).unwrap();
    host.transport.playing = true;
    let laps = (1..4).flat_map(|lap| expected.iter().map(move |(sample, key)| (sample + lap * CYCLE, *key)));
    assert_eq!(run(&mut host, 3 * CYCLE, &[64]), laps.collect::<Vec<_>>());
}

#[test]
fn a_clock_that_counts_on_carries_a_performance_through_loops() {
    let mut host = playing(&ladder("1"));
    host.automate("Clock", 0, "Flow").unwrap();
    host.transport.looped = Some(0.0..4.0);
    assert_eq!(run(&mut host, 3 * CYCLE, &[700]), (0..).step_by(BEAT).zip(20..32).collect::<Vec<_>>());
}

#[test]
fn automation_steers_from_its_own_sample_and_the_seed_chooses() {
    for sizes in [[1], [4096]] {
        let mut host = playing(&ladder("(knob 1 -3 3)"));
        host.automate("Knob 1", BEAT, 1.0).unwrap();
        host.automate("Knob 1", 3 * BEAT + 1, 0.0).unwrap();
        run(&mut host, 7 * BEAT, &sizes);
        assert_eq!(keys(&host.recording), [20, 20, 23, 26, 29, 26, 23]);
    }
    let seeded = |seed| {
        let mut host = playing_at(8000.0, WALK);
        host.automate("Seed", 0, seed).unwrap();
        run(&mut host, 64_000, &[512])
    };
    assert!(seeded(3) == seeded(3) && seeded(3) != seeded(0));
}

#[test]
fn a_launch_carries_on_what_is_unchanged_and_starts_what_is_new_on_its_boundary() {
    let other = ladder("5").replace("120", "121");
    for sizes in [[1], [8192]] {
        let mut host = with_scenes(&[&ladder("1"), &ladder("2"), &other, ""]);
        for scene in 2..=4 {
            host.automate("Scene", (scene - 2) * CYCLE + BEAT, scene).unwrap();
        }
        run(&mut host, 4 * CYCLE, &sizes);
        assert_eq!(keys(&host.recording), [20, 21, 22, 23, 24, 25, 27, 29, 20, 25, 30, 35]);
    }
    let mut host = playing(&ladder("1"));
    host.run(BEAT + 500, &[500]).unwrap();
    load_score(&mut host, &ladder("2"));
    host.run(4 * BEAT, &[500]).unwrap();
    load_score(&mut host, &other);
    let expected = [(0, 20), (1, 21), (2, 22), (3, 23), (4, 25), (5, 27), (8, 20), (9, 25)];
    assert_eq!(run(&mut host, 4 * BEAT, &[500]), expected.map(|(beat, key)| (beat * BEAT, key)));
}

#[test]
fn a_runaway_rule_leaves_no_note_hanging_and_the_other_lanes_playing() {
    let mut host =
        playing("(define (a) (after (literal 1/64 '((0 1 0 1 3))) (during a a))) (perform a)\n$: note(\"30*4\")");
    let heard = run(&mut host, 2 * CYCLE, &[256]);
    assert_eq!(heard.iter().filter(|(_, key)| *key == 30).count(), 8);
    assert!(heard.len() > 8, "the rule never played");
    assert!(heard.iter().all(|(sample, key)| *key == 30 || *sample < BEAT));
}
