//! No note hangs, whatever happens in whatever order.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rockpool_host::{Host, Input, Telling};

use crate::support::{
    BEAT, CENTRED, CYCLE, NO_PRESSURE, assert_none_hangs, load_score, offs, peak, playing, with_scenes,
};

/// No note of these is longer than a cycle and a half.
const SCORES: [&str; 4] = [
    "$: note(\"60*5, <60 61>, 62(3,8)\").clip(\"<0.01 1 1.5>\")\n$: s(\"bd*8\").duration(0.6)",
    "$: note(\"60.5*16\".add(knob(1, 0, 3))).clip(8)\n$: control(\"64:1 ~ ~ ~\").midibend(0.5).miditouch(1)
     (define (a) (after (literal 1/8 '((0 1 0 1 2))) (choose a (tra (knob 1 -1 1) a)))) (perform a)",
    "$: keys.fast(12).clip(4)\n$: note(run(40)).midichan(\"1 2\").fast(8)
     process: { m = metronome(0.1b)  k = count(keys) + counter(3ms) % 5 }\n$: note(k).struct(m).clip(6)",
    "",
];

fn act(host: &mut Host, action: u8, number: usize, share: f64) {
    let soon = host.positions.len() + number;
    let parameters = host.parameters()[..33].to_vec();
    let telling = [Telling::Split, Telling::Event, Telling::Late, Telling::Early, Telling::Overrun][number % 5];
    match action {
        0 => host.transport.playing ^= true,
        1 => host.transport.seek(share * 20.0 - 5.0),
        2 => host.transport.coming_seek = Some((number, share * 8.0)),
        3 => {
            let start = host.transport.beats() - share / 4.0;
            host.transport.looped = Some((start, start + share));
            host.transport.seams = telling;
        }
        4 => host.transport.set_tempo(100.0 + share * 800.0),
        5 => host.transport.metres = vec![(0.0, (1 + number as u16 % 7, 8))],
        6 => load_score(host, SCORES[number % 4]),
        7 => host.reset(),
        8 => host.queue_room = [0, 1, 3, usize::MAX][number % 4],
        9 => host.send(soon, Input::NoteOn(58 + number as u8 % 5, share)),
        10 => host.automate(["Lane 1", "Lane 2"][number % 2], soon, ["On", "Off"][usize::from(share < 0.5)]).unwrap(),
        11 => host.automate("Scene", soon, 1 + number % 4).unwrap(),
        _ => {
            // Knob 1, everything from Launch to Seed, and Output.
            let parameter = &parameters[[0, 17, 18, 19, 20, 21, 22, 23, 32][number % 9]];
            host.send(soon, Input::Value(parameter.id, share * parameter.highest));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_note_pedal_and_wheel_comes_to_rest_after_any_history(
        history in prop::collection::vec((0..16u8, 1..3000usize, 0.0..1.0f64, 1..2000usize), 1..40),
        stops in any::<bool>(),
    ) {
        let mut host = with_scenes(&SCORES);
        host.transport.set_tempo(400.0);
        for (action, number, share, size) in history {
            act(&mut host, action, number, share);
            host.run(3000, &[size]).unwrap();
        }
        // Either the host stops, or it plays on in silence.
        host.queue_room = usize::MAX;
        load_score(&mut host, "");
        host.transport.playing = !stops;
        host.transport.set_tempo(4000.0);
        host.run(if stops { 1 } else { CYCLE / 2 }, &[512]).unwrap();
        assert_none_hangs(&host);
    }
}

#[test]
fn the_wheel_and_the_pressure_come_to_rest_with_whatever_ends_their_lane() {
    let endings: [fn(&mut Host); 7] = [
        |host| host.transport.playing = false,
        |host| host.transport.seek(3.0),
        |host| host.reset(),
        |host| host.automate("Lane 1", 1000, "Off").unwrap(),
        |host| host.automate("Output", 1000, "Synth only").unwrap(),
        |host| load_score(host, ""),
        |host| {
            host.automate("Launch", 1000, "Now").unwrap();
            host.automate("Scene", 1000, 2).unwrap();
        },
    ];
    for (kind, end) in endings.into_iter().enumerate() {
        let mut host = playing(r#"note("c3").midibend(0.5).miditouch(1)"#);
        host.run(1000, &[500]).unwrap();
        assert_eq!(host.recording.messages.len(), 2);
        end(&mut host);
        host.run(1000, &[500]).unwrap();
        let sent: Vec<_> = host.recording.messages[2..].iter().map(|(sample, _, bytes)| (*sample, *bytes)).collect();
        assert_eq!(sent, [(1000, CENTRED), (1000, NO_PRESSURE)], "{kind}");
    }
}

#[test]
fn muting_one_lane_leaves_the_wheel_of_another_alone() {
    let mut host = playing("$: note(60).midibend(0.5)\n$: note(64)");
    host.automate("Lane 2", 500, "Off").unwrap();
    host.run(1000, &[500]).unwrap();
    assert_eq!(host.recording.messages, [(0, 0, [0xE0, 127, 95])]);
}

#[test]
fn a_loaded_state_ends_the_old_notes_and_their_sound() {
    let mut host = playing(r#"note("c3 e3 g3").clip(1000).s("sine").sustain(1)"#);
    host.run(CYCLE, &[512]).unwrap();
    load_score(&mut host, "");
    host.run(BEAT, &[512]).unwrap();
    assert_eq!(offs(&host.recording).iter().map(|(sample, _)| *sample).collect::<Vec<_>>(), [CYCLE; 3]);
    assert_eq!(peak(&host.recording.left[CYCLE + BEAT / 2..]), 0.0);
}

#[test]
fn after_a_launch_the_old_notes_ring_for_32_beats_at_most() {
    let cases =
        [("Cycle", "1 bar", CYCLE), ("Cycle", "1 beat", BEAT), ("Beat", "4 bars", BEAT), ("Now", "1 bar", 1000)];
    for (launch, cycle, launched) in cases {
        let mut host = with_scenes(&["$: note(60).clip(1000)\n$: note(64).duration(1.5)", ""]);
        for (name, sample, value) in [("Cycle", 0, cycle), ("Launch", 0, launch), ("Scene", 1000, "2")] {
            host.automate(name, sample, value).unwrap();
        }
        host.run(40 * BEAT, &[4096]).unwrap();
        let [(short, 64), (long, 60)] = offs(&host.recording)[..] else { panic!("{:?}", host.recording.notes) };
        assert!(short > launched && short < long);
        assert_eq!(long, launched + 32 * BEAT, "{launch}, {cycle}");
    }
}
