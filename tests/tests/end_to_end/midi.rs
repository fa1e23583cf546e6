//! The MIDI that the plugin sends, and the MIDI that it hears.

use rockpool_host::Input::{Midi, NoteOff, NoteOn};

use crate::support::{CYCLE, keys, message, note_offs, note_ons, peak, play, playing, stop};

const EIGHTH: usize = CYCLE / 8;

#[test]
fn channel_messages_are_sent_on_their_sample_and_before_the_note() {
    let score = r#"$: note("60 62").midichan(3)
                   $: control("74:0.5 1:1").progNum("5 6").midibend("-1 0").miditouch("0 1").midichan(3)"#;
    let recording = play(score, CYCLE);
    let at = |sample, notes, all: [[u8; 3]; 4]| all.map(|bytes| message(sample, notes, bytes));
    let first = at(0, 0, [[0xB2, 74, 64], [0xC2, 5, 0], [0xE2, 0, 0], [0xD2, 0, 0]]);
    let second = at(CYCLE / 2, 2, [[0xB2, 1, 127], [0xC2, 6, 0], [0xE2, 0, 64], [0xD2, 127, 0]]);
    assert_eq!(recording.messages, [first, second].concat());
    assert_eq!(keys(&recording), [60, 62]);
}

#[test]
fn messages_alone_make_no_sound_and_one_out_of_range_is_left_out() {
    let recording = play(r#"ccv("0 2 0.5").ccn("7 7 128")"#, CYCLE);
    assert_eq!(recording.messages, [message(0, 0, [0xB0, 7, 0]), message(CYCLE / 3, 0, [0xB0, 7, 127])]);
    assert!(recording.notes.is_empty() && recording.left.iter().all(|sample| *sample == 0.0));
}

#[test]
fn a_fraction_of_a_note_is_sent_as_its_tuning() {
    let recording = play(r#"stack(note("60.25, 61.75, 64"), freq(450))"#, 1);
    let tunings = recording.notes.iter().map(|note| (note.key, note.tuning.map(|tuning| (tuning * 100.0).round())));
    assert_eq!(tunings.collect::<Vec<_>>(), [(60, Some(25.0)), (62, Some(-25.0)), (64, None), (69, Some(39.0))]);
}

#[test]
fn drums_have_their_general_midi_keys_and_each_its_own_sound() {
    let recording = play("bd sd hh oh cp rim lt mt ht cr rd cb tb sh perc RolandTR909_bd", CYCLE);
    assert_eq!(keys(&recording), [36, 38, 42, 46, 39, 37, 45, 47, 50, 49, 51, 56, 54, 70, 63, 36]);
    assert!(recording.notes.iter().all(|note| note.channel == 9));
    let sounds = ["cr", "rd", "cb", "tb", "sh", "perc"].map(|name| play(name, 2000).left);
    for (index, sound) in sounds.iter().enumerate() {
        assert!(peak(sound) > 0.05 && !sounds[..index].contains(sound));
    }
}

#[test]
fn a_score_can_remap_its_drums() {
    let mut host = playing(r#"drummap({ bd: 35, zap: 'c4' }); stack(s("bd, sd, zap"), s("bd").note(20).midichan(2))"#);
    host.automate("Transpose", 0, 5).unwrap();
    host.run(1, &[1]).unwrap();
    let notes = host.recording.notes.iter().map(|note| (note.channel + 1, note.key));
    assert_eq!(notes.collect::<Vec<_>>(), [(10, 35), (10, 38), (10, 60), (2, 20)]);
}

#[test]
fn lengths_come_from_clip_legato_and_duration() {
    let recording = play("stack(note(60).clip(0.25), note(61).legato(0.5), note(62).duration(0.75))", CYCLE);
    assert_eq!(note_offs(&recording), [(2 * EIGHTH, 60), (4 * EIGHTH, 61), (6 * EIGHTH, 62)]);
}

#[test]
fn an_overlapping_note_retriggers_and_outlasts_the_earlier_one() {
    let recording = play(r#"note("60 60 ~ ~").clip(1.5)"#, CYCLE);
    assert_eq!(note_ons(&recording), [(0, 60), (2 * EIGHTH, 60)]);
    assert_eq!(note_offs(&recording), [(2 * EIGHTH, 60), (5 * EIGHTH, 60)]);
}

#[test]
fn a_pedal_that_the_score_pressed_comes_up_when_the_host_stops() {
    let mut host = playing(r#"note(60).control("64:1")"#);
    host.run(1000, &[512]).unwrap();
    stop(&mut host);
    assert_eq!(host.recording.messages, [message(0, 0, [0xB0, 64, 127]), message(1000, 2, [0xB0, 64, 0])]);
}

#[test]
fn keys_and_arp_make_an_arpeggiator_that_hears_each_key_on_its_sample() {
    for sizes in [[1], [512], [8192]] {
        let mut host = playing(r#"keys.arp("0 1 2 1").fast(2)"#);
        host.send(0, NoteOn(67, 0.5));
        host.send(0, Midi([0x93, 60, 127]));
        host.send(2 * EIGHTH, NoteOn(64, 0.25));
        host.send(3 * EIGHTH + 1, NoteOff(Some(64)));
        host.send(6 * EIGHTH, Midi([0x93, 60, 0]));
        host.send(7 * EIGHTH, NoteOff(None));
        host.run(CYCLE, &sizes).unwrap();
        let notes =
            host.recording.notes.iter().filter_map(|note| Some((note.sample / EIGHTH, note.key, note.velocity?)));
        let expected =
            [(0, 60, 1.0), (1, 67, 0.5), (2, 67, 0.5), (3, 64, 0.25), (4, 60, 1.0), (5, 67, 0.5), (6, 67, 0.5)];
        assert_eq!(notes.collect::<Vec<_>>(), expected, "{sizes:?}");
    }
}

#[test]
fn a_key_that_comes_with_automation_on_the_same_sample_is_heard() {
    let mut host = playing("keys.fast(7)");
    let second = CYCLE.div_ceil(7);
    host.send(second, NoteOn(60, 1.0));
    host.automate("Knob 1", second, 1).unwrap();
    host.run(second + 100, &[512]).unwrap();
    assert_eq!(note_ons(&host.recording), [(second, 60)]);
}

#[test]
fn the_sustain_pedal_holds_keys_until_it_comes_up() {
    let mut host = playing("keys.fast(8)");
    let pedal = |value| Midi([0xB0, 64, value]);
    for (eighth, input) in [
        (0, NoteOn(60, 1.0)),
        (0, pedal(127)),
        (1, NoteOff(Some(60))),
        (1, NoteOn(62, 1.0)),
        (2, pedal(0)),
        (3, Midi([0xB0, 123, 0])),
    ] {
        host.send(eighth * EIGHTH, input);
    }
    host.run(CYCLE, &[512]).unwrap();
    assert_eq!(note_ons(&host.recording), [(0, 60), (EIGHTH, 60), (EIGHTH, 62), (2 * EIGHTH, 62)]);
}

#[test]
fn keys_are_kept_while_the_host_is_stopped_and_forgotten_on_a_reset() {
    let mut host = playing("keys.fast(8)");
    host.transport.playing = false;
    host.send(10, NoteOn(60, 1.0));
    host.run(100, &[64]).unwrap();
    host.transport.playing = true;
    host.run(100, &[64]).unwrap();
    host.reset();
    host.run(CYCLE, &[512]).unwrap();
    assert_eq!(note_ons(&host.recording), [(100, 60)]);
}

#[test]
fn controllers_and_the_wheel_are_read_at_each_notes_sample() {
    let mut host = playing(r#"note(cc(74).mul(127).add(bend.mul(12)).segment(7))"#);
    let onset = |step: usize| (step * CYCLE).div_ceil(7);
    host.send(onset(1), Midi([0xB5, 74, 60]));
    host.send(onset(2) + 1, Midi([0xE0, 127, 127]));
    host.send(onset(4), Midi([0xE0, 0, 0]));
    host.send(onset(5), Midi([0xE0, 0, 64]));
    host.run(onset(6), &[512]).unwrap();
    assert_eq!(keys(&host.recording), [0, 60, 60, 72, 48, 60]);
    assert!(host.recording.notes.iter().all(|note| note.tuning.is_none()));
}
