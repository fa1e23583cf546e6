//! Loops, and the ways in which hosts report their seams.

use rockpool_host::Reporting::{Early, Event, Late, Overrun, Split};

use rockpool_host::Tempo;

use super::*;

#[test]
fn each_turn_plays_each_note_once_however_the_seam_is_told() {
    // The first case is REAPER's, in which sequencers add a note at the end or lose the first.
    let cases = [(44_100.0, 120.1, 0.0..4.0), (22_050.0, 120.0, 4.0..7.0), (48_000.0, 177.0, -4.0..-3.75)];
    for (rate, tempo, range) in cases {
        for seams in [Split, Event, Late, Early] {
            for (sizes, automated) in SIZES.into_iter().flat_map(|sizes| [(sizes, false), (sizes, true)]) {
                // A buffer can start before the loop only if it holds no more than one seam.
                if seams == Early && range.end - range.start < 1.0 && sizes != [32] && sizes != [512] {
                    continue;
                }
                let mut host = host_at(rate, tempo);
                let frames = (rate * 6.7) as usize;
                host.transport.looped = Some(range.clone());
                host.transport.seam_reporting = seams;
                host.adjoining_buffers = automated && sizes.len() > 1;
                host.transport.seek(range.start - 0.5);
                keep_automating(&mut host, if automated { frames } else { 0 });
                host.run(frames, sizes).unwrap();
                assert_locked(&mut host, 0, (tempo, seams, sizes, automated));
            }
        }
    }
}

#[test]
fn a_loop_whose_range_is_not_reported_is_followed_as_a_jump() {
    for seams in [Split, Event] {
        let mut host = host_at(44_100.0, 120.1);
        host.transport.looped = Some(0.0..4.0);
        host.transport.seam_reporting = seams;
        host.transport.distort = |report| report.flags.remove(TransportFlags::IS_LOOP_ACTIVE);
        host.run(500_000, &[512]).unwrap();
        assert_locked(&mut host, 0, seams);
    }
}

#[test]
fn a_rounding_host_stays_exact_through_many_turns() {
    for (distort, seams) in [(ardour as Distortion, Split), (ardour, Late), (qtractor, Split), (qtractor, Late)] {
        let mut host = host_at(48_000.0, 133.0);
        host.transport.looped = Some(4.0..5.0);
        host.transport.seam_reporting = seams;
        host.transport.distort = distort;
        host.transport.seek(4.0);
        host.run(2_000_000, &[500, 37]).unwrap();
        assert_locked(&mut host, 2, seams);
    }
}

#[test]
fn a_slower_tempo_that_is_told_late_just_before_the_seam_doubles_no_note() {
    let mut host = host_at(22_050.0, 133.0);
    host.transport.looped = Some(2.25..5.5);
    host.transport.change_reporting = Late;
    host.transport.tempos = vec![Tempo::at(1.25, 247.792), Tempo::at(5.25, 90.0)];
    host.run(60_000, &[721, 5, 3326]).unwrap();
    assert_locked(&mut host, 3 * 3326, "");
}

#[test]
fn a_host_that_finishes_its_buffer_before_it_goes_back_gets_no_extra_note() {
    let mut host = host_at(48_000.0, 120.0);
    host.transport.looped = Some(0.0..4.0);
    host.transport.seam_reporting = Overrun;
    host.run(4 * 96_256, &[512]).unwrap();
    stop(&mut host);
    assert_eq!(crate::support::keys(&host.recording), [40, 41, 42, 43, 44, 45, 46].repeat(4));
    // The habit shows only once the first seam has passed.
    let downbeats = note_ons(&host.recording).into_iter().filter(|(_, key)| *key == 40).map(|(sample, _)| sample);
    assert_eq!(downbeats.collect::<Vec<_>>(), [0, 96_000, 2 * 96_256, 3 * 96_256]);
}

#[test]
fn a_loop_that_is_switched_off_or_lies_behind_is_not_followed() {
    let mut host = host_at(48_000.0, 120.0);
    host.transport.looped = Some(0.0..2.0);
    host.transport.seam_reporting = Late;
    host.run(96_000 - 100, &[512]).unwrap();
    host.transport.looped = None;
    host.run(30_000, &[512]).unwrap();
    host.transport.looped = Some(0.0..2.0);
    host.run(30_000, &[512]).unwrap();
    host.transport.seek(2.0);
    host.run(30_000, &[1]).unwrap();
    assert_locked(&mut host, 0, "");
}

#[test]
fn a_note_that_crosses_the_seam_ends_there() {
    let mut host = crate::support::playing("note(60).clip(3)");
    host.transport.looped = Some(0.0..1.0);
    host.transport.seam_reporting = Late;
    host.run(50_000, &[700]).unwrap();
    assert_eq!(crate::support::note_offs(&host.recording), [(24_000, 60), (48_000, 60)]);
}
