//! Changes of metre, and what hosts say about bars.

use rockpool_host::Metre;
use rockpool_host::Reporting::{Event, Late, Split};

use super::*;

const METRES: [Metre; 5] =
    [Metre::at(0.0, 4, 4), Metre::at(4.0, 3, 4), Metre::at(10.0, 7, 8), Metre::at(17.0, 5, 4), Metre::at(27.0, 4, 4)];

fn host_with_metres(distort: Distortion) -> Host {
    let mut host = host_at(22_050.0, 171.0);
    host.transport.metres = METRES.to_vec();
    host.transport.distort = distort;
    host
}

/// VST3 has no bar number, so there the song is played through once, as the manual advises.
fn host_that_knows_its_bars() -> Host {
    let mut host = host_with_metres(exact);
    if crate::FORMAT == Format::Vst3 {
        host.run(250_000, &[1000]).unwrap();
    }
    host
}

fn no_number(report: &mut TransportEvent) {
    report.bar_number = 0;
}

fn no_bars(report: &mut TransportEvent) {
    report.bar_start = BeatTime::from_int(0);
    report.bar_number = 0;
}

fn numbered_from_one(report: &mut TransportEvent) {
    report.bar_number += 1;
}

fn four_beats_a_bar(report: &mut TransportEvent) {
    report.bar_start = BeatTime::from_int(4 * i64::from(report.bar_number));
    report.bar_number = 0;
}

const HOSTS: [Distortion; 6] = [exact, no_number, no_bars, numbered_from_one, ardour, four_beats_a_bar];

/// The index of the only one of the [`HOSTS`] that rounds the position.
const ARDOUR: usize = 4;

#[test]
fn a_cycle_stays_on_the_bar_lines_whatever_the_host_says_of_them() {
    for (kind, distort) in HOSTS.into_iter().enumerate() {
        for (changes, automated) in [(Split, false), (Event, true), (Late, false), (Late, true)] {
            let mut host = host_with_metres(distort);
            host.transport.change_reporting = changes;
            host.adjoining_buffers = changes == Event;
            keep_automating(&mut host, if automated { 300_000 } else { 0 });
            host.run(300_000, &[1000]).unwrap();
            let tolerance = if kind == ARDOUR { 1 } else { 0 };
            assert_locked(&mut host, tolerance, (kind, changes, automated));
        }
    }
}

#[test]
fn a_seek_finds_the_bar_from_the_hosts_word() {
    let mut host = host_that_knows_its_bars();
    keep_automating(&mut host, 200_000);
    for beats in [31.5, 13.5, 8.0, 22.0, 1.0] {
        host.transport.seek(beats);
        host.run(40_000, &[1000]).unwrap();
    }
    assert_locked(&mut host, 0, "");
}

#[test]
fn without_the_hosts_word_a_seek_finds_the_bars_that_were_played_before() {
    for (kind, distort) in HOSTS.into_iter().enumerate() {
        let mut host = host_with_metres(distort);
        host.run(250_000, &[1000]).unwrap();
        for beats in [13.5, 31.0, 7.0, 22.0, 1.0] {
            host.reset();
            host.transport.seek(beats);
            host.run(20_000, &[1000]).unwrap();
        }
        assert_locked(&mut host, 2, kind);
    }
}

#[test]
fn without_a_bar_number_a_seek_into_unplayed_bars_still_finds_the_bar_line() {
    let mut host = host_with_metres(no_number);
    crate::support::load_score(&mut host, "60");
    host.transport.set_tempo(120.0);
    host.transport.seek(12.5);
    host.run(60_000, &[1000]).unwrap();
    assert_eq!(note_ons(&host.recording), [(11_025, 60), (49_613, 60)]);
}

#[test]
fn a_loop_may_hold_a_change_of_metre() {
    for seams in [Split, Event, Late] {
        let mut host = host_that_knows_its_bars();
        host.transport.looped = Some(7.0..13.5);
        host.transport.seam_reporting = seams;
        host.transport.seek(7.0);
        keep_automating(&mut host, 200_000);
        host.run(200_000, &[4096]).unwrap();
        assert_locked(&mut host, 0, seams);
    }
}

#[test]
fn a_bar_that_is_cut_short_starts_the_next_cycle() {
    let mut host = crate::support::playing("<60 61 62 63>");
    host.transport.distort = |report| {
        if report.song_pos_beats.to_float() >= 5.0 {
            let bar = ((report.song_pos_beats.to_float() - 5.0) / 4.0).floor();
            report.bar_start = BeatTime::from_float(5.0 + 4.0 * bar);
            report.bar_number = 2 + bar as i32;
        }
    };
    host.run(220_000, &[512]).unwrap();
    assert_eq!(note_ons(&host.recording), [(0, 60), (96_000, 61), (120_320, 62), (216_000, 63)]);
}

#[test]
fn a_new_metre_for_the_whole_song_is_taken_up_while_playing() {
    let mut host = crate::support::playing("60");
    host.run(130_000, &[500]).unwrap();
    host.transport.set_metre(3, 4);
    host.run(100_000, &[500]).unwrap();
    assert_eq!(note_ons(&host.recording), [0, 96_000, 144_000, 216_000].map(|sample| (sample, 60)));
}
