//! Processes, and the samples on which they tick.

use rockpool_host::{Host, Input, Reporting, Tempo};

use crate::support::{BEAT, CYCLE, keys, load_score, note_ons, peak, play, playing, playing_at, stop, with_scenes};

const CLIMB: &str = "process: { rung = count(\"x ~ x x\") }\nnote(rung.add(60)).segment(4)";

/// A score that plays the number of each tick of a metronome as a key.
fn ticking(dt: &str) -> String {
    format!("process: {{ m = metronome({dt})  k = count(m) % 100 }}\nnote(k).struct(m).clip(0.5)")
}

/// Plays, stops, and gives the note-ons.
fn run(mut host: Host, frames: usize, sizes: &[usize]) -> Vec<(usize, u8)> {
    host.run(frames, sizes).unwrap();
    stop(&mut host);
    note_ons(&host.recording)
}

/// The notes that a [`ticking`] score plays if its metronome fires on these samples.
fn numbered(samples: impl Iterator<Item = usize>) -> Vec<(usize, u8)> {
    samples.zip(1..).map(|(sample, count)| (sample, (count % 100) as u8)).collect()
}

#[test]
fn a_tick_applies_before_an_event_on_its_sample() {
    for sizes in [&[1][..], &[512], &[37, 1, 8192]] {
        let expected: Vec<_> = (0..).step_by(BEAT).zip([61, 61, 62, 63, 64]).collect();
        assert_eq!(run(playing(CLIMB), CYCLE + 1, sizes), expected);
    }
    // These fall between samples, and 1/7 is on no window's edge.
    let mut host =
        playing_at(44_100.0, "process: { a = count(\"x*7\")  b = counter(4b / 7) }\nnote(a.add(b)).segment(7)");
    host.transport.set_tempo(133.0);
    let played = run(host, 300_000, &[100, 441]);
    assert_eq!(
        played.iter().map(|(_, key)| *key).collect::<Vec<_>>(),
        (0..27).map(|step| 2 * step + 1).collect::<Vec<_>>()
    );
}

#[test]
fn clocks_tick_on_their_exact_samples_and_never_drift() {
    for (rate, sizes) in [(44_100, &[64][..]), (48_000, &[4096, 1, 333]), (96_000, &[8192])] {
        let mut host = playing_at(rate as f64, &ticking("7.3ms"));
        host.automate("Output", 0, "MIDI only").unwrap();
        host.transport.tempos = vec![Tempo::at(9.0, 77.0), Tempo::at(20.0, 190.0)];
        host.transport.seek(if rate == 44_100 { 0.0 } else { 1.2345 });
        let expected =
            (0usize..).map(|tick| (tick * 73 * rate).div_ceil(10_000)).take_while(|sample| *sample < 30 * rate);
        assert_eq!(run(host, 30 * rate, sizes), numbered(expected));
    }
}

#[test]
fn beats_follow_the_tempo_and_the_swing_as_patterns_do() {
    let changes: [fn(&mut Host); 4] = [
        |host| host.transport.tempos = vec![Tempo::at(1.3, 77.0), Tempo::at(4.1, 190.0)],
        |host| host.transport.set_ramp(0.0005),
        |host| host.automate("Swing", 0, "60").unwrap(),
        |host| {
            host.transport.set_tempo(120.1);
            host.transport.looped = Some(0.0..3.0);
        },
    ];
    for change in changes {
        let mut clocked = playing(&ticking("0.25b"));
        let mut plain = playing("60*16");
        change(&mut clocked);
        change(&mut plain);
        let expected = numbered(run(plain, 3 * CYCLE, &[480]).into_iter().map(|(sample, _)| sample));
        assert_eq!(run(clocked, 3 * CYCLE, &[480]), expected);
    }
}

#[test]
fn starting_begins_from_init_and_loops_run_on() {
    for seams in [Reporting::Split, Reporting::Event, Reporting::Late] {
        let mut host = playing(CLIMB);
        host.transport.looped = Some(0.0..4.0);
        host.transport.seam_reporting = seams;
        host.run(2 * CYCLE + 1, &[700]).unwrap();
        stop(&mut host);
        host.transport.seek(6.0);
        host.transport.playing = true;
        host.run(BEAT + 1, &[700]).unwrap();
        assert_eq!(keys(&host.recording), [61, 61, 62, 63, 64, 64, 65, 66, 67, 61, 62], "{seams:?}");
    }
}

#[test]
fn a_beat_clock_keeps_to_the_songs_beats_wherever_it_starts_or_seeks() {
    let mut host = playing(&ticking("1b"));
    host.transport.seek(0.25);
    host.run(BEAT, &[500]).unwrap();
    host.transport.seek(8.5);
    assert_eq!(run(host, BEAT, &[500]), numbered([0, 3 * BEAT / 4, 3 * BEAT / 2].into_iter()));

    let mut host = playing("process: { m = metronome(1b) }\nnote(\"<60 70>\").struct(m)");
    host.transport.seek(4.0 - 0.4 / BEAT as f64);
    assert_eq!(run(host, BEAT + 2, &[500]), [(1, 70), (BEAT + 1, 70)]);
}

#[test]
fn a_start_that_is_early_by_the_hosts_latency_plays_as_a_bounce_does() {
    let text = format!(
        "{}\nprocess: {{ t = counter(130ms) }}\n$: note(t.add(100)).segment(100)",
        ticking("0.75b").replace("note(k)", "$: note(k)")
    );
    for beat in [0.0, 6.0] {
        let mut early = playing(&text);
        let mut exact = playing(&text);
        early.transport.seek(beat - 1024.0 / BEAT as f64);
        exact.transport.seek(beat);
        let expected: Vec<_> =
            run(exact, CYCLE, &[512]).into_iter().map(|(sample, key)| (sample + 1024, key)).collect();
        assert_eq!(run(early, CYCLE + 1024, &[512]), expected);
    }
    let mut host = playing(&ticking("1b"));
    host.transport.seek(7.95);
    host.run(512, &[512]).unwrap();
    host.transport.seek(2.0);
    assert_eq!(run(host, BEAT + 1, &[512]), [(512, 1), (512 + BEAT, 2)]);
}

#[test]
fn another_score_takes_over_the_state_on_its_launch() {
    let scene = |by| {
        format!(
            "up(hit!) = k |> {{ init: {{ k = 0 }} k = k + {by} }}\nprocess: {{ k = up(\"x*2\") }}\nnote(k).segment(2)"
        )
    };
    for sizes in [[1], [512], [8192]] {
        let mut host = with_scenes(&[&scene(1), &scene(10), "60", &scene(1)]);
        for scene in 2..=4 {
            host.automate("Scene", (scene - 2) * CYCLE + BEAT, scene).unwrap();
        }
        let played = run(host, 3 * CYCLE + 1, &sizes);
        assert_eq!(played.iter().map(|(_, key)| *key).collect::<Vec<_>>(), [1, 2, 12, 22, 60, 1]);
    }
    let mut host = playing(&ticking("300ms"));
    host.run(20_000, &[512]).unwrap();
    load_score(&mut host, &format!("// the same\n{}", ticking("300ms")));
    assert_eq!(run(host, 20_000, &[512]), numbered((0..40_000).step_by(14_400)));
}

#[test]
fn knobs_controllers_and_notes_act_on_their_own_samples() {
    let text =
        "pass(hit!) = hit\nprocess: { m = pass(keys)  n = pass(cc(1) > 0.5)  key = keys + count(keys) + 10 * knob(1) }
        $: note(key).struct(m).clip(0.1)\n$: note(30).struct(n)";
    for sizes in [[1], [4096]] {
        let mut host = playing(text);
        for sample in [0, 1001, 5003] {
            host.send(sample, Input::NoteOn(60, 0.8));
        }
        host.automate("Knob 1", 5003, 1.0).unwrap();
        host.send(7777, Input::Midi([0xB0, 1, 127]));
        assert_eq!(run(host, 9000, &sizes), [(0, 66), (1001, 67), (5003, 73), (7777, 30)]);
    }
}

#[test]
fn the_sound_is_the_same_at_any_buffer_size_and_finite_whatever_the_values() {
    let text = "wild(dt=3ms) = y |> { init: { y = 1.5 } y = 2 - y * y * y }
        process: { sweep = 900 + lfo(3hz, 800, 1ms)  y = wild()  gate = lfo(1b) > 0 }
        $: note(\"c2*32\").s(\"sawtooth\").lpf(sweep).mask(gate)
        $: note(\"c4*64\").s(\"square\").lpf(y).gain(y).pan(y).lpq(y).delay(y).fm(y)";
    let whole = play(text, CYCLE);
    let mut again = playing(text);
    again.run(CYCLE, &[37, 1, 4096]).unwrap();
    assert!(again.recording.left == whole.left && again.recording.notes == whole.notes);
    assert!((0.1..=1.0).contains(&peak(&whole.left)));
}
