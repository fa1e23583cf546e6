//! The Cycle and Clock parameters.

use rockpool_host::Reporting::{Event, Late, Split};

use super::*;
use crate::support::{BEAT, CYCLE, assert_none_hangs, note_offs, playing};

/// A host whose score plays one key higher in each cycle.
fn counting(settings: &[(&str, &str)]) -> Host {
    let mut host = playing("note(run(32).add(60)).slow(32)");
    for (name, value) in settings {
        host.automate(name, 0, value).unwrap();
    }
    host
}

#[test]
fn a_cycle_is_as_long_as_it_is_set_to_be() {
    for (length, beats) in [("1 beat", 1), ("2 beats", 2), ("1 bar", 3), ("2 bars", 6), ("4 bars", 12)] {
        let mut host = counting(&[("Cycle", length)]);
        host.transport.set_metre(3, 4);
        host.run(2 * beats * BEAT + 1, &[4096]).unwrap();
        assert_eq!(note_ons(&host.recording), [(0, 60), (beats * BEAT, 61), (2 * beats * BEAT, 62)], "{length}");
    }
}

#[test]
fn a_new_cycle_length_follows_the_song_position_and_cuts_no_note() {
    let mut host = counting(&[]);
    host.automate("Cycle", 2 * BEAT, "1 beat").unwrap();
    host.run(4 * BEAT + 1, &[700]).unwrap();
    assert_eq!(note_ons(&host.recording), [(0, 60), (2 * BEAT, 62), (3 * BEAT, 63), (4 * BEAT, 64)]);
    assert!(note_offs(&host.recording).contains(&(4 * BEAT, 60)));
}

#[test]
fn flow_counts_on_through_a_loop_and_holds_notes_over_its_seam() {
    let unreported = |report: &mut TransportEvent| report.flags.remove(TransportFlags::IS_LOOP_ACTIVE);
    let hosts = [(Split, exact as Distortion), (Event, exact), (Late, exact), (Split, ardour), (Late, unreported)];
    for (seams, distort) in hosts {
        let mut host = playing("note(run(8).add(60)).slow(8).clip(1.5)");
        host.automate("Clock", 0, "Flow").unwrap();
        host.transport.looped = Some(4.0..8.0);
        host.transport.seam_reporting = seams;
        host.transport.distort = distort;
        host.transport.seek(4.0);
        host.run(3 * CYCLE + 1, &[700]).unwrap();
        assert_eq!(note_ons(&host.recording), [0, 1, 2, 3].map(|turn| (turn * CYCLE, 61 + turn as u8)), "{seams:?}");
        assert_eq!(note_offs(&host.recording), [(6 * BEAT, 61), (10 * BEAT, 62)], "{seams:?}");
    }
}

#[test]
fn flow_stays_in_phase_in_a_loop_that_is_not_whole_cycles_and_starts_over_with_the_host() {
    let mut host = counting(&[("Clock", "Flow")]);
    host.transport.looped = Some(0.0..3.0);
    host.run(7 * BEAT, &[512]).unwrap();
    stop(&mut host);
    host.transport.playing = true;
    host.transport.seek(0.0);
    host.run(1, &[1]).unwrap();
    assert_eq!(note_ons(&host.recording), [(0, 60), (3 * BEAT, 61), (6 * BEAT, 62), (7 * BEAT + 64, 60)]);
}

#[test]
fn flow_plays_a_whole_cycle_of_several_bars_in_a_loop_of_one() {
    let mut host = playing("60 61");
    host.automate("Clock", 0, "Flow").unwrap();
    host.automate("Cycle", 0, "2 bars").unwrap();
    host.transport.looped = Some(0.0..4.0);
    host.run(2 * CYCLE + 1, &[512]).unwrap();
    assert_eq!(note_ons(&host.recording), [(0, 60), (CYCLE, 61), (2 * CYCLE, 60)]);
}

#[test]
fn free_runs_while_the_host_is_stopped_and_falls_in_when_it_starts() {
    let mut host = counting(&[("Clock", "Free")]);
    host.transport.playing = false;
    host.run(5 * BEAT, &[512]).unwrap();
    host.transport.playing = true;
    host.transport.seek(19.0);
    host.run(2 * BEAT, &[512]).unwrap();
    host.transport.playing = false;
    host.transport.set_tempo(240.0);
    host.run(2 * BEAT, &[512]).unwrap();
    assert_eq!(note_ons(&host.recording), [(0, 60), (4 * BEAT, 61), (6 * BEAT, 65), (17 * BEAT / 2, 66)]);
    assert_eq!(note_offs(&host.recording), [(4 * BEAT, 60), (5 * BEAT, 61), (17 * BEAT / 2, 65)]);

    host.automate("Clock", 0, "Song").unwrap();
    host.run(1, &[1]).unwrap();
    assert_none_hangs(&host);
}
