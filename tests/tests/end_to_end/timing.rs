//! The samples on which notes start and end, in a host that reports everything exactly.

use crate::support::{CYCLE, assert_audible, note_offs, note_ons, play, playing, playing_at, stop};

const BUFFERS: [&[usize]; 5] = [&[1], &[64], &[441], &[8192], &[3, 1000, 17, 512, 1]];

#[test]
fn notes_start_and_end_on_their_exact_samples_at_any_rate_tempo_and_buffer_size() {
    // In 84ths of a cycle: three notes against seven, and the seven are half as long as their steps.
    let mut notes = Vec::new();
    for step in 0..6 {
        notes.push((28 * step, 28 * step + 28, 60));
    }
    for step in 0..14 {
        notes.push((12 * step, 12 * step + 6, 72));
    }
    for (rate, tenths_bpm) in [(22_050u64, 975u64), (44_100, 1201), (48_000, 1200), (96_000, 1330), (192_000, 3000)] {
        let sample = |time: u64| (time * 4 * 600 * rate).div_ceil(84 * tenths_bpm) as usize;
        let mut expected_ons: Vec<_> = notes.iter().map(|&(begin, _, key)| (sample(begin), key)).collect();
        let mut expected_offs: Vec<_> = notes.iter().map(|&(_, end, key)| (sample(end), key)).collect();
        expected_ons.sort();
        expected_offs.sort();
        for sizes in BUFFERS {
            let mut host = playing_at(rate as f64, "$: note(\"c4*3\")\n$: note(\"c5*7\").clip(0.5)");
            host.transport.set_tempo(tenths_bpm as f64 / 10.0);
            host.run(sample(168), sizes).unwrap();
            stop(&mut host);
            let mut found_offs = note_offs(&host.recording);
            found_offs.sort();
            assert_eq!(note_ons(&host.recording), expected_ons, "{rate} Hz, buffers of {sizes:?}");
            assert_eq!(found_offs, expected_offs, "{rate} Hz, buffers of {sizes:?}");
        }
    }
}

#[test]
fn neither_notes_nor_sound_depend_on_the_buffer_size() {
    let score = r#"$: note("c e g".withValue(v => v + 4)).fast(sine.range(1, 2)).s("sawtooth").lpf(900)
                   $: s("hh*8, bd sd").fast("<1 2>").degradeBy(saw).every(3, x => x.rev())
                   $: note("70*6").late(rand)"#;
    let recordings = BUFFERS.map(|sizes| {
        let mut host = playing(score);
        host.run(2 * CYCLE, sizes).unwrap();
        host.recording.clone()
    });
    let count =
        |keys: std::ops::Range<u8>| note_ons(&recordings[0]).iter().filter(|(_, key)| keys.contains(key)).count();
    assert_eq!([count(0..50), count(60..69), count(70..71)], [11, 7, 10]);
    assert_audible(&recordings[0].left);
    assert!(recordings.iter().all(|recording| *recording == recordings[0]));
}

#[test]
fn the_cycle_is_the_song_position_before_zero_and_far_out() {
    for (cycle, keys) in [(5.0, [62, 60]), (-1.0, [62, 60]), (-2.0, [61, 62]), (3e8, [60, 61])] {
        let mut host = playing("<60 61 62>");
        host.transport.seek(4.0 * cycle);
        host.run(2 * CYCLE, &[500]).unwrap();
        assert_eq!(note_ons(&host.recording), [(0, keys[0]), (CYCLE, keys[1])], "from cycle {cycle}");
    }
}

#[test]
fn a_cycle_is_a_bar() {
    let mut host = playing("60");
    host.transport.set_metre(7, 8);
    host.run(2 * CYCLE, &[512]).unwrap();
    assert_eq!(note_ons(&host.recording), [(0, 60), (84_000, 60), (168_000, 60)]);
}

#[test]
fn a_held_note_ends_at_the_new_tempo() {
    let mut host = playing("60 62");
    host.run(12_000, &[512]).unwrap();
    host.transport.set_tempo(60.0);
    host.run(CYCLE, &[512]).unwrap();
    assert_eq!(note_offs(&host.recording), [(84_000, 60)]);
    assert_eq!(note_ons(&host.recording), [(0, 60), (84_000, 62)]);
}

#[test]
fn a_jump_releases_what_is_held_and_plays_no_note_that_began_before_it() {
    let mut host = playing("60 62 64 65");
    host.run(1000, &[512]).unwrap();
    host.transport.seek(2.5);
    host.run(20_000, &[512]).unwrap();
    assert_eq!(note_offs(&host.recording), [(1000, 60)]);
    assert_eq!(note_ons(&host.recording), [(0, 60), (13_000, 65)]);
}

#[test]
fn stopping_releases_every_note_and_nothing_plays_until_the_host_does() {
    let mut host = playing("[60,64,67]/8");
    host.run(1000, &[512]).unwrap();
    stop(&mut host);
    host.run(CYCLE, &[512]).unwrap();
    assert_eq!(note_offs(&host.recording).iter().map(|(sample, _)| *sample).collect::<Vec<_>>(), [1000; 3]);
    assert_eq!(note_ons(&host.recording).len(), 3);
    assert_audible(&host.recording.left[..1000]);
    assert!(host.recording.left[1000 + 480..].iter().all(|sample| *sample == 0.0));
}

#[test]
fn a_note_off_that_the_host_refuses_is_sent_again() {
    let mut host = playing("60 62 ~ ~");
    host.run(1000, &[500]).unwrap();
    host.queue_room = 0;
    host.run(29_000, &[500]).unwrap();
    host.queue_room = usize::MAX;
    host.run(30_000, &[500]).unwrap();
    assert_eq!(note_ons(&host.recording), [(0, 60)]);
    assert_eq!(note_offs(&host.recording), [(30_000, 60)]);
}

#[test]
fn notes_that_are_held_over_a_reactivation_are_released() {
    let mut host = playing("60 62");
    host.run(1000, &[512]).unwrap();
    host.activate(96_000.0).unwrap();
    host.run(CYCLE + 1, &[512]).unwrap();
    stop(&mut host);
    assert_eq!(note_ons(&host.recording), [(0, 60), (1000, 60), (1000 + CYCLE, 62)]);
}

#[test]
fn a_runaway_lane_is_silent_and_the_others_play_on() {
    let score = "const f = v => f(v)\n$: \"40*1e9\"\n$: \"41\".withValue(f)\n$: note(\"oops\")\n$: \"60 62\"";
    assert_eq!(note_ons(&play(score, CYCLE)), [(0, 60), (CYCLE / 2, 62)]);
}

#[test]
fn a_flood_of_notes_leaves_none_stuck() {
    let lane = |index| format!("$: note(run(128).fast(200)).midichan({}).clip(1e6)\n", index % 16 + 1);
    let mut host = playing(&(0..20).map(lane).collect::<String>());
    host.run(4000, &[512]).unwrap();
    stop(&mut host);
    assert!(note_ons(&host.recording).len() > 2048);
}

#[test]
fn events_have_their_keys_channels_and_velocities() {
    let recording =
        play(r#"stack("bd", s("hh").gain(0.5), note("eb4").velocity(1).midichan(3), freq(440), note(200))"#, 10);
    let notes =
        recording.notes.iter().map(|note| (note.channel + 1, note.key, (note.velocity.unwrap() * 100.0).round()));
    assert_eq!(notes.collect::<Vec<_>>(), [(10, 36, 90.0), (10, 42, 45.0), (3, 63, 100.0), (1, 69, 90.0)]);
}

#[test]
fn a_tiles_pickup_comes_before_its_bar_also_after_a_seek_and_a_drawing_is_no_work_for_the_audio_thread() {
    let text = r#"tile("c4 d4 e4", 3/8).coreset().then(tile("f4 g4", 1)).loop()
                  draw(animate(t => { while (true) {} }))"#;
    let mut host = playing(text);
    host.run(CYCLE + 1, &[512]).unwrap();
    host.transport.seek(402.5);
    host.run(CYCLE / 2, &[512]).unwrap();
    let eighths = |notes: &[(usize, u8)], from| {
        notes.iter().map(|(eighth, key)| (from + eighth * CYCLE / 8, *key)).collect::<Vec<_>>()
    };
    let before = eighths(&[(0, 65), (4, 67), (5, 60), (6, 62), (7, 64), (8, 65)], 0);
    assert_eq!(note_ons(&host.recording), [before, eighths(&[(0, 60), (1, 62), (2, 64), (3, 65)], CYCLE + 1)].concat());
}
